def permutations(items: list[int]) -> list[list[int]]:
    if len(items) <= 1:
        return [items]
    return [[item] + rest for at, item in enumerate(items) for rest in permutations(items[:at] + items[at + 1 :])]


print(len(permutations(list(range(8)))))
