"""Runs a program for Python's own turtle module, and prints what is on its canvas as a trace.

    turtle conform --dialect python -- python3 adapters/python_turtle.py {in} {flags}

The trace is in the window's pixels, with y up, and `random` starts from 0. It needs Tk and a display. Nothing is waited
for: time passes on a clock of its own. `--at SECONDS` stops at the last frame before that time, and `--events FILE` sends
keys and clicks through Tk.
"""

import argparse
import contextlib
import heapq
import io
import itertools
import json
import math
import os
import random
import runpy
import sys
import time
import tkinter
import turtle
from collections.abc import Callable, Iterator
from typing import Any

Mark = dict[str, object]

# In seconds: what an `update` takes, a look at the clock, a step of a turtle with no delay, and a click.
FRAME, READING, STEP, CLICK = 0.005, 0.0001, 0.0002, 0.1

# When the run starts, in seconds since 1970.
DATE = 946_721_400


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
    if kind == "image" or not (option("fill") or (kind == "polygon" and option("outline"))):
        return []
    numbers = [round(number, 4) + 0.0 for number in canvas.coords(item)]
    points = [[x, 0.0 - y] for x, y in zip(numbers[::2], numbers[1::2])]
    if kind == "polygon":
        outline = strokes(points + points[:1], option("outline")) if option("outline") else []
        inside: list[Mark] = [{"kind": "polygon", "points": points, "color": color(canvas, option("fill") or "white")}]
        return (inside if option("fill") else []) + outline
    ink = color(canvas, option("fill"))
    if kind == "text":
        # The module sets a label one pixel to the left of the turtle.
        return [{"kind": "label", "at": [points[0][0] + 1, points[0][1]], "text": option("text"), "color": ink}]
    return strokes(points, ink)


def picture() -> dict[str, object]:
    screen: Any = turtle.Screen()
    canvas = screen.cv._canvas
    own_items, turtles = set(), []
    for each in screen.turtles():
        item = each.turtle._item
        own_items.update(item if isinstance(item, list) else [item])
        at = [each.xcor() * screen.xscale, each.ycor() * screen.yscale]
        turtles.append({"at": at, "heading": each.heading(), "shape": each.shape(), "visible": each.isvisible()})
    marks = [mark for item in canvas.find_all() if item not in own_items for mark in marks_of(canvas, item)]
    return {"background": color(canvas, canvas.cget("background")), "marks": marks, "turtles": turtles}


def tk_events(path: str | None) -> Iterator[tuple[float, str, list[float]]]:
    """Each event of a file as Tk's sequences, with their times and places."""
    with open(path or os.devnull, encoding="utf-8") as file:
        lines = [line.split("#")[0].split() for line in file]
    for when, kind, *rest in filter(None, lines):
        start = float(when)
        if kind in ("key", "keydown"):
            yield start, f"<KeyPress-{rest[0]}>", []
        if kind in ("key", "keyup"):
            yield start, f"<KeyRelease-{rest[0]}>", []
        if kind in ("click", "drag"):
            place = [float(part) for part in rest]
            yield start, "<Motion>", place[:2]
            yield start, "<Button-1>", place[:2]
            if kind == "drag":
                yield start + CLICK / 2, "<B1-Motion>", place[2:]
            yield start + CLICK, "<B1-ButtonRelease-1>", place[-2:]


def is_called_by_screen() -> bool:
    """The screen's own calls of `update` make no frame, but `setup` needs Tk to give the window its size."""
    caller = sys._getframe(2)
    return caller.f_globals is vars(turtle) and caller.f_code.co_name != "update"


class Stop(BaseException):
    """Ends the program, past its own `except Exception`."""


class Player:
    """Stands in for the time and for the user."""

    def __init__(self, at: float | None, events: str | None) -> None:
        self.now, self.end = 0.0, math.inf if at is None else at
        self.events = sorted(tk_events(events), key=lambda event: event[0])
        self.timers: list[tuple[float, int, Callable[[], object]]] = []
        self.serials = itertools.count()
        self.frame: dict[str, object] | None = None
        self.is_in_timer = self.is_updating = False
        self.is_paced = at is not None or events is not None

    def install(self) -> None:
        base: Any = turtle.TurtleScreenBase
        screen: Any = turtle._Screen
        self.redraw = turtle.TurtleScreen.update
        if not self.is_paced:
            # With the tracer held at 0 nothing is animated.
            screen._tracing = property(lambda _: 0, lambda *_: None)
        base._update = lambda _: None
        base._delay = lambda _, delay: self.step(max(delay / 1000, STEP))
        base._ontimer = lambda _, fun, t: heapq.heappush(self.timers, (self.now + t / 1000, next(self.serials), fun))
        screen.update = lambda it: it.cv.update() if is_called_by_screen() else self.update()
        screen.mainloop = screen.exitonclick = lambda _: self.wait()
        screen.bye = lambda _: None
        clock: Any = time
        clock.sleep = self.sleep
        clock.time = lambda: DATE + self.read()
        clock.localtime = lambda seconds=None: time.gmtime(time.time() if seconds is None else seconds)
        clock.monotonic = clock.perf_counter = self.read

    def show(self) -> dict[str, object]:
        """Puts on the canvas whatever the turtles hold back."""
        self.is_updating = True
        self.redraw(turtle.Screen())
        self.is_updating = False
        return picture()

    def advance(self, seconds: float) -> None:
        self.now += seconds
        if self.now > self.end:
            raise Stop

    def read(self) -> float:
        self.advance(READING)
        return self.now

    def step(self, seconds: float) -> None:
        if not self.is_updating:
            self.frame = None
            self.advance(seconds)
            self.deliver(timers=False)

    def sleep(self, seconds: float) -> None:
        self.advance(seconds)

    def update(self) -> None:
        if self.is_paced:
            self.frame = self.show()
        self.advance(FRAME)
        self.deliver(timers=True)

    def deliver(self, timers: bool) -> None:
        while self.events and self.events[0][0] <= self.now:
            self.send(*self.events.pop(0)[1:])
        while timers and not self.is_in_timer and self.timers and self.timers[0][0] <= self.now:
            self.is_in_timer = True
            heapq.heappop(self.timers)[2]()
            self.is_in_timer = False

    def send(self, sequence: str, place: list[float]) -> None:
        screen: Any = turtle.Screen()
        canvas = screen.cv._canvas
        canvas.update()
        if place:
            x, y = place[0] * screen.xscale - canvas.canvasx(0), -place[1] * screen.yscale - canvas.canvasy(0)
            canvas.event_generate(sequence, x=round(x), y=round(y))
        else:
            canvas.event_generate(sequence)

    def wait(self) -> None:
        while self.events or self.timers:
            first = min(queue[0][0] for queue in (self.events, self.timers) if queue)
            self.advance(max(first - self.now, STEP))
            self.deliver(timers=True)


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("program")
    parser.add_argument("--at", type=float)
    parser.add_argument("--events")
    arguments = parser.parse_args()
    player = Player(arguments.at, arguments.events)
    player.install()
    random.seed(0)
    sys.path[0] = os.path.dirname(os.path.abspath(arguments.program))
    sys.argv, sys.dont_write_bytecode = [arguments.program], True
    output = io.StringIO()
    with contextlib.redirect_stdout(output), contextlib.suppress(SystemExit, Stop):
        runpy.run_path(arguments.program, run_name="__main__")
    shown = player.frame if player.now > player.end and player.frame else player.show()
    json.dump({"version": 1, **shown, "output": output.getvalue(), "error": None}, sys.stdout)


if __name__ == "__main__":
    main()
