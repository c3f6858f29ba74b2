//! KTurtle: telling it from `clike`, its rules for variables, and what is written for the real one.

use turtlekit::{Program, Source};

use crate::support::*;

#[test]
fn the_content_tells_it_from_clike() {
    for (text, expected) in [
        ("t = Turtle();\nt.forward(10);", "clike"),
        ("forward(10)", "clike"),
        ("# nothing yet", "clike"),
        ("forward 10", "kturtle"),
        ("reset", "kturtle"),
        ("kturtle-script-v1.0\n@(forward) 10", "kturtle"),
    ] {
        assert_eq!(
            Program::parse(Source::new("a.turtle", text)).unwrap().dialect().name(),
            expected,
            "{text}"
        );
    }
    let desk = Desk::with(&[
        ("a.turtle", "t = Turtle();\nt.forward(10;"),
        ("b.turtle", "repeat 4 {\n  turnleft\n}"),
    ]);
    desk.turtle("svg a.turtle").fails(1, "never closed");
    desk.turtle("svg b.turtle").fails(1, "`turnleft` takes 1 input");
}

#[test]
fn an_assignment_goes_to_the_top_level_even_past_an_input() {
    let run = run("kturtle", "$n = 1\nlearn set $n {\n  $n = 5\n  message $n\n}\nset 2\nmessage $n");
    assert_eq!(run.output, "2\n5\n");
    assert_has(run.notices[0].message(), "keeps its value");
}

#[test]
fn locals_are_kept_apart_from_the_top_levels_variables() {
    let text = "def f():\n    n = 5\n    return n\nn = 1\nprint(f() + n)";
    assert_has(&convert("python", "kturtle", text).text, "$own_n = 5");
}

#[test]
fn expressions_are_written_for_its_precedence() {
    let text = "a = 2\nb = 3\nprint(-a)\nprint(b * a ** 2)\nif a < b + 1:\n    print(a)";
    assert_has_all(&convert("python", "kturtle", text).text, &["-1 * $a", "$b * ($a ^ 2)", "$a < ($b + 1)"]);
}

#[test]
fn the_canvas_is_made_to_hold_the_picture() {
    let text = convert("ucblogo", "kturtle", "fd 500 rt 90 fd 300").text;
    assert_has_all(&text, &["canvassize 520, 540", "go 200, 520"]);
}

#[test]
fn a_dialog_without_an_answer_is_cancelled_until_the_script_insists() {
    assert_eq!(run("kturtle", "$x = ask \"Name?\"\nmessage \"(\" + $x + \")\"").output, "()\n");
    let error = run("kturtle", "while (ask \"Sure?\") != \"yes\" {\n}").error.unwrap();
    assert_has(error.message(), "the input has ended");
}
