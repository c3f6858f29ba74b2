"""100,000 short steps, each in a colour of its own."""

import random
import turtle

turtle.pensize(4)
for _step in range(100000):
    turtle.pencolor(random.random(), random.random(), random.random())
    turtle.setheading(random.choice([0, 90, 180, 270]))
    turtle.forward(3)
