import pytest
import turtlekit_rs as tk
from jupyter_client.manager import start_new_kernel


@pytest.fixture(scope="module")
def cell():
    """Runs a cell in a real kernel, and gives its picture and its text."""
    manager, client = start_new_kernel()

    def run(code):
        messages = []
        reply = client.execute_interactive(code, output_hook=messages.append, timeout=60)
        contents = [message["content"] for message in messages]
        pictures = [each["data"]["image/svg+xml"] for each in contents if "image/svg+xml" in each.get("data", {})]
        text = "".join(each.get("text", "") for each in contents)
        return pictures[0] if pictures else None, text, reply["content"]["status"]

    run("%load_ext turtlekit_rs")
    yield run
    client.stop_channels()
    manager.shutdown_kernel(now=True)


def ink(svg):
    return [line for line in svg.splitlines() if line.startswith("<path")]


def test_a_picture_shows_itself(cell):
    assert cell("import turtlekit_rs\nturtlekit_rs.run('fd 10')")[0] == tk.run("fd 10").svg


def test_the_dialect_is_detected_until_one_is_named(cell):
    assert "this cell:1:7" in cell("%%turtle\nfd 10 forwrd 5")[1]
    assert cell("%%turtle\nto square :n\nrepeat 4 [fd :n rt 90]\nend")[0] is None
    assert cell("%%turtle\nsquare 20")[0]
    assert cell("%%turtle\nimport turtle\nturtle.circle(9)")[0]


LOGO = "to side\nfd {}\nend\n", "side\n"
DEFINITIONS = {
    "python": ("from turtle import *\ndef side():\n    fd({})\n", "side()\n"),
    "ucblogo": LOGO,
    "fmslogo": LOGO,
    "jslogo": LOGO,
    "logo": LOGO,
    "xlogo": LOGO,
    "kturtle": ("learn side {{\nforward {}\n}}\n", "side\n"),
    "indent": ("block side\n    forward {}\n", "call side\n"),
    "clike": ("fun side(t) {{\nt.forward({});\n}}\n", "t = Turtle();\nside(t);\n"),
}


@pytest.mark.parametrize("dialect", DEFINITIONS)
def test_definitions_carry_and_can_be_changed(cell, dialect):
    definition, call = DEFINITIONS[dialect]
    for length in (30, 70, 30):
        assert cell(f"%%turtle {dialect}\n{definition.format(length)}")[2] == "ok"
        picture, text, _ = cell(f"%%turtle\n{call}")
        assert picture, text
        assert ink(picture) == ink(tk.run(f"{definition.format(length)}\n{call}", dialect=dialect).svg) != []


def test_a_cell_draws_and_prints_only_its_own(cell):
    assert cell("%%turtle python --reset\nfrom turtle import *\nsize = 40\ncircle(9)\nprint('first')")[1] == "first\n"
    picture, text, _ = cell("%%turtle\nfd(size)\nprint('second')")
    assert (ink(picture), text) == (ink(tk.run("import turtle\nturtle.fd(40)").svg), "second\n")
    assert cell("%%turtle\nsize = 50")[0] is None


def test_variables_carry_in_dialects_without_procedures(cell):
    cell("%%turtle turtel\nn:num:42:")
    assert cell("%%turtle\nprint:num:n:")[1] == "42"
    cell("%%turtle tg\nF 0.2\nSTORE $top")
    assert ink(cell("%%turtle\nLINE $top")[0]) == ink(tk.run("F 0.2", dialect="tg").svg)


def test_an_error_is_placed_in_its_cell_and_forgotten(cell):
    cell('%%turtle ucblogo --reset\nmake "n 1')
    _, text, status = cell('%%turtle\nmake "n 2\nforwrd 10')
    assert status == "error" and "this cell:2:1" in text
    assert cell("%%turtle\nprint :n")[1] == "1\n"
