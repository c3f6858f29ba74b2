"""Functions that take functions."""

from __future__ import annotations

import typing as _t

_Function = _t.Any


def reduce(function: _Function, sequence: _t.Iterable[object], *initial: object) -> object:
    members = iter(sequence)
    result = initial[0] if initial else next(members, members)
    if result is members:
        raise TypeError("reduce() of empty iterable with no initial value")
    for member in members:
        result = function(result, member)
    return result


class partial:
    def __init__(self, function: _Function, *first: object, **fixed: object) -> None:
        self.func, self.args, self.keywords = function, first, fixed

    def __call__(self, *rest: object, **named: object) -> object:
        if self.keywords or named:
            return self.func(*self.args, *rest, **(self.keywords | named))
        return self.func(*self.args, *rest)


def lru_cache(maxsize: _t.Any = 128) -> _Function:
    if callable(maxsize):
        return lru_cache()(maxsize)

    def decorate(function: _Function) -> _Function:
        # The result that was used longest ago comes first.
        results: dict[object, object] = {}

        def remembering(*arguments: object, **named: object) -> object:
            key = (remembering, arguments, *named.items()) if named else arguments
            result = results.get(key, results) if maxsize is None else results.pop(key, results)
            if result is results:
                result = function(*arguments, **named)
            results[key] = result
            if maxsize is not None and len(results) > maxsize:
                del results[next(iter(results))]
            return result

        return update_wrapper(remembering, function)

    return decorate


def cache(function: _Function) -> _Function:
    return lru_cache(None)(function)


def wraps(wrapped: _Function) -> _Function:
    return lambda wrapper: update_wrapper(wrapper, wrapped)


def update_wrapper(wrapper: _Function, wrapped: _Function) -> _Function:
    if type(wrapped) is type(wraps):
        wrapper.__name__ = wrapped.__name__
    wrapper.__wrapped__ = wrapped
    return wrapper


def cmp_to_key(mycmp: _Function) -> _Function:
    class Key:
        def __init__(self, obj: object) -> None:
            self.obj = obj

        def __lt__(self, other: Key) -> object:
            return mycmp(self.obj, other.obj) < 0

        def __eq__(self, other: Key) -> _t.Any:  # type: ignore[override]
            return mycmp(self.obj, other.obj) == 0

    return Key


def total_ordering(cls: _t.Any) -> _t.Any:
    import _runtime  # type: ignore[import-not-found]

    # Each comparison, with the signs of a difference for which it holds.
    signs = {"__lt__": [-1], "__le__": [-1, 0], "__gt__": [1], "__ge__": [0, 1]}
    given = [name for name in signs if _runtime.lookup(cls, name)]
    if not given:
        raise ValueError("must define at least one ordering operation: < > <= >=")
    known, its_sign = _runtime.lookup(cls, given[0]), sum(signs[given[0]])

    def derived(wanted: list[int]) -> _Function:
        return lambda a, b: (0 if a == b else its_sign if known(a, b) else -its_sign) in wanted

    for name, wanted in signs.items():
        if name not in given:
            setattr(cls, name, derived(wanted))
    return cls
