//! The command line's contract: streams, exit statuses, files and folders.

use std::io::{Read, Write};
use std::process::{Command, Stdio};

use crate::support::*;

const SQUARE: &str = "R 4\nF 0.1\nT 90\nE\n";

#[test]
fn a_text_file_or_standard_input_needs_no_flag() {
    for (name, text) in [
        ("indent", "repeat 4\n\tforward 50\n\tright 90\n"),
        ("clike", "t = Turtle();\nt.forward(50);\n"),
        ("tg", SQUARE),
        ("logo", "DRAW REPEAT 4 [FD 50 RT 90]\n"),
        ("ucblogo", "setpensize 2 setbg 1 fd 50\n"),
        ("turtel", "x:num:1:\nprint:num:x:\n"),
    ] {
        let desk = Desk::with(&[("script.txt", text)]);
        assert_has(&desk.turtle("trace script.txt").ok(), &format!("\"dialect\": \"{name}\""));
        assert_eq!(desk.feed("svg -", text).ok(), desk.turtle(&format!("svg script.txt --from {name}")).ok());
    }
}

#[test]
fn a_guess_between_dialects_is_noted_unless_quiet() {
    let desk = Desk::with(&[("a.txt", "forward 100\n"), ("b.logo", "setpensize 3 fd 10\n")]);
    assert_has(&desk.turtle("svg a.txt").stderr, "--from ucblogo");
    assert_has(&desk.turtle("svg b.logo").stderr, "read as ucblogo");
    assert_eq!(desk.turtle("svg a.txt --quiet").stderr, "");
}

#[test]
fn printed_text_stays_out_of_the_picture() {
    let desk = Desk::with(&[("a.logo", "DRAW PRINT \"hello FD 10")]);
    let outcome = desk.turtle("svg a.logo");
    assert!(outcome.stdout.starts_with("<svg"));
    assert_eq!(outcome.stderr, "hello\n");
    assert_eq!(desk.turtle("run a.logo").ok(), "hello\n");
}

#[test]
fn a_wrong_call_or_a_missing_file_exits_with_2() {
    let desk = Desk::with(&[("a.tg", SQUARE)]);
    desk.turtle("svg missing.tg").fails(2, "missing.tg");
    desk.turtle("svg a.tg -o nowhere/a.svg").fails(2, "nowhere");
    desk.turtle("svg a.tg --size big").fails(2, "800x600");
    desk.turtle("convert a.tg --to basic").fails(2, "not a dialect");
    desk.turtle("svg a.tg -o a.tg").fails(2, "a.tg");
    assert_eq!(desk.read("a.tg"), SQUARE);
}

#[test]
fn an_error_leaves_the_old_output_unless_partial() {
    let desk = Desk::with(&[("a.logo", "FD 10\nFD 1 / 0"), ("a.svg", "old")]);
    desk.turtle("svg a.logo -o a.svg").fails(1, "a.logo:2:");
    assert_eq!(desk.read("a.svg"), "old");
    desk.turtle("svg a.logo -o a.svg --partial").fails(1, "division by zero");
    assert_has(&desk.read("a.svg"), "<path");
    assert_has(&desk.turtle("trace a.logo").fails(1, "division by zero").stdout, "\"kind\": \"line\"");
}

#[cfg(unix)]
#[test]
fn a_full_disk_leaves_the_old_output() {
    let desk = Desk::with(&[("a.lg", "repeat 5000 [fd repcount rt 91]"), ("a.svg", "old")]);
    let script = format!("trap '' XFSZ; ulimit -f 1; '{TURTLE}' svg a.lg -o a.svg");
    let output = Command::new("sh").args(["-c", &script]).current_dir(desk.path("")).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_eq!(desk.read("a.svg"), "old");
}

#[test]
fn the_seed_fixes_random_numbers() {
    let desk = Desk::with(&[("a.lg", "repeat 5 [print random 1000000]")]);
    assert_eq!(desk.turtle("run a.lg").ok(), desk.turtle("run a.lg").ok());
    assert_ne!(desk.turtle("run a.lg").ok(), desk.turtle("run a.lg --seed 2").ok());
}

