"""Checks that this Python rejects each script in a file, at the line that is marked."""

import sys
from pathlib import Path

for script in Path(sys.argv[1]).read_text().split("\n\n")[1:]:
    try:
        compile(script, "script", "exec")
    except SyntaxError as error:
        if script.splitlines()[(error.lineno or 0) - 1].endswith("# here"):
            continue
    sys.exit(f"Python does not reject the marked line of:\n{script}")
