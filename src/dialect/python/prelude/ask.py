def ask(prompt: str = "") -> float | str:
    """Reads a line, as a number if it is one."""
    line = input(prompt)
    try:
        return line if "_" in line else float(line)
    except ValueError:
        return line
