kept, n = [], 3**90
for step in range(4):
    kept.append(n)
    n = (n + n - 1) * -7 >> 2
    n -= n // 10
print([each % 1000 for each in kept], kept[0] % 64, kept[0] - (kept[0] - 5), bool(n), n - n or 'zero')
print(2**200 >> 137, 2**200 >> 138, -2**200 >> 300, (-2)**63, (-2)**64, (-1)**99999, 0**0, 2**-1)
