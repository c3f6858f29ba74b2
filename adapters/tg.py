"""A minimal tg interpreter that prints a trace: a starting point for an implementation of your own.

    turtle conform --dialect tg -- python3 adapters/tg.py {in}

An invalid program ends it with an exception, and so with a status other than 0.
"""

import json
import math
import sys
from pathlib import Path

Point = tuple[float, float]
Line = list[str]

# Every mark so far: a list of one point is a dot, of two a line, and of four an overlay's box.
marks: list[tuple[list[Point], int]] = []


def level(word: str) -> int:
    if not 0 <= int(word) <= 255:
        raise ValueError(f"{word} is not a level from 0 to 255")
    return int(word)


class Turtle:
    def __init__(self, file: Path | None, corner: Point, size: Point, background: int, color: int) -> None:
        self.file, self.corner, self.size, self.background, self.color = file, corner, size, background, color
        self.x, self.y, self.angle, self.is_down = 0.5, 0.5, -90.0, True
        self.stored: dict[str, Point] = {}
        self.first_mark = len(marks)

    def on_screen(self, x: float, y: float) -> Point:
        return self.corner[0] + x * self.size[0], self.corner[1] + y * self.size[1]

    def walk(self, x: float, y: float) -> None:
        if self.is_down:
            marks.append(([self.on_screen(self.x, self.y), self.on_screen(x, y)], self.color))
        self.x, self.y = x, y

    def run_file(self) -> None:
        text = self.file.read_text() if self.file else sys.stdin.read()
        self.run([line.split() for line in text.splitlines() if line.strip() and not line.strip().startswith("#")])

    def run(self, lines: list[Line]) -> None:
        while lines:
            (name, *arguments), *lines = lines
            if name.upper() != "R":
                self.obey(name.upper(), arguments)
                continue
            depth, end = 1, 0
            while depth := depth + {"R": 1, "E": -1}.get(lines[end][0].upper(), 0):
                end += 1
            for _ in range(int(arguments[0])):
                self.run(lines[:end])
            lines = lines[end + 1 :]

    def obey(self, name: str, arguments: Line) -> None:
        match name, arguments:
            case "F", [distance]:
                radians = math.radians(self.angle)
                self.walk(self.x + float(distance) * math.cos(radians), self.y + float(distance) * math.sin(radians))
            case "T", [angle]:
                self.angle += float(angle)
            case "A", [angle]:
                self.angle = float(angle)
            case "X", [place]:
                self.x = float(place)
            case "Y", [place]:
                self.y = float(place)
            case "U", []:
                self.is_down = False
            case "D", []:
                self.is_down = True
                marks.append(([self.on_screen(self.x, self.y)], self.color))
            case "C", [color]:
                self.color = level(color)
            case "B", [color]:
                own = marks[self.first_mark :]
                marks[self.first_mark :] = [(at, level(color) if old == self.background else old) for at, old in own]
                self.background = level(color)
            case ("B", []) | ("P", [_]):
                pass
            case "STORE", [variable] if variable.startswith("$"):
                self.stored[variable] = self.x, self.y
            case "LOAD", [variable]:
                self.x, self.y = self.stored[variable]
            case "LINE", [variable]:
                x, y = self.stored[variable]
                self.angle = math.degrees(math.atan2(y - self.y, x - self.x))
                self.walk(x, y)
            case "OVERLAY", [width, height, file, background, color] if 0 < float(width) < 1 and 0 < float(height) < 1:
                size = float(width) * self.size[0], float(height) * self.size[1]
                path = (self.file.parent if self.file else Path()) / file
                inner = Turtle(path, self.on_screen(self.x, self.y), size, level(background), level(color))
                marks.append(([inner.on_screen(x, y) for x, y in [(0, 0), (1, 0), (1, 1), (0, 1)]], inner.background))
                inner.run_file()
            case _:
                raise ValueError(f"cannot read: {name} {' '.join(arguments)}")


def grey(value: int) -> str:
    return "#" + f"{value:02x}" * 3


def as_json(points: list[Point], color: int) -> dict[str, object]:
    if len(points) == 1:
        return {"kind": "dot", "at": points[0], "color": grey(color), "width": 1}
    if len(points) == 2:
        return {"kind": "line", "from": points[0], "to": points[1], "color": grey(color), "width": 1}
    return {"kind": "polygon", "points": points, "color": grey(color)}


def main() -> None:
    turtle = Turtle(Path(sys.argv[1]) if len(sys.argv) > 1 else None, (0, 0), (1, 1), 0, 255)
    turtle.run_file()
    trace = {"version": 1, "dialect": "tg", "background": grey(turtle.background)}
    print(json.dumps({**trace, "marks": [as_json(*mark) for mark in marks], "output": "", "error": None}))


if __name__ == "__main__":
    main()
