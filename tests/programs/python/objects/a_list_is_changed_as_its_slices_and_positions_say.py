items = list(range(6))
items[1:3] = items[4:]
items[::-1] = items
items[::2] = 7, 8, 9
items.insert(-2, 'a')
items.insert(99, [1])
print(items.pop(0), items.pop(-3), items, 8.0 in items, 'a' in items, (1,) in items, [1] in items)
