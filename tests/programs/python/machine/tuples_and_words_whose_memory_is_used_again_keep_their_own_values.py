kept = {}
for i in range(1000):
    pair, word = (i % 7, i % 3), ('w' + str(i))[1:]
    if i % 250 == 0:
        kept[pair] = word
print(kept, (5, 1) in kept, (5.0, True) in kept, sorted(kept, reverse=True)[0])
