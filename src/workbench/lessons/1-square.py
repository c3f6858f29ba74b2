# Press Run. Then change a number.
from turtle import *

shape("turtle")
pensize(4)
color("seagreen")

for side in range(4):
    forward(120)
    left(90)
