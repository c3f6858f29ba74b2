class Grid:
    def __init__(self): self.cells = {}
    def __getitem__(self, place):
        x, y = place
        return self.cells[y, x]
    def __setitem__(self, place, value):
        if value == 3: print(sorted(self.cells), end=' ')
        self.cells[place[::-1]] = 6 // value
    def __contains__(self, place): return place[0] % 2
grid = Grid()
for n in 1, 2, 3, 0, 6:
    try: grid[n, 0] = n
    except ZeroDivisionError: continue
    print(grid[n, 0], grid[[n, 0]], (n, 0) in grid, (n, 0) not in grid)
