# end_fill colours in what was drawn.
from turtle import *

bgcolor("midnightblue")
color("orange", "gold")

begin_fill()
for point in range(5):
    forward(70)
    right(144)
    forward(70)
    left(72)
end_fill()
