def hsv_to_rgb(hue: float, saturation: float, value: float) -> tuple[float, float, float]:
    """The colour with this hue, saturation and value, each from 0 to 1."""
    sector = int(hue * 6)
    across = hue * 6 - sector
    low = value * (1 - saturation)
    falling = value * (1 - saturation * across)
    rising = value * (1 - saturation * (1 - across))
    sector %= 6
    if sector == 0:
        return value, rising, low
    if sector == 1:
        return falling, value, low
    if sector == 2:
        return low, value, rising
    if sector == 3:
        return low, falling, value
    if sector == 4:
        return rising, low, value
    return value, low, falling
