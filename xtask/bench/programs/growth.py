def rewritten(old: str) -> str:
    rules = {"F": "F+G", "G": "F-G"}
    new = ""
    for letter in old:
        new += rules.get(letter, letter)
    return new


curve = "F"
for _ in range(19):
    curve = rewritten(curve)
print(len(curve))
