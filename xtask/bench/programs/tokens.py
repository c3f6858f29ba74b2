import typing

OPERATORS: dict[str, typing.Callable[[int, int], int]] = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
}


def tokens(text: str) -> typing.Iterator[str]:
    start = 0
    for at, letter in enumerate(text + " "):
        if letter.isspace():
            yield text[start:at]
            start = at + 1


def value(text: str) -> int:
    stack = []
    for token in tokens(text):
        if token.isdigit():
            stack.append(int(token))
        else:
            right = stack.pop()
            stack.append(OPERATORS[token](stack.pop(), right))
    return stack[0]


print(sum(value(f"{n} 12 + 345 * 7 - {n % 9} +") for n in range(30000)))
