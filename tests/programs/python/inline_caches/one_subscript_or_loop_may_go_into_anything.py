import itertools
class Echo:
    def __getitem__(self, key): return key * 100
def letters():
    yield 'g'
print([of[at] for of, at in [([1], 0), ('ab', 1), ({1: 'd'}, 1), ([[2]], -1), (Echo(), 3), ((4.5,), 0), ('é', 0), (range(9), 2)]])
targets = [([0], 0, 1), ({}, 'k', [2]), ([[], 0], -2, 'w'), ([1, 2], slice(0, 1), [7]), ([0.5], 0, None)]
for of, at, new in targets:
    of[at] = new
print([target[0] for target in targets])
print([member for source in [range(2), [[1]], 'ab', letters(), {5: 6}, (None,), reversed([8, 9]), letters()] for member in source])
sources = [itertools.product('ab', [[1]]), ['xy'], enumerate(letters()), zip('pq', iter([3])), iter({4: 5}.items()), itertools.combinations([6, 7], 2)]
print([(b, a) for source in sources for a, b in source])
print([a == b for a, b in [('a', 'a'), ('ab', 'ac'), ('xab'[1:], 'ab'), ('', ''), (1, 'a'), ('a', None), ('a', 'A'), (2, 2.0)]])
