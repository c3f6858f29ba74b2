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
            print('stopped')
