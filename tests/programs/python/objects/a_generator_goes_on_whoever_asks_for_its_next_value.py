def below(n):
    if n:
        yield from below(n - 1)
    try:
        yield 6 // (3 - n)
    except ZeroDivisionError:
        yield str([n]).strip('[]')
def walk():
    numbers = below(5)
    for first in numbers:
        break
    return first, next(numbers), [n for n in numbers], list(numbers)
print({str(walk()) for _ in range(40)}, sum(1 for _ in below(600)))
def failing():
    yield 1
    raise KeyError
def selfish():
    for member in own:
        yield member
own = selfish()
for source in [failing(), own]:
    try:
        for member in source:
            print(member)
    except (KeyError, ValueError) as error:
        print(type(error).__name__, list(source))
