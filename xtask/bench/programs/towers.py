arrivals = 0


def shift(discs: int, source: str, target: str, spare: str) -> None:
    global arrivals
    if discs == 0:
        return
    shift(discs - 1, source, spare, target)
    if target == "right":
        arrivals += 1
    shift(discs - 1, spare, target, source)


shift(20, "left", "right", "middle")
print(arrivals)
