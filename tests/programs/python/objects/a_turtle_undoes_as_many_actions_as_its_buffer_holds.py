import turtle
t = turtle.Turtle(undobuffersize=3)
for step in range(1, 6):
    t.forward(step)
t.undo()
t.forward(100)
while t.undobufferentries():
    print(t.undobufferentries(), t.xcor())
    t.undo()
print(t.xcor())
