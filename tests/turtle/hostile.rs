//! Programs that would run, grow or nest without end, or reach out of their folder.

use crate::support::*;

/// Lower than the defaults, so that the tests are quick.
const LIMITS: &str = "--max-steps 5M --max-memory 2M --max-source 2M";

#[track_caller]
fn assert_stopped(name: &str, text: &str, complaint: &str) {
    let outcome = Desk::with(&[(name, text)]).turtle(&format!("svg {name} {LIMITS}"));
    assert_has(&outcome.fails(1, complaint).stderr, &format!("--> {name}:"));
}

#[test]
fn endless_loops_end() {
    for (name, text) in [
        ("a.lg", "forever []"),
        ("a.py", "while True:\n try: 1 / 0\n except: pass"),
        ("a.py", "import itertools\nprint(sum(itertools.count()))"),
        ("a.py", "from itertools import *\nlist(islice(chain(repeat(1)), 10 ** 15, None))"),
        ("a.py", "import turtle\nturtle.penup()\nturtle.circle(9, 1e15)"),
        ("a.py", "print(-1 in (n for n in range(10 ** 18)))"),
        ("a.lg", "to f\nf\nend\nf"),
        ("a.lg", "forever [catch \"error [print 1 / 0]]"),
        ("a.turtle", "while (True) {}"),
        ("a.turtle", "x = 1; while (x > 0) { x = x + 1; }"),
        ("a.trl", "gototag:a:\ngoto:a:"),
        ("a.tg", "R 1000000000\nR 1000000000\nT 1\nE\nE"),
    ] {
        assert_stopped(name, text, "step limit");
    }
}

#[test]
fn endless_recursion_ends() {
    for (name, text) in [
        ("a.lg", "to f\noutput 1 + f\nend\nprint f"),
        ("a.lg", "make \"a [run :a fd 1] run :a"),
        ("a.turtle", "fun f() { return 1 + f(); }\nf();"),
        ("a.draw", "block a\n\tcall a\n\tright 1\ncall a"),
    ] {
        Desk::with(&[(name, text)]).turtle(&format!("run {name}")).fails(1, "call depth limit");
    }
}

#[test]
fn deep_text_is_refused() {
    let many = |text: &str| text.repeat(100_000);
    assert_stopped("a.lg", &many("["), "nesting limit");
    for deep in [
        many("("),
        many("-") + "1",
        many("lambda a=") + "1",
        many("1 if 1 else ") + "1",
        many("2 ** ") + "1",
        "x".to_owned() + &many(".y"),
    ] {
        assert_stopped("a.py", &deep, "nesting limit");
    }
    assert_stopped("a.py", "a = []\nfor _ in range(999): a = [a]\nprint(a)", "nesting limit");
    assert_stopped("a.lg", &many("("), "never closed");
    assert_stopped("a.lg", &format!("print 1{}", many(" + 1")), "nesting limit");
    assert_stopped("a.turtle", &many("("), "nesting limit");
    assert_stopped("a.turtle", &format!("x = {}1;", many("-")), "nesting limit");
    assert_stopped("a.turtle", &format!("x = 1{};", many(" + 1")), "nesting limit");
    assert_stopped("a.turtle", &"f(".repeat(40), "never closed");
}

#[test]
fn growth_without_end_is_stopped() {
    assert_stopped("a.turtle", "s = \"a\"; while (True) { s = s + s; }", "memory limit");
    assert_stopped("a.lg", "print iseq 1 1e12", "memory limit");
    assert_stopped("a.lg", "make \"l [] forever [make \"l fput 1 :l]", "memory limit");
    for growing in [
        "[0] * 10 ** 12",
        "'ab' * 10 ** 12",
        "9 ** 9 ** 9",
        "1 << 10 ** 12",
        "a = []\nwhile True: a = [a, [0] * 999]",
    ] {
        assert_stopped("a.py", growing, "memory limit");
    }
    assert_stopped("a.lg", "make \"a array 1e12", "memory limit");
    assert_stopped("a.lg", "make \"s [a] repeat 100 [make \"s list :s :s] print :s", "limit");
    assert_stopped("a.logo", "DRAW FD 1e15", "mark limit");
    assert_stopped("a.lg", "fd 1e308 fd 1e308", "finite");
}

