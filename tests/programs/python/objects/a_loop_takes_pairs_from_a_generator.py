def each(items):
    for item in items:
        yield through(item)
def through(item): return max([item], key=rank)
def rank(_): return 0
def plain(items): yield from items
for source in each, plain:
    for a, b in source([(1, 2), [3, 4], 'xy', range(2), {5: 0, 6: 0}]): print(a, b, end='; ')
    shared = source('abcdef')
    for at, letter in enumerate(shared, 7): print(at, letter, next(shared), end='; ')
    for at, (a, b) in enumerate(source([(1, 2), 'xy'])): print(at, a, b, end='; ')
    shared = source([1, 2, 3])
    for at, number in enumerate(shared): print(at, number, list(shared), end='; ')
    for odd in 5, (1, 2, 3):
        try:
            for a, b in source([(0, 0), odd]): print(a, end=' ')
        except (TypeError, ValueError) as error: print(type(error).__name__, end=' ')
    print([(b, a) for a, b in source([(1, 2)])], dict((b, a) for a, b in enumerate(source('ab'))))
