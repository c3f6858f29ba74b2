"""A game with 200 turtles, at 60 frames a second."""

import turtle

screen = turtle.Screen()
screen.setup(600, 600)
screen.tracer(0)
swarm = [turtle.Turtle("turtle") for _ in range(200)]
for number, each in enumerate(swarm):
    each.color(number / 200, 0.5, 1 - number / 200)
    each.penup()
    each.left(number * 137.5)
    each.forward(number)


def move() -> None:
    screen.ontimer(move, 16)
    for each in swarm:
        each.forward(2)
        each.left(1.5)
    screen.update()


screen.onkey(screen.bye, "q")
screen.listen()
move()
screen.mainloop()
