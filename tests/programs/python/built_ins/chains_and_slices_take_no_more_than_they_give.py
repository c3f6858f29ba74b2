from itertools import accumulate, chain, count, islice, repeat
source = iter(range(20))
print(list(islice(source, 3)), list(islice(source, 1, 6, 2)), next(source), list(islice(source, 3, 1)), next(source))
print(list(islice(chain('ab', [], repeat(0, 2), count(5, 3)), 6)), list(repeat(1, -1)), list(islice(count(0.5), 2)))
print(list(chain.from_iterable(['ab', 'c'])), list(accumulate([1, 2, 3])), list(accumulate([], initial=4)))
