counter = iter(range(9))
print({next(counter): next(counter) for _ in range(3)}, {'a': 1, 'b': 2, 'a': 3}, dict({1: 2}, a=1, b=2))
