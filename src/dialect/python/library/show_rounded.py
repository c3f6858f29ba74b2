def show(value: object) -> object:
    """Gives a number with at most 15 digits, and no needless zeros."""
    if isinstance(value, float):
        return f"{value + 0:.15g}"
    return value
