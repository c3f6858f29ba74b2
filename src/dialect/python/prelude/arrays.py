from typing import Any

from show import spaced


class Array:
    """Items that are counted from an origin."""

    def __init__(self, items: Any, origin: int = 1) -> None:
        self.items = list(items)
        self.origin = origin

    def __len__(self) -> int:
        return len(self.items)

    def __iter__(self) -> Any:
        return iter(self.items)

    def __getitem__(self, index: int) -> Any:
        return self.items[index - self.origin]

    def __setitem__(self, index: int, item: Any) -> None:
        self.items[index - self.origin] = item

    def __str__(self) -> str:
        return f"{{{spaced(self.items)}}}"


def item_at(index: int, whole: Any) -> Any:
    """Gives an item of an array, or of a list or a text, which are counted from 1."""
    return whole[index] if isinstance(whole, Array) else whole[index - 1]


def nested_arrays(sizes: Any, origin: int = 1) -> Any:
    """Gives an array of arrays."""
    if not sizes:
        return []
    return Array([nested_arrays(sizes[1:], origin) for _ in range(int(sizes[0]))], origin)


def nested_lists(sizes: Any) -> Any:
    """Gives a list of lists."""
    return [nested_lists(sizes[1:]) for _ in range(int(sizes[0]))] if sizes else []


def item_within(indexes: Any, whole: Any, origin: int = 0) -> Any:
    """Gives the item that the indexes lead to, one after the other."""
    for index in indexes:
        whole = whole[int(index) - origin]
    return whole
