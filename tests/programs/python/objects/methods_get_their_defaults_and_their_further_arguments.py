class Shape:
    sides = 3
    def __init__(self, size, turn=2):
        self.size, self.turn = size, turn
    def parts(self, first=1, *rest, **named):
        return first, rest, named
    def scaled(self, by=1, more=2):
        return lambda: by * self.size + more + self.sides
class Star(Shape):
    def __init__(self, points=0):
        super().__init__(points, turn=7)
    def scaled(self, by=3):
        return super().scaled(by)
    def __len__(self):
        return self.size
for points in range(2):
    star = Star(points=points)
    parts, scaled = star.parts, star.scaled
    print(parts(), parts(*[4, 5], **{}), star.scaled()(), scaled(by=9)(), not star, not Shape(0))
Shape.__bool__ = lambda self: False
print(not Shape(turn=1, size=3))
