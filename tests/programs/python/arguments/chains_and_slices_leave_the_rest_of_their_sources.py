from itertools import chain, islice
numbers = iter(range(9))
print([n for n in islice(numbers, 1, 3)], [n for n in islice(numbers, 2)], next(numbers))
print([n for n in chain([], 'ab', (n for n in [1]), islice(numbers, 99), {5: 6})], list(numbers))

