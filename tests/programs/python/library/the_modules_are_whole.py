import colorsys, functools, itertools, os.path, random, string
print(len(string.printable), string.capwords('a b'), [round(part, 9) for part in colorsys.yiq_to_rgb(*colorsys.rgb_to_yiq(1, 0.5, 0))])
print(sorted('bca', key=functools.cmp_to_key(lambda a, b: ord(b) - ord(a))), [list(each) for each in itertools.tee('ab')])
@functools.total_ordering
class Size:
    def __init__(self, n): self.n = n
    def __eq__(self, other): return self.n == other.n
    def __le__(self, other): return self.n <= other.n
print(Size(1) < Size(2), Size(2) < Size(2), Size(2) >= Size(2), Size(3) > Size(2))
random.seed(1)
own = random.Random(3)
print(own.randint(1, 99), random.random(), own.sample('abcd', 2), own.gauss(0, 1), random.gauss(0, 1), own.choice('xyz'))
print(os.path.join('a', 'b.c'), os.path.splitext('a.b/c.d'), os.path.split('/a'), os.path.normpath('a/../b//c'), os.path.exists('none'))
