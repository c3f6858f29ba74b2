"""900 thick circles that touch in one point."""

import colorsys
import turtle

turtle.bgcolor("black")
turtle.pensize(6)
for ring in range(900):
    turtle.pencolor(colorsys.hsv_to_rgb(ring % 150 / 150, 1, 1))
    turtle.setheading(ring)
    turtle.circle(ring / 2)
