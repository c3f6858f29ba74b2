from functools import cache
@cache
def paths(a, b=1):
    entered.append((a, b))
    return 1 if a * b == 0 else paths(a - 1, b) + paths(a, b - 1)
entered = []
print([paths(3, 3) for _ in range(3)], paths(2), paths(2), paths(2, b=2), len(entered))
