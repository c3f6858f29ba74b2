import enum
from dataclasses import dataclass
@dataclass
class Point:
    x: int
    y: int
class Key(enum.Enum):
    UP = 1
def tell(value):
    match value:
        case None | True: return 'single'
        case -1 | 2.5 | 'go' as word: return f'literal {word}'
        case Key.UP: return 'up'
        case []: return 'empty'
        case ['turn', (int() | float()) as angle] if angle > 0: return f'turn {angle}'
        case first, *middle, last: return first, middle, last
        case (only,): return f'only {only}'
        case {'pen': {'size': size}, **others}: return size, others
        case Point(0, y=y): return f'axis {y}'
        case Point(x, y): return x + y
        case str(text): return text.upper()
        case _: return 'other'
for value in [None, True, 1, -1, 'go', Key.UP, (), ['turn', 9], ['turn', -9], range(4), [7], {'pen': {'size': 3}, 'k': 1},
              {}, Point(0, 4), Point(1, 2), 'ab']:
    print(tell(value))
match = case = [1]
match[0] = 2
print(match, case)
