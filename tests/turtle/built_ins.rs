//! Python's library, where it works in ways of its own for speed. What is printed is what CPython 3.11 prints.

use crate::support::*;

#[test]
fn a_set_keeps_its_order_while_it_changes() {
    let text = "
numbers = set()
for n in [40, 3, 99, 8, 17, 64, 5]:
    numbers.add(n)
    print([each for each in numbers])
numbers.discard(3)
numbers.add(35)
print(numbers, numbers.pop(), numbers.pop())
numbers.add(0)
print(numbers.pop(), numbers)
numbers -= {5, 35, 99}
numbers |= {(1, 2)}
print(len(numbers), {3, 1, 2} & {2, 3, 4, 5}, {1} < {1, 2}, {1, 3} <= {1, 2})
try:
    for each in numbers:
        numbers.add(each == 0)
except RuntimeError as error:
    print(error)";
    let printed = "[40]\n\
        [40, 3]\n\
        [40, 99, 3]\n\
        [40, 99, 3, 8]\n\
        [99, 3, 40, 8, 17]\n\
        [64, 99, 3, 40, 8, 17]\n\
        [64, 99, 3, 5, 40, 8, 17]\n\
        {35, 5, 40, 8, 17} 64 99\n\
        35 {0, 5, 40, 8, 17}\n\
        5 {2, 3} True False\n\
        Set changed size during iteration\n";
    assert_prints("python", text, printed);
}

#[test]
fn iterators_see_their_lists_change_and_stay_ended() {
    let text = "
row = [1, 2, 3]
backward, pairs, numbered = reversed(row), zip(row, 'abcde', range(9, 0, -2)), enumerate(row, -1)
row[0] = 7
row.append(4)
print(list(backward), next(pairs), list(pairs), list(numbered))
row.append(5)
print(list(backward), list(pairs), list(numbered))
print([*reversed(range(1, 9, 3))], [*enumerate(reversed('ab'), 5)], [*zip()], [*zip(*[iter(row)] * 2)])
print([(n, a, b) for n, (a, b) in enumerate(['xy', (1, 2)])], [(a, n) for (a,), n in [('p', 1)]])";
    let printed = "[3, 2, 7] (7, 'a', 9) [(2, 'b', 7), (3, 'c', 5), (4, 'd', 3)] [(-1, 7), (0, 2), (1, 3), (2, 4)]\n\
        [] [] []\n\
        [7, 4, 1] [(5, 'b'), (6, 'a')] [] [(7, 2), (3, 4)]\n\
        [(0, 'x', 'y'), (1, 1, 2)] [('p', 1)]\n";
    assert_prints("python", text, printed);
}

#[test]
fn chains_and_slices_take_no_more_than_they_give() {
    let text = "
from itertools import accumulate, chain, count, islice, repeat
source = iter(range(20))
print(list(islice(source, 3)), list(islice(source, 1, 6, 2)), next(source), list(islice(source, 3, 1)), next(source))
print(list(islice(chain('ab', [], repeat(0, 2), count(5, 3)), 6)), list(repeat(1, -1)), list(islice(count(0.5), 2)))
print(list(chain.from_iterable(['ab', 'c'])), list(accumulate([1, 2, 3])), list(accumulate([], initial=4)))";
    let printed = "[0, 1, 2] [4, 6, 8] 9 [] 13\n\
        ['a', 'b', 0, 0, 5, 8] [] [0.5, 1.5]\n\
        ['a', 'b', 'c'] [1, 3, 6] [4]\n";
    assert_prints("python", text, printed);
}

