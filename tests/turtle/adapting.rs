//! An instruction adapts to the values that it meets, and must still serve all others. What is printed is
//! what CPython 3.11 prints.

use crate::support::*;

#[test]
fn one_call_may_reach_anything_that_can_be_called() {
    let text = "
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
print([next(source, 'end') for source in [iter([1]), upward(2), iter(()), upward(3), map(same, [4])]])";
    let printed = "[-3, 3, 7, Doubler(-3), -3.0, -6, 2, 1, 1, 2, -6, -3.0, Doubler(-3), 7, 3, -3]\n\
        [-3, Doubler(-3), 2, -3, Doubler(-3), 2]\n\
        [1, 2, 'end', 3, 4]\n";
    assert_prints("python", text, printed);
}

#[test]
fn one_method_may_be_anything_s() {
    let text = "
class Plain:
    def pop(self): return 'plain'
class Static:
    @staticmethod
    def pop(): return 'static'
class Shared:
    @classmethod
    def pop(cls): return cls.__name__
class Heir(Plain):
    def pop(self, then='!'): return super().pop() + then
class Stack(list): pass
own = Plain()
own.pop = lambda: 'own'
for _ in range(2):
    print([it.pop() for it in [Plain(), own, [1], Static(), {2}, Static, Shared, Shared(), Heir(), Stack([3]), Plain()]])";
    let printed = "['plain', 'own', 1, 'static', 2, 'static', 'Shared', 'Shared', 'plain!', 3, 'plain']\n\
        ['plain', 'own', 1, 'static', 2, 'static', 'Shared', 'Shared', 'plain!', 3, 'plain']\n";
    assert_prints("python", text, printed);
}

#[test]
fn a_field_is_found_wherever_it_is() {
    let text = "
class Point:
    x = 'class'
class Computed:
    @property
    def x(self): return 'computed'
def made(*names):
    point = Point()
    for name in names:
        setattr(point, name, name * len(names))
    return point
many = made(*[f'f{n}' for n in range(300)])
many.x = 'far'
points = [made('x'), made('y', 'x'), made('y'), Computed(), Point, many, made('x', 'y')]
print([point.x for point in points])
del points[0].x, points[1].y
print([point.x for point in points])
for n, point in enumerate(points[:3] + points[5:]):
    point.x = [n]
print([point.x for point in points], points[2].y, points[6].y)";
    let printed = "['x', 'xx', 'class', 'computed', 'class', 'far', 'xx']\n\
        ['class', 'xx', 'class', 'computed', 'class', 'far', 'xx']\n\
        [[0], [1], [2], 'computed', 'class', [3], [4]] y yy\n";
    assert_prints("python", text, printed);
}

#[test]
fn a_change_to_a_class_shows_at_once() {
    let text = "
class Base:
    made = 0
    def name(self): return 'first'
class Heir(Base):
    def __init__(self): Base.made += 1
seen = []
for step in range(6):
    heir = Heir()
    seen.append((heir.made, Heir.made, heir.name(), bool(heir)))
    if step == 1: Base.name = lambda self: 'second'
    if step == 2: Heir.name, Heir.made = staticmethod(lambda: 'third'), 'own'
    if step == 3: Base.__bool__ = lambda self: False
    if step == 4: del Heir.name, Heir.made
print(seen)";
    let printed = "[(1, 1, 'first', True), (2, 2, 'first', True), (3, 3, 'second', True), ('own', 'own', 'third', True), ('own', 'own', 'third', False), (6, 6, 'second', False)]\n";
    assert_prints("python", text, printed);
}

#[test]
fn one_subscript_or_loop_may_go_into_anything() {
    let text = "
import itertools
class Echo:
    def __getitem__(self, key): return key * 100
def letters():
    yield 'g'
print([of[at] for of, at in [([1], 0), ('ab', 1), ({1: 'd'}, 1), ([[2]], -1), (Echo(), 3), ((4.5,), 0), ('é', 0), (range(9), 2)]])
targets = [([0], 0, 1), ({}, 'k', [2]), ([[], 0], -2, 'w'), ([1, 2], slice(0, 1), [7]), ([0.5], 0, None)]
for of, at, new in targets:
    of[at] = new
print([target[0] for target in targets])
print([member for source in [range(2), [[1]], 'ab', letters(), {5: 6}, (None,), reversed([8, 9]), letters()] for member in source])
sources = [itertools.product('ab', [[1]]), ['xy'], enumerate(letters()), zip('pq', iter([3])), iter({4: 5}.items()), itertools.combinations([6, 7], 2)]
print([(b, a) for source in sources for a, b in source])
print([a == b for a, b in [('a', 'a'), ('ab', 'ac'), ('xab'[1:], 'ab'), ('', ''), (1, 'a'), ('a', None), ('a', 'A'), (2, 2.0)]])";
    let printed = "[1, 'b', 'd', [2], 300, 4.5, 'é', 2]\n\
        [[1], {'k': [2]}, ['w', 0], [7, 2], [None]]\n\
        [0, 1, [1], 'a', 'b', 'g', 5, None, 9, 8, 'g']\n\
        [([1], 'a'), ([1], 'b'), ('y', 'x'), ('g', 0), (3, 'p'), (5, 4), (7, 6)]\n\
        [True, False, True, True, False, False, False, True]\n";
    assert_prints("python", text, printed);
}

