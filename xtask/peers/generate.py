"""Writes seeded Python programs into a folder: `generate.py FOLDER COUNT`.

Each prints the values of random expressions, or the class of what they raise, and then steers two turtles at random.
"""

import pathlib
import random
import sys

# In each form, N stands for a number, I for a small integer, S for a string, L for a list and V for any of them.
FORMS = {
    "I": ["0", "1", "2", "3", "-1", "-2", "7", "len(L)", "len(S)"],
    "N": [
        *["I", "True", "0.1", "2.5", "-0.5", "1e16", "3e-5", "2**64", "-(10**20)", "(N + N)", "(N - N)", "(N * N)"],
        *["(N / N)", "(N // N)", "(N % N)", "(I ** I)", "(I << I)", "(N >> I)", "(N & N)", "(N ^ I)", "abs(N)", "-N"],
        *["round(N)", "round(N, I)", "int(N)", "float(N)", "min(N, N)", "sum(L)", "math.floor(N)", "math.sqrt(N)"],
        *["S.find(S)", "S.count(S)", "(N < N <= N)", "(N if V else N)", "random.randint(I, 9)", "random.random()"],
    ],
    "S": [
        *["''", "'a'", "'Hello, wide world'", "' é b '", '"it\'s"', "(S + S)", "(S * I)", "S[I]", "S[I:]", "S[::I]"],
        *["str(V)", "repr(V)", "S.title()", "S.strip(S)", "S.replace(S, S)", "S.center(9, '*')", "S.join(S)"],
        *["format(N, '>9.2f')", "format(N, '+,')", "format(N, '.3')", "('%5s|%-4d|%g' % (S, N, N))", "S.zfill(5)"],
    ],
    "L": [
        *["[]", "[3, 1, 2]", "[N, N]", "(L + L)", "(L * I)", "L[I:I]", "L[::-1]", "sorted(L, reverse=True)"],
        *["list(range(I, 9, I))", "[x * 2 for x in L if x]", "S.split()", "S.rsplit(S, I)", "list(zip(L, S))"],
        *["sorted({8, I, 3} - {I})", "list(dict(enumerate(L)).items())", "list(divmod(N, N))", "[*S, *L]"],
        "list(set([8, I + 16, I, 3]))",
    ],
    "V": ["N", "S", "L", "(V == V)", "(V or V)", "(V in L)", "None", "(V, V)", "(not V)"],
}

COMMANDS = [
    *["forward(#)", "forward(#)", "back(#)", "left(#)", "right(#)", "setheading(#)", "goto(#, #)", "setx(#)"],
    *["circle(#, #, 4)", "penup()", "pendown()", "pendown()", "pensize(3)", "color('red', 'gold')", "dot(9)"],
    *["pencolor(0.2, 0.4, 0.6)", "begin_fill()", "end_fill()", "stamp()", "tilt(#)", "shapesize(2, 1)", "home()"],
]


def expand(form: str, depth: int) -> str:
    def part(at: int, letter: str) -> str:
        if letter not in FORMS or form[at + 1 : at + 2].isalpha():
            return letter
        plain = [each for each in FORMS[letter] if depth > 0 or "(" not in each and not each[1:].isupper()]
        return expand(random.choice(plain), depth - 1)

    return "".join(part(at, letter) for at, letter in enumerate(form))


def program() -> str:
    lines = ["import math, random, turtle", "a, b = turtle.Turtle(), turtle.Turtle('turtle')"]
    for _ in range(300):
        lines += [f"try: print(repr({expand('V', 4)}))", "except Exception as error: print(type(error).__name__)"]
    for _ in range(60):
        command = "".join(str(random.randint(-90, 90)) if each == "#" else each for each in random.choice(COMMANDS))
        name = random.choice("ab")
        lines += [f"{name}.{command}", f"print({name}.xcor(), {name}.heading())"]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    for seed in range(int(sys.argv[2])):
        random.seed(seed)
        pathlib.Path(sys.argv[1], f"seed-{seed}.py").write_text(program(), encoding="utf-8")
