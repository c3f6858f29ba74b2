//! The machine's fast paths change nothing but speed.

use turtlekit::{DiagnosticKind, RunOptions};

use crate::support::*;

#[test]
fn a_procedure_may_have_more_variables_than_there_are_near_registers() {
    let variables: String = (0..300).map(|n| format!("localmake \"v{n} {n}\n")).collect();
    let logo = format!(
        "to twice :n\noutput 2 * :n\nend\nto many\n{variables}localmake \"sum 0
        repeat 3 [make \"sum :sum + :v299]
        for [i 1 3] [make \"sum :sum + twice :i]
        foreach [1 2] [make \"sum :sum + ?]
        if emptyp [] [output twice :sum]\nend\nprint many"
    );
    assert_prints("ucblogo", &logo, "1824\n");
    let variables: String = (0..300).map(|n| format!("    v{n} = {n}\n")).collect();
    let python = format!(
        "def many():\n{variables}    seen = []
    for i in range(2):
        for k, letter in enumerate('ab'):
            a, b = [i, k]
            seen.append(f'{{letter}}{{a + b + v299}}')
    return len(seen), seen[1:]\nprint(many())"
    );
    assert_prints("python", &python, "(4, ['b300', 'a300', 'b301'])\n");
}

#[test]
fn calls_go_on_where_they_were_when_one_deep_inside_needs_a_frame() {
    let text =
        "to sum.to :n\nif :n = 0 [output catch \"done [(throw \"done 0)]]\noutput :n + sum.to :n - 1\nend
        repeat 40 [type sum.to repcount - 1 type \"| |]";
    let sums: String = (0..40).map(|n| format!("{} ", n * (n + 1) / 2)).collect();
    assert_prints("ucblogo", text, &sums);
}

#[test]
fn a_list_that_is_run_can_leave_the_procedure_that_runs_it() {
    let text =
        "to first.big :items :action\nforeach :items [localmake \"it ? run :action]\noutput \"none\nend
        repeat 3 [print first.big [1 5 9] [if :it > repcount * 4 [output :it]]]";
    assert_prints("ucblogo", text, "5\n9\nnone\n");
}

#[test]
fn an_error_names_the_calls_that_led_there_also_after_they_have_run_often() {
    let text = "to inner :n\noutput 1 / :n\nend\nto outer :n\noutput 1 + inner :n\nend\nfor [i 50 0] [ignore outer :i]";
    let error = run("ucblogo", text).error.unwrap().to_string();
    assert_has_all(&error, &["division by zero", "test:2:", "`inner`", "`outer`"]);
}

#[test]
fn the_limits_hold_inside_calls_that_have_no_frames() {
    let limited = |text: &str, change: fn(&mut RunOptions)| {
        let mut options = RunOptions::default();
        change(&mut options);
        parse("ucblogo", text).run(&options, "").error.map(|error| error.kind())
    };
    let wide = "to wide :n\nif :n = 0 [stop]\nwide :n - 1 wide :n - 1 wide :n - 1 wide :n - 1 ignore 0\nend\nwide 10";
    assert_eq!(limited(wide, |options| options.limits.steps = 100_000), Some(DiagnosticKind::Limit));
    let deep = "to deep :n\nif :n = 1 [output 1]\noutput 1 + deep :n - 1\nend\nignore deep 20";
    assert_eq!(limited(deep, |options| options.limits.call_depth = 20), None);
    assert_eq!(limited(deep, |options| options.limits.call_depth = 19), Some(DiagnosticKind::Limit));
}

#[test]
fn a_procedure_that_starts_again_has_fresh_variables() {
    let text =
        "to again :n\nlocal \"seen\nif :n = 0 [print :seen stop]\nmake \"seen :n\nagain :n - 1\nend\nagain 2";
    assert_has(&run("ucblogo", text).error.unwrap().to_string(), "`seen` has no value");
    let swaps = "to swap :a :b :n\nif :n = 0 [output list :a :b]\noutput swap :b :a :n - 1\nend\nshow swap \"x [y] 101";
    assert_prints("ucblogo", swaps, "[[y] x]\n");
}

#[test]
fn a_word_grows_in_place_only_where_nothing_else_sees_it() {
    let text = "to same :x\noutput :x\nend\nmake \"a word \"x \"y
        repeat 2 [make \"b :a make \"a word :a same \"z make \"a word :a :a]\n(print :a :b)";
    assert_prints("ucblogo", text, "xyzxyzzxyzxyzz xyzxyz\n");
}

#[test]
fn digits_and_bits_are_those_of_the_words_and_the_integers() {
    let text = "(print last 105 butlast 105 butlast 100 emptyp butlast 5 last 2.5 butlast -12)
        (print bitand 12 -3 bitxor 5 1 ashift 5 30 ashift -5 -1 lshift 9 -2 round -2.5 memberp \"A \"cat)";
    assert_prints("ucblogo", text, "5 10 10 true 5 -1\n12 4 5368709120 -3 2 -3 true\n");
}

#[test]
fn short_strings_change_as_long_ones_do() {
    let text = "for word in ('tUrtle 1', 'éA', ''):
    print(word.lower(), word.upper(), word.capitalize(), word[::-1], word[1::2], word, sep='|')
print(str(-2 ** 63) + str(True), '-'.join(('a', 'b')))";
    let printed = "turtle 1|TURTLE 1|Turtle 1|1 eltrUt|Ute1|tUrtle 1\néa|ÉA|Éa|Aé|A|éA\n|||||\n";
    assert_prints("python", text, &format!("{printed}-9223372036854775808True a-b\n"));
}

#[test]
fn properties_with_numbers_as_names_are_found_in_whatever_order_they_came() {
    let text = "repeat 200 [pprop \"p (remainder repcount * 77 200) repcount]
        pprop \"p 0.5 \"half pprop \"p \"7 \"seven
        (show gprop \"p 77 gprop \"p 0 gprop \"p 7.0 gprop \"p 0.5 gprop \"p 200)
        repeat 198 [remprop \"p repcount]
        (show gprop \"p 77 gprop \"p 199 count plist \"p)";
    assert_prints("ucblogo", text, "1 200 seven half []\n[] 187 6\n");
}

/// The values are Berkeley Logo's.
#[test]
fn a_for_and_a_default_see_variables_as_in_berkeley_logo() {
    assert_prints_open_or_closed("for [i 1 3] [make \"i :i + 1 print :i]", "2\n3\n4\n");
    assert_prints_open_or_closed(
        "to f [:b :b + 1] [:c :b]\nprint :c\nend\nmake \"b 100 f (f 5) print :b",
        "101\n5\n100\n",
    );
    for own in ["", "localmake \"k 0"] {
        let text =
            format!("to f\n{own}\nfor [i 1 2] [print :k localmake \"k :i]\nprint :k\nend\nmake \"k 0 f");
        assert_prints_open_or_closed(&text, "0\n1\n0\n");
    }
}

#[test]
fn the_disassembler_lists_each_procedure_with_its_lines() {
    let listing = Desk::with(&[("a.lg", "to half :n\noutput :n / 2\nend\nprint half 8")])
        .turtle("run a.lg --disassemble")
        .ok();
    snapshot("runtime", "disassembly", &listing);
}
