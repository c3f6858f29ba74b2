//! Python's calls by names, and some of its library. What the scripts print is what CPython 3.11 prints.

use crate::support::*;

#[test]
fn names_reach_their_parameters() {
    let script = r#"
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
"#;
    let printed = r#"(1, [2], 3, 5) ('x', [2], [0], '4') (1, 2, 8, 7)
(2, 1, 'n') ([4], 3, None) 11 3
8 5050
(1, [2], 3, 5) ('x', [2], [0], '4') (1, 2, 8, 7)
(2, 1, 'n') ([4], 3, None) 11 3
8 5050
"#;
    assert_prints("python", script, printed);
}

#[test]
fn a_partial_is_no_method() {
    let script = r#"
from functools import partial
class Holder:
    halve = partial(pow, 0.5)
    less = partial(lambda a, b=1, *more: (a - b, more), 10)
twice = partial(partial(max, 3), 5)
for turn in range(2):
    print(Holder().halve(2), Holder().less(), Holder.less(b=4), Holder().less(1, 2), list(map(twice, [1, 9])))
"#;
    let printed = r#"0.25 (9, ()) (6, ()) (9, (2,)) [5, 9]
0.25 (9, ()) (6, ()) (9, (2,)) [5, 9]
"#;
    assert_prints("python", script, printed);
}

#[test]
fn rows_are_made_from_any_sources() {
    let script = r#"
from itertools import combinations, combinations_with_replacement, permutations, product
pool = [1, 2]
rows = product(pool, (letter for letter in 'a'), repeat=2)
pool.clear()
print(list(rows), list(product()), list(product('ab', repeat=0)), list(product([], 'ab')))
print(list(permutations(iterable='ab')), list(permutations(range(3), r=1)), list(combinations({1: 2}, 2)))
print(list(combinations_with_replacement('ab', 2)))
for make in [lambda: product('a', repeat=-1), lambda: combinations('a', -1), lambda: combinations('a', None)]:
    try:
        make()
    except (TypeError, ValueError) as error:
        print(type(error).__name__)
"#;
    let printed = r#"[(1, 'a', 1, 'a'), (1, 'a', 2, 'a'), (2, 'a', 1, 'a'), (2, 'a', 2, 'a')] [()] [()] []
[('a', 'b'), ('b', 'a')] [(0,), (1,), (2,)] []
[('a', 'a'), ('a', 'b'), ('b', 'b')]
ValueError
ValueError
TypeError
"#;
    assert_prints("python", script, printed);
}

#[test]
fn chains_and_slices_leave_the_rest_of_their_sources() {
    let script = r#"
from itertools import chain, islice
numbers = iter(range(9))
print([n for n in islice(numbers, 1, 3)], [n for n in islice(numbers, 2)], next(numbers))
print([n for n in chain([], 'ab', (n for n in [1]), islice(numbers, 99), {5: 6})], list(numbers))
"#;
    let printed = r#"[1, 2] [3, 4] 5
['a', 'b', 1, 6, 7, 8, 5] []
"#;
    assert_prints("python", script, printed);
}

#[test]
fn factorials_are_exact_on_both_sides_of_a_float() {
    let script = "from math import factorial\nprint([factorial(n) for n in (0, 1, 5, 18, 19, 21)])";
    let printed = "[1, 1, 120, 6402373705728000, 121645100408832000, 51090942171709440000]\n";
    assert_prints("python", script, printed);
}

#[test]
fn a_slice_is_assigned_from_its_own_list() {
    let script = r#"
items = list(range(70))
items[::-1] = items
items[3:] = items[-2:]
items[1:2] = items
print(items)
"#;
    let printed = r#"[69, 69, 68, 67, 1, 0, 67, 1, 0]
"#;
    assert_prints("python", script, printed);
}

#[test]
fn plain_values_are_written_as_repr_writes_them() {
    let script = r#"
for value in [None, True, -0.0, 1e16, 7, '', 'a b', "it's", 'say "a"', 'a\\b', '\n', 'é']:
    print(repr(value), f'{value!r}', f'{value}'.strip(), str(value).strip(), sep='|')
"#;
    let printed = r#"None|None|None|None
True|True|True|True
-0.0|-0.0|-0.0|-0.0
1e+16|1e+16|1e+16|1e+16
7|7|7|7
''|''||
'a b'|'a b'|a b|a b
"it's"|"it's"|it's|it's
'say "a"'|'say "a"'|say "a"|say "a"
'a\\b'|'a\\b'|a\b|a\b
'\n'|'\n'||
'é'|'é'|é|é
"#;
    assert_prints("python", script, printed);
}
