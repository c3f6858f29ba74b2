tally: dict[str, int] = {}
for i in range(1, 400001):
    key = "k" + str(i * i % 23)
    tally[key] = tally.get(key, 0) + 1
print(tally["k4"])
