"""Containers."""

from __future__ import annotations

import typing as _t

import _runtime  # type: ignore[import-not-found]

_Any = _t.Any


class deque:
    _is_sequence = True

    def __init__(self, iterable: _t.Iterable[object] = (), maxlen: int | None = None) -> None:
        self.maxlen, self._first = maxlen, 0
        # By their places, which count on from that of the first.
        self._items: dict[int, object] = {}
        self.extend(iterable)

    def append(self, item: object) -> None:
        self._items[self._first + len(self._items)] = item
        if self.maxlen is not None and len(self._items) > self.maxlen:
            self.popleft()

    def appendleft(self, item: object) -> None:
        self._first -= 1
        self._items[self._first] = item
        if self.maxlen is not None and len(self._items) > self.maxlen:
            self.pop()

    def pop(self) -> object:
        if not self._items:
            raise IndexError("pop from an empty deque")
        return self._items.pop(self._first + len(self._items) - 1)

    def popleft(self) -> object:
        if not self._items:
            raise IndexError("pop from an empty deque")
        self._first += 1
        return self._items.pop(self._first - 1)

    def extend(self, iterable: _t.Iterable[object]) -> None:
        for item in list(iterable):
            self.append(item)

    def extendleft(self, iterable: _t.Iterable[object]) -> None:
        for item in list(iterable):
            self.appendleft(item)

    def rotate(self, n: int = 1) -> None:
        for _ in range(abs(n) % (len(self) or 1)):
            if n > 0:
                self.appendleft(self.pop())
            else:
                self.append(self.popleft())

    def _as_list(self, change: _t.Callable[[list[object]], object]) -> None:
        items = list(self)
        change(items)
        self._first, self._items = 0, dict(enumerate(items))

    def clear(self) -> None:
        self._items = {}

    def reverse(self) -> None:
        self._as_list(list.reverse)

    def remove(self, value: object) -> None:
        self._as_list(lambda items: items.remove(value))

    def insert(self, index: int, item: object) -> None:
        if len(self) == self.maxlen:
            raise IndexError("deque already at its maximum size")
        self._as_list(lambda items: items.insert(index, item))

    def count(self, value: object) -> int:
        return list(self).count(value)

    def index(self, value: object, *bounds: int) -> int:
        return list(self).index(value, *bounds)

    def copy(self) -> deque:
        return deque(self, self.maxlen)

    __copy__ = copy

    def _place(self, index: int) -> int:
        if not -len(self._items) <= index < len(self._items):
            raise IndexError("deque index out of range")
        return self._first + index % len(self._items)

    def __getitem__(self, index: int) -> object:
        return self._items[self._place(index)]

    def __setitem__(self, index: int, item: object) -> None:
        self._items[self._place(index)] = item

    def __delitem__(self, index: int) -> None:
        self._as_list(lambda items: items.pop(index))

    def __len__(self) -> int:
        return len(self._items)

    def __iter__(self) -> _t.Iterator[object]:
        return iter([self._items[self._first + index] for index in range(len(self._items))])

    def __reversed__(self) -> _t.Iterator[object]:
        return reversed(list(self))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, deque) and list(self) == list(other)

    def __add__(self, other: deque) -> deque:
        return deque([*self, *other], self.maxlen)

    def __iadd__(self, other: _t.Iterable[object]) -> _Any:
        self.extend(other)
        return self

    def __repr__(self) -> str:
        return f"deque({list(self)})" if self.maxlen is None else f"deque({list(self)}, maxlen={self.maxlen})"


class defaultdict(dict):
    def __init__(self, default_factory: _Any = None, *source: _Any, **named: object) -> None:
        self.default_factory = default_factory
        self.update(*source, **named)

    def __missing__(self, key: object) -> object:
        if self.default_factory is None:
            raise KeyError(key)
        value = self[key] = self.default_factory()
        return value

    def copy(self) -> defaultdict:
        return defaultdict(self.default_factory, self.items())

    def __repr__(self) -> str:
        return f"defaultdict({self.default_factory!r}, {dict(self.items())})"


class OrderedDict(dict):
    def move_to_end(self, key: object, last: bool = True) -> None:
        entry = [(key, self.pop(key))]
        if not last:
            entry += self.items()
            self.clear()
        self.update(entry)

    def popitem(self, last: bool = True) -> tuple[object, object]:
        if last or not self:
            return super().popitem()
        key = next(iter(self))
        return key, self.pop(key)

    def copy(self) -> OrderedDict:
        return OrderedDict(self.items())

    def __repr__(self) -> str:
        return f"OrderedDict({list(self.items()) or ''})"


