import math, random
print(-1.0 // -5, 1e16 // 3, -7 % 3, 7 % -3.0, -0.0 % 5, divmod(-7.5, 2))
print(f'{1234:010,}', f'{-1234.5:012,.1f}', math.hypot(1, 1, 1), 999999999876543.25)
print('abc'.find('', 10), 'abc'.startswith('', 10), {64, 32, 16, 8, 0})
random.seed(1)
print(random.randrange(2**40), len(range(2**33)))
