table, model, x = {}, [], 1
for round in range(3000):
    x = x * 48271 % 2147483647
    key = [x % 40, x % 40 * 1024, str(x % 9), (x % 3, x % 5)][x // 7 % 4]
    if x % 11 == 0 and model:
        assert table.popitem() == model.pop()
    elif x % 11 == 1 and model:
        del table[next(iter(table))], model[0]
    elif key in table:
        model.remove((key, table.pop(key)))
    else:
        table[key] = round
        model.append((key, round))
    assert list(table.items()) == model == [(k, v) for k, v in table.items()]
print(len(table), list(table)[:3])
