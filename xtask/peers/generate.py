"""Writes seeded Python programs into a folder: `generate.py FOLDER COUNT`.

Each prints the values of random expressions, or the class of what they raise. It then runs statements that alias and
rebind their own operands, in loops where the types at one site change. Last, it steers two turtles at random.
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

# X stands for a variable that may be rebound, R for a call or a property that rebinds or changes one, and E for either.
STATEMENTS = [
    *["X = X", "X = E + E", "X += E", "X *= 2", "X = [E, E]", "X = (E, E, E)", "X[0] = E", "X[R == R] = E"],
    *["X[0] += E", "X, X = E, E", "X = X = E", "row.append(E)", "X = X[:1] + E", "X = E if E == E else E"],
    *["X = f'{E}{E}'[:9]", "X = {'k': E, 'm': E}['k']", "X = max(E, E)", "X = E + [*feed()][0]", "X = E * 1"],
    *["X = [E for _ in feed()]", "X = E < E <= E", "X = pair(E, second=E)", "X = E and E", "X = len(E) + E"],
]
VARIABLES = ["p", "q", "box.item", "row[0]"]
REBINDINGS = ["swap()", "grow()", "box.next", "(p := q)", "rebox()"]
VALUES = ["1", "-3", "2.5", "2**63", "True", "'ab'", "[1, 2]", "[0.5]", "['c', 'd']", "(4, 5)"]

REBINDING = """
class Box:
    def __init__(self, item): self.item = item
    @property
    def next(self):
        self.item, row[0] = row[0], self.item
        return swap()
def swap():
    global p, q
    p, q = q, p
    return p
def grow():
    if isinstance(p, list): p.append(0)
    return q
def rebox():
    global box, row
    box, row = Box(q), [p]
    return q
def feed(): yield swap()
def pair(first, second): return first, second
"""


def statement() -> str:
    choices = {"X": VARIABLES, "R": REBINDINGS, "E": VARIABLES + REBINDINGS}
    text = "".join(random.choice(choices.get(letter, [letter])) for letter in random.choice(STATEMENTS))
    # In a function, CPython 3.11.2 makes these two assignments in the wrong order.
    return statement() if text.startswith(("p, p =", "q, q =")) else text


def rebinding_loop(is_local: bool) -> list[str]:
    """The same statements meet other types in each round, at the top level or in a function."""
    pairs = ", ".join(f"({random.choice(VALUES)}, {random.choice(VALUES)})" for _ in range(3))
    lines = [f"for p, q in [(1, 2), ([1], [2]), ('a', 'b'), {pairs}]:", "    box, row = Box(p), [q]"]
    for _ in range(3):
        lines += [f"    try: {statement()}", "    except Exception as error: print(type(error).__name__)"]
    lines.append("    print(p, q, box.item, row)")
    if is_local:
        return ["def rounds():", f"    global {random.choice(['p, q, ', 'q, ', ''])}box, row"] + [
            *(f"    {line}" for line in lines),
            "rounds()",
        ]
    return lines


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
    lines.append(REBINDING)
    for loop in range(40):
        lines += rebinding_loop(is_local=loop % 2 == 1)
    for _ in range(60):
        command = "".join(str(random.randint(-90, 90)) if each == "#" else each for each in random.choice(COMMANDS))
        name = random.choice("ab")
        lines += [f"{name}.{command}", f"print({name}.xcor(), {name}.heading())"]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    for seed in range(int(sys.argv[2])):
        random.seed(seed)
        pathlib.Path(sys.argv[1], f"seed-{seed}.py").write_text(program(), encoding="utf-8")
