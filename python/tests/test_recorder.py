import json
import subprocess
import sys
from pathlib import Path

import freegames
import pytest
import turtlekit_rs as tk


def record(script, *flags, output="a.json", stdin=""):
    if isinstance(script, str):
        Path("script.py").write_text(script)
        script = "script.py"
    # Without `_tkinter`, the real `tkinter` cannot be imported.
    start = "import runpy, sys; sys.modules['_tkinter'] = None; runpy.run_module('turtlekit_rs', run_name='__main__')"
    command = [sys.executable, "-c", start, str(script), "-o", output, *flags]
    return subprocess.run(command, input=stdin, capture_output=True, text=True, timeout=120, check=False)


def marks(kind):
    return [mark for mark in json.loads(Path("a.json").read_text())["marks"] if mark["kind"] == kind]


def test_numpy_and_pandas_draw():
    script = """
import numpy, pandas, turtle
for point in pandas.DataFrame(numpy.array([[30, 0], [30, 40]])).itertuples(index=False):
    turtle.goto(*point)
print(turtle.distance(0, 0))
turtle.done()
"""
    assert record(script).stdout == "50.0\n"
    assert [mark["to"] for mark in marks("line")] == [[30, 0], [30, 40]]
    with pytest.raises(tk.ProgramError, match="python -m turtlekit_rs"):
        tk.run(script)


@pytest.mark.parametrize(
    ("name", "flags", "part"),
    [
        ("a.svg", [], b"<path"),
        ("a.png", ["--scale", "2"], b"PNG"),
        ("a.gif", [], b"GIF"),
        ("a.pdf", [], b"%PDF"),
        ("a.svg", ["--plot"], b"mm"),
    ],
)
def test_it_writes_every_format(name, flags, part):
    assert record("import turtle\nturtle.circle(50)", *flags, output=name).returncode == 0
    assert part in Path(name).read_bytes()


def test_it_agrees_with_our_python():
    script = """
from turtle import *
bgcolor("light blue"); color("dark red", "gold"); width(3)
begin_fill()
for _ in range(5):
    fd(100); rt(144)
end_fill()
dot(20, "navy"); fd(30); undo()
write("Hello", True, font=("Times", 20, "bold")); stamp()
"""
    record(script)
    assert tk.compare(script, Path("a.json")).feedback == ()


@pytest.mark.parametrize("game", ["snake", "pacman", "tiles", "maze"])
def test_a_game_gives_its_picture(game):
    assert record(Path(freegames.__file__).with_name(f"{game}.py")).returncode == 0
    assert marks("polygon") or marks("line")


def test_an_endless_loop_gives_its_frame():
    script = """
import time, turtle
turtle.tracer(0)
ball = turtle.Turtle("square")
ball.penup()
while True:
    ball.fd(10)
    time.sleep(1)
"""
    assert "does not end" in record(script).stderr
    record(script, "--at", "2.5")
    assert {x for x, _ in marks("polygon")[0]["points"]} == {20, 40}


def test_a_long_drawing_is_drawn_to_its_end():
    record("import turtle\nn = 0\nwhile True:\n    turtle.fd(100)\n    n += 1\n    if n == 200: break")
    assert marks("line")[-1]["to"] == [20000, 0]


def test_dialogs_read_standard_input():
    record("import turtle\nturtle.fd(turtle.numinput('Side', 'How long?'))\ninput('Press Enter')", stdin="25\n")
    assert marks("line")[0]["to"] == [25, 0]


def test_an_error_has_its_traceback_and_writes_only_with_partial():
    script = "import turtle\nturtle.fd(10)\nturtle.color('no such')"
    done = record(script)
    assert done.returncode == 1 and '"script.py", line 3' in done.stderr and not Path("a.json").exists()
    assert record(script, "--partial").returncode == 1 and len(marks("line")) == 1
