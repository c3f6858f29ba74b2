class Size:
    def __init__(self, n):
        self.n = n
    def __lt__(self, other):
        return self.n < other.n
    def __le__(self, other):
        return NotImplemented
    def __ge__(self, other):
        return self.n
    @property
    def inverse(self):
        return 1 / self.n
    @staticmethod
    def less(a, b=2):
        return a - b
def facts(size):
    return [1 if size < Size(2) else 0, 1 if size <= size else 0, size.less(5), size.inverse]
try:
    for n in [4, 1, 0]:
        print(facts(Size(n)))
except ZeroDivisionError as error:
    print(error)
