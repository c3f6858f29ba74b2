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
