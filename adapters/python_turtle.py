"""Runs a program for Python's own turtle module, and prints what is on its canvas as a trace.

The trace is in Logo's coordinates, with y up. It needs Tk and a display.
"""

import contextlib
import io
import itertools
import json
import runpy
import sys
import tkinter
import turtle

Mark = dict[str, object]


def color(canvas: tkinter.Canvas, name: str) -> str:
    return "#" + "".join(f"{part >> 8:02x}" for part in canvas.winfo_rgb(name))


def marks_of(canvas: tkinter.Canvas, item: int) -> list[Mark]:
    def option(name: str) -> str:
        return str(canvas.tk.call(str(canvas), "itemcget", item, f"-{name}"))

    kind = str(canvas.type(item))
    if kind == "image" or not option("fill"):
        return []
    numbers = canvas.coords(item)
    points = [[x, -y] for x, y in zip(numbers[::2], numbers[1::2])]
    ink = color(canvas, option("fill"))
    if kind == "polygon":
        return [{"kind": "polygon", "points": points, "color": ink}]
    if kind == "text":
        # The module sets a label one pixel to the left of the turtle.
        return [{"kind": "label", "at": [points[0][0] + 1, points[0][1]], "text": option("text"), "color": ink}]
    pen = {"color": ink, "width": float(option("width"))}
    return [{"kind": "line", "from": start, "to": end, **pen} for start, end in itertools.pairwise(points)]


def main() -> None:
    turtle.done = lambda: None
    turtle.speed = lambda *_: None  # type: ignore[assignment]
    turtle.tracer(0)
    output = io.StringIO()
    with contextlib.redirect_stdout(output), contextlib.suppress(SystemExit):
        runpy.run_path(sys.argv[1], run_name="__main__")
    for each in turtle.turtles():
        each.hideturtle()
    turtle.update()
    canvas = next(child for child in turtle.getcanvas().master.winfo_children() if isinstance(child, tkinter.Canvas))
    marks = [mark for item in canvas.find_all() for mark in marks_of(canvas, item)]
    background = color(canvas, canvas.cget("background"))
    json.dump(
        {"version": 1, "background": background, "marks": marks, "output": output.getvalue(), "error": None}, sys.stdout
    )


if __name__ == "__main__":
    main()
