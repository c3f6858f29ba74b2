# Press Run, and steer with the arrow keys.
from random import randrange
from turtle import *

setup(420, 420)
bgcolor("honeydew")
tracer(0)
hideturtle()
penup()

snake = [(-40, 0), (-20, 0), (0, 0)]
step = (20, 0)
food = (100, 60)


def steer(x, y):
    global step
    step = (x, y)


def move():
    global food
    x, y = snake[-1][0] + step[0], snake[-1][1] + step[1]
    if (x, y) in snake or max(abs(x), abs(y)) > 200:
        home()
        write(f"You ate {len(snake) - 3}", align="center", font=("Arial", 24))
        update()
        return
    snake.append((x, y))
    if (x, y) == food:
        food = (randrange(-180, 181, 20), randrange(-180, 181, 20))
    else:
        snake.pop(0)
    clear()
    goto(food)
    dot(16, "crimson")
    for part in snake:
        goto(part)
        dot(20, "forestgreen")
    update()
    ontimer(move, 200)


onkeypress(lambda: steer(0, 20), "Up")
onkeypress(lambda: steer(0, -20), "Down")
onkeypress(lambda: steer(-20, 0), "Left")
onkeypress(lambda: steer(20, 0), "Right")
listen()
move()
done()
