"""An assertion for pytest and unittest."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from pathlib import Path

from ._command import Program
from ._grades import compare

__all__ = ["assert_draws_same"]


def assert_draws_same(
    model: Program,
    answer: Program,
    *,
    call: str | tuple[str, str] | None = None,
    ignore: str | Sequence[str] = (),
    tolerance: float | None = None,
    dialect: str | None = None,
    options: Sequence[str] = (),
    overlay: str | os.PathLike[str] | None = None,
) -> None:
    """Fails with the feedback of `compare`, and saves the overlay: by default in `overlays`, under the test's name."""
    __tracebackhide__ = True
    comparison = compare(model, answer, call=call, ignore=ignore, tolerance=tolerance, dialect=dialect, options=options)
    if comparison:
        return
    lines = [str(remark) for remark in comparison.feedback]
    if comparison.overlay:
        path = Path(overlay or _default_overlay())
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(comparison.overlay, encoding="utf-8")
        lines.append(f"{path} shows both: orange is only in the model, and blue only in the answer")
    raise AssertionError("\n".join(lines))


def _default_overlay() -> Path:
    test = os.environ.get("PYTEST_CURRENT_TEST", "overlay").removesuffix(" (call)")
    return Path("overlays", re.sub(r"\W+", "-", test).strip("-")[-120:] + ".svg")
