items = list(range(70))
items[::-1] = items
items[3:] = items[-2:]
items[1:2] = items
print(items)

