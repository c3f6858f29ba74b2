from itertools import combinations, combinations_with_replacement, permutations, product
pool = [1, 2]
rows = product(pool, (letter for letter in 'a'), repeat=2)
pool.clear()
print(list(rows), list(product()), list(product('ab', repeat=0)), list(product([], 'ab')))
print(list(permutations(iterable='ab')), list(permutations(range(3), r=1)), list(combinations({1: 2}, 2)))
print(list(combinations_with_replacement('ab', 2)))
for make in [lambda: product('a', repeat=-1), lambda: combinations('a', -1), lambda: combinations('a', None)]:
    try:
        make()
    except (TypeError, ValueError) as error:
        print(type(error).__name__)

