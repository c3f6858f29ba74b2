"""Copies of containers and of instances."""

from __future__ import annotations

import typing as _t

import _runtime  # type: ignore[import-not-found]

_Any = _t.Any


def _filled(original: _Any, blank: _Any, part: _t.Callable[[_Any], _Any]) -> _Any:
    """Gives `blank` what `part` makes of each part of the original."""
    for name, value in _runtime.fields(original).items():
        setattr(blank, name, part(value))
    if isinstance(original, dict):
        for key, value in original.items():
            blank[part(key)] = part(value)
    elif isinstance(original, list):
        blank.extend(map(part, original))
    elif isinstance(original, set):
        blank.update(map(part, original))
    return blank


def copy(x: _Any) -> _Any:
    own, blank = _runtime.lookup(type(x), "__copy__"), _runtime.blank(x)
    if own is not None:
        return own(x)
    return x if blank is None else _filled(x, blank, lambda part: part)


def deepcopy(x: _Any, memo: _Any = None) -> _Any:
    if x is None or isinstance(x, (int, float, str)):
        return x
    memo = {} if memo is None else memo
    if type(x) is tuple:
        return tuple([deepcopy(part, memo) for part in x])
    key, own = _runtime.address(x), _runtime.lookup(type(x), "__deepcopy__")
    if key not in memo:
        blank = _runtime.blank(x) if own is None else own(x, memo)
        # The original is kept too, so that nothing else gets its address.
        memo[key] = (x if blank is None else blank, x)
        if blank is not None and own is None:
            _filled(x, blank, lambda part: deepcopy(part, memo))
    return memo[key][0]
