def square(t, side):
    for i in range(4):
        t.forward(side)
        t.right(90)
