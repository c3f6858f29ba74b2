"""Compares two programs, and grades a class."""

from __future__ import annotations

import dataclasses
import json
import os
import tempfile
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from . import _command
from ._command import Program, flags, saved


@dataclasses.dataclass(frozen=True)
class Remark:
    """Something that a student is told, with their line if it is about one."""

    text: str
    line: int | None

    def __str__(self) -> str:
        return self.text if self.line is None else f"line {self.line}: {self.text}"


@dataclasses.dataclass(frozen=True)
class Item:
    """How an answer did on one case or one rule."""

    name: str
    passed: bool
    score: float
    max: float
    feedback: tuple[Remark, ...]
    similarity: int | None


@dataclasses.dataclass(frozen=True)
class Grade:
    """What one student has earned. `problem` says why nothing could be run."""

    name: str
    score: float
    max: float
    file: str | None
    problem: Remark | None
    notes: tuple[str, ...]
    cases: tuple[Item, ...]
    rules: tuple[Item, ...]


@dataclasses.dataclass(frozen=True)
class Comparison:
    """It is true if two programs draw and print the same. A notebook shows its overlay."""

    same: bool
    feedback: tuple[Remark, ...]
    similarity: int | None
    overlay: str | None = dataclasses.field(repr=False)
    """As SVG: grey for both, orange for only the model, blue for only the answer. None if the answer did not run."""

    def __bool__(self) -> bool:
        return self.same

    def _repr_svg_(self) -> str | None:
        return self.overlay


def _remark(entry: dict[str, Any]) -> Remark:
    return Remark(entry["text"], entry["line"])


def _item(entry: dict[str, Any]) -> Item:
    feedback = tuple(map(_remark, entry["feedback"]))
    return Item(entry["name"], entry["passed"], entry["score"], entry["max"], feedback, entry.get("similarity"))


def _grade(entry: dict[str, Any]) -> Grade:
    problem, notes = entry["problem"] and _remark(entry["problem"]), tuple(entry["notes"])
    cases, rules = (tuple(map(_item, entry[key])) for key in ("cases", "rules"))
    return Grade(entry["name"], entry["score"], entry["max"], entry["file"], problem, notes, cases, rules)


def compare(
    model: Program,
    answer: Program,
    *,
    call: str | tuple[str, str] | None = None,
    ignore: str | Sequence[str] = (),
    tolerance: float | None = None,
    dialect: str | None = None,
    options: Sequence[str] = (),
) -> Comparison:
    """Compares two programs, or with `call` the same call of each, or a call for each.

    An error in the model is raised, and one in the answer is feedback. `options` are more flags of `turtle diff`.
    """
    calls = [call] if isinstance(call, str) else call or ()
    aspects = ignore if isinstance(ignore, str) else ",".join(ignore)
    with tempfile.TemporaryDirectory() as folder:
        overlay = Path(folder, "overlay.svg")
        arguments = flags(json="-", output=overlay, ignore=aspects or None, tolerance=tolerance, dialect=dialect)
        arguments += [flag for each in calls for flag in flags(call=each)]
        files = saved(model, folder, "model"), saved(answer, folder, "answer")
        reply = _command.call(["diff", *arguments, *options, "--", *files], scratch=folder, is_test=True)
        item = _item(json.loads(reply.stdout)["students"][0]["cases"][0])
        svg = overlay.read_text(encoding="utf-8") if overlay.exists() else None
        return Comparison(item.passed, item.feedback, item.similarity, svg)


def grade(
    exercise: str | os.PathLike[str], submissions: str | os.PathLike[str], *, options: Sequence[str] = ()
) -> list[Grade]:
    """Grades a folder, a zip or one answer. `options` are flags of `turtle grade`, such as those for its reports."""
    arguments = ["grade", "--json=-", *options, "--", os.fspath(exercise), os.fspath(submissions)]
    report = json.loads(_command.call(arguments, is_test=True).stdout)
    for passed_over in report["ignored"]:
        warnings.warn(f"passed over {passed_over}", stacklevel=2)
    return [_grade(student) for student in report["students"]]
