import functools


def outline():
    outline.points = [(0, 0), (3, 4)]
    outline.calls = getattr(outline, "calls", 0) + 1


def counted(function):
    @functools.wraps(function)
    def wrapper(*arguments):
        wrapper.calls += 1
        return function(*arguments)

    wrapper.calls = 0
    return wrapper


class Pen:
    @counted
    def draw(self):
        pass


@functools.cache
def double(n):
    return 2 * n


print(hasattr(outline, "points"))
outline()
outline()
outline.again = outline
outline.points.append((5, 5))
print(outline.points, outline.calls, outline.again(), outline.again.calls)
del outline.calls
try:
    outline.calls
except AttributeError as error:
    print(error)
pen, largest = Pen(), counted(max)
pen.draw()
print(pen.draw.calls, pen.draw.__name__, double.__name__, double.__wrapped__(4))
print(largest(1, 2), largest.calls, counted(functools.partial(max, 7))(1))
