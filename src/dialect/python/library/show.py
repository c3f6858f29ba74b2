def show(value: object) -> object:
    """Gives a whole number without its decimal point."""
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return value
