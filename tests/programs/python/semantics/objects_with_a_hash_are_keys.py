class Cell:
    def __init__(self, x, y): self.x, self.y = x, y
    def __eq__(self, other): return isinstance(other, Cell) and (self.x, self.y) == (other.x, other.y)
    def __hash__(self): return hash((self.x, self.y))
class Unhashable:
    def __eq__(self, other): return True
board = {Cell(1, 2): 'a', (Cell(0, 0), 1): 'b'}
board[Cell(1, 2)] += 'c'
print(len(board), board[Cell(1, 2)], board[Cell(0, 0), 1], Cell(2, 1) in board, board.pop(Cell(1, 2)))
print([cell.x for cell in {Cell(n % 3, 0) for n in range(9)}], {Cell(1, 1)} == {Cell(1, 1)})
try: {Unhashable()}
except TypeError as error: print(error)
