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
        print('key', error)
