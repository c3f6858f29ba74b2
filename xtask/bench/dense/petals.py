"""3,000 fills that overlap."""

import colorsys
import turtle

for petal in range(3000):
    turtle.fillcolor(colorsys.hsv_to_rgb(petal % 400 / 400, 0.7, 1))
    turtle.begin_fill()
    for _side in range(2):
        turtle.circle(400 - petal / 10, 60)
        turtle.left(120)
    turtle.end_fill()
    turtle.left(7.3)
