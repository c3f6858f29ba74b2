class Point:
    x = 'class'
class Computed:
    @property
    def x(self): return 'computed'
def made(*names):
    point = Point()
    for name in names:
        setattr(point, name, name * len(names))
    return point
many = made(*[f'f{n}' for n in range(300)])
many.x = 'far'
points = [made('x'), made('y', 'x'), made('y'), Computed(), Point, many, made('x', 'y')]
print([point.x for point in points])
del points[0].x, points[1].y
print([point.x for point in points])
for n, point in enumerate(points[:3] + points[5:]):
    point.x = [n]
print([point.x for point in points], points[2].y, points[6].y)
