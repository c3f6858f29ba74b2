"""The `%%turtle` magic. A cell is run as a call, after the cells before it."""

from __future__ import annotations

import re
import shlex
import sys

from IPython.core.error import UsageError

from ._command import TurtleError
from ._programs import Picture, run

# The start of a definition, in the dialects that refuse a second one of the same name.
DEFINITION = re.compile(r"^([ \t]*(?:fun|func|learn|block|@defmacro)[ \t]+)(\w+)", re.MULTILINE)

MARK = re.compile(r"<(path|text|circle|polygon|image|use)\b")


class Magic:
    """The cells that have run, for each dialect."""

    def __init__(self) -> None:
        self.dialect: str | None = None
        self.cells: dict[str | None, list[str]] = {}

    def cell(self, line: str, cell: str) -> Picture | None:
        """%%turtle [DIALECT] [--reset] [FLAG ...]

        Draws the cell, which may use what earlier cells in its dialect define. The dialect stays until another is
        named. `--reset` forgets the earlier cells, and other flags are those of `turtle render`.
        """
        words = shlex.split(line)
        dialect = words.pop(0) if words and not words[0].startswith("-") else self.dialect
        earlier = [] if "--reset" in words else self.cells.get(dialect, [])
        earlier = [outdated(each, cell) for each in earlier if each != cell]
        options = [word for word in words if word != "--reset"]
        try:
            picture = run_cell(earlier, cell, dialect, options)
        except UsageError as error:
            if dialect or not earlier:
                raise
            # With no dialect named, this cell may be in another than those before it.
            try:
                picture, earlier = run_cell([], cell, None, options), []
            except UsageError:
                raise error from None
        self.dialect, self.cells[dialect] = dialect, [*earlier, cell]
        return picture if MARK.search(picture.svg) else None


def run_cell(earlier: list[str], cell: str, dialect: str | None, options: list[str]) -> Picture:
    """Runs it, and prints its text and its warnings."""
    program, call = ("\n\n".join(earlier), cell) if earlier else (cell, None)
    try:
        picture = run(program + "\n", dialect=dialect, call=call, options=options)
    except TurtleError as error:
        raise UsageError(in_cell(str(error), call)) from None
    print(picture.output, end="")
    for each in picture.diagnostics:
        if each.severity == "warning":
            print(in_cell(each.rendered, call), file=sys.stderr)
    return picture


def outdated(earlier: str, cell: str) -> str:
    """An earlier cell, with another name for each definition that `cell` replaces."""
    names = {name for _, name in DEFINITION.findall(cell)}

    def renamed(match: re.Match[str]) -> str:
        return f"{match[0]}Old{abs(hash(earlier))}" if match[2] in names else match[0]

    return DEFINITION.sub(renamed, earlier)


def in_cell(message: str, call: str | None) -> str:
    """A message with its places named as the notebook's user knows them."""
    program = "earlier cells" if call else "this cell"
    return message.replace(" --entry:", " this cell:").replace("<stdin>:", f"{program}:")
