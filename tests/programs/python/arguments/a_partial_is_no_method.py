from functools import partial
class Holder:
    halve = partial(pow, 0.5)
    less = partial(lambda a, b=1, *more: (a - b, more), 10)
twice = partial(partial(max, 3), 5)
for turn in range(2):
    print(Holder().halve(2), Holder().less(), Holder.less(b=4), Holder().less(1, 2), list(map(twice, [1, 9])))