#[test]
fn a_value_passes_through_generators_that_only_hand_it_on() {
    let text = "
def leaf():
    yield 1
    yield '%s' % sorted([3, 2], key=lambda n: -n)
    yield 3
    yield 1 // 0
def relay(depth):
    for value in relay(depth - 1) if depth else leaf():
        yield value
def guard(depth):
    try:
        for value in relay(depth):
            yield value
    except ZeroDivisionError:
        yield 'after', value
def last(depth):
    for value in last(depth - 1) if depth else range(4):
        yield value
    yield value + 10
for depth in [1, 5, 40] * 20:
    seen = [value for value in guard(depth)], [value for value in last(depth)]
    assert seen[1] == [0, 1, 2, 3] + [13 + 10 * n for n in range(depth + 1)]
print(seen[0])
outer = relay(3)
try:
    for value in outer:
        pass
except ZeroDivisionError:
    print(value, list(outer))";
    let printed = "[1, '[3, 2]', 3, ('after', 3)]\n\
        3 []\n";
    assert_prints("python", text, printed);
}

#[test]
fn a_method_is_looked_for_again_when_its_class_changes() {
    let text = "
class Base:
    def name(self): return 'base'
class Heir(Base):
    pass
def names(): return [each.name() for each in objects * 2]
objects = [Base(), Heir(), Heir()]
print(names())
Heir.name = lambda self: 'heir'
objects[2].name = lambda: 'own'
print(names())
del Heir.name, objects[2].name
Base.name = lambda self: 'new'
print(names())
def equalities(): return [a == b for a in objects[:2] for b in objects[:2]], objects.count(objects[0])
print(equalities())
Base.__eq__ = lambda self, other: True
print(equalities())";
    let printed = "['base', 'base', 'base', 'base', 'base', 'base']\n\
        ['base', 'heir', 'own', 'base', 'heir', 'own']\n\
        ['new', 'new', 'new', 'new', 'new', 'new']\n\
        ([True, False, False, True], 1)\n\
        ([True, True, True, True], 3)\n";
    assert_prints("python", text, printed);
}

#[test]
fn fields_of_one_name_may_be_anywhere_in_their_instances() {
    let text = "
class Bag: pass
bags = [Bag() for _ in range(3)]
for bag, names in zip(bags, ['abc', 'cab', 'c']):
    for name in names:
        setattr(bag, name, name)
for round in range(2):
    for bag in bags:
        bag.c = [bag.c, None][round]
        bag.d = bag
        print(bag.c, bag.d is bag, getattr(bag, 'a', 0), hasattr(bag, 'b'), end='; ')
print()";
    let printed = "c True a True; c True a True; c True 0 False; None True a True; None True a True; None True 0 False; \n";
    assert_prints("python", text, printed);
}

#[test]
fn texts_are_searched_alike_whatever_their_length() {
    let text = "
for text in ['a,, b,c ', 'é,, b,λ ', 'ab, ' * 20 + 'λ,,']:
    print(text.split(',')[-3:], text.split(', ', 1)[0], text.split(None, 1)[0], text.rsplit(',', 1)[1:], end=' ')
    print(text.count(','), text.count(',,'), text.count(''), text.find(',', 2), text.rfind(',', 0, -3), ',,' in text)
    print(text.replace('', '-', 2)[:5], text.replace(',', '')[-4:], text.partition(',,')[2], text.strip('a ')[:2], text[1:3])
print(repr('-' * 70 + '') == repr('-'.center(70, '-')), 'é'.rjust(30, 'λ')[-3:], '-7'.zfill(5), f'{-255:#06x} {5:b} {2.5:.0f}')";
    let printed = "['', ' b', 'c '] a, a,, ['c '] 3 1 9 2 2 True\n\
        -a-,,  bc   b,c  ,, ,,\n\
        ['', ' b', 'λ '] é, é,, ['λ '] 3 1 9 2 2 True\n\
        -é-,,  bλ   b,λ  é, ,,\n\
        [' λ', '', ''] ab ab, [''] 22 1 84 2 78 True\n\
        -a-b, ab λ  b, b,\n\
        True λλé -0007 -0x0ff 101 2\n";
    assert_prints("python", text, printed);
}

#[test]
fn a_dictionary_s_comprehension_takes_each_key_before_its_value() {
    let text = "
counter = iter(range(9))
print({next(counter): next(counter) for _ in range(3)}, {'a': 1, 'b': 2, 'a': 3}, dict({1: 2}, a=1, b=2))";
    let printed = "{0: 1, 2: 3, 4: 5} {'a': 3, 'b': 2} {1: 2, 'a': 1, 'b': 2}\n";
    assert_prints("python", text, printed);
}

