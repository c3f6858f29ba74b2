# Press Run, and answer the question.
from turtle import *

write("A flower for you", align="center", font=("Arial", 16))
petals = int(input("How many petals? "))

clear()
speed(10)
color("purple", "plum")
for petal in range(petals):
    begin_fill()
    circle(120, 60)
    left(120)
    circle(120, 60)
    left(120 + 360 / petals)
    end_fill()
print("That is", petals, "petals.")
