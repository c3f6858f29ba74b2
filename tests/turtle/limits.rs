//! Each limit at its edge and past it.

use crate::support::*;

#[track_caller]
fn assert_edge(desk: &Desk, command: &str, flag: &str, edge: u64) {
    desk.turtle(&format!("{command} {flag} {edge}")).ok();
    desk.turtle(&format!("{command} {flag} {}", edge - 1)).fails(1, flag);
}

#[test]
fn source_size_counts_includes() {
    let desk = Desk::with(&[("a.trl", "@include b.trl\n"), ("b.trl", "x:num:1:\n")]);
    for command in ["run b.trl", "check b.trl", "convert b.trl --to logo"] {
        assert_edge(&desk, command, "--max-source", 9);
    }
    assert_edge(&desk, "run a.trl", "--max-source", 15 + 9);
}

#[test]
fn nesting_ends_at_256() {
    let desk = Desk::with(&[]);
    for (name, start, open, middle, close) in [
        ("a.lg", "print ", "[", "", "]"),
        ("a.logo", "PRINT ", "(", "1", ")"),
        ("a.turtle", "x = ", "(", "1", ")"),
        ("a.tg", "", "R 1\n", "F 0.1\n", "E\n"),
    ] {
        let nested = |depth| format!("{start}{}{middle}{}", open.repeat(depth), close.repeat(depth));
        desk.write(name, nested(256));
        desk.turtle(&format!("convert {name} --to python")).ok();
        desk.write(name, nested(257));
        desk.turtle(&format!("run {name}")).fails(1, "nesting limit");
    }
}

#[test]
fn call_depth_does_not_count_tail_calls() {
    let desk = Desk::with(&[
        ("deep.lg", "to down :n\nif :n = 1 [output 1]\noutput 1 + down :n - 1\nend\nprint down 100"),
        ("tail.lg", "to down :n\nif :n = 0 [stop]\ndown :n - 1\nend\ndown 1000000"),
    ]);
    assert_edge(&desk, "run deep.lg", "--max-depth", 100);
    desk.turtle("run tail.lg --max-depth 2").ok();
}

#[test]
fn marks_are_limited_in_every_command_that_runs() {
    let desk = Desk::with(&[("a.lg", "for [i 1 10] [fd :i]")]);
    for command in [
        "run a.lg",
        "svg a.lg",
        "trace a.lg",
        "render a.lg -o a.png",
        "diff a.lg a.lg",
        "convert a.lg --to tg",
    ] {
        assert_edge(&desk, command, "--max-marks", 10);
    }
}

#[test]
fn steps_count_the_work_inside_primitives() {
    let desk = Desk::with(&[("loop.lg", "repeat 1000 []"), ("list.lg", "ignore iseq 1 1000")]);
    for file in ["loop.lg", "list.lg"] {
        desk.turtle(&format!("run {file} --max-steps 1000")).fails(1, "--max-steps");
        desk.turtle(&format!("run {file} --max-steps 100000")).ok();
    }
}

#[test]
fn memory_counts_values_and_printed_text() {
    let desk = Desk::with(&[
        ("word.lg", "make \"s \"a repeat 20 [make \"s word :s :s]"),
        ("print.lg", "repeat 100000 [print \"123456789]"),
    ]);
    for file in ["word.lg", "print.lg"] {
        desk.turtle(&format!("trace {file} --max-memory 900K")).fails(1, "--max-memory");
        desk.turtle(&format!("trace {file} --max-memory 3M")).ok();
    }
}

#[test]
fn raster_size_is_limited() {
    let desk = Desk::with(&[("a.tg", "F 0.1")]);
    assert_edge(&desk, "render a.tg -o a.png --width 500", "--max-pixels", 500 * 500);
    desk.turtle("render a.tg -o a.png --max-pixels 10000").fails(0, "scaled down to 100 × 100");
    desk.turtle("render a.tg -o a.png --scale 1000").fails(1, "--max-pixels");
}

#[test]
fn walking_a_list_takes_steps_in_proportion() {
    let text = "make \"l [] repeat 100000 [make \"l fput 1 :l]
        make \"sum 0 while [not emptyp :l] [make \"sum :sum + first :l make \"l butfirst :l] print :sum";
    assert_eq!(Desk::with(&[("a.lg", text)]).turtle("run a.lg --max-steps 10M").ok(), "100000\n");
}

#[test]
fn a_queue_stays_quick_when_its_second_item_is_looked_at() {
    // Josephus's circle, where every second leaves: of 2^14 + 5, place 2 * 5 + 1 is left.
    let text = "make \"q iseq 1 16389
        until [emptyp butfirst :q] [make \"next first butfirst :q queue \"q dequeue \"q ignore dequeue \"q] print :q";
    assert_eq!(Desk::with(&[("a.lg", text)]).turtle("run a.lg --max-steps 10M").ok(), "11\n");
}

#[test]
fn emptying_a_set_and_looking_at_its_start_take_steps_in_proportion() {
    let text = "
numbers, total = set(), 0
for n in range(30000):
    numbers.add(n)
    total += next(iter(numbers))
while numbers:
    total += numbers.pop()
print(total)";
    assert_eq!(Desk::with(&[("a.py", text)]).turtle("run a.py --max-steps 10M").ok(), "449985000\n");
}
