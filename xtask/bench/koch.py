from turtle import Turtle


def koch(t: Turtle, length: float, depth: int) -> None:
    if depth == 0:
        t.forward(length)
        return
    for turn in (60, -120, 60, 0):
        koch(t, length / 3, depth - 1)
        t.left(turn)
