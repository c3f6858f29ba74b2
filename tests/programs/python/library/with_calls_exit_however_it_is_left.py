class Guard:
    def __init__(self, name, swallows=False): self.name, self.swallows = name, swallows
    def __enter__(self):
        print('in', self.name)
        return self.name, 2
    def __exit__(self, kind, error, _):
        print('out', self.name, kind and kind.__name__, error)
        return self.swallows
def leave():
    for n in range(3):
        with Guard('a') as (name, count), Guard('b'):
            if n == 0: continue
            return name * count
print(leave())
with (Guard('c', True) as held, Guard('d'),):
    1 / 0
try:
    with Guard('e'): raise ValueError('no')
except ValueError as error: print(error, held)
try:
    with 5: pass
except TypeError as error: print(error)
