"""Prints the trace of a script as the real KTurtle runs it.

    turtle conform --dialect kturtle -- python3 adapters/kturtle.py {in}

`kturtle --test` has no canvas, and only lists the commands that it would send to one. They are drawn here. In that mode
`getx`, `gety` and `getdirection` give 0, `ask` gives its question, numbers are listed with six digits, and a run is
stopped after 20,000 steps.
"""

import json
import math
import os
import re
import subprocess
import sys
import tempfile

HEADING = "kturtle-script-v1.0\n"

# That mode lists no messages and no errors, and never ends a wait. These commands stand in, and mark a run's end.
MESSAGE, END = "message:", "end:"
STAND_INS = f"""
learn own_message $text {{
  print "{MESSAGE}" + $text
}}
learn own_wait $seconds {{
  return
}}
learn own_exit {{
  print "{END}"
  exit
}}
"""


class Canvas:
    """What KTurtle's window would show."""

    def __init__(self) -> None:
        self.output = ""
        self.has_ended = False
        self.reset()

    def reset(self) -> None:
        self.marks: list[dict[str, object]] = []
        self.size = [400.0, 400.0]
        self.at = [200.0, 200.0]
        self.heading = 0.0
        self.is_down = True
        self.width = 1.0
        self.color = "#000000"
        self.background = "#ffffff"

    def walk(self, distance: float) -> None:
        angle = math.radians(self.heading)
        end = [self.at[0] + distance * math.sin(angle), self.at[1] - distance * math.cos(angle)]
        if self.is_down:
            self.marks.append({"kind": "line", "from": self.at, "to": end, "color": self.color, "width": self.width})
        self.at = end

    def show(self, text: str) -> None:
        if text == END:
            self.has_ended = True
        elif text.startswith(MESSAGE):
            self.output += text.removeprefix(MESSAGE) + "\n"
        else:
            self.marks.append({"kind": "label", "at": self.at, "text": text, "color": self.color})

    def obey(self, command: str, numbers: list[float]) -> None:
        color = "#" + "".join(f"{min(max(int(part), 0), 255):02x}" for part in numbers)
        if command in ("forward", "backward"):
            self.walk(numbers[0] if command == "forward" else -numbers[0])
        elif command in ("turnRight", "turnLeft"):
            self.heading += numbers[0] if command == "turnRight" else -numbers[0]
        elif command == "direction":
            self.heading = numbers[0]
        elif command in ("go", "goX", "goY"):
            self.at = {"go": numbers, "goX": [numbers[0], self.at[1]], "goY": [self.at[0], numbers[0]]}[command]
        elif command == "center":
            self.at = [side / 2 for side in self.size]
        elif command in ("penUp", "penDown"):
            self.is_down = command == "penDown"
        elif command == "penWidth":
            self.width = numbers[0]
        elif command == "penColor":
            self.color = color
        elif command == "canvasColor":
            self.background = color
        elif command == "canvasSize":
            self.size = numbers
        elif command == "clear":
            self.marks = []
        elif command == "reset":
            self.reset()


def listing(script: str) -> str:
    with tempfile.NamedTemporaryFile("w", suffix=".turtle", encoding="utf-8") as file:
        script = re.sub(r"^(\s*)(?:@\()?(message|wait|exit)\b\)?", r"\1own_\2", script, flags=re.MULTILINE)
        file.write(HEADING + STAND_INS + script.removeprefix(HEADING) + "\nown_exit\n")
        file.flush()
        environment = {**os.environ, "QT_QPA_PLATFORM": "offscreen", "LC_ALL": "C.UTF-8"}
        run = subprocess.run(["kturtle", "--test", file.name], env=environment, capture_output=True, check=False)
    return (run.stdout + run.stderr).decode(errors="replace")


def main() -> None:
    with open(sys.argv[1], encoding="utf-8") as file:
        lines = listing(file.read())
    canvas = Canvas()
    for command, inputs in re.findall(r"^SIG> +(\w+) \( ?(.*?) ?\)$", lines, re.MULTILINE):
        if command == "print":
            canvas.show(inputs)
        elif command != "ask":
            canvas.obey(command, [float(number) for number in inputs.split(",") if number.strip()])
    error = None if canvas.has_ended else {"message": "KTurtle did not get to the script's end"}
    trace = {"version": 1, "dialect": "kturtle", "background": canvas.background, "marks": canvas.marks}
    json.dump({**trace, "output": canvas.output, "error": error}, sys.stdout)
    sys.exit(1 if error else 0)


if __name__ == "__main__":
    main()
