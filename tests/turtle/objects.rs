//! The short cuts that Python's objects take change nothing but speed. What is printed is what CPython 3.11 prints.

use crate::support::*;

#[test]
fn a_dictionary_keeps_its_order_through_removals() {
    let text = "
table, model, x = {}, [], 1
for round in range(3000):
    x = x * 48271 % 2147483647
    key = [x % 40, x % 40 * 1024, str(x % 9), (x % 3, x % 5)][x // 7 % 4]
    if x % 11 == 0 and model:
        assert table.popitem() == model.pop()
    elif x % 11 == 1 and model:
        del table[next(iter(table))], model[0]
    elif key in table:
        model.remove((key, table.pop(key)))
    else:
        table[key] = round
        model.append((key, round))
    assert list(table.items()) == model == [(k, v) for k, v in table.items()]
print(len(table), list(table)[:3])";
    let printed = "48 [30, 0, 13312]\n";
    assert_prints("python", text, printed);
}

#[test]
fn sorting_is_stable_and_sees_all_of_each_key() {
    let text = "
long = 'a' * 16
print(sorted([long + 'b', long, long + 'a']) == [long, long + 'a', long + 'b'])
print(sorted([0.0, -1.5, -0.0, 2.5, -9.5]), sorted([1, 0.5, True, 1.0], reverse=True))
print(sorted([(1, 2, 'b'), (1, 2, 'a'), (-1, 9, 'c')]), sorted([('b', 1), ('a', 2), ('a', 1)]))
print(sorted([(1, 2), (1,), ()]), sorted(['bb', 'a', 'aa', 'b'], key=len, reverse=True))";
    let printed = "True\n\
        [-9.5, -1.5, 0.0, -0.0, 2.5] [1, True, 1.0, 0.5]\n\
        [(-1, 9, 'c'), (1, 2, 'a'), (1, 2, 'b')] [('a', 1), ('a', 2), ('b', 1)]\n\
        [(), (1,), (1, 2)] ['bb', 'aa', 'a', 'b']\n";
    assert_prints("python", text, printed);
}

#[test]
fn integers_pass_64_and_128_bits_without_a_seam() {
    let text = "
for n in [2**63 - 1, -2**64, 2**127 - 1]:
    print(n + 1, n * -3 // 7, n % 1000, (n << 1) >> 60, n ^ -1 == ~n, pow(n, 5, 2**61 - 1))
print(True & True, True ^ True, True | 2, pow(-2, 63, 1000), pow(5, 0, 1))";
    let printed = "9223372036854775808 -3952873730080618203 807 15 True 243\n\
        -18446744073709551615 7905747460161236406 384 -32 True 2305843009213661183\n\
        170141183460469231731687303715884105728 -72917650054486813599294558735378902455 727 295147905179352825855 True 28629151\n\
        True False 3 192 0\n";
    assert_prints("python", text, printed);
}

#[test]
fn a_generator_goes_on_whoever_asks_for_its_next_value() {
    let text = "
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
        print(type(error).__name__, list(source))";
    let printed = "{\"(2, 3, [6, '3', -6, -3], [])\"} 601\n\
        1\n\
        KeyError []\n\
        ValueError []\n";
    assert_prints("python", text, printed);
}

#[test]
fn methods_get_their_defaults_and_their_further_arguments() {
    let text = "
class Shape:
    sides = 3
    def __init__(self, size, turn=2):
        self.size, self.turn = size, turn
    def parts(self, first=1, *rest, **named):
        return first, rest, named
    def scaled(self, by=1, more=2):
        return lambda: by * self.size + more + self.sides
class Star(Shape):
    def __init__(self, points=0):
        super().__init__(points, turn=7)
    def scaled(self, by=3):
        return super().scaled(by)
    def __len__(self):
        return self.size
for points in range(2):
    star = Star(points=points)
    parts, scaled = star.parts, star.scaled
    print(parts(), parts(*[4, 5], **{}), star.scaled()(), scaled(by=9)(), not star, not Shape(0))
Shape.__bool__ = lambda self: False
print(not Shape(turn=1, size=3))";
    let printed = "(1, (), {}) (4, (5,), {}) 5 5 True False\n\
        (1, (), {}) (4, (5,), {}) 8 14 False False\n\
        True\n";
    assert_prints("python", text, printed);
}

#[test]
fn a_list_is_changed_as_its_slices_and_positions_say() {
    let text = "
items = list(range(6))
items[1:3] = items[4:]
items[::-1] = items
items[::2] = 7, 8, 9
items.insert(-2, 'a')
items.insert(99, [1])
print(items.pop(0), items.pop(-3), items, 8.0 in items, 'a' in items, (1,) in items, [1] in items)";
    let printed = "7 9 [4, 8, 5, 'a', 0, [1]] True True False True\n";
    assert_prints("python", text, printed);
}

#[test]
fn a_loop_heeds_a_range_that_the_program_has_replaced() {
    let text = "
def replace():
    global range, zip
    range = zip = lambda *_: ['xy']
    return 2
def rounds():
    return [n for n in range(2)], [b for a, b in zip([1], [2])]
print(rounds(), [n for n in range(replace())], rounds())";
    let printed = "([0, 1], [2]) [0, 1] (['xy'], ['y'])\n";
    assert_prints("python", text, printed);
}

#[test]
fn a_turtle_undoes_as_many_actions_as_its_buffer_holds() {
    let text = "
import turtle
t = turtle.Turtle(undobuffersize=3)
for step in range(1, 6):
    t.forward(step)
t.undo()
t.forward(100)
while t.undobufferentries():
    print(t.undobufferentries(), t.xcor())
    t.undo()
print(t.xcor())";
    assert_prints("python", text, "3 110.0\n2 10.0\n1 6.0\n3.0\n");
    assert_eq!(run("python", text).drawing.mark_count(), 2);
}

#[test]
fn rows_come_in_the_order_of_itertools() {
    let text = "
from itertools import combinations, combinations_with_replacement, permutations, product
for rows in [permutations('abc', 2), combinations('abcd', 3), combinations_with_replacement('ab', 3), product('ab', 'xy')]:
    print(*map(''.join, rows))
print(list(permutations('ab', 3)), list(combinations('ab', 0)), list(product('ab', [])), list(product()))";
    let printed = "ab ac ba bc ca cb\n\
        abc abd acd bcd\n\
        aaa aab abb bbb\n\
        ax ay bx by\n\
        [] [()] [] [()]\n";
    assert_prints("python", text, printed);
}

#[test]
fn a_method_that_only_reads_may_still_fail_or_decline() {
    let text = "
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
    print(error)";
    let printed = "[0, 1, 3, 0.25]\n\
        [1, 1, 3, 1.0]\n\
        division by zero\n";
    assert_prints("python", text, printed);
}

#[test]
fn a_function_is_fetched_before_its_arguments_assign_to_its_name() {
    assert_prints("python", "print(abs((abs := -3)), abs)", "3 -3\n");
}

#[test]
fn a_loop_takes_pairs_from_a_generator() {
    let text = "
def each(items):
    for item in items:
        yield through(item)
def through(item): return max([item], key=rank)
def rank(_): return 0
def plain(items): yield from items
for source in each, plain:
    for a, b in source([(1, 2), [3, 4], 'xy', range(2), {5: 0, 6: 0}]): print(a, b, end='; ')
    shared = source('abcdef')
    for at, letter in enumerate(shared, 7): print(at, letter, next(shared), end='; ')
    for at, (a, b) in enumerate(source([(1, 2), 'xy'])): print(at, a, b, end='; ')
    shared = source([1, 2, 3])
    for at, number in enumerate(shared): print(at, number, list(shared), end='; ')
    for odd in 5, (1, 2, 3):
        try:
            for a, b in source([(0, 0), odd]): print(a, end=' ')
        except (TypeError, ValueError) as error: print(type(error).__name__, end=' ')
    print([(b, a) for a, b in source([(1, 2)])], dict((b, a) for a, b in enumerate(source('ab'))))";
    let printed = "1 2; 3 4; x y; 0 1; 5 6; 7 a b; 8 c d; 9 e f; 0 1 2; 1 x y; 0 1 [2, 3]; 0 TypeError 0 ValueError [(2, 1)] {'a': 0, 'b': 1}\n\
        1 2; 3 4; x y; 0 1; 5 6; 7 a b; 8 c d; 9 e f; 0 1 2; 1 x y; 0 1 [2, 3]; 0 TypeError 0 ValueError [(2, 1)] {'a': 0, 'b': 1}\n";
    assert_prints("python", text, printed);
}

#[test]
fn a_display_that_is_written_out_behaves_as_a_new_one() {
    let text = "
for _ in range(2):
    for row in [[1], [2]]: row.append(0); print(row, end='')
    for dx, (dy, name) in [(0, (-1.5, 'up')), (True, (None, 2**70))]: print(dx, dy, name, end=' ')
    print([n in {1, 'a', (2, 3), None} for n in (1.0, 'b', (2, 3), None)], [2] in [(2,), 1, 2, 3, 4, 5, 6, 7, 8])
try: [] in {1, 2}
except TypeError as error: print(error)";
    let printed = "[1, 0][2, 0]0 -1.5 up True None 1180591620717411303424 [True, False, True, True] False\n\
        [1, 0][2, 0]0 -1.5 up True None 1180591620717411303424 [True, False, True, True] False\n\
        unhashable type: 'list'\n";
    assert_prints("python", text, printed);
}

#[test]
fn a_wrapper_hands_on_whatever_it_is_given() {
    let text = "
def show(*given, **named): return given, named
def wrap(many, names): return show(*many, **names)
for _ in range(2):
    for many in (1, 2), [], 'ab', range(20, 22), (n for n in [3]), {'k': 0}:
        print(wrap(many, {}), wrap(many, {'z': 1}), show(*many), end=' ')
    for many, names in (5, {}), ((), None), ((), [('a', 1)]), ((), {1: 2}):
        try: wrap(many, names)
        except TypeError: print('no', end=' ')
    row = [1]
    print(max(*[3, 4]), show(*row)[0] == tuple(row), len(show(*range(300))[0]))";
    let printed = "((1, 2), {}) ((1, 2), {'z': 1}) ((1, 2), {}) ((), {}) ((), {'z': 1}) ((), {}) (('a', 'b'), {}) (('a', 'b'), {'z': 1}) (('a', 'b'), {}) ((20, 21), {}) ((20, 21), {'z': 1}) ((20, 21), {}) ((3,), {}) ((), {'z': 1}) ((), {}) (('k',), {}) (('k',), {'z': 1}) (('k',), {}) no no no no 4 True 300\n\
        ((1, 2), {}) ((1, 2), {'z': 1}) ((1, 2), {}) ((), {}) ((), {'z': 1}) ((), {}) (('a', 'b'), {}) (('a', 'b'), {'z': 1}) (('a', 'b'), {}) ((20, 21), {}) ((20, 21), {'z': 1}) ((20, 21), {}) ((3,), {}) ((), {'z': 1}) ((), {}) (('k',), {}) (('k',), {'z': 1}) (('k',), {}) no no no no 4 True 300\n";
    assert_prints("python", text, printed);
}

#[test]
fn a_class_may_stand_for_a_grid() {
    let text = "
class Grid:
    def __init__(self): self.cells = {}
    def __getitem__(self, place):
        x, y = place
        return self.cells[y, x]
    def __setitem__(self, place, value):
        if value == 3: print(sorted(self.cells), end=' ')
        self.cells[place[::-1]] = 6 // value
    def __contains__(self, place): return place[0] % 2
grid = Grid()
for n in 1, 2, 3, 0, 6:
    try: grid[n, 0] = n
    except ZeroDivisionError: continue
    print(grid[n, 0], grid[[n, 0]], (n, 0) in grid, (n, 0) not in grid)";
    let printed = "6 6 True False\n\
        3 3 False True\n\
        [(0, 1), (0, 2)] 2 2 True False\n\
        1 1 False True\n";
    assert_prints("python", text, printed);
}

#[test]
fn long_keys_are_found_by_their_parts() {
    let script = r#"
board = lambda last: tuple('abcdefghijk') + (1, (2, 3), last)
moves = {}
for last in [1, 1.0, True, 'x', 2**70, 2**70]:
    moves[board(last)] = moves[board(last)] + 1 if board(last) in moves else 1
print(list(moves.values()), board('x') in set(moves), board('y') in set(moves))
try:
    moves[board([])] = 0
except TypeError as error:
    print(error)
"#;
    let printed = r#"[3, 1, 2] True False
unhashable type: 'list'
"#;
    assert_prints("python", script, printed);
}

#[test]
fn values_of_unlike_kinds_are_unequal() {
    let script = r#"
values = [0, 0.0, False, None, '', [], (), {}, set(), len, int, 2**70, range(0)]
print([values.count(value) for value in values], [sum(a == b for a in values) for b in values])
"#;
    let printed = r#"[3, 3, 3, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1] [3, 3, 3, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
"#;
    assert_prints("python", script, printed);
}

#[test]
fn long_integers_are_written_with_their_inner_zeros() {
    let script = r#"
for n in [2**63, -(10**19), 10**38 + 7, -(2**128), 10**57 - 1]:
    print(n, repr(n) == f'{n}')
print([len(str(10**power - 1)) for power in range(458, 468)], str(2**1535)[::50])
"#;
    let printed = r#"9223372036854775808 True
-10000000000000000000 True
100000000000000000000000000000000000007 True
-340282366920938463463374607431768211456 True
999999999999999999999999999999999999999999999999999999999 True
[458, 459, 460, 461, 462, 463, 464, 465, 466, 467] 1485742912
"#;
    assert_prints("python", script, printed);
}
