def replace():
    global range, zip
    range = zip = lambda *_: ['xy']
    return 2
def rounds():
    return [n for n in range(2)], [b for a, b in zip([1], [2])]
print(rounds(), [n for n in range(replace())], rounds())
