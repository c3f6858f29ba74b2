import itertools as it
for rows in [it.permutations('abc'), it.product('ab', 'c', 'de'), it.combinations('abcd', 3), it.combinations_with_replacement('ab', 3)]:
    first, second = next(rows), ''.join(next(rows))
    print(first, second, list(map(''.join, rows)), list(rows))
print([row + (0,) for row in it.product([1, 2], [[3]])], list(it.product()), list(map({(0, 1): 'x'}.get, it.permutations([0, 1]))))
