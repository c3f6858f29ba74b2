//! What a conversion keeps, how it reads, and what it owns up to.

use turtlekit::{ConvertOptions, Route};

use crate::support::*;

const TREE: &str = "; a tree
to tree :size
if :size < 5 [stop]
fd :size lt 30 tree :size / 2
rt 60 tree :size / 2 lt 30 bk :size
end
tree 40";

#[test]
fn a_square_keeps_its_loop_and_round_numbers() {
    assert_has(&convert("tg", "logo", "R 4\nF 0.1\nT 90\nE").text, "REPEAT 4 [FD 50 RT 90]");
}

#[test]
fn recursion_names_and_comments_survive_there_and_back() {
    let there = convert("logo", "clike", TREE);
    assert_has_all(&there.text, &["# a tree", "fun tree(size) {", "tree(size / 2);"]);
    let back = convert("clike", "logo", &there.text);
    assert_has_all(&back.text, &["; a tree", "TO tree :size", "tree :size / 2"]);
    assert_eq!((there.route, back.route), (Route::Translate, Route::Translate));
}

#[test]
fn a_snowflake_folds_into_blocks() {
    let text = "to koch :l :d
          if :d = 0 [fd :l stop]
          foreach [-60 120 -60 0] [koch :l / 3 :d - 1 rt ?]
        end
        repeat 3 [koch 729 6 rt 120]";
    let conversion = convert("ucblogo", "indent", text);
    assert!(
        conversion.route == Route::Evaluate && conversion.text.lines().count() <= 80,
        "{}",
        conversion.text
    );
}

#[test]
fn equal_calls_fold_into_nested_loops() {
    let text = "to square :side\nrepeat 4 [fd :side rt 90]\nend\nrepeat 36 [square 50 rt 10]";
    assert_eq!(convert("logo", "tg", text).text, "R 36\nR 4\nF 0.1\nT 90\nE\nT 10\nE\n");
}

#[test]
fn rounding_does_not_drift_over_a_long_path() {
    let text = "make \"third 1 / 3 repeat 20000 [fd :third rt :third / 7]";
    assert!(["indent", "tg"].iter().all(|target| convert("ucblogo", target, text).is_verified));
}

#[test]
fn meanings_that_differ_are_kept() {
    for (from, text, printed) in [
        ("clike", "a = -7; print(a // 2); print(a % 2); print(-a ^ 2); print(3 - -a);", "-4\n-1\n-49\n-4\n"),
        (
            "clike",
            "fun loud() { print(1); return True; }\nif (False && loud()) { print(2); }\nprint(3);",
            "3\n",
        ),
        (
            "clike",
            "for (i = 0; i < 9; i++) { if (i == 1) { continue; } if (i == 3) { break; } print(i); }",
            "0\n2\n",
        ),
        ("clike", "fun fd(end) { return end; }\nx = 1; X = 2; print(fd(x) + X);", "3\n"),
        ("ucblogo", "to inner\nprint :x\nend\nto outer :x\ninner\nend\nouter 5", "5\n"),
        ("ucblogo", "make \"while 2 repeat 2 [repeat :while [print repcount]]", "1\n2\n1\n2\n"),
    ] {
        for target in ["clike", "logo", "ucblogo"] {
            let conversion = convert(from, target, text);
            assert_eq!(conversion.route, Route::Translate, "{text} into {target}");
            assert_eq!(run(target, &conversion.text).output, printed, "{}", conversion.text);
        }
    }
}

#[test]
fn turtels_jumps_become_loops_and_it_still_reads() {
    let text =
        "read:num:n:\ngototag:again:\nprint:num:n:\nprint:str:__newline:\nsub:n:1:\nif:n:gt:0:again::\n";
    for target in ["clike", "logo", "ucblogo"] {
        let conversion = convert("turtel", target, text);
        assert!(
            !conversion.is_verified && conversion.text.to_lowercase().contains("while"),
            "{}",
            conversion.text
        );
        assert_eq!(parse(target, &conversion.text).run(&Default::default(), "2\n").output, "2\n1\n");
    }
}

