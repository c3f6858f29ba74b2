"""Draws, converts and grades turtle programs, by calling the `turtle` command.

A program is a path, or its text. A `str` that names a file, or looks like the name of one, is a path.
"""

from typing import Any

from ._command import Diagnostic, Program, ProgramError, TurtleError, UsageError, executable
from ._grades import Comparison, Grade, Item, Remark, compare, grade
from ._programs import ConversionWarning, Picture, convert, run

__all__ = [
    "Comparison",
    "ConversionWarning",
    "Diagnostic",
    "Grade",
    "Item",
    "Picture",
    "Program",
    "ProgramError",
    "Remark",
    "TurtleError",
    "UsageError",
    "compare",
    "convert",
    "executable",
    "grade",
    "run",
]


def load_ipython_extension(shell: Any) -> None:
    """Adds the `%%turtle` magic, for `%load_ext turtlekit_rs`."""
    from ._magic import Magic

    shell.register_magic_function(Magic().cell, "cell", "turtle")
