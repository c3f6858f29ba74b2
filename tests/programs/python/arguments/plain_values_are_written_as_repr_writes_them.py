for value in [None, True, -0.0, 1e16, 7, '', 'a b', "it's", 'say "a"', 'a\\b', '\n', 'é']:
    print(repr(value), f'{value!r}', f'{value}'.strip(), str(value).strip(), sep='|')

