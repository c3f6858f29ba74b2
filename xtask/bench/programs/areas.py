from typing import Callable  # noqa: UP035


def area(curve: Callable[[float], float], slices: int) -> float:
    width = 1 / slices
    return sum(width * curve(i * width) for i in range(1, slices + 1))


def power(exponent: int) -> Callable[[float], float]:
    return lambda x: x**exponent


print(round(1000 * (area(power(2), 300000) + area(power(3), 300000) + area(lambda x: 1 - x, 300000))))
