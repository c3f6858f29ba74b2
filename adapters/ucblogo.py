"""Runs a program in the real Berkeley Logo, and prints its trace.

    turtle conform --dialect ucblogo --tolerance 1.5 -- python3 adapters/ucblogo.py {in}

Berkeley Logo prints into its window and cannot hand over its strokes, so the program is loaded by
a wrapper that sends its text to a file and saves its picture as PostScript. That has whole-pixel
coordinates, and leaves out fills and erasing.
"""

import json
import math
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

Mark = dict[str, object]

# BYE would end Logo before the picture is saved, so it is replaced. `window` stands in for our
# unbounded canvas.
WRAPPER = """\
make "redefp "true erase "bye ern "redefp
define "bye [[] [throw "toplevel]] bury "bye
window
openread "|{folder}/input| setread "|{folder}/input|
openwrite "|{folder}/output| setwrite "|{folder}/output|
catch "toplevel [catch "error [load "|{program}|]]
setwrite [] closeall
openwrite "|{folder}/error| setwrite "|{folder}/error| print error setwrite [] closeall
epspict "|{folder}/picture|
throw "system
"""


def color(parts: list[str]) -> str:
    return "#" + "".join(f"{min(255, round(float(part) * 256)):02x}" for part in parts)


def read_picture(postscript: str) -> tuple[str, list[Mark]]:
    """Gives the background and the marks."""
    header, _, body = postscript.partition("grestore\n")
    width, height = map(float, re.findall(r"BoundingBox: 0 0 (\d+) (\d+)", header)[0])
    background = color(re.findall(r"(\S+) (\S+) (\S+) setrgbcolor", header)[0])

    def point(x: str | float, y: str | float) -> list[float]:
        return [round(float(x) - width // 2, 3), round(float(y) - height // 2, 3)]

    marks: list[Mark] = []
    pen: Mark = {"color": "#ffffff", "width": 1}
    at = [0.0, 0.0]
    # After a label it writes a move to the corner, which the turtle did not make.
    for line in body.replace("show grestore\n0 0 moveto", "show grestore").splitlines():
        *inputs, operator = line.split() or [""]
        if label := re.match(r"gsave .* rmoveto \((.*)\) show", line):
            text = re.sub(r"\\(.)", r"\1", label[1])
            marks.append({"kind": "label", "at": at, "text": text, "color": pen["color"]})
        elif operator == "setrgbcolor":
            pen["color"] = color(inputs[-3:])
        elif operator == "setlinewidth":
            pen["width"] = int(inputs[-1])
        elif operator == "moveto":
            at = point(*inputs[-2:])
        elif operator == "lineto":
            start, at = at, point(*inputs[-2:])
            marks.append({"kind": "line", "from": start, "to": at, **pen})
        elif operator == "arc":
            x, y, radius, low, high = map(float, inputs[-5:])
            first = point(x + radius * math.cos(math.radians(high)), y + radius * math.sin(math.radians(high)))
            marks.append({"kind": "arc", "center": point(x, y), "from": first, "sweep": high - low, **pen})
    return background, marks


def main() -> int:
    program = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "input").write_bytes(sys.stdin.buffer.read())
        (folder / "wrapper").write_text(WRAPPER.format(folder=folder, program=program))
        # Logo looks for a library procedure such as FOR in ./for.lg first, so only its folders and data lie there.
        (folder / "work").mkdir()
        for entry in program.parent.iterdir():
            if entry.is_dir() or entry.suffix not in (".lg", ".json"):
                (folder / "work" / entry.name).symlink_to(entry)
        display = [] if os.environ.get("DISPLAY") else ["xvfb-run", "-a"]
        command = [*display, "ucblogo", str(folder / "wrapper")]
        # On a busy machine it now and then crashes by itself, whatever the program.
        tries = (subprocess.run(command, cwd=folder / "work", capture_output=True, check=False) for _ in range(5))
        if all(attempt.returncode for attempt in tries):
            os.abort()
        background, marks = read_picture((folder / "picture").read_text(errors="replace"))
        output = (folder / "output").read_text(errors="replace")
        error = (folder / "error").read_text(errors="replace").strip()
    trace = {"version": 1, "dialect": "ucblogo", "background": background, "marks": marks, "output": output}
    json.dump({**trace, "error": {"message": error} if error else None}, sys.stdout)
    print(error, file=sys.stderr)
    return 1 if error else 0


if __name__ == "__main__":
    sys.exit(main())
