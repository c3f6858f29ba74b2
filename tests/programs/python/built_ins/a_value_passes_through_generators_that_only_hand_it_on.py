def leaf():
    yield 1
    yield '%s' % sorted([3, 2], key=lambda n: -n)
    yield 3
    yield 1 // 0
def relay(depth):
    for value in relay(depth - 1) if depth else leaf():
        yield value
def guard(depth):
    try:
        for value in relay(depth):
            yield value
    except ZeroDivisionError:
        yield 'after', value
def last(depth):
    for value in last(depth - 1) if depth else range(4):
        yield value
    yield value + 10
for depth in [1, 5, 40] * 20:
    seen = [value for value in guard(depth)], [value for value in last(depth)]
    assert seen[1] == [0, 1, 2, 3] + [13 + 10 * n for n in range(depth + 1)]
print(seen[0])
outer = relay(3)
try:
    for value in outer:
        pass
except ZeroDivisionError:
    print(value, list(outer))
