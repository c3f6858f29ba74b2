class Node:
    def __init__(self, size, rest):
        if size % 2:
            self.odd = sorted(str(size))
        self.half = 6 // (size - 30)
        self.rest = Node(size - 1, rest) if size else rest
class Leaf:
    def __init__(self, name):
        self.name = name
for size in (3, 20, 2, 31, 0):
    try:
        print(hasattr(Node(size, None), 'odd'), hasattr(Leaf('a'), 'half'), end=' ')
    except ZeroDivisionError:
        print('failed', end=' ')
print(type(Leaf('b')).__name__, Node(1, Leaf('end')).rest.rest.name)
