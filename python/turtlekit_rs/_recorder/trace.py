"""Reads the trace off the canvas, with y up."""

from __future__ import annotations

import sys
from typing import Any

from .tk import Item, checked_color

Mark = dict[str, object]

PIXELS_PER_POINT = 4 / 3


def strokes(points: list[list[float]], color: str, width: float) -> list[Mark]:
    pen = {"color": color, "width": max(1.0, float(width))}
    return [
        {"kind": "dot", "at": start, **pen} if start == end else {"kind": "line", "from": start, "to": end, **pen}
        for start, end in zip(points, points[1:])
    ]


def label(at: list[float], options: dict[str, Any]) -> Mark:
    family, size, styles = options["font"]
    return {
        "kind": "label",
        # The module sets a label one pixel to the left of the turtle.
        "at": [at[0] + 1, at[1]],
        "text": str(options["text"]),
        "color": options["fill"],
        "height": size * PIXELS_PER_POINT if size > 0 else -size,
        "font": family,
        "align": {"s": "center", "se": "right"}.get(options.get("anchor", ""), "left"),
        "bold": "bold" in styles,
        "italic": "italic" in styles,
    }


def marks_of(item: Item) -> list[Mark]:
    options, fill, outline = item.options, item.options.get("fill"), item.options.get("outline")
    points = [[x, -y] for x, y in zip(item.coordinates[::2], item.coordinates[1::2])]
    if item.kind == "image":
        return [{"kind": "image"}] if getattr(options.get("image"), "file", None) else []
    if item.kind == "polygon":
        inside: list[Mark] = [{"kind": "polygon", "points": points, "color": fill}] if fill else []
        return inside + (strokes(points + points[:1], outline, options.get("width", 1)) if outline else [])
    if not fill:
        return []
    return [label(points[0], options)] if item.kind == "text" else strokes(points, fill, options.get("width", 1))


def left_out(screen: Any, items: dict[int, Item], choice: str) -> set[int]:
    """The canvas items of the turtles that are not in the picture."""
    shown = [each for each in screen.turtles() if each.isvisible() and choice != "hide"]
    if choice == "auto":
        shown = [each for each in shown if each.shape() != "classic"]
        if len(shown) == 1 and any(marks_of(items[serial]) for serial in shown[0].items if serial in items):
            shown = []
    bodies = [each.turtle._item for each in screen.turtles() if each not in shown]
    return {serial for body in bodies for serial in (body if isinstance(body, list) else [body])}


def trace(turtles: str) -> dict[str, object]:
    """The picture of the script's screen. `turtles` is `auto`, `show` or `hide`."""
    turtle: Any = sys.modules["turtle"]
    screen = turtle.RawTurtle.screens[0] if turtle.RawTurtle.screens else turtle.Screen()
    screen.update()
    canvas = getattr(screen.cv, "_canvas", screen.cv)
    hidden = left_out(screen, canvas.items, turtles)
    marks = [mark for serial, item in canvas.items.items() if serial not in hidden for mark in marks_of(item)]
    recorded = {"version": 1, "dialect": "python", "background": checked_color(canvas.cget("bg")), "marks": marks}
    if getattr(screen, "has_chosen_size", False):
        left, top, right, bottom = canvas.cget("scrollregion")
        x, y = (left + right) / 2, -(top + bottom) / 2
        width, height = screen.window_width(), screen.window_height()
        recorded["canvas"] = [x - width / 2, y - height / 2, x + width / 2, y + height / 2]
    return recorded
