"""Classes with a fixed set of named members."""

from __future__ import annotations

import typing as _t

import _runtime  # type: ignore[import-not-found]

_Any = _t.Any


class auto:
    pass


def _add_members(cls: _Any, namespace: dict[str, _Any]) -> None:
    cls.__members__, cls._members, last = {}, [], 0
    for name, value in namespace.items():
        # Static and class methods have no class of their own here.
        if name.startswith("_") or callable(value) or type(value) in (property, object):
            continue
        value = last + 1 if isinstance(value, auto) else value
        last = value if isinstance(value, int) else last
        member = next((each for each in cls._members if each.value == value), None)
        if member is None:
            member = _runtime.instance(cls)
            member.name, member.value = name, value
            member.__init__(*(value if isinstance(value, tuple) else [value]))
            cls._members.append(member)
        cls.__members__[name] = member
        setattr(cls, name, member)


class _Methods:
    """The special methods of an enumeration itself."""

    __init__: _Any = _add_members

    def __call__(cls: _Any, value: _Any, names: _Any = None) -> _Any:
        if names is not None:
            made, names = _runtime.subclass(value, cls), names.replace(",", " ").split() if type(names) is str else names
            pairs = names.items() if type(names) is dict else [(n, auto()) if type(n) is str else n for n in names]
            _add_members(made, dict(pairs))
            return made
        for member in cls._members:
            if member is value or member.value == value:
                return member
        raise ValueError(f"{value!r} is not a valid {cls.__name__}")

    def __getitem__(cls: _Any, name: str) -> _Any:
        return cls.__members__[name]

    def __iter__(cls: _Any) -> _t.Iterator[_Any]:
        return iter(cls._members)

    def __reversed__(cls: _Any) -> _t.Iterator[_Any]:
        return reversed(cls._members)

    def __len__(cls: _Any) -> int:
        return len(cls._members)

    def __repr__(cls: _Any) -> str:
        return f"<enum {cls.__name__!r}>"


class Enum:
    __meta__ = _Methods
    name: str
    value: object

    def __init__(self, *_: object) -> None:
        pass

    def __repr__(self) -> str:
        return f"<{type(self).__name__}.{self.name}: {self.value!r}>"

    def __str__(self) -> str:
        return f"{type(self).__name__}.{self.name}"

    def __format__(self, specification: str) -> str:
        return format(str(self), specification)

    def __copy__(self, _memo: object = None) -> Enum:
        return self

    __deepcopy__ = __copy__


def unique(enumeration: _Any) -> _Any:
    if len(enumeration.__members__) > len(enumeration):
        raise ValueError(f"duplicate values found in {enumeration!r}")
    return enumeration
