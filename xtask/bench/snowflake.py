import turtle


def edge(size: float, level: int) -> None:
    if level == 0:
        turtle.forward(size)
        return
    for turn in (60, -120, 60):
        edge(size / 3, level - 1)
        turtle.left(turn)
    edge(size / 3, level - 1)


turtle.tracer(0)
for _ in range(3):
    edge(6561, 8)
    turtle.right(120)
turtle.update()
