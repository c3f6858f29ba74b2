def given(*values):
    try: yield from values
    except TypeError: print('never')
print(sum(given(1, 2.5, True, 2**53, 2**70)), sum(given([1], [2]), []), max(given(1, 3.0, 3, 2**70, 5)), min(given((1, 'b'), (1, 'a'), (2,))))
print(max(given(1, 1.0)), min(given(), default='none'), max(given('a', 'bb', 'c'), key=len), list(given(1, 'a', None)))
rest = given(1, 'a', 2)
try: max(rest)
except TypeError: print(list(rest))