#[test]
fn a_cached_function_is_entered_once_for_its_arguments() {
    let text = "
from functools import cache
@cache
def paths(a, b=1):
    entered.append((a, b))
    return 1 if a * b == 0 else paths(a - 1, b) + paths(a, b - 1)
entered = []
print([paths(3, 3) for _ in range(3)], paths(2), paths(2), paths(2, b=2), len(entered))";
    let printed = "[20, 20, 20] 3 3 6 17\n";
    assert_prints("python", text, printed);
}

#[test]
fn long_integers_are_divided_exactly() {
    let text = "
divisor = 3**200 + 1
print([(divisor * 12345 + rest) // divisor for rest in [-1, 0, 1, divisor - 1, divisor]], -divisor * 7 // (divisor + 1))
print(divisor % 1000003, -divisor % 1000003, divisor % -7, divisor // 10**18 % 1000, -divisor >> 310, 2**64, (-2)**63)";
    let printed = "[12344, 12345, 12345, 12345, 12346] -7\n\
        333987 666016 -4 302 -128 18446744073709551616 -9223372036854775808\n";
    assert_prints("python", text, printed);
}

#[test]
fn a_search_finds_what_is_equal_whatever_its_type() {
    let text = "
class Any:
    def __eq__(self, other): return True
nan = float('nan')
row = [None, 'aXb', [1, 2], (1, 2), 2**70, 1.0, nan, (1, 2, 3, 4, 5), True]
for wanted in ['aXb', 'aYb', [1, 2.0], [2, 1], (1.0, 2), 2.0**70, 2**70 + 1, 1, nan, (1, 2, 3, 4, 6), Any()]:
    print((row.index(wanted), row.count(wanted)) if wanted in row else '-', end='')
print([[5], [-2**70], [2**70 + 1], [2**71], [2.0**70], [2**70]].index([2**70]))";
    let printed = "(1, 1)-(2, 1)-(3, 1)(4, 1)-(5, 2)(6, 1)-(0, 9)4\n";
    assert_prints("python", text, printed);
}

#[test]
fn a_cache_tells_a_tuple_from_its_members() {
    let text = "
from functools import cache
@cache
def given(*arguments): return arguments
for _ in range(2): print(given(7), given((7,)), given(7, 8), given((7, 8)), given(), given(()))
print(max([(7,), (8,)], key=given), list(map(given, [7, 'a'])))";
    let printed = "(7,) ((7,),) (7, 8) ((7, 8),) () ((),)\n\
        (7,) ((7,),) (7, 8) ((7, 8),) () ((),)\n\
        (8,) [(7,), ('a',)]\n";
    assert_prints("python", text, printed);
}

#[test]
fn sorting_and_combining_leave_their_sources_alone() {
    let text = "
from itertools import repeat
letters, odd, few = list('bZa0a'), {1, 3, 5, 7}, repeat('x', 3)
print(sorted(letters), letters, sorted('é b'), sorted(['b', 'ab']), next(few), list(few), list(few))
print(odd.intersection({3, 5, 7}, {1, 5, 7}), odd.difference({1}, [3]), odd.difference(odd), odd)
print(bin(0), bin(2**40 + 5), oct(64), hex(2**63 - 1), hex(-255), f'{5:b} {255:#x}')";
    let printed = "['0', 'Z', 'a', 'a', 'b'] ['b', 'Z', 'a', '0', 'a'] [' ', 'b', 'é'] ['ab', 'b'] x ['x', 'x'] []\n\
        {5, 7} {5, 7} set() {1, 3, 5, 7}\n\
        0b0 0b10000000000000000000000000000000000000101 0o100 0x7fffffffffffffff -0xff 101 0xff\n";
    assert_prints("python", text, printed);
}

#[test]
fn a_sum_or_an_extreme_takes_all_that_a_generator_gives() {
    let text = "
def given(*values):
    try: yield from values
    except TypeError: print('never')
print(sum(given(1, 2.5, True, 2**53, 2**70)), sum(given([1], [2]), []), max(given(1, 3.0, 3, 2**70, 5)), min(given((1, 'b'), (1, 'a'), (2,))))
print(max(given(1, 1.0)), min(given(), default='none'), max(given('a', 'bb', 'c'), key=len), list(given(1, 'a', None)))
rest = given(1, 'a', 2)
try: max(rest)
except TypeError: print(list(rest))";
    let printed = "1.180600627916666e+21 [1, 2] 1180591620717411303424 (1, 'a')\n\
        1 none bb [1, 'a', None]\n\
        [2]\n";
    assert_prints("python", text, printed);
}

#[test]
fn a_row_that_is_kept_does_not_become_a_later_one() {
    let text = "
from itertools import permutations, product
for rows in permutations('abcd'), product('ab', [0, 1.5], 'xyz'):
    kept = []
    for at, row in enumerate(rows):
        print(*row, sep='', end=' ')
        if at % 7 == 3: kept.append(row)
    print(kept)";
    let printed = "abcd abdc acbd acdb adbc adcb bacd badc bcad bcda bdac bdca cabd cadb cbad cbda cdab cdba dabc dacb dbac dbca dcab dcba [('a', 'c', 'd', 'b'), ('b', 'd', 'a', 'c'), ('c', 'd', 'b', 'a')]\n\
        a0x a0y a0z a1.5x a1.5y a1.5z b0x b0y b0z b1.5x b1.5y b1.5z [('a', 1.5, 'x'), ('b', 1.5, 'y')]\n";
    assert_prints("python", text, printed);
}

#[test]
fn a_format_picks_its_arguments_by_place_or_by_name() {
    let text = "
print('{}{{{}}}{:>3}|'.format(1, 'é', 2.5), '{1}{0:b}{1!r}'.format(5, 'a'), '{0:{1}}|{n}'.format(1, 3, n=None), '{} {}'.format(True, 0.5))
for broken in '{}{}', '{1}', '{', '}', '{:q}':
    try: broken.format(1)
    except (IndexError, ValueError) as error: print(type(error).__name__, end=' ')
print()";
    let printed = "1{é}2.5| a101'a'   1|None True 0.5\n\
        IndexError IndexError ValueError ValueError ValueError \n";
    assert_prints("python", text, printed);
}

#[test]
fn a_long_text_with_accents_is_indexed_as_it_changes() {
    let text = "
texts = [('aé─😀' * 9 + str(n))[n:] for n in range(6)]
for text in texts * 2:
    assert [text[at] for at in range(len(text))] == list(text) == [text[at - len(text)] for at in range(len(text))]
text = 'é' * 20
for letter in 'x─y':
    text += letter * 17
    print(len(text), text[19:22], text[-1], text[50:16:-16], text[::33], text.find('x', 21), text.count('─', 30, 40))
try: text[71]
except IndexError as error: print(error)";
    let printed = "37 éxx x xx éx 21 0\n\
        54 éxx ─ ─xé éx 21 3\n\
        71 éxx y ─xé éxy 21 3\n\
        string index out of range\n";
    assert_prints("python", text, printed);
}

#[test]
fn rows_are_sorted_split_and_filled_up() {
    let text = "
from itertools import zip_longest
rows = [[2, 'a'], [1, 'b'], [1, 'a'], [0, 'z']]
print(sorted(rows), max(rows), sorted([[1, 2], [1], [0.5]]), [1] < [1, 0], list(zip_longest('abc', [1], fillvalue=0)), list(zip_longest()))
for row in [1, 2, 3], (4,), 'ab':
    first, *row = row
    print(first, row, end=' ')
itself = []
itself.append(itself)
itself.sort()
print(len(itself), list(zip_longest([], 'a')))";
    let printed = "[[0, 'z'], [1, 'a'], [1, 'b'], [2, 'a']] [2, 'a'] [[0.5], [1], [1, 2]] True [('a', 1), ('b', 0), ('c', 0)] []\n\
        1 [2, 3] 4 [] a ['b'] 1 [(None, 'a')]\n";
    assert_prints("python", text, printed);
}
