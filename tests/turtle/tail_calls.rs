//! Logo procedures that go on to themselves. What the programs print is what Berkeley Logo prints.

use crate::support::*;

#[test]
fn a_tail_call_gets_all_its_inputs_before_any_is_assigned() {
    assert_prints_open_or_closed(
        r#"to peek
        output :b
        end
        to turn :n :a :b :c [:extra :n]
        if :n = 0 [output (list :a :b :c :extra)]
        if :n = 2 [output (turn :n - 1 :a lput :n :b peek "given)]
        output turn :n - 1 :b :a lput :n :c
        end
        make "kept [k]
        show turn 4 [a] [b] :kept
        show :kept"#,
        "[[b 2] [a] [b 1] 0]\n[k]\n",
    );
}

#[test]
fn items_wait_for_the_result_of_a_recursion() {
    assert_prints_open_or_closed(
        r#"to evens :items :end
        if emptyp :items [output :end]
        if 1 = remainder first :items 2 [output evens butfirst :items :end]
        output fput first :items evens butfirst :items :end
        end
        make "tail [z]
        show evens [1 2 3 4 6] :tail
        show evens [2 4] "x
        show :tail
        show count evens iseq 1 5000 []"#,
        "[2 4 6 z]\n24x\n[z]\n2500\n",
    );
    assert_prints_open_or_closed(
        r#"to down :n
        if :n = 0 [repeat 1 [catch "never [output [0]]]]
        if :n = 100 [output again :n - 1]
        output fput :n down :n - 1
        end
        to again :n
        output down :n
        end
        show apply "sum down 200"#,
        "20000\n",
    );
    assert_prints_open_or_closed(
        r#"to down :n :leave
        if :n = 0 [run :leave]
        output fput :n down :n - 1 :leave
        end
        repeat 2 [show down 3 [output [end]]]"#,
        "[3 2 1 end]\n[3 2 1 end]\n",
    );
}

#[test]
fn items_that_wait_count_as_calls_in_progress() {
    let text = "to ones :n\nif :n = 0 [output []]\noutput fput 1 ones :n - 1\nend\nprint count ones 500";
    let desk = Desk::with(&[("a.lg", text)]);
    assert_eq!(desk.turtle("run a.lg --max-depth 510").ok(), "500\n");
    desk.turtle("run a.lg --max-depth 490").fails(1, "--max-depth");
}
