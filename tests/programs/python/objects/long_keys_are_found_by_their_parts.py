board = lambda last: tuple('abcdefghijk') + (1, (2, 3), last)
moves = {}
for last in [1, 1.0, True, 'x', 2**70, 2**70]:
    moves[board(last)] = moves[board(last)] + 1 if board(last) in moves else 1
print(list(moves.values()), board('x') in set(moves), board('y') in set(moves))
try:
    moves[board([])] = 0
except TypeError as error:
    print(error)

