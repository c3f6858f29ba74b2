def safe(column: int, placed: list[int]) -> bool:
    for distance, other in enumerate(placed, 1):
        if abs(column - other) in (0, distance):
            return False
    return True


def solutions(size: int, placed: list[int]) -> int:
    if len(placed) == size:
        return 1
    return sum(solutions(size, [column, *placed]) for column in range(size) if safe(column, placed))


print(solutions(9, []))
