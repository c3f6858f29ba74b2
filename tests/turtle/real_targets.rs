//! Python scripts and others become programs that are true in the real target, and read as if written by hand.

use turtlekit::{Dialect, Route};

use crate::support::*;

const LOGOS: [&str; 4] = ["ucblogo", "jslogo", "fmslogo", "logo"];

#[track_caller]
fn translated(from: &str, to: &str, text: &str) -> String {
    let conversion = convert(from, to, text);
    assert_eq!(conversion.route, Route::Translate, "{}\n{text}", conversion.reason);
    assert!(conversion.is_verified);
    conversion.text
}

#[track_caller]
fn script(to: &str, body: &str) -> String {
    translated("python", to, &format!("import colorsys, random\nfrom turtle import *\n{body}\n"))
}

#[test]
fn what_scripts_usually_do_is_translated() {
    for body in [
        "color('red'); begin_fill(); circle(40); end_fill()",
        "fillcolor('red'); begin_fill(); fd(50); lt(90); fd(50); end_fill()",
        "begin_fill()\nfor i in range(12): bk(100)\nend_fill()",
        "color('blue'); begin_fill(); fd(80); rt(90); fd(20); end_fill(); color('red'); begin_fill(); fd(9); rt(90); fd(30); end_fill()",
        "def f(n):\n if n > 10:\n  begin_fill()\n  for i in range(3):\n   fd(n); f(n / 2); lt(120)\n  end_fill()\nf(60)",
        "for i in range(4):\n begin_fill(); circle(i * 1.1, 90); end_fill(); rt(59)",
        "begin_fill(); circle(10, 1e9); end_fill()",
        "for i in range(5):\n fd(20); dot(); dot(8, 'red')",
        "shape('turtle')\nfor i in range(5):\n fd(40); stamp(); lt(72)",
        "color('red'); pu(); fd(50); reset(); lt(30); fd(20)",
        "a = Turtle(); b = Turtle(); b.color('red')\nfor i in range(9):\n a.fd(i); a.lt(40); b.bk(i)",
        "for c in ['red', 'blue']:\n pencolor(c); fd(20)",
        "cs = ['red', 'green', 'blue']\nfor i in range(6):\n pencolor(cs[i % 3]); fd(20)",
        "a, b = 1, 1\nfor i in range(9):\n fd(a); lt(90); a, b = b, a + b",
        "for i in range(9):\n fd(max(i, 4) + min(i, 2)); lt(random.random() * 90); fd(random.randint(-50, 50))",
        "for i in range(9):\n pencolor(colorsys.hsv_to_rgb(i / 9, 1, 1)); fd(20)",
        "for i in range(9):\n width(i / 5 + 1); fd(20); lt(59)",
        "goto(10, 10); seth(towards(0, 50)); fd(9)",
        "Turtle(); Screen(); fd(9)",
        "for i in range(6):\n dot(); pu(); fd(20); width((i + 0.1) % 3)",
        "def thin(n): width(n / 3)\nfor i in range(16):\n dot(); pu(); fd(20); thin(i)",
        "def side(n): fd(n or 30); lt(n and 90)\nside(0); side(10); side(0)",
        "def side(t=None):\n t = t or Turtle()\n t.fd(9)\nside(Turtle()); side()",
        "colormode(255); pencolor(29, 162, 216); colormode(1.0); fd(9)",
        "color('red')\nfor i in range(9):\n begin_fill(); circle(i); end_fill(); pu(); fd(30); pd()",
    ] {
        for target in LOGOS.iter().chain(&["clike"]) {
            script(target, body);
        }
    }
}

#[test]
fn what_scripts_do_with_lists_is_translated_into_a_logo() {
    for body in [
        "sides = [10, 20, 30]\nsides[1] = 70\nfor side in sides: fd(side); lt(60)",
        "cs = ['red', 'blue']\ncs[0] = 'green'\nfor c in cs: pencolor(c); fd(9)",
        "cs = ['red', 'blue']; n = 0\nfor i in range(5):\n n = n + 1\n if n == 2: n = -1\n pencolor(cs[n]); fd(9)",
        "def shade(n):\n rgb = [0.0, 0.0, 0.0]\n rgb[n % 3] = n / 9\n return rgb\nfor i in range(9): color(shade(i)); fd(9)",
        "colormode(255); c = (200, 40, 10); pencolor(c); fd(c[0])",
    ] {
        for target in LOGOS {
            script(target, body);
        }
    }
}

#[test]
fn a_value_that_is_not_needed_is_ignored_in_every_logo() {
    for target in LOGOS.iter().chain(&["xlogo"]) {
        script(target, "fillcolor(random.choice(['red', 'blue'])); begin_fill(); circle(9); end_fill()");
        script(target, "def side():\n fd(9)\n return 1\nside(); fd(side())");
    }
}

