from math import factorial
print([factorial(n) for n in (0, 1, 5, 18, 19, 21)])
