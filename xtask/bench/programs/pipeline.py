total = 0
for _ in range(300):
    total += sum([x * x for x in range(1, 2001) if x % 3 > 0])
print(total)
