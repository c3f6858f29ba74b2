def square(t, side):
    for i in range(4):
        t.forward(side)
        t.left(angle)
