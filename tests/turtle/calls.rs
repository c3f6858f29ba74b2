//! The flags for programs that call the command.

use serde_json::{Value, json};

use crate::support::*;

const SQUARE: &str =
    "from turtle import *\ndef square(n):\n    for _ in range(4):\n        fd(n)\n        lt(90)\nsquare(7)";

#[test]
fn a_call_sets_the_top_level_aside() {
    let desk = Desk::with(&[("a.py", SQUARE)]);
    let trace: Value = serde_json::from_str(&desk.turtle("trace a.py --call 'square(30)'").ok()).unwrap();
    let ends: Vec<&Value> = trace["marks"].as_array().unwrap().iter().map(|mark| &mark["to"]).collect();
    assert_eq!(json!(ends), json!([[30, 0], [30, 30], [0, 30], [0, 0]]));
}

#[test]
fn a_call_that_draws_nothing_starts_no_main_procedure() {
    let desk = Desk::with(&[("a.lg", "to main\nfd 10\nend")]);
    assert!(!desk.turtle("svg a.lg --call 'make \"a 1'").ok().contains("<path"));
}

#[test]
fn two_calls_are_compared_with_a_report_and_an_overlay() {
    let desk = Desk::with(&[("a.py", SQUARE), ("b.lg", "to box :n\nrepeat 4 [fd :n rt 90]\nend\nbox 3")]);
    desk.turtle("diff a.py b.lg --call 'square(50)' --call 'box 50' --ignore color").ok();
    let call = "diff a.py b.lg --call 'square(50)' --call 'box 100' --ignore color --json - -o both.svg";
    let report: Value = serde_json::from_str(&desk.turtle(call).fails(1, "1 different").stdout).unwrap();
    assert_has(
        report["students"][0]["cases"][0]["feedback"][0]["text"].as_str().unwrap(),
        "2 times too large",
    );
    assert_has(&desk.read("both.svg"), "<svg");
}

#[test]
fn diagnostics_can_be_lines_of_json() {
    let desk = Desk::with(&[("a.draw", "forward 1\nforwrd 2")]);
    let error: Value =
        serde_json::from_str(&desk.turtle("svg a.draw --diagnostics json").fails(1, "").stderr).unwrap();
    assert_eq!(json!([error["file"], error["line"], error["column"]]), json!(["a.draw", 2, 1]));
    assert_has(error["rendered"].as_str().unwrap(), "did you mean `forward`?");
}
