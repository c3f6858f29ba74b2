class Doubler:
    def __init__(self, n=0): self.n = n
    def __call__(self, n): return 2 * n
    def plus(self, n): return self.n + n
    def __repr__(self): return f'Doubler({self.n})'
def same(n): return n
def more(n, by=10): return n + by
def upward(n): yield n
callees = [same, abs, more, Doubler, float, Doubler(), Doubler(5).plus, [7, -3].index]
for order in callees + callees[::-1], callees[::3] * 2:
    print([callee(-3) for callee in order])
print([next(source, 'end') for source in [iter([1]), upward(2), iter(()), upward(3), map(same, [4])]])