#[test]
fn a_file_of_definitions_suggests_an_entry() {
    let desk = Desk::with(&[("a.lg", "to tree :size\nfd :size\nend\n")]);
    assert_has(&desk.turtle("svg a.lg").stderr, "--entry 'tree 100'");
    assert_has(&desk.turtle("svg a.lg --entry 'tree 70'").ok(), "L0 -70");
}

#[test]
fn check_takes_folders_and_runs_nothing() {
    let desk =
        Desk::with(&[("in/good.lg", "forever [print 1]"), ("in/deep/bad.draw", "forward 1\nforwrd 2")]);
    assert_eq!(desk.turtle("check in/good.lg").ok(), "");
    let json = desk.turtle("check in --format json").fails(1, "forwrd").stdout;
    let problems: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!((&problems[0]["line"], &problems[0]["column"]), (&2.into(), &1.into()));
    assert_eq!(problems.as_array().unwrap().len(), 1);
}

#[test]
fn one_bad_file_does_not_stop_a_folder() {
    let desk = Desk::with(&[("in/a.tg", SQUARE), ("in/bad.tg", "F"), ("in/deep/c.draw", "forward 5")]);
    desk.turtle("convert in --to logo -o out").fails(1, "1 failed");
    assert_has(&desk.read("out/a.logo"), "REPEAT 4");
    assert_has(&desk.read("out/deep/c.logo"), "FD 5");
    desk.turtle("svg in -o out").fails(1, "2 files written");
    assert_has(&desk.read("out/deep/c.svg"), "<path");
}

#[test]
fn a_folders_inputs_are_never_overwritten() {
    let desk = Desk::with(&[("in/a.tg", SQUARE), ("in/a.logo", "fd   1")]);
    desk.turtle("convert in --to logo -o in");
    assert_eq!(desk.read("in/a.logo"), "fd   1");
}

#[test]
fn diff_names_the_line_of_the_first_difference() {
    let logo = "REPEAT 4 [FD 50 RT 90]\n";
    let desk = Desk::with(&[("a.tg", SQUARE), ("same.logo", logo), ("more.logo", &format!("{logo}BK 20\n"))]);
    desk.turtle("diff a.tg same.logo").ok();
    desk.turtle("diff a.tg more.logo -o overlay.svg").fails(1, "more.logo:2:1");
    assert_has(&desk.read("overlay.svg"), "#0072b2");
}

#[cfg(unix)]
#[test]
fn the_shell_needs_a_flag() {
    let desk = Desk::with(&[("a.trl", "command:str:echo hi:\nsrun:command:\n")]);
    desk.turtle("run a.trl").fails(1, "--allow-shell");
    assert_eq!(desk.turtle("run a.trl --allow-shell").ok(), "hi\n");
}

fn spawn(desk: &Desk, file: &str) -> std::process::Child {
    let mut command = Command::new(TURTLE);
    command.arg("run").arg(desk.path(file));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn a_prompt_appears_before_input_is_awaited() {
    let desk = Desk::with(&[("a.trl", "s:str:Age? :\nprint:str:s:\nread:num:n:\nadd:n:1:\nprint:num:n:\n")]);
    let mut child = spawn(&desk, "a.trl");
    let mut prompt = [0; 5];
    child.stdout.as_mut().unwrap().read_exact(&mut prompt).unwrap();
    assert_eq!(&prompt, b"Age? ");
    child.stdin.take().unwrap().write_all(b"41\n").unwrap();
    assert_eq!(child.wait_with_output().unwrap().stdout, b"42");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let desk = Desk::with(&[("a.lg", "forever [print repcount]")]);
    let mut child = spawn(&desk, "a.lg");
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn every_command_has_an_example_in_its_help() {
    let desk = Desk::with(&[]);
    let completions = desk.turtle("completions bash").ok();
    for command in "svg render run trace convert check diff conform serve dialects completions".split(' ') {
        assert_has(&desk.turtle(&format!("{command} --help")).ok(), &format!("\n  turtle {command} "));
        assert_has(&completions, command);
    }
    assert_has(&desk.turtle("--version").ok(), env!("CARGO_PKG_VERSION"));
}
