"""The common iterators."""

from __future__ import annotations

import typing as _t

_Any = _t.Any


def count(start: float = 0, step: float = 1) -> _t.Iterator[float]:
    while True:
        yield start
        start = start + step


def repeat(object: _Any, times: _Any = None) -> _t.Iterator[_Any]:
    return (object for _ in (count() if times is None else range(times)))


def islice(iterable: _Any, *bounds: _Any) -> _t.Iterator[_Any]:
    part = slice(*bounds)
    if part.step == 0 or any(bound is not None and bound < 0 for bound in bounds):
        raise ValueError("the bounds of `islice` must not be negative, nor its step zero")
    start = part.start or 0
    positions = count() if part.stop is None else range(max(start, part.stop))
    return (member for at, member in zip(positions, iterable) if at >= start and (at - start) % (part.step or 1) == 0)


def zip_longest(*iterables: _Any, fillvalue: _Any = None) -> _t.Iterator[_Any]:
    sources = [iter(iterable) for iterable in iterables]
    while True:
        row = [next(source, sources) for source in sources]
        if all(member is sources for member in row):
            return
        yield tuple([fillvalue if member is sources else member for member in row])


def _rows(pools: list[_Any], choices: _Any) -> _t.Iterator[_Any]:
    """Each row of a member from each pool. `choices` gives the places that may follow those picked so far."""
    if not pools:
        yield ()
        return
    picked: list[int] = []
    open_choices = [iter(choices(picked))]
    while open_choices:
        place = next(open_choices[-1], None)
        del picked[len(open_choices) - 1 :]
        if place is None:
            open_choices.pop()
            continue
        picked.append(place)
        if len(picked) < len(pools):
            open_choices.append(iter(choices(picked)))
        else:
            yield tuple([pool[at] for pool, at in zip(pools, picked)])


def _pools(pool: _Any, r: int) -> list[_Any]:
    if r < 0:
        raise ValueError("r must be non-negative")
    return [pool] * r


def product(*iterables: _Any, repeat: int = 1) -> _t.Iterator[_Any]:
    if repeat < 0:
        raise ValueError("repeat argument cannot be negative")
    pools = [tuple(iterable) for iterable in iterables] * repeat
    return _rows(pools, lambda picked: range(len(pools[len(picked)]) if picked or all(pools) else 0))


def permutations(iterable: _Any, r: _Any = None) -> _t.Iterator[_Any]:
    pool = tuple(iterable)
    pools = _pools(pool, len(pool) if r is None else r)
    places = range(len(pool) if len(pools) <= len(pool) else 0)
    return _rows(pools, lambda picked: [at for at in places if at not in picked])


def combinations(iterable: _Any, r: int) -> _t.Iterator[_Any]:
    pool = tuple(iterable)
    return _rows(_pools(pool, r), lambda picked: range(picked[-1] + 1 if picked else 0, len(pool) - r + len(picked) + 1))


def combinations_with_replacement(iterable: _Any, r: int) -> _t.Iterator[_Any]:
    pool = tuple(iterable)
    return _rows(_pools(pool, r), lambda picked: range(picked[-1] if picked else 0, len(pool)))


def cycle(iterable: _Any) -> _t.Iterator[_Any]:
    seen = []
    for member in iterable:
        seen.append(member)
        yield member
    while seen:
        yield from seen


class _Chain:
    def __call__(self, *iterables: _Any) -> _t.Iterator[_Any]:
        return self.from_iterable(iterables)

    def from_iterable(self, iterables: _Any) -> _t.Iterator[_Any]:
        return (member for iterable in iterables for member in iterable)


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


def batched(iterable: _Any, n: int) -> _t.Iterator[_Any]:
    members = iter(iterable)
    return iter(lambda: tuple(islice(members, n)), ())


def tee(iterable: _Any, n: int = 2) -> tuple[_t.Iterator[_Any], ...]:
    members = iter(iterable)
    seen: list[_Any] = []

    def follow() -> _t.Iterator[_Any]:
        for index in range(2**63 - 1):
            seen.extend(islice(members, index + 1 - len(seen) if index >= len(seen) else 0))
            if index == len(seen):
                return
            yield seen[index]

    return tuple([follow() for _ in range(n)])
