Cell = tuple[int, int]


def next_cells(cells: set[Cell]) -> set[Cell]:
    counts: dict[Cell, int] = {}
    for row, column in cells:
        for r in (row - 1, row, row + 1):
            for c in (column - 1, column, column + 1):
                if (r, c) != (row, column):
                    key = (r % 30, c % 30)
                    counts[key] = counts.get(key, 0) + 1
    return {cell for cell, alive in counts.items() if alive == 3 or (alive == 2 and cell in cells)}


cells = {(row, column) for row in range(30) for column in range(30) if (row * 7 + column * column) % 5 == 1}
for _ in range(100):
    cells = next_cells(cells)
print(len(cells))
