import turtle


class Ball(turtle.Turtle):
    def __init__(self, number: int) -> None:
        super().__init__(visible=False)
        self.penup()
        self.dx, self.dy = number % 7 - 3.5, number % 11 - 5.5

    def step(self) -> None:
        self.goto(self.xcor() + self.dx, self.ycor() + self.dy)
        if abs(self.xcor()) > 200:
            self.dx = -self.dx
        if abs(self.ycor()) > 200:
            self.dy = -self.dy
        self.clear()
        self.dot(10, "red")


turtle.tracer(0)
balls = [Ball(number) for number in range(50)]
for _ in range(600):
    for ball in balls:
        ball.step()
    turtle.update()
