from turtle import *


def square(t, side):
    for i in range(3):
        t.forward(side)
        t.left(90)


square(Turtle(), 100)
done()
