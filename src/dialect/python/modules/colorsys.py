"""Colours by hue. Every part goes from 0 to 1."""

from __future__ import annotations

ONE_THIRD, ONE_SIXTH, TWO_THIRD = 1 / 3, 1 / 6, 2 / 3


def rgb_to_yiq(r: float, g: float, b: float) -> tuple[float, float, float]:
    """With the weights of the FCC's television standard."""
    luma = 0.30 * r + 0.59 * g + 0.11 * b
    return luma, 0.74 * (r - luma) - 0.27 * (b - luma), 0.48 * (r - luma) + 0.41 * (b - luma)


def yiq_to_rgb(y: float, i: float, q: float) -> tuple[float, ...]:
    determinant = 0.74 * 0.41 + 0.27 * 0.48
    red, blue = (0.41 * i + 0.27 * q) / determinant, (0.74 * q - 0.48 * i) / determinant
    return tuple([min(max(y + lead, 0.0), 1.0) for lead in (red, -(0.30 * red + 0.11 * blue) / 0.59, blue)])


def hsv_to_rgb(h: float, s: float, v: float) -> tuple[float, float, float]:
    if s == 0:
        return v, v, v
    sector = int(h * 6.0)
    across = h * 6.0 - sector
    low = v * (1.0 - s)
    between = v * (1.0 - s * (across if sector % 2 else 1.0 - across))
    first, second = (between, v) if sector % 2 else (v, between)
    pair = sector % 6 // 2
    if pair == 0:
        return first, second, low
    return (low, first, second) if pair == 1 else (second, low, first)


def hls_to_rgb(h: float, l: float, s: float) -> tuple[float, float, float]:
    if s == 0:
        return l, l, l
    high = l * (1.0 + s) if l <= 0.5 else l + s - l * s
    low = 2.0 * l - high
    return _level(low, high, h + 1 / 3), _level(low, high, h), _level(low, high, h - 1 / 3)


def rgb_to_hsv(r: float, g: float, b: float) -> tuple[float, float, float]:
    high, low = max(r, g, b), min(r, g, b)
    return (0.0, 0.0, high) if high == low else (_hue(r, g, b), (high - low) / high, high)


def rgb_to_hls(r: float, g: float, b: float) -> tuple[float, float, float]:
    high, low = max(r, g, b), min(r, g, b)
    lightness = (high + low) / 2
    if high == low:
        return 0.0, lightness, 0.0
    room = high + low if lightness <= 0.5 else 2.0 - high - low
    return _hue(r, g, b), lightness, (high - low) / room


def _level(low: float, high: float, hue: float) -> float:
    hue %= 1.0
    if hue >= 2 / 3:
        return low
    if 1 / 6 <= hue < 0.5:
        return high
    return low + (high - low) * (hue if hue < 0.5 else 2 / 3 - hue) * 6.0


def _hue(red: float, green: float, blue: float) -> float:
    parts = [red, green, blue]
    high, low = max(parts), min(parts)
    leading = parts.index(high)
    lack = [(high - part) / (high - low) for part in parts]
    return (2.0 * leading + lack[leading - 1] - lack[leading - 2]) / 6.0 % 1.0
