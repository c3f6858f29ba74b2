//! Where an exception lands. What is printed is what CPython 3.11 prints.

use crate::support::*;

#[test]
fn a_try_guards_just_its_own_body() {
    let text = "
def attempt(first, second):
    try:
        try:
            1 / first
        except ZeroDivisionError:
            return [][second]
        else:
            return {}[second]
        finally:
            print('inner', end=' ')
    except IndexError:
        return 'index'
for first in 0, 1, 0:
    try:
        print(attempt(first, 0))
    except KeyError as error:
        print('key', error)";
    let printed = "inner index\n\
        inner key 0\n\
        inner index\n";
    assert_prints("python", text, printed);
}

#[test]
fn leaving_a_try_leaves_its_handler_behind() {
    let text = "
def early():
    for n in range(3):
        try:
            if n == 0: continue
            break
        except ValueError:
            print('never')
    raise ValueError(n)
def unset():
    try:
        return missing
    except NameError:
        return 'unset'
    missing = 0
try:
    early()
except ValueError as error:
    print(error, unset())";
    let printed = "1 unset\n";
    assert_prints("python", text, printed);
}

#[test]
fn a_generator_s_try_catches_only_what_it_raises() {
    let text = "
def careful(source):
    try:
        yield from source
    except KeyError:
        yield 'caught'
def failing(error):
    yield 1
    raise error
print(list(careful(careful(failing(KeyError())))), [each for each in careful(careful(failing(KeyError())))])
try:
    for each in careful(failing(ValueError())):
        raise KeyError(each)
except KeyError as error:
    print('outside', error)
source = careful(failing(ValueError('through')))
try:
    sorted(source)
except ValueError as error:
    print(error, list(source))";
    let printed = "[1, 'caught'] [1, 'caught']\n\
        outside 1\n\
        through []\n";
    assert_prints("python", text, printed);
}

#[test]
fn next_finds_a_generator_s_end_also_after_it_has_printed() {
    let text = "
def noisy(count):
    for n in range(count):
        print('at', n, end=' ')
        yield n
    print('done', end=' ')
def quiet():
    yield [1]
for _ in range(2):
    source, other = noisy(2), quiet()
    print(next(source), next(source), next(source, 'default'), next(other), next(other, None))
    for ended in source, noisy(0), other:
        try:
            next(ended)
        except StopIteration:
            print('stopped')";
    let printed = "at 0 at 1 done 0 1 default [1] None\n\
        stopped\n\
        done stopped\n\
        stopped\n\
        at 0 at 1 done 0 1 default [1] None\n\
        stopped\n\
        done stopped\n\
        stopped\n";
    assert_prints("python", text, printed);
}
