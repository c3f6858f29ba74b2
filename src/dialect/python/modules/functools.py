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

        return remembering

    return decorate


def cache(function: _Function) -> _Function:
    return lru_cache(None)(function)


def wraps(_wrapped: _Function) -> _Function:
    return lambda wrapper: wrapper
