print('{}{{{}}}{:>3}|'.format(1, 'é', 2.5), '{1}{0:b}{1!r}'.format(5, 'a'), '{0:{1}}|{n}'.format(1, 3, n=None), '{} {}'.format(True, 0.5))
for broken in '{}{}', '{1}', '{', '}', '{:q}':
    try: broken.format(1)
    except (IndexError, ValueError) as error: print(type(error).__name__, end=' ')
print()
