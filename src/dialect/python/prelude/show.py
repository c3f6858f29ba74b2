from typing import Any


def show(value: Any) -> Any:
    """Gives a whole number without its decimal point."""
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return value


def show_in_full(value: Any) -> Any:
    """Gives a number without an exponent, and a whole one without its decimal point."""
    if not isinstance(value, float):
        return value
    digits, _, exponent = repr(value).partition("e")
    decimals = len(digits.partition(".")[2]) - int(exponent or 0)
    return int(value) if value.is_integer() else f"{value:.{decimals}f}"


def show_rounded(value: Any) -> Any:
    """Gives a number with at most 15 digits, and no needless zeros."""
    return f"{value + 0.0:.15g}" if isinstance(value, float) else value


def show_measured(value: Any) -> Any:
    """Gives a number with at most 15 digits, and no needless zeros."""
    if isinstance(value, float):
        return "0" if abs(value) < 1e-13 else f"{value:.15g}"
    return value


def spaced(thing: Any, padding: str = "") -> str:
    """Gives a list's items, with spaces between them."""
    if isinstance(thing, list):
        return " ".join(bracketed(item, padding) for item in thing)
    if isinstance(thing, bool):
        return "true" if thing else "false"
    return str(show(thing))


def bracketed(thing: Any, padding: str = "") -> str:
    """Gives a list's items in brackets."""
    if not isinstance(thing, list):
        return spaced(thing)
    if not thing:
        return f"[{padding}]"
    return f"[{padding}{spaced(thing, padding)}{padding}]"
