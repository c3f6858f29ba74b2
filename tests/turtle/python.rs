//! Python's place among the dialects. Its meanings are in the fixtures, whose traces come from CPython.

use turtlekit::Route;

use crate::support::*;

#[test]
fn a_plain_script_translates_with_its_names_and_comments() {
    let text = "import turtle\n\n# One side\ndef edge(length, turn=90):\n    turtle.fd(length)\n    turtle.lt(turn)\n\nfor side in range(4):\n    edge(10 + side)\n";
    for target in ["logo", "ucblogo", "clike"] {
        let conversion = convert("python", target, text);
        assert_eq!(conversion.route, Route::Translate);
        assert_has_all(&conversion.text, &["One side", "edge", "length", "side"]);
    }
    assert_eq!(convert("python", "python", text).text, text);
}

#[test]
fn what_is_written_is_true_in_python() {
    assert_has(
        &convert("ucblogo", "python", "fd 100 ifelse xcor = 0 [rt 90] [lt 90] fd 50").text,
        "round(turtle.xcor(), 6) == 0",
    );
    assert!(
        convert("ucblogo", "python", "; Turtle coding: squares\nprint 1")
            .text
            .starts_with("# Turtle coding : squares")
    );
    for (from, text) in [
        ("ucblogo", "print power 2 70"),
        ("ucblogo", "print int 100 * sin 30"),
        ("clike", "print(0.00001); print(1 // 0.1);"),
        ("clike", "nº=5; no=6; print(nº);"),
        ("clike", "x = 1; print(x / 300000); print(x // 0.1); ﬁn = 1; fin = 2; print(ﬁn);"),
        ("turtel", "b:num:9007199254740993:\nprint:num:b:"),
    ] {
        let conversion = convert(from, "python", text);
        assert_eq!(conversion.route, turtlekit::Route::Translate, "{text}: {}", conversion.reason);
        assert_eq!(run("python", &conversion.text).output, run(from, text).output);
    }
}

#[test]
fn odd_spaces_are_kept_in_strings_and_forgiven_outside() {
    assert_eq!(
        run("python", "x\u{a0}=\u{a0}'a\u{a0}\u{200b}b'\nprint(len(x), x)").output,
        "4 a\u{a0}\u{200b}b\n"
    );
    assert_eq!(run("python", "print('''a\nb\u{a0}c''',\u{a0}'\u{a0}\\\\')").output, "a\nb\u{a0}c \u{a0}\\\n");
    assert_eq!(run("ucblogo", "make\u{a0}\"a\u{a0}\"b print :a").output, "b\n");
}

#[test]
fn a_file_of_settings_is_not_passed_over_in_silence() {
    let desk = Desk::with(&[("a.py", "import turtle\nturtle.fd(9)"), ("turtle.cfg", "mode = logo")]);
    assert_has(&desk.turtle("svg a.py").stderr, "`turtle.cfg` are not read");
}

#[test]
fn a_name_that_is_a_target_twice_keeps_the_last_value() {
    assert_eq!(run("python", "def f(a, b):\n p, p = a, b\n return p\nprint(f(1, 2))").output, "2\n");
}
