"""Petals and seeds, each turned by the golden angle from the one before."""

import colorsys
import math
import turtle

GOLDEN_ANGLE = 180 * (3 - math.sqrt(5))

t = turtle.Turtle()


def petal(size: float, hue: float) -> None:
    t.color("saddle brown", colorsys.hsv_to_rgb(hue, 0.9, 1))
    t.right(30)
    t.begin_fill()
    for _ in range(2):
        t.circle(size, 60)
        t.left(120)
    t.end_fill()


for number in range(260, 0, -1):
    t.penup()
    t.home()
    t.left(number * GOLDEN_ANGLE)
    t.forward(8 * math.sqrt(number))
    t.pendown()
    if number > 205:
        petal(110, 0.09 + (260 - number) / 900)
    else:
        t.dot(6 + number / 35, (0.25 + number / 600, 0.15 + number / 1100, 0.05))
turtle.done()
