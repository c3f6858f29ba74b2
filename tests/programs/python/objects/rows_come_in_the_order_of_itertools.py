from itertools import combinations, combinations_with_replacement, permutations, product
for rows in [permutations('abc', 2), combinations('abcd', 3), combinations_with_replacement('ab', 3), product('ab', 'xy')]:
    print(*map(''.join, rows))
print(list(permutations('ab', 3)), list(combinations('ab', 0)), list(product('ab', [])), list(product()))
