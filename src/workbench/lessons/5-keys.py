# Press Run, then the arrow keys, or click.
from turtle import *

setup(400, 400)
shape("turtle")
color("teal")
pensize(3)
speed(8)

onkeypress(lambda: forward(20), "Up")
onkeypress(lambda: left(30), "Left")
onkeypress(lambda: right(30), "Right")
onkeypress(clear, "space")
onscreenclick(goto)
listen()
done()
