import turtle


def arc(angle: float, radius: float) -> None:
    """Draws an arc around the turtle, clockwise from its heading."""
    if turtle.isdown() and angle:
        start, heading = turtle.position(), turtle.heading()
        turtle.penup()
        turtle.forward(radius)
        turtle.right(90)
        turtle.pendown()
        steps = 1 + int(abs(angle) / 2)
        turtle.circle(-radius, angle if radius > 0 else -angle, steps)
        turtle.penup()
        turtle.goto(start)
        turtle.setheading(heading)
        turtle.pendown()
