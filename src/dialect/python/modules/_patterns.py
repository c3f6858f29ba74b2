"""For `match`. Each function gives the parts of a subject that its pattern's parts are tried on, or None."""

from __future__ import annotations

import typing as _t

import _runtime  # type: ignore[import-not-found]


def sequence(subject: _t.Any, count: int, star: int | None) -> list[object] | None:
    if not isinstance(subject, (list, tuple, range)) and not _runtime.lookup(type(subject), "_is_sequence"):
        return None
    items = list(subject)
    if star is None:
        return items if len(items) == count else None
    end = len(items) - (count - 1 - star)
    return [*items[:star], items[star:end], *items[end:]] if end >= star else None


def mapping(subject: _t.Any, *keys: object) -> list[object] | None:
    """The last part has the other keys."""
    if not isinstance(subject, dict) or not all(key in subject for key in keys):
        return None
    return [*[subject[key] for key in keys], {key: value for key, value in subject.items() if key not in keys}]


def instance(subject: object, cls: _t.Any, count: int, *names: str) -> list[object] | None:
    if not isinstance(subject, cls):
        return None
    if count == 1 and cls in (bool, int, float, str, list, tuple, dict, set):
        return [subject]
    positional = _runtime.lookup(cls, "__match_args__") or ()
    if count > len(positional):
        raise TypeError(f"{cls.__name__}() accepts {len(positional)} positional sub-patterns ({count} given)")
    names = (*positional[:count], *names)
    return [getattr(subject, name) for name in names] if all(hasattr(subject, name) for name in names) else None
