from itertools import zip_longest
rows = [[2, 'a'], [1, 'b'], [1, 'a'], [0, 'z']]
print(sorted(rows), max(rows), sorted([[1, 2], [1], [0.5]]), [1] < [1, 0], list(zip_longest('abc', [1], fillvalue=0)), list(zip_longest()))
for row in [1, 2, 3], (4,), 'ab':
    first, *row = row
    print(first, row, end=' ')
itself = []
itself.append(itself)
itself.sort()
print(len(itself), list(zip_longest([], 'a')))
