"""Calls the `turtle` command, and turns its errors into exceptions."""

from __future__ import annotations

import dataclasses
import functools
import json
import os
import re
import subprocess
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path
from typing import Union

Program = Union[str, os.PathLike[str]]
"""A program's path, or its text."""


@dataclasses.dataclass(frozen=True)
class Diagnostic:
    """An error, a warning or a note. Lines and columns count from 1."""

    severity: str
    message: str
    rendered: str
    file: str | None = None
    line: int | None = None
    column: int | None = None
    help: str | None = None

    def __str__(self) -> str:
        return self.rendered


class TurtleError(Exception):
    """An error, with its place if it has one."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.message, self.help = diagnostic.message, diagnostic.help
        self.file, self.line, self.column = diagnostic.file, diagnostic.line, diagnostic.column

    def __str__(self) -> str:
        return str(self.args[0]).removeprefix("error: ")


class ProgramError(TurtleError):
    """The program is wrong, or has reached a limit."""


class UsageError(TurtleError):
    """An argument is wrong, or a file cannot be read or written."""


@functools.cache
def executable() -> Path:
    """The `turtle` command that was installed with this package, whether or not it is on the path."""
    for file in metadata.files("turtlekit-rs") or []:
        if file.name in ("turtle", "turtle.exe"):
            return Path(str(file.locate())).resolve()
    raise FileNotFoundError("turtlekit-rs is installed without its `turtle` command")


def flags(**values: object) -> list[str]:
    """A flag for each value that is not None. `dialect` is `--from`."""
    names = {"dialect": "from"}
    return [f"--{names.get(name, name)}={value}" for name, value in values.items() if value is not None]


def file_of(program: Program) -> str | None:
    """The program's path, or None if it is text."""
    is_file = not isinstance(program, str) or re.fullmatch(r"\S+\.[a-z]+", program) or os.path.isfile(program)
    return os.fspath(program) if is_file else None


def saved(program: Program, folder: str, name: str) -> str:
    """The program's path. Text is written to `name` in `folder`."""
    file = file_of(program)
    if file is None:
        file = os.path.join(folder, name)
        Path(file).write_bytes(str(program).encode())
    return file


@dataclasses.dataclass(frozen=True)
class Reply:
    """What a call printed."""

    stdout: str
    diagnostics: tuple[Diagnostic, ...]


def call(arguments: Sequence[str], stdin: str = "", *, scratch: str | None = None, is_test: bool = False) -> Reply:
    """Runs the command. Messages leave out the folder `scratch`. A test that fails with a report is no error."""
    command = [str(executable()), "--diagnostics=json", *arguments]
    done = subprocess.run(command, input=stdin.encode(), capture_output=True, check=False)
    stdout, stderr = (each.decode(errors="replace") for each in (done.stdout, done.stderr))
    if scratch:
        stderr = stderr.replace(json.dumps(scratch + os.sep, ensure_ascii=False)[1:-1], "")
    known = {field.name for field in dataclasses.fields(Diagnostic)}
    entries = [json.loads(line) for line in stderr.split("\n") if line.startswith('{"')]
    diagnostics = tuple(Diagnostic(**{key: entry[key] for key in known}) for entry in entries)
    if done.returncode == 0 or (is_test and done.returncode == 1 and stdout):
        return Reply(stdout, diagnostics)
    reason = stderr.strip().split("\n\n")[0].removeprefix("error: ") or f"`turtle` ended with {done.returncode}"
    error = next((each for each in diagnostics if each.severity == "error"), Diagnostic("error", reason, reason))
    raise (UsageError if done.returncode == 2 else ProgramError)(error)
