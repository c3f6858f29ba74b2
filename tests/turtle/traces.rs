//! A trace as a source.

use serde_json::json;

use crate::support::*;

#[test]
fn a_trace_draws_as_its_program_does() {
    let programs = [
        (
            "a.py",
            "from turtle import *\ncolor('red')\nbegin_fill()\ncircle(30, 200)\nend_fill()\ndot(9)\nwrite('a')\nprint(1)",
        ),
        ("a.lg", "setpc 2 fd 50 rt 60 fd 20 label \"b"),
        ("a.tg", "R 3\nF 0.2\nT 100\nE"),
        ("a.draw", "forward 40\narc 90 20"),
    ];
    for (name, text) in programs {
        let desk = Desk::with(&[(name, text)]);
        desk.write("a.json", desk.turtle(&format!("trace {name}")).ok());
        desk.turtle(&format!("diff {name} a.json")).ok();
        desk.turtle("render a.json -o a.png").ok();
        assert_has(&desk.feed("svg - --plot", &desk.read("a.json")).ok(), "<polyline");
        desk.turtle("convert a.json --to python -o b.py").ok();
        desk.turtle(&format!("diff {name} b.py")).ok();
    }
}

#[test]
fn a_trace_of_no_dialect_has_y_up_and_may_give_its_canvas() {
    let trace =
        json!({"canvas": [-100, -50, 100, 50], "marks": [{"kind": "line", "from": [0, 0], "to": [0, 40]}]});
    let desk = Desk::with(&[("a.json", &trace.to_string()), ("a.py", "import turtle\nturtle.goto(0, 40)")]);
    desk.turtle("diff a.json a.py --ignore color").ok();
    assert_has_all(&desk.turtle("svg a.json").ok(), &["width=\"200\"", "height=\"100\""]);
}

#[test]
fn what_is_wrong_with_a_trace_is_said() {
    let desk = Desk::with(&[
        ("broken.json", "{\"marks\": [\n  {\"kind\": \"line\"}]}"),
        ("other.json", "{}"),
        ("failed.json", r#"{"marks": [], "error": {"message": "no such word", "line": 3}}"#),
        ("image.json", r#"{"marks": [{"kind": "image"}]}"#),
    ]);
    desk.turtle("svg broken.json").fails(1, "broken.json:2:");
    desk.turtle("svg other.json").fails(1, "it has no `marks`");
    desk.turtle("svg failed.json").fails(1, "stopped on line 3: no such word");
    assert_has(&desk.turtle("svg image.json").stderr, "1 mark of a kind that cannot be drawn");
}