#[test]
fn a_control_character_is_escaped_in_python() {
    let conversion = convert("xlogo", "python", "label char 0 label char 1 label char 65 fd 9 fill");
    assert!(!conversion.text.contains(['\0', '\u{1}']), "{:?}", conversion.text);
}

#[test]
fn a_label_with_other_digits_is_a_loss() {
    let conversion = convert("python", "ucblogo", "import turtle\nturtle.write(4 / 2)");
    assert_eq!(conversion.route, Route::Translate);
    assert_has(&conversion.notices[0].to_string(), "other digits");
}

#[test]
fn a_module_s_function_that_is_never_called_need_not_be_translated() {
    let shapes =
        "from turtle import *\ndef side(): fd(9)\ndef table(): print({1: 2})\ndef both(): side(); table()";
    let desk = Desk::with(&[
        ("shapes.py", shapes),
        ("a.py", "import shapes\nshapes.side()"),
        ("b.py", "import shapes\nshapes.both()"),
    ]);
    assert_has(&desk.turtle("convert a.py --to ucblogo").ok(), "to side");
    desk.turtle("convert b.py --to ucblogo").fails(0, "has no dictionaries");
}

#[test]
fn what_is_not_translated_has_its_reason() {
    for (body, reason) in [
        ("def say(text): write(text)\nsay('a\\nb')", "a label of several lines"),
        (
            "colormode(255); pencolor(0, 0, 1); fd(9); colormode(1); pencolor(0, 0, 1); fd(9)",
            "`colormode` that changes",
        ),
        ("fd(window_width())", "cannot translate `window_width`"),
    ] {
        let conversion = convert("python", "ucblogo", &format!("from turtle import *\n{body}"));
        assert_has(&conversion.reason.to_string(), reason);
    }
}

#[test]
fn a_reset_clears_the_screen_in_a_logo() {
    for target in LOGOS {
        script(target, "color('red'); fd(50); reset(); lt(30); fd(20)");
    }
}

#[test]
fn a_circle_is_a_short_helper_that_is_called_with_its_radius() {
    let text = script("ucblogo", "# A circle\ncircle(40)");
    assert_has(&text, "; A circle\ncircle 40");
    assert!(text.lines().count() <= 12, "{text}");
    assert_has(
        &script("ucblogo", "color('red'); begin_fill(); circle(40); end_fill()"),
        "filled 4 [circle 40]",
    );
}

#[test]
fn an_arc_is_one_loop() {
    let text = translated("indent", "clike", "forward 100\narc 180 100");
    assert!(text.matches("for (").count() == 1 && !text.contains("fun "), "{text}");
}

#[test]
fn jumps_and_turns_are_spelt_as_a_person_would() {
    assert_has(&translated("tg", "logo", "R 3\nX 0.1\nD\nF 0.1\nU\nF 0.1\nE"), "PU SETX -200 PD");
    assert_has(&translated("tg", "logo", "F 0.1\nT -90\nF 0.1"), "LT 90");
    assert_has(&script("logo", "for i in range(3): goto(100 + i * 20, -50)"), "SETXY (100 + :i * 20) (-50)");
}

#[test]
fn turtles_keep_their_names_and_colours_go_by_name() {
    assert_has_all(
        &script("clike", "ann = Turtle(); bob = Turtle(); ann.fd(9); bob.bk(9)"),
        &["ann.forward(9)", "bob."],
    );
    assert_has(&script("jslogo", "pencolor('teal'); fd(9)"), "setpc \"teal");
}

#[test]
fn a_known_sign_needs_no_modulo() {
    assert!(!script("clike", "for i in range(9): fd(i % 3)").contains("fun "));
}

#[test]
fn a_round_trip_stops_growing_after_its_first_lap() {
    let lap = |text: &String| Some(translated("clike", "ucblogo", &translated("ucblogo", "clike", text)));
    for start in [include_str!("../../gallery/dragon.lg"), "setxy 30 40 rt 20 fd sqrt 90 arc 90 20"] {
        let laps = std::iter::successors(Some(start.to_owned()), lap).skip(1).take(3);
        let lengths: Vec<usize> = laps.map(|text| text.lines().count()).collect();
        assert!(lengths.is_sorted_by(|earlier, later| earlier >= later), "{lengths:?}");
    }
}

#[test]
fn berkeley_logo_is_given_only_what_it_takes() {
    for rejected in ["setlabelheight 21.5", "print (random -50 50)", "filled 1 [fd 9 filled 2 [fd 9]]"] {
        assert!(run("ucblogo", rejected).error.is_some(), "{rejected}");
    }
    assert_has(&script("ucblogo", "write('Hi', font=('Arial', 16))"), "setlabelheight 21\n");
    assert_has(&script("ucblogo", "fd(random.randint(-50, 50))"), "(random 101) - 50");
    assert_has(&script("ucblogo", "# about ~50 steps\nfd(50)"), "; about \\~50 steps");
}

