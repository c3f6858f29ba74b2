def whole_range(first: int, last: int) -> list[int]:
    """Gives the whole numbers from one to the other, upward or downward."""
    step = 1 if first <= last else -1
    return list(range(first, last + step, step))


def shifted(bits: int, places: int) -> int:
    """Shifts to the left, or to the right if `places` is negative."""
    return bits << places if places >= 0 else bits >> -places


def shifted_unsigned(bits: int, places: int) -> int:
    """Shifts to the left, or to the right with zeros coming in at the top of 32 bits."""
    if places >= 0:
        return bits << places
    return (bits % 2**32 if bits < 0 else bits) >> -places


def snapped(ratio: float) -> float:
    """Gives a sine or the like that is a hair off 0, a half or 1 as just that."""
    half = round(2 * ratio) / 2
    return half if abs(ratio - half) < 1e-14 else ratio
