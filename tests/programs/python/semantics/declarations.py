# Each is close to something that CPython rejects.
global x
x = 1


def imports_first():
    import math
    global math
    squares = [x * x for _ in range(2)]
    double = lambda: 2 * x
    global x
    x = 5
    return squares, double()


def counter():
    def step():
        class Inner:
            nonlocal count
            count += 1

    count = 0
    step()
    return count


def kinds(a, /, b, *, c=3, **others):
    return a, b, c, others


def relay():
    yield [item for item in (yield) or [7]]


print(imports_first(), math.floor(2.5), counter(), list(relay()))
print(kinds(c=4, *[1, 2]), kinds(1, **{"b": 2}, d=5), [(last := n) for n in range(3)], last)
match [1, 2]:
    case whole if len(whole) > 2:
        print("long")
    case [first] | [first, _]:
        print(first)
    case _:
        print("other")
