//! A file as people save it gives the same result as a clean one.

use turtlekit::{Program, RunOptions, Source};

use crate::support::*;

const PROGRAMS: [(&str, &str); 6] = [
    ("draw", "block side\n  forward 50\n  right 90\nrepeat 4\n  call side\n"),
    ("turtle", "t = Turtle();\nif (True) {\n  t.forward(50);\n}\nprint(\"ok\");\n"),
    ("tg", "R 4\n  F 0.1\n  T 90\nE\n"),
    ("logo", "TO side\n  FD 50 RT 90\nEND\nREPEAT 4 [side]\n"),
    ("lg", "to side\n  fd 50 rt 90\nend\nrepeat 4 [side]\n"),
    ("trl", "x:num:3:\n  add:x:4:\nprint:num:x:\n"),
];

fn result(name: &str, bytes: Vec<u8>) -> serde_json::Value {
    let program = Program::parse(Source::new(name, bytes)).unwrap_or_else(|error| panic!("{error}"));
    trace(&program.run(&RunOptions::default(), ""))
}

fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let marked = format!("\u{feff}{text}");
    vec![
        ("byte-order mark", marked.clone().into()),
        ("UTF-16 LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(text, u16::to_le_bytes)),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no last line end", text.trim_end().into()),
        ("trailing spaces", text.replace('\n', "  \n").into()),
        ("tabs", text.replace("  ", "\t").replace(' ', "\t").into()),
        ("non-breaking spaces", text.replace(' ', "\u{a0}").into()),
        ("#! line", format!("#!/usr/bin/env turtle\n{text}").into()),
        ("indented", text.lines().map(|line| format!("    {line}\n")).collect::<String>().into()),
        ("Ctrl-Z", format!("{text}\u{1a}").into()),
    ]
}

#[test]
fn every_variant_of_every_dialect_reads_like_the_clean_file() {
    for (extension, text) in PROGRAMS {
        let name = format!("a.{extension}");
        let clean = result(&name, text.into());
        assert!(clean["error"].is_null());
        assert_eq!(result(&name.to_uppercase(), text.into()), clean);
        for (variant, bytes) in variants(text) {
            assert_eq!(result(&name, bytes), clean, "{variant} in {name}");
        }
    }
}

#[test]
fn windows_code_pages_are_read_with_a_note() {
    for (bytes, word, code_page) in [
        (&b"print [\xbf\xf3\xb3w idzie prosto i skr\xeaca]"[..], "żółw", "windows-1250"),
        (b"print [la tortue \xe9tait d\xe9j\xe0 l\xe0]", "déjà", "windows-1252"),
    ] {
        let run = Program::parse(Source::new("a.lg", bytes)).unwrap().run(&RunOptions::default(), "");
        assert_has(&run.output, word);
        assert_has(run.notices[0].message(), code_page);
    }
}

#[test]
fn names_that_differ_only_in_case_get_their_own_pictures() {
    let desk = Desk::with(&[("class/Ann.py", "import turtle\nturtle.fd(9)"), ("class/ann.tg", "F 0.1")]);
    desk.turtle("svg class -o out").ok();
    let names = files_under(&desk.path("out").to_string_lossy(), "svg");
    let names: std::collections::HashSet<_> =
        names.iter().map(|path| path.to_string_lossy().to_lowercase()).collect();
    assert_eq!(names.len(), 2);
}
