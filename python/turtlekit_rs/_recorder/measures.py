"""What Tk would know about colours and fonts, as the command's own Python answers it."""

from __future__ import annotations

import functools
import json
import re
from typing import Any

from .._command import ProgramError, call


def traced(statement: str) -> Any:
    return json.loads(call(["trace", "--from=python", "-"], f"from turtle import *\n{statement}\n").stdout)


@functools.cache
def hex_color(name: str) -> str | None:
    """A colour of Tk's as `#rrggbb`, if it is one."""
    if re.fullmatch(r"#[0-9a-fA-F]{6}", name):
        return name.lower()
    try:
        return str(traced(f"bgcolor({name!r})")["background"]) if name else None
    except ProgramError:
        return None


def font_parts(font: Any) -> tuple[str, int, str]:
    """The family, the size and the styles of a font in any of Tk's forms."""
    parts = [part.strip("{}") for part in re.findall(r"\{.*?\}|\S+", font)] if isinstance(font, str) else list(font)
    family, size, *styles = parts + ["Arial", 12][len(parts) :]
    return str(family), int(size) or 12, " ".join(each if isinstance(each, str) else " ".join(each) for each in styles)


@functools.cache
def text_width(text: str, font: tuple[str, int, str]) -> float:
    return float(traced(f"write({text!r}, True, font={font!r})")["turtles"][0]["at"][0])