class Counter(dict):
    def __init__(self, iterable: _Any = (), **named: int) -> None:
        self.update(iterable, **named)

    def __missing__(self, key: object) -> int:
        return 0

    def _count(self, sign: int, *sources: _Any) -> None:
        for source in sources:
            for key, count in source.items() if isinstance(source, dict) else ((key, 1) for key in source):
                self[key] = self.get(key, 0) + sign * count

    def update(self, iterable: _Any = (), **named: int) -> None:  # type: ignore[override]
        self._count(1, iterable, named)

    def subtract(self, iterable: _Any = (), **named: int) -> None:
        self._count(-1, iterable, named)

    def most_common(self, n: int | None = None) -> list[tuple[object, int]]:
        return sorted(self.items(), key=lambda entry: entry[1], reverse=True)[:n]

    def elements(self) -> _t.Iterator[object]:
        return (key for key, count in self.items() for _ in range(count))

    def total(self) -> int:
        return sum(self.values())

    def copy(self) -> Counter:
        return Counter(self)

    def _combined(self, other: _Any, combine: _t.Callable[[int, int], int]) -> Counter:
        counts = {key: combine(self[key], other[key]) for key in [*self, *other]}
        return Counter({key: count for key, count in counts.items() if count > 0})

    def __add__(self, other: Counter) -> Counter:
        return self._combined(other, lambda a, b: a + b)

    def __sub__(self, other: Counter) -> Counter:
        return self._combined(other, lambda a, b: a - b)

    def __or__(self, other: _Any) -> Counter:  # type: ignore[override]
        return self._combined(other, max)

    def __and__(self, other: Counter) -> Counter:
        return self._combined(other, min)

    def __repr__(self) -> str:
        return f"Counter({dict(self.most_common()) or ''})"


def _as_tuple(operation: _Any) -> _Any:
    """A method of a named tuple, from what it does to plain ones."""
    return lambda *inputs: operation(*[each._values if isinstance(each, _Named) else each for each in inputs])


class _Named:
    _is_sequence = True
    _fields: tuple[str, ...] = ()
    _field_defaults: _Any = None

    def __init__(self, *values: object, **named: object) -> None:
        self._values: tuple[object, ...] = values
        if named or len(values) != len(self._fields):
            given = self._field_defaults | dict(zip(self._fields, values)) | named
            is_repeated = any(name in named for name in self._fields[: len(values)])
            if set(given) != set(self._fields) or len(values) > len(self._fields) or is_repeated:
                raise TypeError(f"{type(self).__name__}() takes {', '.join(self._fields)}")
            self._values = tuple(given[name] for name in self._fields)

    @classmethod
    def _make(cls, iterable: _t.Iterable[object]) -> _Named:
        return cls(*iterable)

    def _asdict(self) -> dict[str, object]:
        return dict(zip(self._fields, self._values))

    def _replace(self, **changes: object) -> _Named:
        return type(self)(**(self._asdict() | changes))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{name}={value!r}' for name, value in self._asdict().items())})"

    __len__, __iter__, __hash__ = _as_tuple(len), _as_tuple(iter), _as_tuple(hash)
    count, index = _as_tuple(tuple.count), _as_tuple(tuple.index)
    __getitem__, __eq__ = _as_tuple(lambda a, index: a[index]), _as_tuple(lambda a, b: a == b)
    __lt__, __le__ = _as_tuple(lambda a, b: a < b), _as_tuple(lambda a, b: a <= b)
    __gt__, __ge__ = _as_tuple(lambda a, b: a > b), _as_tuple(lambda a, b: a >= b)
    __add__, __radd__ = _as_tuple(lambda a, b: a + b), _as_tuple(lambda a, b: b + a)
    __mul__ = __rmul__ = _as_tuple(lambda a, count: a * count)


def _getter(index: int) -> property:
    return property(lambda self: self._values[index])


def namedtuple(typename: str, field_names: _Any, *, defaults: _t.Iterable[object] = ()) -> _Any:
    fields = tuple(field_names.replace(",", " ").split() if isinstance(field_names, str) else field_names)
    made = _runtime.subclass(typename, _Named)
    made._fields = made.__match_args__ = fields  # type: ignore[misc]
    made._field_defaults = dict(zip(fields[len(fields) - len(list(defaults)) :], defaults))
    for index, name in enumerate(fields):
        setattr(made, name, _getter(index))
    return made
