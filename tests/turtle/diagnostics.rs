//! What an error says, and where it points.

use turtlekit::{Program, RunOptions, Source};

use crate::support::*;

fn error(name: &str, text: &str) -> turtlekit::Diagnostic {
    Program::parse(Source::new(name, text))
        .map_or_else(Some, |program| program.run(&RunOptions::default(), "").error)
        .unwrap()
}

#[test]
fn a_report_has_the_place_the_line_and_a_fix() {
    let report = error("a.draw", "right 90\nforwrd 20\n").to_string();
    assert_has_all(&report, &["a.draw:2:1", "2 | forwrd 20\n  | ^^^^^^", "did you mean `forward`?"]);
    assert!(!report.contains('\u{1b}'));
}

#[test]
fn a_run_time_error_shows_the_calls_that_led_there() {
    let report = error("a.lg", "to outer\ninner\nend\nto inner\nfd :nothing\nend\nouter").to_string();
    assert_has(&report, "in `inner`, called at a.lg:2:1\n  = note: in `outer`, called at a.lg:7:1");
}

#[test]
fn an_error_in_a_macro_or_an_include_points_into_that_file() {
    let library = "@defmacro halve\ndiv:n:0:\n@endmacro\n";
    let desk = Desk::with(&[("a.trl", "@include lib/b.trl\nn:num:1:\n@run halve\n"), ("lib/b.trl", library)]);
    desk.turtle("run a.trl").fails(1, "b.trl:2:");
}

#[test]
fn accidents_of_saving_are_named() {
    for (name, text, cause) in [
        ("a.turtle", "print(“hi”);", "typographic quote"),
        ("a.logo", "RT −90", "typographic minus"),
        ("a.tg", "F 0,5", "decimal comma"),
        ("a.draw", "repeat 2\n\tforward 1\n    right 2", "tabs and spaces"),
        ("a.txt", "```logo\nFD 10\n```", "Markdown"),
        ("a.txt", "\0\u{1}\u{2}", "binary"),
        ("a.txt", "", "empty"),
        ("a.py", "print(“hi”)", "typographic quote"),
        (
            "a.lg",
            "\u{1b}[32mfd 10\u{1b}[0m ; a line that was copied out of a terminal, with its colours",
            "colour codes",
        ),
    ] {
        assert_has(&error(name, text).to_string(), cause);
    }
}

#[test]
fn the_underline_is_right_after_tabs_and_wide_characters() {
    let error = error("a.turtle", "x = \"世界\";\ty = ;");
    assert_eq!(error.location().unwrap().column, 15);
    assert_has(&error.to_string(), &format!("1 | x = \"世界\";    y = ;\n  | {}^", " ".repeat(19)));
}

#[test]
fn a_huge_line_is_shown_only_around_the_fault() {
    let error = error("a.lg", &format!("{0}fdd 1 {0}", "rt 1 ".repeat(20_000)));
    assert_eq!(error.location().unwrap().column, 100_001);
    assert!(error.to_string().len() < 600);
}

#[test]
fn a_variable_is_named_as_its_author_wrote_it() {
    assert_has(error("a.trl", "n:num:1:\nprint:str:n:\n").message(), "`str:n`");
    let desk = Desk::with(&[("a.tg", "OVERLAY 0.5 0.5 b.tg 0 255\n"), ("b.tg", "LOAD $p\n")]);
    desk.turtle("run a.tg").fails(1, "`$p` has no value");
}

#[test]
fn a_variable_that_computed_code_may_set_is_not_reported() {
    let unset = |text: &str| parse("ucblogo", text).check().len();
    assert_eq!(unset("print :x"), 1);
    assert_eq!(unset("make \"job [make \"x ?] foreach [1] :job print :x"), 0);
}

#[test]
fn the_start_of_a_name_suggests_that_name() {
    assert_has(&error("a.turtle", "t = Turtle(); t.pos.x = 1;").to_string(), "did you mean `position`?");
}

#[test]
fn check_finds_every_error_in_every_dialect() {
    for (name, text, lines) in [
        (
            "a.py",
            "import turtle\nt = turtle.Turtle()\nfor i in range(4)\n    t.foward(9)\nprint 'x'\nt.color('purpel')",
            &[3, 4, 5, 6][..],
        ),
        ("a.draw", "forwrd 1\nrepeat x\n\tforward 1\nright", &[1, 2, 4]),
        ("a.tg", "Q 1\nR x\nF\nE", &[1, 2, 3]),
        ("a.turtle", "x = ;\nwhile (x {\ny = 1 +* 2;\n}", &[1, 2, 3]),
        ("a.trl", "nonsense\nx:num:1:\nadd:x:", &[1, 3]),
        ("a.lg", "forwrd 1\nfd 2\nrihgt 3", &[1, 3]),
    ] {
        let outcome = Desk::with(&[(name, text)]).turtle(&format!("check {name} --format json"));
        let found: Vec<serde_json::Value> = serde_json::from_str(&outcome.stdout).unwrap();
        assert_eq!(
            found.iter().map(|each| each["line"].as_u64().unwrap()).collect::<Vec<_>>(),
            lines,
            "{name}: {found:?}"
        );
    }
}

#[test]
fn a_slip_in_python_without_an_extension_is_reported_as_python() {
    let calls = "t.fd(10)\nx = 1\n".repeat(20);
    let text = format!("import turtle\ndef f():\n    pass\n{calls}for i in range(4)\n    f()\n");
    assert_has_all(&error("program", &text).to_string(), &["program:44:", "end the line with `:`"]);
}

#[test]
fn python_errors_give_the_fix() {
    for (text, fix) in [
        ("import turtle\nturtle.Turtle().foward(10)", "did you mean `forward`?"),
        ("import turtle\nturtle.color('purpel')", "did you mean `purple`?"),
        ("import turtle\nturtle.pencolor(255, 0, 0)", "`colormode(255)`"),
        ("import turtle\nt = turtle.Turtle\nt.forward(10)", "with brackets"),
        ("if 1 = 1:\n    pass", "`==` compares"),
        ("while True\n    pass", "end the line with `:`"),
        ("print 'hello'", "`print('hello')`"),
        ("turtle.forward(10)", "`import turtle`"),
        ("import numpy\nnumpy.pi", "the module `numpy` is not supported"),
        ("async def f(): pass", "`async` is not supported"),
        ("try:\n    exec('x')\nexcept Exception:\n    pass", "`exec` is not supported"),
    ] {
        assert_has(&error("a.py", text).to_string(), fix);
    }
}
