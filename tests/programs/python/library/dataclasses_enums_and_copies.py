import copy
from dataclasses import asdict, dataclass, field, replace
from enum import Enum, auto
from typing import ClassVar
@dataclass(order=True)
class Ball:
    count: ClassVar[int] = 0
    x: float
    y: float = 0.0
    trail: list = field(default_factory=list, repr=False)
    def __post_init__(self): Ball.count += 1
@dataclass
class Heavy(Ball):
    mass: int = 9
@dataclass(frozen=True)
class Cell:
    row: int
    column: int = 1
ball = Ball(1, trail=[[2]])
print(ball, Heavy(2, mass=3), ball == Ball(1), ball < Ball(2), asdict(ball), replace(ball, y=5), Ball.count, {Cell(1): 2}[Cell(1, 1)])
for attempt in lambda: setattr(Cell(1), 'row', 2), Ball, lambda: Ball(1, z=2), lambda: {ball}:
    try: attempt()
    except Exception as error: print(type(error).__name__)
class Way(Enum):
    UP = auto()
    DOWN = auto()
    NORTH = 1
    def opposite(self): return Way(3 - self.value)
    @property
    def sign(self): return 1 if self is Way.UP else -1
print(Way.UP, list(Way), len(Way), Way['NORTH'], Way.UP.opposite().name, Way.DOWN.sign, f'{Way.UP:>8}', Way.UP in Way, Way)
print(Enum('Hue', 'RED BLUE').BLUE.value, isinstance(Way.UP, Way), {Way.UP: 1}[Way(1)])
loop = [ball, Way.UP, (ball,), {'k': {1}}]
loop.append(loop)
shallow, deep = copy.copy(loop), copy.deepcopy(loop)
print(shallow[0] is ball, deep[0] is deep[2][0], deep[0].trail[0] is ball.trail[0], deep[1] is Way.UP, deep[4] is deep, deep[:4])
