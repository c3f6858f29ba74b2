def square(t, side):
    t.goto(side, 0)
    t.goto(side, side)
    t.goto(0, side)
    t.goto(0, 0)
