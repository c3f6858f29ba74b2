"""60,000 long lines in one colour, most of them drawn before."""

import turtle

for line in range(60000):
    turtle.forward(line % 700)
    turtle.right(171.3)
    if line % 700 == 699:
        turtle.home()
