class Any:
    def __eq__(self, other): return True
nan = float('nan')
row = [None, 'aXb', [1, 2], (1, 2), 2**70, 1.0, nan, (1, 2, 3, 4, 5), True]
for wanted in ['aXb', 'aYb', [1, 2.0], [2, 1], (1.0, 2), 2.0**70, 2**70 + 1, 1, nan, (1, 2, 3, 4, 6), Any()]:
    print((row.index(wanted), row.count(wanted)) if wanted in row else '-', end='')
print([[5], [-2**70], [2**70 + 1], [2**71], [2.0**70], [2**70]].index([2**70]))
