import colorsys
import turtle

turtle.tracer(0)
for flower in range(200):
    turtle.penup()
    turtle.goto(flower % 20 * 40 - 400, flower // 20 * 40 - 200)
    turtle.pendown()
    for petal in range(12):
        turtle.color("black", colorsys.hsv_to_rgb((flower + petal) % 50 / 50, 0.8, 1))
        turtle.begin_fill()
        for _ in range(2):
            turtle.circle(20, 60)
            turtle.left(120)
        turtle.end_fill()
        turtle.left(30)
turtle.update()
