"""The rest of `random`. Each function uses the generator as CPython's does, and so gives the same values."""

from __future__ import annotations

import math as _math
import typing as _t
from _random import (  # type: ignore[attr-defined]
    _new_generator,
    _select,
    choice,
    getrandbits,
    randint,
    random,
    randrange,
    seed,
    shuffle,
    uniform,
)

# `gauss` makes two values at a time.
_spare: list[float] = []


def sample(population: list[object], k: int) -> list[object]:
    size = len(population)
    if not 0 <= k <= size:
        raise ValueError("Sample larger than population or is negative")
    if size > 21 + (4 ** _math.ceil(_math.log(3 * k, 4)) if k > 5 else 0):
        places: dict[int, None] = {}
        while len(places) < k:
            places[randrange(size)] = None
        return [population[place] for place in places]
    pool = list(population)
    drawn: list[object] = []
    while len(drawn) < k:
        place = randrange(len(pool))
        drawn.append(pool[place])
        pool[place] = pool[-1]
        pool.pop()
    return drawn


def choices(
    population: list[object],
    weights: list[float] | None = None,
    *,
    cum_weights: list[float] | None = None,
    k: int = 1,
) -> list[object]:
    bounds = list(cum_weights or [])
    for weight in weights or []:
        bounds.append(bounds[-1] + weight if bounds else weight)
    if not bounds:
        return [population[int(random() * len(population))] for _ in range(k)]
    if len(bounds) != len(population):
        raise ValueError("The number of weights does not match the population")
    points = [random() * bounds[-1] for _ in range(k)]
    return [population[sum([bound <= point for bound in bounds[:-1]])] for point in points]


def gauss(mu: float = 0.0, sigma: float = 1.0) -> float:
    if not _spare:
        angle = random() * _math.tau
        radius = _math.sqrt(-2.0 * _math.log(1.0 - random()))
        _spare.extend([_math.sin(angle) * radius, _math.cos(angle) * radius])
    return mu + _spare.pop() * sigma


def normalvariate(mu: float = 0.0, sigma: float = 1.0) -> float:
    """By Kinderman and Monahan's ratio of uniform values."""
    while True:
        across, up = random() - 0.5, 1.0 - random()
        ratio: float = 4 * _math.exp(-0.5) / _math.sqrt(2.0) * across / up
        if ratio * ratio / 4.0 <= -_math.log(up):
            return mu + ratio * sigma


def expovariate(lambd: float) -> float:
    return -_math.log(1.0 - random()) / lambd


def triangular(low: float = 0.0, high: float = 1.0, mode: float | None = None) -> float:
    share = random()
    peak = 0.5 if mode is None or low == high else (mode - low) / (high - low)
    if share > peak:
        return high + (low - high) * _math.sqrt((1.0 - share) * (1.0 - peak))
    return low + (high - low) * _math.sqrt(share * peak)


def lognormvariate(mu: float, sigma: float) -> float:
    return _math.exp(normalvariate(mu, sigma))


def _with_own_generator(function: _t.Any) -> _t.Any:
    def method(self: Random, *inputs: object, **named: object) -> object:
        outer, spare = _select(self._generator), _spare[:]
        _spare[:] = self._spare
        try:
            return function(*inputs, **named)
        finally:
            self._spare, _spare[:] = _spare[:], spare
            _select(outer)

    return method


class Random:
    """A generator of its own. One without a seed gets one from that of the run."""

    def __init__(self, x: object = None) -> None:
        self._generator = _new_generator()
        self._spare: list[float] = []
        _with_own_generator(seed)(self, x)

    choice, choices, sample, shuffle, seed = map(_with_own_generator, (choice, choices, sample, shuffle, seed))
    random, randint, randrange, uniform = map(_with_own_generator, (random, randint, randrange, uniform))
    gauss, normalvariate, lognormvariate = map(_with_own_generator, (gauss, normalvariate, lognormvariate))
    getrandbits, expovariate, triangular = map(_with_own_generator, (getrandbits, expovariate, triangular))


SystemRandom = Random
