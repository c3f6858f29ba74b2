def show(*given, **named): return given, named
def wrap(many, names): return show(*many, **names)
for _ in range(2):
    for many in (1, 2), [], 'ab', range(20, 22), (n for n in [3]), {'k': 0}:
        print(wrap(many, {}), wrap(many, {'z': 1}), show(*many), end=' ')
    for many, names in (5, {}), ((), None), ((), [('a', 1)]), ((), {1: 2}):
        try: wrap(many, names)
        except TypeError: print('no', end=' ')
    row = [1]
    print(max(*[3, 4]), show(*row)[0] == tuple(row), len(show(*range(300))[0]))