#[test]
fn each_loss_is_one_warning_at_its_first_place_and_an_error_if_strict() {
    let desk = Desk::with(&[("a.lg", "fd 1\nsetpensize 3 fd 1\nsetpensize 5 fd 1")]);
    let warnings = desk.turtle("convert a.lg --to tg").fails(0, "a.lg:2:").stderr;
    assert_eq!(warnings.matches("pen width is lost").count(), 1);
    assert_eq!(desk.turtle("convert a.lg --to tg --strict").fails(1, "pen width").stdout, "");
}

#[test]
fn evaluating_a_program_that_reads_needs_its_input() {
    let desk = Desk::with(&[("a.lg", "fd readword"), ("answers", "50\n")]);
    desk.turtle("convert a.lg --to tg").fails(1, "--input");
    assert_eq!(desk.turtle("convert a.lg --to tg --input answers").ok(), "F 0.1\n");
    desk.turtle("convert a.lg --to clike").fails(0, "unverified");
    desk.turtle("convert a.lg --to tg --input answers --verbose").fails(0, "route: evaluate, because");
}

#[test]
fn a_program_that_only_draws_is_refused_by_turtel() {
    Desk::with(&[("a.tg", "F 0.1")]).turtle("convert a.tg --to turtel").fails(1, "only draws");
}

#[test]
fn a_copy_and_its_update_become_one_assignment() {
    let text = "n:num:7:\ngototag:a:\nnowequ:num:r:num:n:\nmod:r:2:\nsub:n:1:\nif:r:eq:1:a::\nprint:num:n:\n";
    assert_has(&convert("turtel", "clike", text).text, "r = n % 2;");
}

#[test]
fn a_loop_that_surely_runs_settles_the_pen() {
    let text = "setpen off\nforward 5\nrepeat 2\n\tsetpen off\n\tforward 5\n\tsetpen on\n\tforward 5\nright 90\nforward 9";
    assert_eq!(convert("indent", "tg", text).route, Route::Translate);
}

#[test]
fn tidying_keeps_every_name_that_the_dialect_allows() {
    let text = "STORE $1st?\nF 0.1\nLOAD $1st?\n";
    assert_eq!(convert("tg", "tg", text).text, text);
}

#[test]
fn a_constant_colour_is_rounded_before_python_sees_it() {
    // A quarter of 255 is 63.75.
    let python = convert("ucblogo", "python", "setpencolor [25 0 100] fd 10").text;
    assert!(!python.contains("round"), "{python}");
}

#[test]
fn turtles_that_take_turns_are_told_one_after_the_other() {
    let text = "a = Turtle(); b = Turtle(); b.position.x = 300;
        for (i = 0; i < 36; i++) { a.forward(10); a.rotate(10); b.forward(5); b.rotate(-10); }";
    assert_has_all(&convert("clike", "tg", text).text, &["R 36\nF 0.02\nT 10\nE", "R 36\nF 0.01\nT -10\nE"]);
}

#[test]
fn turtles_that_paint_over_each_other_keep_their_order() {
    let text = "a = Turtle(); b = Turtle(); b.pen.color = Color(100, 255, 0, 0);
        for (i = 0; i < 30; i++) { b.forward(20); a.forward(20); a.right(); b.right(); a.forward(5); b.forward(5);
            a.left(); b.left(); }";
    assert!(convert("clike", "indent", text).is_verified);
}

#[test]
fn a_method_on_a_computed_turtle_is_evaluated_for_python() {
    let text = "fun fresh() { return Turtle(); }\nfresh().forward(10); fresh().forward(-20);";
    assert_eq!(convert("clike", "python", text).route, Route::Evaluate);
}

#[test]
fn arcs_become_chords_under_any_limit_on_marks() {
    Desk::with(&[("a.draw", "arc 360 200")]).turtle("convert a.draw --to tg --max-marks 1").ok();
}

