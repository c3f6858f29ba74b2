import pickle
import re
import shutil
import subprocess
from pathlib import Path

import pytest
import turtlekit_rs as tk
from turtlekit_rs.testing import assert_draws_same

SQUARE = (
    "from turtle import *\ndef square(side):\n    for _ in range(4):\n        fd(side)\n        lt(90)\nsquare(50)\n"
)


def test_the_command_is_on_the_path():
    assert "turtle" in subprocess.run(["turtle", "--version"], capture_output=True, text=True, check=True).stdout


def test_a_picture_has_its_svg_and_its_output():
    picture = tk.run("import turtle\nturtle.write(input())\nprint('żółw')", input="Olá\n")
    assert "Olá</text>" in picture._repr_svg_()
    assert picture.output == "żółw\n"


def test_a_program_is_text_or_a_file():
    Path("-a b.py").write_text(SQUARE)
    assert (
        tk.run("-a b.py").svg
        == tk.run(Path("-a b.py")).svg
        == tk.run(SQUARE).svg
        != tk.run(SQUARE, call="square(9)").svg
    )


@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("a.gif", b"GIF89a"), ("a.pdf", b"%PDF")])
def test_a_picture_is_saved_as_its_name_says(name, start):
    tk.run("repeat 5 [fd 100 rt 144]").save(name, "--scale", "2")
    assert Path(name).read_bytes().startswith(start)


def test_an_error_has_its_place():
    Path("bad.py").write_text("import turtle\nturtle.forwrd(10)\n")
    with pytest.raises(tk.ProgramError, match="forwrd") as raised:
        tk.run("bad.py")
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.file, error.line) == ("bad.py", 2)
    assert error.column >= 1 and "forward" in error.help


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: tk.run(Path("absent.py")), "absent.py"),
        (lambda: tk.run("absent.py"), "absent.py"),
        (lambda: tk.convert(SQUARE, "cobol"), "cobol"),
        (lambda: tk.grade("absent.toml", "."), "absent.toml"),
    ],
)
def test_a_wrong_call_is_a_usage_error(call, words):
    with pytest.raises(tk.UsageError, match=words):
        call()


def test_a_conversion_warns_of_its_losses():
    assert "REPEAT 4 [FD 50 RT 90]" in tk.convert("R 4\nF 0.1\nT 90\nE\n", "logo")
    with pytest.warns(tk.ConversionWarning):
        tk.convert("import turtle\nturtle.pencolor('red')\nturtle.fd(50)", "tg")


def test_a_comparison_gives_feedback():
    assert tk.compare(SQUARE, "repeat 4 [fd 50 rt 90]", ignore=["color", "width"])
    larger = tk.compare(SQUARE, SQUARE, call=("square(50)", "square(60)"))
    assert not larger and "1.2 times too large" in larger.feedback[0].text and "<svg" in larger.overlay
    assert tk.compare(SQUARE, SQUARE + "oops()").feedback[0].line == 7
    with pytest.raises(tk.ProgramError) as raised:
        tk.compare(SQUARE + "oops()", SQUARE)
    assert (raised.value.file, raised.value.line) == ("model", 7)


def test_a_class_is_graded(repository):
    example = repository / "examples/square"
    ada, ben, *others = tk.grade(example / "exercise.toml", example / "class")
    assert (ada.name, ada.score, ada.max, ben.score, len(others)) == ("ada", 5, 5, 0, 4)
    assert "3 of the 4 sides" in str(ben.cases[0].feedback[0])


def test_the_assertion_fails_in_words_and_saves_the_overlay():
    assert_draws_same(SQUARE, SQUARE.replace("square(50)", ""), call="square(80)")
    assert not Path("overlays").exists()
    with pytest.raises(AssertionError, match="3 of the 4 sides") as raised:
        assert_draws_same(SQUARE, SQUARE.replace("range(4)", "range(3)"))
    [overlay] = Path("overlays").glob("*saves_the_overlay.svg")
    assert str(overlay) in str(raised.value) and "<svg" in overlay.read_text()


def test_the_examples_in_the_manual_run(repository):
    for folder in ("gallery", "examples"):
        shutil.copytree(repository / folder, folder)
    blocks = re.findall(r"```py\n(.*?)```", (repository / "docs/python.md").read_text(encoding="utf-8"), re.DOTALL)
    names = {}
    exec("\n".join(blocks), names)  # noqa: S102
    names["test_square"]()
    assert Path("star.png").exists()
