"""The common iterators."""

from __future__ import annotations

import typing as _t

import _iterators  # type: ignore[import-not-found]

_Any = _t.Any


combinations = _iterators.combinations
combinations_with_replacement = _iterators.combinations_with_replacement
islice = _iterators.islice
permutations = _iterators.permutations
product = _iterators.product
repeat = _iterators.repeat
zip_longest = _iterators.zip_longest


def count(start: float = 0, step: float = 1) -> _t.Iterator[float]:
    # No run takes enough steps to reach the end of such a range.
    if type(start) is int and type(step) is int and abs(start) < 2**53 and 0 < step < 2**16:
        return iter(range(start, 2**62, step))
    return _count(start, step)


def _count(start: float, step: float) -> _t.Iterator[float]:
    while True:
        yield start
        start = start + step


def cycle(iterable: _Any) -> _t.Iterator[_Any]:
    seen = []
    for member in iterable:
        seen.append(member)
        yield member
    while seen:
        yield from seen


class _Chain:
    def __call__(self, *iterables: _Any) -> _t.Iterator[_Any]:
        return _iterators.chain(iterables)

    def from_iterable(self, iterables: _Any) -> _t.Iterator[_Any]:
        return _iterators.chain(iterables)


chain = _Chain()


def accumulate(iterable: _Any, func: _Any = None, *, initial: _Any = None) -> _t.Iterator[_Any]:
    members = iter(iterable if initial is None else chain([initial], iterable))
    for total in members:
        yield total
        for member in members:
            total = total + member if func is None else func(total, member)
            yield total


def pairwise(iterable: _Any) -> _t.Iterator[_Any]:
    members = iter(iterable)
    previous = next(members, None)
    for member in members:
        yield previous, member
        previous = member


def starmap(function: _Any, iterable: _Any) -> _t.Iterator[_Any]:
    return (function(*arguments) for arguments in iterable)


def compress(data: _Any, selectors: _Any) -> _t.Iterator[_Any]:
    return (member for member, is_kept in zip(data, selectors) if is_kept)


def filterfalse(predicate: _Any, iterable: _Any) -> _t.Iterator[_Any]:
    return (member for member in iterable if not (predicate or bool)(member))


def takewhile(predicate: _Any, iterable: _Any) -> _t.Iterator[_Any]:
    for member in iterable:
        if not predicate(member):
            return
        yield member


def dropwhile(predicate: _Any, iterable: _Any) -> _t.Iterator[_Any]:
    is_dropping = True
    for member in iterable:
        is_dropping = is_dropping and predicate(member)
        if not is_dropping:
            yield member


def groupby(iterable: _Any, key: _Any = None) -> _t.Iterator[_Any]:
    group: list[_Any] = []
    shared = None
    for member in iterable:
        own = member if key is None else key(member)
        if group and own != shared:
            yield shared, iter(group)
            group = []
        shared = own
        group.append(member)
    if group:
        yield shared, iter(group)
