# Press Step to follow each call.
from turtle import *


def polygon(sides, length):
    for side in range(sides):
        forward(length)
        left(360 / sides)


speed(6)
pensize(3)
for sides, shade in [(3, "red"), (4, "orange"), (5, "green"), (6, "blue")]:
    color(shade)
    polygon(sides, 80)
