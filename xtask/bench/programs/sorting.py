def sort(items: list[int]) -> None:
    for at in range(1, len(items)):
        moving = items[at]
        while at > 0 and items[at - 1] > moving:
            items[at] = items[at - 1]
            at -= 1
        items[at] = moving


numbers = [i * 7919 % 10007 for i in range(1, 3001)]
sort(numbers)
print(numbers[1499])
