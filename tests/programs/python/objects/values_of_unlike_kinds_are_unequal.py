values = [0, 0.0, False, None, '', [], (), {}, set(), len, int, 2**70, range(0)]
print([values.count(value) for value in values], [sum(a == b for a in values) for b in values])

