//! The Python scripts in `tests/programs/python`, each beside what CPython 3.11 prints. `cargo xtask peers` checks that
//! it still does.

use std::fs;

use turtlekit::{Program, Source};

use crate::support::*;

#[test]
fn each_prints_what_cpython_does() {
    let scripts = files_under("tests/programs/python", "py");
    assert!(scripts.len() > 50);
    let mut failures = Vec::new();
    for path in scripts {
        let run = run_both_ways(&parse("python", &fs::read_to_string(&path).unwrap()), "");
        if run.error.is_some() || run.output != fs::read_to_string(path.with_extension("txt")).unwrap() {
            failures.push(format!("{}:\n{}{:?}", path.display(), run.output, run.error));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn what_cannot_be_done_as_in_cpython_is_refused_by_name_past_any_except() {
    for (statement, name) in
        [("a.__class__ = A", "`__class__`"), ("A.x = property(lambda self: 42)", "property")]
    {
        let text = format!("class A: pass\na = A()\na.x = 5\ntry: {statement}\nexcept BaseException: pass");
        assert_has_all(run("python", &text).error.unwrap().message(), &[name, "is not supported"]);
    }
}

#[test]
fn a_coding_line_says_how_the_file_is_read() {
    let desk = Desk::with(&[]);
    for (coding, bytes, text) in [
        ("gbk", &b"\xc4\xa3\xca\xbd"[..], "模式"),
        ("big5", b"\xb3\x5c\xa5\x5c", "許功"),
        ("iso-8859-2", b"\xbf\xf3\xb3w", "żółw"),
    ] {
        desk.write("a.py", [format!("# coding: {coding}\nprint('").as_bytes(), bytes, b"')"].concat());
        assert_eq!(desk.turtle("run a.py").ok(), format!("{text}\n"));
    }
}

#[test]
fn text_that_was_pasted_from_elsewhere_is_explained() {
    Desk::with(&[("a.py", ">>> import turtle")]).turtle("run a.py").fails(1, "the prompt of Python's shell");
    Desk::with(&[("a.py", "print（1）")]).turtle("run a.py").fails(1, "full-width");
}

#[test]
fn what_cpython_rejects_is_rejected_at_the_same_line() {
    for script in fs::read_to_string("tests/programs/rejected.txt").unwrap().split("\n\n").skip(1) {
        let line = 1 + script.lines().position(|line| line.ends_with("# here")).unwrap();
        let source = Source::new("a.py", script).dialect(dialect("python"));
        assert_has(&Program::parse(source).expect_err(script).to_string(), &format!("a.py:{line}:"));
    }
}