#[test]
fn a_row_that_is_kept_does_not_become_the_next() {
    let text = "
import itertools as it
for rows in [it.permutations('abc'), it.product('ab', 'c', 'de'), it.combinations('abcd', 3), it.combinations_with_replacement('ab', 3)]:
    first, second = next(rows), ''.join(next(rows))
    print(first, second, list(map(''.join, rows)), list(rows))
print([row + (0,) for row in it.product([1, 2], [[3]])], list(it.product()), list(map({(0, 1): 'x'}.get, it.permutations([0, 1]))))";
    let printed = "('a', 'b', 'c') acb ['bac', 'bca', 'cab', 'cba'] []\n\
        ('a', 'c', 'd') ace ['bcd', 'bce'] []\n\
        ('a', 'b', 'c') abd ['acd', 'bcd'] []\n\
        ('a', 'a', 'a') aab ['abb', 'bbb'] []\n\
        [(1, [3], 0), (2, [3], 0)] [()] ['x', None]\n";
    assert_prints("python", text, printed);
}

#[test]
fn a_long_integer_meets_a_short_one_on_either_side() {
    let text = "
for long in 3**90, -(3**90), 2**63, -(2**63) - 1:
    print(long > 0, 2**63 - 1 < long, -5 >= long, long == 0, 3 * long - long * 3, -7 + long - long, long**2 // long == long)
    print((long * 5 + 2) % long, (long * 5 + 2) % -long)";
    let printed = "True True False False 0 -7 True\n\
        2 -8727963568087712425891397479476727340041447\n\
        False False True False 0 -7 True\n\
        -8727963568087712425891397479476727340041447 2\n\
        True True False False 0 -7 True\n\
        2 -9223372036854775806\n\
        False False True False 0 -7 True\n\
        -9223372036854775807 2\n";
    assert_prints("python", text, printed);
}

#[test]
fn a_result_that_is_handed_over_leaves_its_source_whole() {
    let text = "
def grown(text):
    text = text + 'a' + 'b'
    return text
def second(_, row):
    return row
start, row = 'x' * 2, [1]
for _ in range(3):
    first, kept = grown(start), second(None, row)
    print(start, first, grown(first) + 'c', first, kept is row, ''.join(['a', 'é']), ''.join(list('abc')))
print('%.2f %.0f %.1f|%s' % (-0.001, 2.5, 1e20, 3), '{} {:>4} {:.1f}'.format(1, 'a', 0.25), {('a', (1, 2)): 1}[('a', (1.0, 2))])";
    let printed = "xx xxab xxababc xxab True aé abc\n\
        xx xxab xxababc xxab True aé abc\n\
        xx xxab xxababc xxab True aé abc\n\
        -0.00 2 100000000000000000000.0|3 1    a 0.2 1\n";
    assert_prints("python", text, printed);
}

#[test]
fn a_long_integer_that_is_kept_does_not_change() {
    let text = "
kept, n = [], 3**90
for step in range(4):
    kept.append(n)
    n = (n + n - 1) * -7 >> 2
    n -= n // 10
print([each % 1000 for each in kept], kept[0] % 64, kept[0] - (kept[0] - 5), bool(n), n - n or 'zero')
print(2**200 >> 137, 2**200 >> 138, -2**200 >> 300, (-2)**63, (-2)**64, (-1)**99999, 0**0, 2**-1)";
    let printed = "[449, 437, 275, 986] 41 5 True zero\n\
        9223372036854775808 4611686018427387904 -1 -9223372036854775808 18446744073709551616 -1 1 0.5\n";
    assert_prints("python", text, printed);
}
