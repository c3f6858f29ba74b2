size = 3
for n in range(2): print(eval('size * n + len("ab")'))
def scaled(factor):
    def inner(): return factor
    return eval(' [2 * each for each in (factor, size)] '), eval('x + y', {'x': 1}, {'y': 2})
print(scaled(5), eval('1, 2.5'), eval('-3'), eval('max(1, 2)'))
for text in ['1 +', 'x = 1', 'nobody', '1) + (2', '']:
    try: eval(text)
    except Exception as error: print(type(error).__name__)
a, b = [], []
print(id(a) == id(a), id(a) == id(b), id(None) == id(0), list(iter([1, 2, 0, 3].pop, 0)))
