for _ in range(2):
    for row in [[1], [2]]: row.append(0); print(row, end='')
    for dx, (dy, name) in [(0, (-1.5, 'up')), (True, (None, 2**70))]: print(dx, dy, name, end=' ')
    print([n in {1, 'a', (2, 3), None} for n in (1.0, 'b', (2, 3), None)], [2] in [(2,), 1, 2, 3, 4, 5, 6, 7, 8])
try: [] in {1, 2}
except TypeError as error: print(error)
