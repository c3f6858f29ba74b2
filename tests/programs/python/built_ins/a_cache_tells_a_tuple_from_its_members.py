from functools import cache
@cache
def given(*arguments): return arguments
for _ in range(2): print(given(7), given((7,)), given(7, 8), given((7, 8)), given(), given(()))
print(max([(7,), (8,)], key=given), list(map(given, [7, 'a'])))
