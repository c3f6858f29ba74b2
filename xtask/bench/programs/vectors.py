class Vector:
    def __init__(self, x: float, y: float) -> None:
        self.x = x
        self.y = y

    def __add__(self, other: "Vector") -> "Vector":
        return Vector(self.x + other.x, self.y + other.y)

    def scaled(self, factor: float) -> "Vector":
        return Vector(self.x * factor, self.y * factor)


place = Vector(0.0, 0.0)
for _ in range(200000):
    place = (place + Vector(1.0, 2.0)).scaled(0.5)
print(place.x, place.y)
