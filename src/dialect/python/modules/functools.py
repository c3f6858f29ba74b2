"""Functions that take functions."""

from __future__ import annotations

import _functools  # type: ignore[import-not-found]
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


def partial(function: _Function, *first: object, **fixed: object) -> _Function:
    if len(first) == 1 and not fixed and (method := _functools.bound(function, first[0])):
        return method

    def completed(*rest: object, **named: object) -> object:
        if fixed or named:
            return function(*first, *rest, **(fixed | named))
        return function(*first, *rest)

    return completed


def cache(function: _Function) -> _Function:
    results: dict[object, object] = {}

    def remembering(*arguments: object, **named: object) -> object:
        key = (remembering, arguments, *named.items()) if named else _functools.memory_key(arguments)
        result = results.get(key, results)
        if result is results:
            result = results[key] = function(*arguments, **named)
        return result

    def learning_one(argument: object) -> object:
        result = results[argument] = function(argument)
        return result

    def learning(*arguments: object) -> object:
        result = results[arguments] = function(*arguments)
        return result

    return _functools.with_memory(remembering, results, learning_one, learning)


def lru_cache(maxsize: object = 128) -> _Function:
    """Forgets nothing, whatever the size."""
    return cache(maxsize) if callable(maxsize) else cache


def wraps(_wrapped: _Function) -> _Function:
    return lambda wrapper: wrapper
