def mirrored(word: str) -> str:
    return "".join(reversed(word))


def vowels(word: str) -> int:
    if not word:
        return 0
    return (word[0].lower() in "aeiou") + vowels(word[1:])


total = 0
for _ in range(20000):
    for word in ["level", "turtle", "rotator", "graphics"]:
        if word == mirrored(word):
            total += 1
        total += vowels(word)
print(total)
