row = [1, 2, 3]
backward, pairs, numbered = reversed(row), zip(row, 'abcde', range(9, 0, -2)), enumerate(row, -1)
row[0] = 7
row.append(4)
print(list(backward), next(pairs), list(pairs), list(numbered))
row.append(5)
print(list(backward), list(pairs), list(numbered))
print([*reversed(range(1, 9, 3))], [*enumerate(reversed('ab'), 5)], [*zip()], [*zip(*[iter(row)] * 2)])
print([(n, a, b) for n, (a, b) in enumerate(['xy', (1, 2)])], [(a, n) for (a,), n in [('p', 1)]])