#[test]
fn includes_overlays_and_macros_cannot_cycle_or_multiply() {
    assert_stopped("a.trl", "@include a.trl", "itself");
    assert_stopped("a.lg", "load \"a.lg", "itself");
    assert_stopped("a.tg", "OVERLAY 0.5 0.5 a.tg 0 255", "itself");
    assert_stopped("a.trl", "@defmacro m\n@run m\n@endmacro\n@run m", "itself");
    let doubling = |n: usize| format!("@defmacro m{n}\n@run m{0}\n@run m{0}\n@endmacro\n", n - 1);
    let macros: String = (1..60).map(doubling).collect();
    assert_stopped("a.trl", &format!("@defmacro m0\n@endmacro\n{macros}@run m59"), "source size limit");

    let desk = Desk::with(&[("60.tg", "F 0.1")]);
    for n in 0..60 {
        desk.write(&format!("{n}.tg"), format!("OVERLAY 0.9 0.9 {}.tg 0 255\n", n + 1).repeat(2));
    }
    desk.turtle(&format!("svg 0.tg {LIMITS}")).fails(1, "limit");
}

#[test]
fn a_path_cannot_leave_the_programs_folder() {
    let desk =
        Desk::with(&[("secret.trl", "x:num:7:\nprint:num:x:"), ("in/a.trl", "@include ../secret.trl")]);
    desk.turtle("run in/a.trl").fails(1, "--allow-read");
    assert_eq!(desk.turtle("run in/a.trl --allow-read .").ok(), "7");
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(desk.path("secret.trl"), desk.path("in/link.trl")).unwrap();
        desk.write("in/b.trl", "@include link.trl");
        desk.turtle("run in/b.trl").fails(1, "--allow-read");
    }
}

#[test]
fn a_deeply_nested_list_prints_compares_and_drops() {
    let text =
        "make \"a [] make \"b [] repeat 100000 [make \"a (list :a) make \"b (list :b)] print :a = :b show :a";
    let expected = format!("true\n{}{}\n", "[".repeat(100_001), "]".repeat(100_001));
    assert!(run("ucblogo", text).output == expected);
}

#[test]
fn no_recursion_in_the_runtime_overflows_the_native_stack() {
    for text in [
        "class A: pass\nA.__init__ = A\nA()",
        "class A(Exception): pass\nA.__init__ = A\nraise A",
        "class A: pass\nA.__call__ = A()\nA()()",
        "from turtle import Vec2D\na = Vec2D(1, 2)\nfor i in range(9999): a = Vec2D(a, 1)\nb = -a",
    ] {
        assert_stopped("a.py", text, "nesting limit");
    }
}

#[cfg(unix)]
#[test]
fn a_small_main_stack_is_enough() {
    let desk = Desk::with(&[("a.py", &format!("print(1{})", " + 1".repeat(549)))]);
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", "ulimit -s 1024; exec \"$0\" run \"$1\"", TURTLE]).arg(desk.path("a.py"));
    assert_eq!(shell.output().unwrap().stdout, b"550\n");
}

#[test]
fn a_text_is_refused_before_it_is_made_if_it_would_not_fit() {
    assert_stopped("a.py", "s = '\\0' * 900_000\nrepr(s)", "memory limit");
    assert_stopped("a.py", "s = 'ΐ' * 400_000\ns.upper()", "memory limit");
}

#[test]
fn cycles_are_collected() {
    let text = "class Node:
    def __init__(self): self.me, self.method, self.data = self, self.__init__, [0] * 20
for _ in range(20000):
    Node()
    row = [0] * 20
    row[0] = {'row': row}
print('done')";
    assert_eq!(Desk::with(&[("a.py", text)]).turtle("run a.py --max-memory 8M").ok(), "done\n");
}
