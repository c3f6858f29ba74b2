//! Logo's ways with variables and lists, in languages that have others.

use turtlekit::Route;

use crate::support::*;

/// Translates a Berkeley Logo program, and gives the result.
#[track_caller]
fn translated(target: &str, text: &str, printed: &str) -> String {
    assert_eq!(run("ucblogo", text).output, printed);
    let conversion = convert("ucblogo", target, text);
    assert!(conversion.route == Route::Translate && conversion.is_verified, "{}", conversion.reason);
    conversion.text
}

#[test]
fn a_counter_is_handed_in_and_given_back() {
    let text = "to walk :depth\nif :depth = 0 [leaf stop]\nwalk :depth - 1 walk :depth - 1\nend
        to leaf\nmake \"leaves :leaves + 1\nend
        make \"leaves 0 walk 5 print :leaves";
    let clike = translated("clike", text, "32\n");
    assert_has_all(&clike, &["fun walk(depth, leaves) {", "return leaves + 1;", "leaves = walk(5, leaves);"]);
}

#[test]
fn a_procedure_that_only_sets_a_variable_does_not_take_it() {
    let text = "to choose :n\nmake \"side :n * 2\nend\nchoose 4 print :side choose 5 print :side";
    assert_has(&translated("clike", text, "8\n10\n"), "side = choose(4);");
}

#[test]
fn a_set_up_procedure_moves_to_its_only_call() {
    let text =
        "; The settings.\nto setup\nmake \"w 3 make \"h 4\nend\nto area\nprint :w * :h\nend\nsetup area";
    assert_has(&translated("clike", text, "12\n"), "# The settings.\nw = 3;\nh = 4;\n\narea();");
}

#[test]
fn a_procedure_that_changes_two_variables_is_evaluated_for_clike() {
    let text = "to step\nmake \"a :a + 1 make \"b :b * 2\nend\nmake \"a 0 make \"b 1 step step print :a + :b";
    let conversion = convert("ucblogo", "clike", text);
    assert_eq!(conversion.route, Route::Evaluate);
    assert_eq!(run("clike", &conversion.text).output, "6\n");
}

#[test]
fn map_and_filter_are_comprehensions_in_python() {
    let python = translated("python", "show map [? * 2] filter [? > 1] [1 2 3]", "[4 6]\n");
    assert_has(&python, "bracketed([each * 2 for each in [each for each in [1, 2, 3] if each > 1]])");
}

#[test]
fn other_templates_become_procedures() {
    let text = "to above :limit\noutput find [? > :limit] [1 3 5]\nend
        print above 2
        print reduce [?1 - ?2] [10 3 2]
        print map.se [list ? ?] filter [? < 3] [1 2 3]";
    for target in ["logo", "python"] {
        translated(target, text, "3\n9\n1 1 2 2\n");
    }
}

#[test]
fn a_templates_input_does_not_overwrite_a_variable() {
    let python = translated("python", "make \"x 5 foreach [1 2] [[x] print :x] print :x", "1\n2\n5\n");
    assert_has(&python, "for x2 in [1, 2]:");
}

#[test]
fn an_empty_list_adds_no_space_to_a_sentence() {
    translated("python", "make \"none [] print (se [a] :none \"b)", "a b\n");
}

#[test]
fn a_position_is_a_list_in_python() {
    let text = "fd 30 make \"places (list pos) rt 90 fd 40 setpos first :places show pos";
    assert_has(&translated("python", text, "[0 30]\n"), "[turtle.xcor(), turtle.ycor()]");
}

#[test]
fn a_loop_on_inequality_is_until() {
    assert_has(&convert("clike", "logo", "n = 0; while (n != 3) { n++; } print(n);").text, "UNTIL [:n = 3]");
}

#[test]
fn digits_of_words_and_numbers_are_translated_for_python() {
    for text in
        ["print 1 + first \"1a", "print count 123", "foreach \"a1 [if ? = 1 [print 2]]", "print bf 12"]
    {
        assert_eq!(convert("ucblogo", "python", text).route, Route::Translate, "{text}");
    }
}

