from __future__ import annotations

# Importing `typing` for its own flag would add to CPython's time.
TYPE_CHECKING = False
if TYPE_CHECKING:
    import typing


class Node:
    def __init__(self, key: int) -> None:
        self.key = key
        self.left: Node | None = None
        self.right: Node | None = None

    def insert(self, key: int) -> Node:
        if key < self.key:
            self.left = Node(key) if self.left is None else self.left.insert(key)
        else:
            self.right = Node(key) if self.right is None else self.right.insert(key)
        return self

    def __iter__(self) -> typing.Iterator[int]:
        if self.left is not None:
            yield from self.left
        yield self.key
        if self.right is not None:
            yield from self.right


tree, key = Node(2**30), 1
for _ in range(20000):
    key = key * 48271 % 2147483647
    tree.insert(key)
for modulus in (7, 11, 13):
    print(sum(key % modulus for key in tree))