/// The values are those of jslogo itself.
#[test]
fn jslogo_has_its_own_headings_arcs_and_fills() {
    assert_prints("jslogo", "repeat 5 [rt 100] print round heading", "500\n");
    assert_eq!(run("jslogo", "pu arc 90 50").drawing.mark_count(), 1);
    assert_eq!(run("jslogo", "pu filled \"red [repeat 4 [fd 60 rt 90]]").drawing.mark_count(), 0);
    assert_has(&script("jslogo", "for i in range(9):\n width(i / 5 + 1); fd(9)"), "setpensize :i / 5 + 1");
    translated(
        "ucblogo",
        "jslogo",
        "repeat 5 [rt 100] ifelse heading < 180 [fd 50] [bk 50] print round towards [0 0]",
    );
}

#[test]
fn a_prompt_in_a_dialog_is_printed_where_there_are_none() {
    let mut options = turtlekit::ConvertOptions::default();
    options.input = Some("Ada\n".into());
    let conversion =
        parse("jslogo", "print (readword \"name?)").convert(dialect("python"), &options).unwrap();
    assert!(conversion.is_verified && conversion.text.contains("name?"), "{}", conversion.text);
}

#[test]
fn a_black_pen_shows_in_the_original_tg() {
    let text = convert("python", "tg", "from turtle import *\nbgcolor('lightgray')\nfd(50)").text;
    assert!(!text.contains("C 0\n") && !text.contains("B "), "{text}");
}

#[test]
fn odd_widths_and_vast_numbers_convert_into_every_turtle() {
    for (from, text) in [
        ("ucblogo", "setpensize 0 setpc 4 fd 30 rt 90 setpensize 3 fd 10"),
        ("ucblogo", "setpensize 0.5 fd 30 rt 30 setpensize 1.5 fd 30"),
        ("ucblogo", "repeat 9 [fd 18 rt -9223372036854775808]"),
    ] {
        for target in Dialect::all().filter(|target| target.name() != "turtel") {
            assert!(convert(from, target.name(), text).is_verified);
        }
    }
}

#[test]
fn a_drawing_whose_size_overflows_is_shrunk_to_fit_like_any_other() {
    let desk = Desk::with(&[("a.py", "from turtle import *\ngoto(1.7e308, 0); goto(-1.7e308, 1.7e308)")]);
    // It is twice as wide as high, so its first line spans half of the 96% of the screen that it gets.
    assert_has(&desk.turtle("convert a.py --to tg").ok(), "F 0.4");
}

#[test]
fn a_recording_names_its_place_and_a_plain_reason() {
    let text = "from turtle import *\nsides = []\nsides.append(9)\nfd(sides[0])";
    let reason = convert("python", "clike", text).reason;
    assert_has(reason.message(), "clike has no lists");
    assert_has(&reason.to_string(), "test:");
}

#[test]
fn exchanged_colours_are_told_only_when_asked() {
    let desk = Desk::with(&[("a.lg", "setpc 4 fd 9 setpc 7 fd 9")]);
    assert!(!desk.turtle("convert a.lg --to clike").stderr.contains("exchanged"));
    assert_has(&desk.turtle("convert a.lg --to clike --verbose").stderr, "exchanged");
}

#[test]
fn the_tree_can_be_printed_after_any_pass() {
    let desk = Desk::with(&[("a.py", "from turtle import *\ncircle(9)")]);
    let after = |pass: &str| desk.turtle(&format!("convert a.py --to logo --print-after {pass}"));
    assert_ne!(after("start").ok(), after("legalize").ok());
    after("nothing").fails(2, "adapt_fills");
}

#[test]
fn jslogo_gets_no_backslash_as_it_keeps_those_inside_brackets() {
    assert_has(&script("jslogo", "for k in range(2): print('k:', k)"), "\"k: char 32");
}

#[test]
fn a_lost_command_leaves_nothing_of_its_inputs() {
    let text = script(
        "clike",
        "hues = ['red', 'blue']\nfor i in range(9):\n bgcolor(hues[i % 2]); fd(9); pencolor(hues[i % 2])",
    );
    assert_eq!(text.matches("hues(i % 2)").count(), 1, "{text}");
}

#[test]
fn the_chords_of_many_arcs_do_not_drift() {
    assert!(
        convert("python", "tg", "from turtle import *\nfor i in range(300): circle(1 + i, 70)").is_verified
    );
}