#[test]
fn a_truth_value_is_neither_a_number_nor_the_targets_word() {
    assert_eq!(convert("clike", "python", "print((1 < 2) == 1);").route, Route::Evaluate);
    assert_eq!(run("logo", &convert("ucblogo", "logo", "print first (1 < 2)").text).output, "t\n");
}

#[test]
fn lists_stacks_arrays_and_code_as_data_translate() {
    for program in include_str!("../programs/data.lg").split(";; ").skip(1) {
        let (name, text) = program.split_once('\n').unwrap();
        for target in ["python", "logo"] {
            let conversion = convert("ucblogo", target, text);
            assert!(
                conversion.route == Route::Translate && conversion.is_verified,
                "{name}: {}",
                conversion.reason
            );
        }
        assert!(convert("ucblogo", "python", text).text.lines().all(|line| line.len() <= 100), "{name}");
    }
}

#[test]
fn python_is_written_in_its_own_idioms() {
    for (logo, printed, python) in [
        ("make \"s [] push \"s 1 queue \"s 2 print pop \"s", "1\n", "s.append(2)\nprint(s.pop(0))"),
        ("foreach [a b] [(print # ?)]", "1 a\n2 b\n", "for position, each in enumerate([\"a\", \"b\"], 1):"),
        ("print apply \"sum map [? * ?] [1 2]", "5\n", "sum(each * each for each in [1, 2])"),
        ("make \"a (array 2 0) setitem 0 :a 7 print item 0 :a", "7\n", "a[0] = 7"),
        ("make \"x 3 if and :x > 1 :x < 5 [print 1]", "1\n", "if 1 < x < 5:"),
        ("make \"list [a] make \"l 2 print word first :list :l", "a2\n", "f\"{my_list[0]}{my_l}\""),
        ("repeat 3 [setpc repcount fd 1]", "", "turtle.pencolor(palette[i % 16])"),
        ("print power 2 70", "1.18059162071741e+21\n", "2.0 ** 70"),
    ] {
        assert_has(&translated("python", logo, printed), python);
    }
}

/// Each of these was seen to go wrong in Turtle Tracks itself when it was written more simply.
#[test]
fn turtle_tracks_is_given_only_what_it_takes() {
    for (source, printed, logo) in [
        ("for [i 3 1] [type :i]", "321", "FOR [i 3 1 -1]"),
        ("make \"n 5 type word :n \"| |", "5 ", "(TYPE :n \"| |)"),
        ("print fput \"s \"top", "stop\n", "WORD \"s \"top"),
        ("foreach \"ab [type ?]", "ab", "FOREACH (letters \"ab)"),
        ("make \"s [1] print pop \"s", "1\n", "my_pop \"s"),
        ("print remainder 10000000000 7", "4\n", "fractional_remainder"),
    ] {
        assert_has(&translated("logo", source, printed), logo);
    }
}

#[test]
fn instructions_that_are_built_at_run_time_are_evaluated() {
    let conversion = convert("ucblogo", "python", "make \"verb \"print run list :verb 3");
    assert_eq!(conversion.route, Route::Evaluate);
    assert_has(&conversion.reason.to_string(), "instructions that are built while the program runs");
}

#[test]
fn a_number_that_turtel_reads_loses_its_line_end() {
    assert_has(&convert("clike", "turtel", "n = input(\"\");\nprint(n + 1);").text, "read:num:n:\nadd:n:0:");
}

#[test]
fn a_word_that_is_gone_through_becomes_a_list_for_turtle_tracks() {
    for template in ["\"show.it", "[show.it ?]"] {
        let text = format!("to show.it :letter\nprint :letter\nend\nforeach word \"a \"b {template}");
        assert_has(&translated("logo", &text, "a\nb\n"), "FOREACH (letters WORD");
    }
}
