"""Classes whose methods follow from their annotated fields."""

from __future__ import annotations

import typing as _t

import _runtime  # type: ignore[import-not-found]

_Any = _t.Any
MISSING: _Any = object()


class FrozenInstanceError(AttributeError):
    pass


class Field:
    def __init__(
        self,
        *,
        default: _Any = MISSING,
        default_factory: _Any = MISSING,
        init: bool = True,
        repr: bool = True,
        compare: bool = True,
        kw_only: bool = False,
    ) -> None:
        self.name, self.default, self.default_factory = "", default, default_factory
        self.init, self.repr, self.compare, self.kw_only = init, repr, compare, kw_only


field = Field


def fields(class_or_instance: _Any) -> tuple[Field, ...]:
    if not is_dataclass(class_or_instance):
        raise TypeError("must be called with a dataclass type or instance")
    return tuple(class_or_instance.__dataclass_fields__.values())


def is_dataclass(obj: object) -> bool:
    return _runtime.lookup(obj if isinstance(obj, type) else type(obj), "__dataclass_fields__") is not None


def _plain(value: _Any, of_dataclass: _Any) -> _Any:
    if is_dataclass(value):
        return of_dataclass(value)
    if type(value) in (list, tuple):
        return type(value)(_plain(item, of_dataclass) for item in value)
    return {key: _plain(item, of_dataclass) for key, item in value.items()} if type(value) is dict else value


def asdict(obj: object) -> dict[str, object]:
    return {each.name: _plain(getattr(obj, each.name), asdict) for each in fields(obj)}


def astuple(obj: object) -> tuple[object, ...]:
    return tuple(_plain(getattr(obj, each.name), astuple) for each in fields(obj))


def replace(obj: object, **changes: object) -> object:
    return type(obj)(**({each.name: getattr(obj, each.name) for each in fields(obj) if each.init} | changes))


def _initializer(cls: _Any, prefix: str) -> _Any:
    """It stores each field under its name, after the prefix."""
    own, positional = fields(cls), cls.__match_args__

    def __init__(self: object, *values: object, **named: object) -> None:
        given = dict(zip(positional, values)) | named
        if len(given) < len(values) + len(named):
            raise TypeError(f"{cls.__name__}() gets too many arguments")
        for each in own:
            value = given.pop(each.name, each.default) if each.init else each.default
            if value is MISSING and each.default_factory is not MISSING:
                value = each.default_factory()
            if value is not MISSING:
                setattr(self, prefix + each.name, value)
            elif each.init:
                raise TypeError(f"{cls.__name__}() is missing the argument `{each.name}`")
        if given:
            raise TypeError(f"{cls.__name__}() has no parameter `{next(iter(given))}`")
        after = _runtime.lookup(type(self), "__post_init__")
        if after is not None:
            after(self)

    return __init__


def _repr(self: object) -> str:
    shown = [f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr]
    return f"{type(self).__name__}({', '.join(shown)})"


def _key(self: _Any) -> tuple[object, ...]:
    return tuple([getattr(self, name) for name, each in self.__dataclass_fields__.items() if each.compare])


def _comparison(holds: _Any) -> _Any:
    return lambda a, b: holds(_key(a), _key(b)) if type(a) is type(b) else NotImplemented


def _frozen(name: str) -> property:
    def refuse(_self: object, _value: object) -> None:
        raise FrozenInstanceError(f"cannot assign to field {name!r}")

    return property(lambda self: getattr(self, "_frozen_" + name), refuse)


def _find_fields(cls: _Any, kw_only: bool) -> dict[str, Field]:
    own, found = _runtime.fields(cls), dict(_runtime.lookup(cls, "__dataclass_fields__") or {})
    for name, annotation in own.get("__annotations__", {}).items():
        if "ClassVar" not in annotation:
            default = own.get(name, MISSING)
            if isinstance(default, (list, dict, set)):
                raise ValueError(f"mutable default {type(default)} for field {name} is not allowed: use default_factory")
            each = found[name] = default if isinstance(default, Field) else Field(default=default)
            each.name, each.kw_only = name, each.kw_only or kw_only
            if each.default is not MISSING:
                setattr(cls, name, each.default)
    return found


def dataclass(
    cls: _Any = None,
    *,
    init: bool = True,
    repr: bool = True,
    eq: bool = True,
    order: bool = False,
    unsafe_hash: bool = False,
    frozen: bool = False,
    kw_only: bool = False,
    slots: bool = False,
) -> _Any:
    def decorate(cls: _Any) -> _Any:
        own = _runtime.fields(cls)
        cls.__dataclass_fields__ = _find_fields(cls, kw_only)
        cls.__match_args__ = tuple(each.name for each in fields(cls) if each.init and not each.kw_only)  # type: ignore[misc]
        methods = {
            "__init__": init and _initializer(cls, "_frozen_" * frozen),
            "__repr__": repr and _repr,
            "__eq__": eq and _comparison(lambda a, b: a == b),
            "__hash__": (unsafe_hash or (eq and frozen)) and (lambda self: hash(_key(self))),
            "__lt__": order and _comparison(lambda a, b: a < b),
            "__le__": order and _comparison(lambda a, b: a <= b),
            "__gt__": order and _comparison(lambda a, b: a > b),
            "__ge__": order and _comparison(lambda a, b: a >= b),
        }
        for name, method in methods.items():
            if method and name not in own:
                setattr(cls, name, method)
        for name in cls.__dataclass_fields__ if frozen else ():
            setattr(cls, name, _frozen(name))
        return cls

    return decorate if cls is None else decorate(cls)
