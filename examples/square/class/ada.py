import turtle


def square(pen, size):
    for i in range(4):
        pen.fd(size)
        pen.lt(90)


bob = turtle.Turtle()
square(bob, 200)
input("Press Enter")
