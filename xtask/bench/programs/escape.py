def stays(a: float, b: float) -> bool:
    x, y = 0.0, 0.0
    for _ in range(100):
        x, y = x * x - y * y + a, 2 * x * y + b
        if x * x + y * y > 4:
            return False
    return True


inside = 0
for row in range(300):
    for column in range(300):
        if stays(column / 100 - 2, row / 100 - 1.5):
            inside += 1
print(inside)
