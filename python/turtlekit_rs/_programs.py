"""Runs and converts one program."""

from __future__ import annotations

import dataclasses
import os
import tempfile
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path

from . import _command
from ._command import Diagnostic, Program, Reply, file_of, flags, saved


class ConversionWarning(UserWarning):
    """Something that a conversion loses."""


@dataclasses.dataclass(frozen=True)
class Picture:
    """What a program drew and printed. It shows itself in a notebook."""

    svg: str = dataclasses.field(repr=False)
    output: str
    diagnostics: tuple[Diagnostic, ...] = dataclasses.field(repr=False)
    _render: Callable[[Sequence[str]], Reply] = dataclasses.field(repr=False, compare=False)

    def save(self, path: str | os.PathLike[str], *options: str) -> None:
        """Runs the program again, and writes the format that the name says. `options` are flags of `turtle render`."""
        self._render([*flags(output=os.fspath(path)), *options])

    def _repr_svg_(self) -> str:
        return self.svg


def run(
    program: Program,
    *,
    dialect: str | None = None,
    call: str | None = None,
    input: str = "",
    seed: int | None = None,
    at: float | None = None,
    options: Sequence[str] = (),
) -> Picture:
    """Runs a program, or with `call` one call of its definitions. `options` are more flags of `turtle render`."""
    settings = [*flags(dialect=dialect, call=call, seed=seed, at=at), *options]

    def render(more: Sequence[str]) -> Reply:
        if file_of(program) is None and not input:
            # On standard input, it can read the files of the current folder.
            return _command.call(["render", *settings, *more, "-"], str(program))
        with tempfile.TemporaryDirectory() as folder:
            file = saved(program, folder, "program")
            return _command.call(["render", *settings, *more, "--", file], input, scratch=folder)

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "picture.svg")
        reply = render(flags(output=path))
        return Picture(path.read_text(encoding="utf-8"), reply.stdout, reply.diagnostics, render)


def convert(
    program: Program, to: str, *, dialect: str | None = None, language: str | None = None, options: Sequence[str] = ()
) -> str:
    """The program in the dialect `to`. Each loss is a `ConversionWarning`. `options` are flags of `turtle convert`."""
    file = file_of(program)
    arguments = ["convert", *flags(to=to, dialect=dialect, language=language), *options, "--", file or "-"]
    reply = _command.call(arguments, "" if file else str(program))
    for each in reply.diagnostics:
        if each.severity == "warning":
            warnings.warn(each.rendered.removeprefix("warning: "), ConversionWarning, stacklevel=2)
    return reply.stdout
