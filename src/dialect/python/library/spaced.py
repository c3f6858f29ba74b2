from show import show


def spaced(thing: object, padding: str = "") -> str:
    """Gives a list's items, with spaces between them."""
    if isinstance(thing, list):
        return " ".join(bracketed(item, padding) for item in thing)
    return str(show(thing))


def bracketed(thing: object, padding: str = "") -> str:
    """Gives a list's items in brackets."""
    if not isinstance(thing, list):
        return str(show(thing))
    if not thing:
        return f"[{padding}]"
    return f"[{padding}{spaced(thing, padding)}{padding}]"
