def reach(x: int, y: int, *, width: int = 1, height: int = 1) -> int:
    return x * width + y * height


class Walker:
    def step(self, across: int = 0, up: int = 0) -> int:
        return across - up


def main() -> None:
    walker, total = Walker(), 0
    for i in range(200_000):
        total += reach(i, 2, width=3, height=4) + walker.step(up=i) + reach(y=1, x=2)
    print(total)


main()
