"""The built-in names that are written in Python. Files are read from the script's folder, and written to memory."""

from __future__ import annotations

import typing as _t

import _runtime  # type: ignore[import-not-found]

# The text of each file that has been written, or None if it has been removed.
written: dict[str, str | None] = {}


def normalized(path: str) -> str:
    parts: list[str] = []
    for part in path.split("/"):
        if part == ".." and parts and parts[-1] != "..":
            parts.pop()
        elif part not in ("", "."):
            parts.append(part)
    return "/" * path.startswith("/") + "/".join(parts) or "."


def exists(path: str) -> bool:
    path = normalized(path)
    return written[path] is not None if path in written else bool(_runtime.exists(path))


def _text_of(path: str) -> str:
    text: str | None = written[path] if path in written else _runtime.read(path)
    if text is None:
        raise FileNotFoundError(f"[Errno 2] No such file or directory: {path!r}")
    return text


class TextIOWrapper:
    def __init__(self, name: str, mode: str) -> None:
        self.name, self.mode, self.closed, self._path = name, mode, False, normalized(name)
        if "x" in mode and exists(name):
            raise FileExistsError(f"[Errno 17] File exists: {name!r}")
        if "w" in mode or "x" in mode or ("a" in mode and not exists(name)):
            written[self._path] = ""
        self._text = _text_of(self._path)
        self._position = len(self._text) if "a" in mode else 0

    def _check(self, is_allowed: bool, what: str) -> None:
        if self.closed:
            raise ValueError("I/O operation on closed file.")
        if not is_allowed:
            raise OSError(f"not {what}")

    def readable(self) -> bool:
        return "r" in self.mode or "+" in self.mode

    def writable(self) -> bool:
        return "r" not in self.mode or "+" in self.mode

    def read(self, size: int | None = -1) -> str:
        self._check(self.readable(), "readable")
        text = self._text[self._position : None if size is None or size < 0 else self._position + size]
        self._position += len(text)
        return text

    def readline(self) -> str:
        end = self._text.find("\n", self._position)
        return self.read(-1 if end < 0 else end + 1 - self._position)

    def readlines(self) -> list[str]:
        return list(self)

    def write(self, text: str) -> int:
        self._check(self.writable(), "writable")
        if not isinstance(text, str):
            raise TypeError(f"write() argument must be str, not {type(text).__name__}")
        start = len(self._text) if "a" in self.mode else self._position
        self._position = start + len(text)
        self._text = written[self._path] = self._text[:start] + text + self._text[self._position :]
        return len(text)

    def writelines(self, lines: _t.Iterable[str]) -> None:
        self.write("".join(lines))

    def seek(self, offset: int, whence: int = 0) -> int:
        self._position = [0, self._position, len(self._text)][whence] + offset
        return self._position

    def tell(self) -> int:
        return self._position

    def truncate(self, size: int | None = None) -> int:
        self._check(self.writable(), "writable")
        self._text = written[self._path] = self._text[: self._position if size is None else size]
        return len(self._text)

    def flush(self) -> None:
        self._check(True, "")

    def close(self) -> None:
        self.closed = True

    def __iter__(self) -> _t.Iterator[str]:
        return iter(self.readline, "")

    def __next__(self) -> str:
        return next(iter(self))

    def __enter__(self) -> _t.Any:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def open(file: str, mode: str = "r", *_: object, **_options: object) -> TextIOWrapper:
    if "b" in mode:
        _runtime.refuse("a file of bytes")
    if sum(letter in mode for letter in "rwax") != 1 or mode.strip("rwaxt+"):
        raise ValueError(f"invalid mode: {mode!r}")
    return TextIOWrapper(file, mode)


def _on_members(operation: _t.Any, gives_set: bool = True) -> _t.Any:
    """A method of `frozenset`, from what it does to plain sets."""

    def method(self: frozenset, *others: _t.Any) -> _t.Any:
        result = operation(self._members, *[each._members if isinstance(each, frozenset) else each for each in others])
        return frozenset(result) if gives_set else result

    return method


class frozenset:
    def __init__(self, iterable: _t.Iterable[object] = ()) -> None:
        self._members = set(iterable)

    def __hash__(self) -> int:
        return hash(tuple(sorted(map(hash, self._members))))

    def __repr__(self) -> str:
        return f"frozenset({self._members or ''})"

    def __contains__(self, member: object) -> bool:
        return member in self._members

    __len__, __iter__ = _on_members(len, False), _on_members(iter, False)
    copy, union, intersection = _on_members(set), _on_members(set.union), _on_members(set.intersection)
    difference, symmetric_difference = _on_members(set.difference), _on_members(set.symmetric_difference)
    issubset, issuperset = _on_members(set.issubset, False), _on_members(set.issuperset, False)
    isdisjoint = _on_members(set.isdisjoint, False)
    __or__, __ror__ = _on_members(lambda a, b: a | b), _on_members(lambda a, b: b | a, False)
    __and__, __rand__ = _on_members(lambda a, b: a & b), _on_members(lambda a, b: b & a, False)
    __xor__, __rxor__ = _on_members(lambda a, b: a ^ b), _on_members(lambda a, b: b ^ a, False)
    __sub__, __rsub__ = _on_members(lambda a, b: a - b), _on_members(lambda a, b: b - a, False)
    __lt__, __le__ = _on_members(lambda a, b: a < b, False), _on_members(lambda a, b: a <= b, False)
    __gt__, __ge__ = _on_members(lambda a, b: a > b, False), _on_members(lambda a, b: a >= b, False)
    __eq__ = _on_members(lambda a, b: a == b, False)
