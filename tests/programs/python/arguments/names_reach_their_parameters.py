def f(a, b=[2], *, c=3, d='4'):
    return lambda: (a, b, c, d)
class Box:
    def __init__(self, w, h=1, name=None):
        self.parts = w, h, name
    def grown(self, by=1, times=1):
        return self.parts[0] * times + by
def many(a, b, c, d, e, f, g, h, i):
    return a - i
def down(n, *, total):
    return down(n=n - 1, total=total + n) if n else total
for turn in range(2):
    print(f(1, d=5)(), f(c=[0], a='x')(), f(1, 2, d=7, c=8)())
    print(Box(2, name='n').parts, Box(h=3, w=[4]).parts, Box(5).grown(times=2), Box(5).grown(3, times=0))
    print(many(i=1, h=2, g=3, f=4, e=5, d=6, c=7, b=8, a=9), down(100, total=0))

