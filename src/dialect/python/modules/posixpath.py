"""`os.path`. The script's folder is the current one, and is called `.`."""

from __future__ import annotations

from _builtins import exists as isfile  # type: ignore[import-not-found]
from _builtins import normalized as normpath

sep = "/"


def exists(path: str) -> bool:
    return bool(normpath(path) == "." or isfile(path))


def isabs(path: str) -> bool:
    return path.startswith("/")


def join(path: str, *parts: str) -> str:
    for part in parts:
        path = part if isabs(part) else path + "/" * (path[-1:] not in "/") + part
    return path


def abspath(path: str) -> str:
    normal: str = normpath(path)
    return normal if normal == "." else join(".", normal)


realpath = abspath


def split(path: str) -> tuple[str, str]:
    start = path.rfind("/") + 1
    return path[:start].rstrip("/") or path[:start], path[start:]


def dirname(path: str) -> str:
    return split(path)[0]


def basename(path: str) -> str:
    return split(path)[1]


def splitext(path: str) -> tuple[str, str]:
    dot = path.rfind(".") if "." in basename(path).lstrip(".") else len(path)
    return path[:dot], path[dot:]
