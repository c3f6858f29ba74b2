import math


def wave(angle: float) -> float:
    return math.sin(math.radians(angle)) * math.cos(math.radians(3 * angle)) + math.sqrt(angle)


total = 0.0
for i in range(1, 1000001):
    total += wave(i / 7)
print(round(total))
