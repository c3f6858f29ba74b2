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
    print(error, unset())
