"""Runs a program for Python's own turtle module, and prints what is on its canvas as a trace.

The trace is in the window's pixels, with y up, and `random` starts from 0. It needs Tk and a display.
"""

import contextlib
import io
import itertools
import json
import os
import random
import runpy
import sys
import time
import tkinter
import turtle

Mark = dict[str, object]


def color(canvas: tkinter.Canvas, name: str) -> str:
    return "#" + "".join(f"{part >> 8:02x}" for part in canvas.winfo_rgb(name))


def marks_of(canvas: tkinter.Canvas, item: int) -> list[Mark]:
    def option(name: str) -> str:
        return str(canvas.tk.call(str(canvas), "itemcget", item, f"-{name}"))

    def strokes(path: list[list[float]], ink: str) -> list[Mark]:
        pen = {"color": color(canvas, ink), "width": max(1.0, float(option("width")))}
        return [
            {"kind": "dot", "at": start, **pen} if start == end else {"kind": "line", "from": start, "to": end, **pen}
            for start, end in itertools.pairwise(path)
        ]

    kind = str(canvas.type(item))
    if kind == "image" or not option("fill"):
        return []
    numbers = [round(number, 4) + 0.0 for number in canvas.coords(item)]
    points = [[x, 0.0 - y] for x, y in zip(numbers[::2], numbers[1::2])]
    ink = color(canvas, option("fill"))
    if kind == "polygon":
        outline = strokes(points + points[:1], option("outline")) if option("outline") else []
        return [{"kind": "polygon", "points": points, "color": ink}, *outline]
    if kind == "text":
        # The module sets a label one pixel to the left of the turtle.
        return [{"kind": "label", "at": [points[0][0] + 1, points[0][1]], "text": option("text"), "color": ink}]
    return strokes(points, ink)


def switch_off_waiting() -> None:
    """With the tracer held at 0 nothing is animated, and no turtle's own shape is drawn."""
    setattr(turtle.TurtleScreen, "_tracing", property(lambda _: 0, lambda *_: None))  # noqa: B010
    for name in ["mainloop", "exitonclick", "bye"]:
        setattr(turtle._Screen, name, lambda _: None)
    time.sleep = lambda _: None


def main() -> None:
    switch_off_waiting()
    random.seed(0)
    sys.path[0] = os.path.dirname(os.path.abspath(sys.argv[1]))
    sys.dont_write_bytecode = True
    output = io.StringIO()
    with contextlib.redirect_stdout(output), contextlib.suppress(SystemExit):
        runpy.run_path(sys.argv[1], run_name="__main__")
    turtle.update()
    canvas = next(child for child in turtle.getcanvas().master.winfo_children() if isinstance(child, tkinter.Canvas))
    marks = [mark for item in canvas.find_all() for mark in marks_of(canvas, item)]
    background = color(canvas, canvas.cget("background"))
    json.dump(
        {"version": 1, "background": background, "marks": marks, "output": output.getvalue(), "error": None}, sys.stdout
    )


if __name__ == "__main__":
    main()
