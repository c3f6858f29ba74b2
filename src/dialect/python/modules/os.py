"""As much of the system as a script has: its own folder, which is the current one, and no shell."""

from __future__ import annotations

import posixpath as path

import _runtime  # type: ignore[import-not-found]

name, sep, linesep, curdir, pardir = "posix", "/", "\n", ".", ".."
environ: dict[str, str] = {}
getenv = environ.get


def getcwd() -> str:
    return "."


def chdir(folder: str) -> None:
    if path.normpath(folder) != ".":
        _runtime.refuse("changing to another folder")


def system(command: str) -> int:
    _runtime.note("`os.system` does nothing here")
    return 0


def remove(file: str) -> None:
    import _builtins  # type: ignore[import-not-found]

    _builtins.open(file).close()
    _builtins.written[path.normpath(file)] = None
