from itertools import permutations, product
for rows in permutations('abcd'), product('ab', [0, 1.5], 'xyz'):
    kept = []
    for at, row in enumerate(rows):
        print(*row, sep='', end=' ')
        if at % 7 == 3: kept.append(row)
    print(kept)
