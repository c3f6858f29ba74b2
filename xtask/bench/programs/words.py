text = "a slow green turtle walks over the warm sand and draws a line " * 2000
for _ in range(8):
    counts: dict[str, int] = {}
    for word in text.split():
        word = word.strip().capitalize()
        if word in counts:
            counts[word] += 1
        else:
            counts[word] = 1
    coded = " ".join(word[::-1] + str(len(word)) for word in text.split())
print(counts["The"], len(coded.replace("o", "00")))
