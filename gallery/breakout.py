"""Breakout. The paddle follows the ball until you take it over with Left or Right."""

import time
import turtle

screen = turtle.Screen()
screen.setup(480, 360)
screen.bgcolor("#10162b")
screen.tracer(0)


def sprite(shape, color, x, y, height, width):
    made = turtle.Turtle(shape)
    made.color(color)
    made.shapesize(height / 20, width / 20)
    made.penup()
    made.goto(x, y)
    return made


def steer(step):
    global steering
    steering = step


colors = ["#ff5d73", "#ffb347", "#7ddf64", "#4cc9f0"]
bricks = [
    sprite("square", color, x, 130 - 22 * row, 14, 40)
    for row, color in enumerate(colors)
    for x in range(-207, 208, 46)
]
paddle = sprite("square", "white", 0, -155, 8, 70)
ball = sprite("circle", "white", 0, -130, 12, 12)
board = sprite("blank", "white", -228, 152, 20, 20)
dx, dy, steering, score = 5, 9, None, 0
screen.onkeypress(lambda: steer(-8), "Left")
screen.onkeypress(lambda: steer(8), "Right")
screen.listen()

while True:
    ball.goto(ball.xcor() + dx, ball.ycor() + dy)
    x, y = ball.position()
    paddle.setx(max(-205, min(205, x if steering is None else paddle.xcor() + steering)))
    hit = [brick for brick in bricks if brick.isvisible() and abs(brick.xcor() - x) < 25 and abs(brick.ycor() - y) < 13]
    if hit:
        hit[0].hideturtle()
        score += 1
    if abs(x) > 230:
        dx = -dx
    if hit or y > 170 or (y < -142 and dy < 0 and abs(paddle.xcor() - x) < 40):
        dy = -dy
    if y < -190:
        ball.goto(0, 0)
    board.clear()
    board.write(f"Score: {score}", font=("Arial", 12, "bold"))
    screen.update()
    time.sleep(0.02)
