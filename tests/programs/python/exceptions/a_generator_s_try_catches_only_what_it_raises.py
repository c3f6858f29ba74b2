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
    print(error, list(source))
