"""Runs a trusted script on the standard `turtle` module with no Tk, and hands its trace to the command."""

from __future__ import annotations

import argparse
import json
import os
import random
import runpy
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path

from .._command import executable
from . import tk
from .clock import Stop, clock
from .trace import trace


def parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m turtlekit_rs",
        description="Runs a script that you trust in this Python, with no window and no limits, and saves its picture.",
        epilog="Other flags, such as --scale and --plot, go to `turtle render`.",
        allow_abbrev=False,
    )
    parser.add_argument("script", type=Path)
    parser.add_argument("-o", "--output", required=True, type=Path, help="a picture, or a trace if it ends in .json")
    parser.add_argument("--at", type=float, metavar="SECONDS", help="stop at this time of the script's own clock")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="where `random` starts (0)")
    parser.add_argument("--turtles", choices=["auto", "show", "hide"], default="auto", help="which are in the picture")
    parser.add_argument("--partial", action="store_true", help="write what was drawn before an error")
    return parser


def say(message: str) -> None:
    print(message, file=sys.stderr)


def play(script: Path, at: float | None) -> bool:
    """Runs the script, and says whether that went without an error."""
    sys.argv, sys.path[0] = [str(script)], str(script.resolve().parent)
    try:
        with clock.running(at):
            runpy.run_path(str(script), run_name="__main__")
    except Stop:
        if at is None:
            say(f"warning: {script} does not end, so this is its picture after {clock.now:.0f} seconds; see `--at`")
    except (KeyboardInterrupt, EOFError) as reason:
        cause = "its input has ended" if isinstance(reason, EOFError) else "it was interrupted"
        say(f"warning: {cause}, so this is what {script} had drawn")
    except SystemExit as ending:
        if ending.code not in (0, None):
            say(f"error: {script} exits with {ending.code!r}")
            return False
    except Exception as error:  # noqa: BLE001
        frames = error.__traceback__
        while frames and frames.tb_frame.f_code.co_filename != str(script):
            frames = frames.tb_next
        traceback.print_exception(type(error), error, frames)
        return False
    return True


def render(recorded: str, output: Path, flags: list[str], name: str) -> int:
    """The trace takes the script's name, for the command's messages."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, name).write_text(recorded, encoding="utf-8")
        command = [str(executable()), "render", f"--output={output.absolute()}", *flags, "--", name]
        return subprocess.run(command, cwd=folder, check=False).returncode


def main() -> int:
    arguments, flags = parser().parse_known_args()
    script, output, folder = arguments.script, arguments.output, os.getcwd()
    is_trace = output.suffix.lower() == ".json"
    for flag in flags:
        if is_trace or flag.split("=")[0] in ("--events", "--entry", "--call"):
            parser().error(f"{flag} cannot be used here")
    if not script.is_file():
        parser().error(f"there is no file {script}")
    if output.resolve() == script.resolve():
        parser().error("the output would overwrite the script")
    tk.install()
    random.seed(arguments.seed)
    has_passed = play(script, arguments.at)
    if not has_passed and not arguments.partial:
        say("note: `--partial` writes what was drawn before this error")
        return 1
    os.chdir(folder)
    sys.stdout.flush()
    recorded = json.dumps(trace("hide" if "--plot" in flags else arguments.turtles))
    if is_trace:
        try:
            output.write_text(recorded, encoding="utf-8")
        except OSError as error:
            parser().error(str(error))
    status = 0 if is_trace else render(recorded, output, flags, script.name)
    return status or int(not has_passed)
