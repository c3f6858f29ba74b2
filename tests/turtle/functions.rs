//! Functions on numbers are called in a faster way, which must never show.

use crate::support::*;

#[track_caller]
fn assert_prints(dialect: &str, text: &str, printed: &str) {
    // A first call grows the stack, and is an ordinary one.
    let (definitions, call) = text.rsplit_once('\n').unwrap();
    let run = run(dialect, &format!("{definitions}\n{call}\n{call}"));
    assert_eq!(run.error.map(|error| error.to_string()), None);
    assert_eq!(run.output, format!("{printed}\n{printed}\n"));
}

#[test]
fn recursion_gives_the_same_sum_at_any_depth() {
    for n in [1, 63, 64, 65, 129, 1000] {
        let sum = (n * (n + 1) / 2).to_string();
        let logo = "to total :n\nif :n = 0 [output 0]\noutput (total :n - 1) + :n\nend";
        assert_prints("logo", &format!("{logo}\nprint total {n}"), &sum);
        let clike = "fun total(n) { if (n == 0) { return 0; } own = n; return total(n - 1) + own; }";
        assert_prints("clike", &format!("{clike}\nprint(total({n}));"), &sum);
    }
}

#[test]
fn inputs_hide_variables_and_give_them_back() {
    let text = "make \"a [kept] make \"b 7
        to inner :b\nmake \"a :a + 1\noutput :a * :b\nend
        to outer :a :b\noutput (inner 10) + :a + :b\nend
        show (list outer 2 300 :a :b)";
    assert_prints("ucblogo", text, "[333 [kept] 7]");
}

#[test]
fn a_function_may_meet_a_word_far_down() {
    let text = "make \"word \"0.50 make \"n \"outside
        to down :n\nmake \"n :n * 2\nif :n = 0 [output :word + 1]\noutput (down :n / 2 - 1) + :n\nend
        (print down 4 :n)";
    assert_prints("ucblogo", text, "21.5 outside");
    let text = "fun join(a, n) { if (n == 0) { return a; } k = n; b = join(a, n - 1); return b + a; }
        print(join(\"ab\", 2));";
    assert_prints("clike", text, "ababab");
}

#[test]
fn a_function_may_call_one_that_draws_or_reads_its_inputs() {
    let text = "to peek\nfd 1\noutput count list :n :n\nend
        to twice :n\noutput peek * :n\nend
        print twice 21";
    assert_prints("ucblogo", text, "42");
}

#[test]
fn a_local_starts_unset_in_every_call() {
    let text = "x = 5;\nfun f(n) { if (n > 0) { x = 1; } return x + 0; }\nprint(f(1) + f(0) * 10);";
    assert_prints("clike", text, "51");
}

#[test]
fn an_error_far_down_names_every_call_and_can_be_caught() {
    let text = "to share :n\noutput 6 / :n\nend\nto both :n\noutput 1 + share :n\nend\nprint both 2\n";
    let error = run("ucblogo", &format!("{text}print both 0")).error.unwrap().to_string();
    assert_has_all(&error, &["test:2:", "in `share`, called at test:5:", "in `both`, called at test:8:"]);
    let caught = run("ucblogo", &format!("{text}make \"n 9 catch \"error [print both 0] print :n"));
    assert_eq!(caught.output, "4\n9\n");
}

#[test]
fn the_limits_hold_inside_functions() {
    let down = "to down :n\nif :n = 1 [output 1]\noutput 1 + down :n - 1\nend\n";
    let desk = Desk::with(&[
        ("deep.lg", &format!("{down}print down 29 print down 29 print down 30")),
        ("spin.turtle", "fun f(n) { while (n > 0) { n++; } return n; }\nprint(f(0));\nprint(f(1));"),
    ]);
    desk.turtle("run deep.lg --max-depth 30").ok();
    desk.turtle("run deep.lg --max-depth 29").fails(1, "--max-depth");
    assert_has(
        &desk.turtle("run spin.turtle --max-steps 9999").fails(1, "--max-steps").stderr,
        "spin.turtle:1:",
    );
}
