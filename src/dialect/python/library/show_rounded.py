def show(value: object) -> object:
    """Gives a number with at most 15 digits, and no needless zeros."""
    if isinstance(value, float):
        return "0" if abs(value) < 1e-13 else f"{value:.15g}"
    return value