#[test]
fn a_drawing_too_large_to_keep_says_so() {
    let desk = Desk::with(&[("a.tg", "F 5550555555555555\nD\nT 80\nF 0.5555\nD\nT 80\nF 0.2\n")]);
    desk.turtle("convert a.tg --to logo").fails(1, "too large");
}

#[test]
fn an_arc_of_no_angle_leaves_no_dot() {
    for target in ["logo", "clike", "python"] {
        let conversion = convert("ucblogo", target, "for [i 0 2] [arc :i * 90 20 + :i * 9]");
        assert!(conversion.route == Route::Translate && conversion.is_verified, "{target}");
    }
}

#[test]
fn a_heading_that_only_rounding_decides_is_evaluated() {
    let conversion = convert("ucblogo", "logo", "rt 25 fd 10 seth towards pos fd 50");
    assert!(conversion.route == Route::Evaluate && conversion.is_verified);
}

#[test]
fn what_is_written_is_true_in_the_originals() {
    for (from, text, to, wanted) in [
        ("clike", "n = 3; for (i = 1; i <= n; i++) { print(i); }", "logo", "FOR (LIST \"i 1 :n 1)"),
        ("ucblogo", "rt 90 fd 200", "logo", "(DRAW 220 120)"),
        ("clike", "print(7.5 % 2);", "logo", "fractional_remainder 7.5 2"),
        ("clike", "t = Turtle(); t.forward(0); t.pen.enabled = False;", "tg", "D\n"),
    ] {
        assert_has(&convert(from, to, text).text, wanted);
    }
    for to in ["logo", "tg"] {
        let drawing = run(to, &convert("clike", to, "t = Turtle(); t.forward(50);").text).drawing;
        assert_eq!(drawing.background().to_string(), "#000000");
    }
    // The original tg walks in half pixels, of which its screen has a thousand.
    let circle = convert("indent", "tg", "arc 360 30").text;
    let number = |command: &str| {
        circle.lines().find_map(|line| line.strip_prefix(command)).unwrap().parse::<f64>().unwrap()
    };
    assert!((number("R ") * (number("F ") * 1000.0).ceil() / 2.0 / std::f64::consts::PI - 60.0).abs() < 0.5);
    Desk::with(&[("a.turtle", "n = 50000; print(n * n);")])
        .turtle("convert a.turtle --to turtel --strict")
        .fails(0, "32 bits");
}

#[test]
fn branches_and_equal_blocks_are_written_once() {
    let lines = |name: &str, to: &str| {
        let conversion =
            convert("ucblogo", to, &std::fs::read_to_string(format!("gallery/{name}.lg")).unwrap());
        assert!(conversion.is_verified);
        conversion.text.lines().count()
    };
    for to in ["indent", "clike", "logo", "python"] {
        assert!(lines("plant", to) < 200, "{to}: {}", lines("plant", to));
    }
    assert!(lines("dragon", "indent") < 2700, "{}", lines("dragon", "indent"));
}

#[test]
fn a_long_result_is_one_program_with_all_that_its_later_parts_need() {
    let text = "to square\nrepeat 4 [fd 5 rt 90]\nend
        repeat 9000 [
          fd 1 + (random 1000) / 100 rt random 360
          if 0 = modulo repcount 1000 [square setpc 1 + repcount / 1000 pu fd 3 pd]
          if repcount = 7000 [arc 90 20 setxy 0 0]
        ]
        print \"done run pick [[] []]";
    let source = parse("ucblogo", &format!("{text} ignore text \"square"));
    for target in ["indent", "tg", "clike", "logo", "python"] {
        let conversion = source.convert(dialect(target), &ConvertOptions::default()).unwrap();
        assert!(conversion.route == Route::Evaluate && conversion.is_verified, "{target}");
        assert!(conversion.text.lines().count() > 17_000 && !conversion.text.contains("97531"), "{target}");
        let whole = run(target, &conversion.text);
        assert!(whole.error.is_none() && trace(&whole)["marks"].as_array().unwrap().len() > 9000, "{target}");
    }
}
