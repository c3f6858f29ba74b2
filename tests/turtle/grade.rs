//! `turtle grade`

use std::io::{Cursor, Write};

use serde_json::{Value, json};

use crate::support::*;

const SQUARE: &str =
    "def square(t, side):\n    for _ in range(4):\n        t.forward(side)\n        t.left(90)\n";
const EXERCISE: &str = "version = 1\nmodel = 'model.py'\n[[case]]\ncall = 'square(Turtle(), 50)'\n";
/// A flag on a pole, which no turn or mirror maps onto itself.
const FLAG: &str =
    "from turtle import *\ncolor('red')\nforward(100)\nleft(90)\nforward(40)\nleft(120)\nforward(30)\n";

fn zipped(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn students(desk: &Desk, path: &str) -> Vec<Value> {
    let outcome = desk.turtle(&format!("grade e.toml {path} --json -"));
    let report: Value = serde_json::from_str(&outcome.stdout).expect(&outcome.stderr);
    report["students"].as_array().unwrap().clone()
}

fn graded(exercise: &str, [model, answer]: [&str; 2], extension: &str) -> Value {
    let [model_name, name] = ["model", "class/a"].map(|stem| format!("{stem}.{extension}"));
    let desk = Desk::with(&[
        ("e.toml", &exercise.replace("model.py", &model_name)),
        (&model_name, model),
        (&name, answer),
    ]);
    students(&desk, "class").remove(0)
}

/// Each student's name and score, or else their problem.
fn roll(desk: &Desk, path: &str) -> Vec<String> {
    let row = |student: &Value| {
        let outcome = student["problem"]["text"].as_str().map_or(student["score"].to_string(), String::from);
        format!("{}: {outcome}", student["name"].as_str().unwrap())
    };
    students(desk, path).iter().map(row).collect()
}

#[test]
fn the_top_level_is_set_aside_whatever_it_does() {
    for demonstration in [
        "t = turtle.Turtle(); t.color('red'); turtle.bgcolor('gold'); square(t, 9); print(t); turtle.done()",
        "square(turtle.Turtle(), int(input('Side? ')))",
        "while True: turtle.forward(1)",
        "def spin(): turtle.left(1); turtle.ontimer(spin, 9)\nspin(); turtle.mainloop()",
        "import sys; sys.exit()",
        "1 / 0",
    ] {
        for answer in [
            format!("import turtle\n{SQUARE}{demonstration}"),
            format!("import turtle\n{demonstration}\n{SQUARE}"),
        ] {
            assert_eq!(graded(EXERCISE, [SQUARE, &answer], "py")["score"], 1.0, "{answer}");
        }
    }
    let with_constant = format!("TURN = 90\n{}", SQUARE.replace("90", "TURN"));
    assert_eq!(graded(EXERCISE, [SQUARE, &with_constant], "py")["score"], 1.0);
}

#[test]
fn calls_and_rules_work_in_the_other_dialects() {
    for (extension, call, model, unrolled) in [
        (
            "lg",
            "zig 20",
            "to zig :n\nrepeat 2 [fd :n rt 90]\nend",
            "to ZIG :a\nfd :a rt 90 fd :a\nend\nrt 9 zig 3",
        ),
        (
            "logo",
            "ZIG 20",
            "TO ZIG :N\nREPEAT 2 [FD :N RT 90]\nEND",
            "TO ZIG :A\nFD :A RT 90 FD :A\nEND\nZIG 3",
        ),
        (
            "turtle",
            "zig(Turtle());",
            "fun zig(t) { for (i = 0; i < 2; i++) { t.forward(20); t.rotate(90); } }",
            "fun zig(t) { t.forward(20); t.rotate(90); t.forward(20); }\nzig(Turtle());",
        ),
    ] {
        let exercise =
            format!("version = 1\nmodel = 'model.py'\n[[case]]\ncall = '{call}'\n[[rule]]\nuses = 'loop'");
        let grade = graded(&exercise, [model, unrolled], extension);
        assert_eq!(
            (&grade["cases"][0]["passed"], &grade["rules"][0]["passed"]),
            (&json!(true), &json!(false)),
            "{grade}"
        );
    }
}

#[test]
fn a_wrong_function_is_named_as_such() {
    for (answer, words) in [
        (SQUARE.replace("square", "sqare"), "there is no function `square`; is it `sqare`?"),
        (
            SQUARE.replace("t, side", "t"),
            "`square` has 1 parameter (`t`), and should have 2 parameters (`t, side`)",
        ),
    ] {
        assert_eq!(graded(EXERCISE, [SQUARE, &answer], "py")["cases"][0]["feedback"][0]["text"], words);
    }
    // The `turtle` module has one of this name, which must not stand in for the pupil's.
    let circle = EXERCISE.replace("square", "circle");
    let grade = graded(&circle, [&SQUARE.replace("square", "circle"), "from turtle import *"], "py");
    assert_has(&grade.to_string(), "there is no function `circle`");
}

#[test]
fn rules_count_what_ran() {
    let countdown =
        "def square(t, side, n=4):\n    if n:\n        t.fd(side); t.lt(90); square(t, side, n - 1)\n";
    let keeps = |rule: &str, model, answer: &str| {
        graded(&format!("{EXERCISE}[[rule]]\n{rule}"), [model, answer], "py")["rules"][0]["passed"] == true
    };
    assert!(keeps("uses = 'recursion'", countdown, countdown));
    assert!(!keeps(
        "uses = 'recursion'",
        countdown,
        &format!("{SQUARE}def f(n): return n and f(n - 1)\nf(3)")
    ));
    assert!(!keeps("uses = 'loop'", SQUARE, &format!("{countdown}for i in range(9): pass  # a loop")));
    assert!(keeps("uses = 'for'", SQUARE, SQUARE));
    assert!(keeps("avoids = 'goto'", SQUARE, &format!("{SQUARE}    if False: t.goto(0, 0)  # goto")));
    assert!(!keeps("avoids = 'goto'", SQUARE, &format!("{SQUARE}    jump = t.setpos; t.pu(); jump(0, 0)")));
    assert!(!keeps("avoids = 'goto'", SQUARE, "def square(t, side): pass"));

    let spiral = "to s :n\nif :n < 1 [stop]\nfd :n rt 90 s :n - 9\nend\ns 40";
    let exercise = "version = 1\nmodel = 'model.py'\n[[rule]]\nuses = 'recursion'\n[[rule]]\nuses = 'forward'\n[[rule]]\navoids = 'setxy'";
    assert_eq!(graded(exercise, [spiral, spiral], "lg")["score"], 4.0);
}

#[test]
fn feedback_is_in_words() {
    let square = |sides| format!("from turtle import *\nfor _ in range({sides}): fd(50); lt(90)\n");
    let filled = square(4).replace("*\n", "*\nbegin_fill()\n") + "end_fill()";
    for (model, answer, line, words) in [
        (FLAG, FLAG.replace("forward(", "forward(1.2 * "), None, "the right shape, 1.2 times too large"),
        (FLAG, FLAG.replace("*\n", "*\nleft(90)\n"), None, "the right shape, turned by 90° to the left"),
        (FLAG, FLAG.replace("*\n", "*\nteleport(10, 20)\n"), None, "the right shape, moved by (10, 20)"),
        (FLAG, FLAG.replace("left", "right"), None, "a mirror image"),
        (FLAG, FLAG.replace("red", "blue"), Some(3), "blue, and should be red"),
        (FLAG, FLAG.replace("*\n", "*\npensize(3)\n"), Some(4), "the pen is 3 wide, and should be 1"),
        (
            FLAG,
            FLAG.replace("*\n", "*\nbgcolor('gold')\n"),
            None,
            "the background is gold, and should be white",
        ),
        (
            FLAG,
            FLAG.replace("(30)", "(50)"),
            Some(7),
            "a line from (100, 40) to (56.7, 15) goes too far, or the wrong way",
        ),
        (FLAG, FLAG.to_owned() + "write('hi')", Some(8), "writes \"hi\", and should not"),
        (FLAG, FLAG.replace("(40)", "(4 / 0)"), Some(5), "ZeroDivisionError: division by zero"),
        (&square(4), square(3), None, "3 of the 4 sides: a line from (0, 50) to (0, 0) is missing"),
        (&filled, square(4), None, "is not filled in"),
        (
            "print(input('Who? '))",
            "print(input(), 1)".into(),
            Some(1),
            "prints \"Al 1\", and should print \"Al\"",
        ),
    ] {
        let grade = graded("version = 1\nmodel = 'model.py'\n[[case]]\ninput = 'Al'", [model, &answer], "py");
        assert_eq!(grade["cases"][0]["feedback"], json!([{"line": line, "text": words}]));
    }
}

#[test]
fn a_near_miss_passes_at_the_tolerance_that_it_is_told() {
    let (exercise, near) = ("version = 1\nmodel = 'model.py'\n", FLAG.replace("(100)", "(103)"));
    let case = &graded(exercise, [FLAG, &near], "py")["cases"][0];
    let tolerance = case["passing_tolerance"].as_f64().unwrap();
    assert!(
        (3.0..=3.1).contains(&tolerance) && (60..100).contains(&case["similarity"].as_i64().unwrap()),
        "{case}"
    );
    assert_eq!(graded(&format!("{exercise}tolerance = {tolerance}"), [FLAG, &near], "py")["score"], 1.0);
}

#[test]
fn a_right_drawing_may_wait_afterwards() {
    for ending in [
        "input('Press Enter')",
        "done()",
        "while True: pass",
        "while True: update()",
        "print('Bye'); exitonclick()",
    ] {
        assert_eq!(
            graded("version = 1\nmodel = 'model.py'", [FLAG, &format!("{FLAG}{ending}")], "py")["score"],
            1.0,
            "{ending}"
        );
    }
}

#[test]
fn with_events_the_turtles_count() {
    let game =
        "from turtle import *\nshape('square'); penup()\nonkey(lambda: forward(30), 'Up')\nlisten(); done()";
    let exercise = "version = 1\nmodel = 'model.py'\n[[case]]\nevents = '1 key Up'";
    assert_eq!(
        [game, &game.replace("30", "60")]
            .map(|answer| graded(exercise, [game, answer], "py")["score"].clone()),
        [1.0, 0.0]
    );
}

#[test]
fn each_student_has_one_row_in_a_folder_or_a_zip() {
    let notebook =
        json!({"cells": [{"cell_type": "code", "source": ["%matplotlib inline\n", SQUARE]}]}).to_string();
    let (right, importer) = (SQUARE.as_bytes(), b"from helper import square".as_slice());
    let inner =
        zipped(&[("work/main.py", importer), ("work/helper.py", right), ("__MACOSX/._main.py", b"\0")]);
    let nested = (0..3).fold(inner.clone(), |zip, _| zipped(&[("in.zip", &zip)]));
    let entries: [(&str, &[u8]); 14] = [
        ("Ann Lee_101_assignsubmission_file_/a.py", right),
        ("Ann Lee_102_assignsubmission_file_/a.pyw", right),
        ("bo_LATE_7_9001_main.py", importer),
        ("bo_LATE_7_9002_helper-1.py", right),
        ("cy/venv/lib/site.py", right),
        ("dee.ipynb", notebook.as_bytes()),
        ("ed.py", b"print("),
        ("ed.py (1)", right),
        ("flo", right),
        ("gus.zip", &inner),
        ("hal.zip", &zipped(&[("../a.py", right)])),
        ("ivy.zip", &nested),
        ("jo.zip", &zipped(&[("a.py", &vec![b'#'; 11 << 20])])),
        ("tom.docx", b"PK\x03\x04\0\0"),
    ];
    let desk = Desk::with(&[("e.toml", EXERCISE), ("model.py", SQUARE)]);
    for (name, bytes) in entries {
        desk.write(&format!("class/{name}"), bytes);
    }
    desk.write("class.zip", zipped(&entries));
    for path in ["class", "class.zip"] {
        let expected = [
            "Ann Lee (101): 1.0",
            "Ann Lee (102): 1.0",
            "bo: 1.0",
            "cy: nothing handed in",
            "dee: 1.0",
            "ed: 1.0",
            "flo: 1.0",
            "gus: 1.0",
            "hal: refused: `../a.py` names a path outside its zip",
            "ivy: refused: `in.zip` is too deep among zips",
            "jo: refused: with `a.py` it is too large",
            "tom: cannot read `tom.docx`",
        ];
        assert_eq!(roll(&desk, path), expected, "{path}");
    }
}

#[test]
fn an_answer_reaches_no_other_and_not_the_model() {
    let desk = Desk::with(&[
        ("e.toml", &EXERCISE.replace("model.py'", "class/model.py'\nprovide = ['tools.py']")),
        ("tools.py", "def turn(t): t.left(90)"),
        ("class/model.py", SQUARE),
        ("class/ann.py", &format!("from tools import turn\n{}", SQUARE.replace("t.left(90)", "turn(t)"))),
        ("class/bob.py", "from ann import square"),
        ("class/cy.py", "from model import square"),
        ("class/di/a.py", "def square(t, side): raise Exception(open('../ann.py').read())"),
    ]);
    let outcome = desk.turtle("grade e.toml class").fails(1, "4 students, 1 with full marks").stdout;
    assert_has_all(
        &outcome,
        &["no `ann.py` beside", "no `model.py` beside", "model.py`: it is the teacher's"],
    );
    assert!(!outcome.contains("forward"), "{outcome}");
    desk.turtle("grade e.toml class/ann.py").ok();
    desk.turtle("grade e.toml class/cy.py").fails(1, "no `model.py` beside");
}

#[test]
fn a_wrong_exercise_is_an_error_with_its_place() {
    for (exercise, complaint, place) in [
        (EXERCISE.replace("call", "cal"), "unknown field `cal`", "e.toml:4:1"),
        (EXERCISE.replace("= 1", "= 2"), "reads version 1", "e.toml:1:11"),
        (EXERCISE.replace("model.py", "none.py"), "cannot read `none.py`", "e.toml:2:9"),
        (EXERCISE.replace("50", "1 / 0"), "the model fails this case", "e.toml:4:8"),
        (format!("{EXERCISE}ignore = ['colour']"), "did you mean `color`?", "e.toml:5:11"),
        (format!("{EXERCISE}[[rule]]\navoids = 'gotto'"), "did you mean `goto`?", "e.toml:6:10"),
        (format!("{EXERCISE}[[rule]]\nuses = 'recursion'"), "the model breaks this rule", "e.toml:6:8"),
    ] {
        let desk = Desk::with(&[("e.toml", &exercise), ("model.py", SQUARE), ("class/a.py", SQUARE)]);
        let outcome = desk.turtle("grade e.toml class").fails(2, complaint);
        assert!(outcome.stderr.contains(place) && outcome.stdout.is_empty(), "{}", outcome.stderr);
    }
}

#[test]
fn reports_suit_their_readers() {
    let desk = Desk::with(&[
        ("e.toml", EXERCISE),
        ("model.py", &format!("# the secret\n{SQUARE}")),
        ("class/Zoë.py", SQUARE),
        ("class/李明.py", &format!("# <script>\n{}", SQUARE.replace("(4)", "(3)"))),
        ("class/=1+1.py", ""),
    ]);
    desk.turtle("grade e.toml class --csv a.csv --html a.html --junit a.xml --feedback pages")
        .fails(1, "3 students");
    assert!(
        desk.read("a.csv")
            .starts_with("\u{feff}name,score,max,\"square(Turtle(), 50)\",file,feedback\r\n\"'=1+1\",0,1,0,")
    );
    assert_has_all(
        &desk.read("a.xml"),
        &["tests=\"3\" skipped=\"0\" failures=\"2\"", "<testsuite name=\"Zoë\""],
    );
    assert_has_all(&desk.read("a.html"), &["<table>", "Ignored: nothing", "# &lt;script&gt;", "Overlay"]);
    let own = desk.read("pages/李明.html");
    assert!(own.contains("3 of the 4 sides") && !own.contains("Zoë") && !own.contains("secret"));

    let results: Value =
        serde_json::from_str(&desk.turtle("grade e.toml class/Zoë.py --gradescope -").ok()).unwrap();
    assert_eq!((&results["score"], &results["tests"][0]["max_score"]), (&json!(1.0), &json!(1.0)));
    desk.turtle("grade e.toml class --csv class/Zoë.py").fails(2, "would overwrite");

    desk.write("e.toml", "version = 1");
    desk.write("class/Zoë.py", FLAG);
    desk.turtle("grade e.toml class --html a.html");
    assert_has(&desk.read("a.html"), "<div class=\"gallery\">");
}

#[test]
fn the_example_keeps_version_1_of_the_exercise_and_of_the_report() {
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/square");
    let outcome =
        Desk::with(&[]).turtle(&format!("grade '{example}/exercise.toml' '{example}/class' --json -"));
    snapshot("grade", "square", &outcome.stdout);
}
