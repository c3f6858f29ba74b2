//! Logo as people have it: which Logo a file is read as, and what it draws with no flags.

use serde_json::Value;
use turtlekit::{Program, Source};

use crate::support::*;

fn traced(text: &str) -> (Value, String) {
    let outcome = Desk::with(&[("a.logo", text)]).turtle("trace a.logo");
    let notes = outcome.stderr.clone();
    (serde_json::from_str(&outcome.ok()).unwrap(), notes)
}

#[test]
fn a_logo_is_told_by_what_it_uses() {
    for (text, expected) in [
        ("print 1 + 2", "logo"),
        ("DRAW FD 10", "logo"),
        ("fd length [a b]", "logo"),
        ("DRAW nonsense", "logo"),
        ("repeat 4 [fd 150 rt 90]", "ucblogo"),
        ("for [s 0.5 2 0.5] [print :s]", "ucblogo"),
        ("show apply \"iseq [1 3]", "ucblogo"),
        ("make \"side 30 fd side", "ucblogo"),
        ("setpc \"white fd 10", "ucblogo"),
        ("setpc 0 fd 10", "fmslogo"),
        ("setpc [200 0 0] fd 10", "fmslogo"),
        ("setfloodcolor 2 fill", "fmslogo"),
        ("perspective fd 10", "fmslogo"),
        ("setcolor \"black fd 50", "jslogo"),
        ("fd 7 % 4", "jslogo"),
        ("; FMSLogo\nfd 10", "fmslogo"),
        ("setsc [10 40 50] setpencolor [99 50 50] fd 9", "jslogo"),
        ("setpc (list random 256 0 0) fd 9", "fmslogo"),
        ("# a square\nrepeat 4 [fd 9 rt 90]", "xlogo"),
        ("resetall setscreensize [400 400] fd 9", "xlogo"),
    ] {
        for name in ["a.logo", "a.txt"] {
            assert_eq!(Program::parse(Source::new(name, text)).unwrap().dialect().name(), expected, "{text}");
        }
    }
}

#[test]
fn a_run_can_overrule_the_guess() {
    let (ramp, notes) =
        traced("print 1 repeat 255 [setpc (list repcount 0 0) fd 100 bk 100 rt 1] setpensize 2");
    assert_eq!((&ramp["marks"][198]["color"], &ramp["output"]), (&"#640000".into(), &"1\n".into()));
    assert_eq!(notes.matches("read as").count(), 1, "{notes}");
    assert_eq!(traced("if 1 [fd 10]").0["dialect"], "jslogo");
    Desk::with(&[("a.logo", "while [ycor >= 0] [fd 1]")])
        .turtle("svg a.logo --max-marks 9999")
        .fails(0, "read as logo");
}

#[test]
fn two_colour_scales_in_berkeley_logo_get_a_warning() {
    Desk::with(&[("a.lg", "repeat 255 [setpc (list repcount 0 0) fd 1]")])
        .turtle("svg a.lg")
        .fails(0, "--from fmslogo");
}

#[test]
fn the_choice_is_noted_only_where_it_matters() {
    for (text, notes) in
        [("fd 10", 1), ("show [a b]", 1), ("print 1 + 2", 0), ("DRAW FD 10", 0), ("show length [a]", 0)]
    {
        assert_eq!(traced(text).1.matches("--from").count(), notes, "{text}");
    }
}

#[test]
fn a_file_that_another_logo_reads_is_still_tidied_in_place() {
    let desk = Desk::with(&[("a.logo", "; a square\nrepeat 4 [fd 50 rt 90]"), ("b.tg", "F 0.1")]);
    desk.turtle("convert a.logo --to logo -o a.logo").ok();
    assert_has_all(&desk.read("a.logo"), &["; a square", "DRAW", "REPEAT 4 [FD 50 RT 90]"]);
    desk.turtle("convert b.tg --to logo -o b.tg").fails(2, "overwrite");
}

#[test]
fn a_logo_that_we_lack_is_named() {
    let desk = Desk::with(&[
        ("a.txt", "REPEAT 4 [ FORWARD 2cm RIGHT 90° ]"),
        ("b.lgo", "setw 3\nstampoval 30 20"),
        ("c.logo", "from turtle import *\nfd(50)"),
    ]);
    desk.turtle("svg a.txt").fails(1, "LibreLogo");
    desk.turtle("svg b.lgo").fails(1, "Terrapin");
    desk.turtle("svg c.logo").fails(1, "--from python");
}

#[test]
fn plain_logo_is_black_on_white_unless_it_needs_a_dark_screen() {
    for (text, background, pen) in [
        ("fd 10", "#ffffff", "#000000"),
        ("setpc 4 fd 10", "#ffffff", "#ff0000"),
        ("setpc 6 fd 10", "#000000", "#ffff00"),
        ("setpc 7 fd 10 setpc 4 fd 10", "#000000", "#ffffff"),
        ("setbg 1 fd 10", "#0000ff", "#ffffff"),
        ("tag \"top fd 10 gc", "#000000", "#ffffff"),
    ] {
        let trace = traced(text).0;
        assert_eq!(
            (&trace["background"], &trace["marks"][0]["color"]),
            (&background.into(), &pen.into()),
            "{text}"
        );
    }
}

#[test]
fn the_seed_does_not_choose_the_logo() {
    let desk = Desk::with(&[("a.logo", "setpc random 16 fd 50")]);
    for seed in 0..32 {
        assert_has(&desk.turtle(&format!("trace a.logo --seed {seed}")).ok(), "\"ucblogo\"");
    }
}

#[test]
fn the_spellings_of_smaller_logos_are_read_and_never_written() {
    let text =
        "reset color [200 0 0] penwidth 2 setw 3 pensize 4 if 1 == 1 [fw 20 + rand 1] backward 5\nto\nend";
    let (trace, notes) = traced(text);
    assert_eq!((&trace["marks"][0]["color"], &trace["marks"][0]["width"]), (&"#c80000".into(), &4.into()));
    assert_eq!(trace["turtles"][0]["at"], serde_json::json!([0, 15]));
    assert!(!traced("setfontsize 20 label \"hi").1.contains("as xlogo") && !notes.contains("error"));
    let tidied = convert("fmslogo", "fmslogo", "color 4 penwidth 2 if 1 == 1 [fw 20] backward 5").text;
    assert_eq!(tidied, "; FMSLogo\nsetpc 4\nsetpensize 2\nif 1 = 1 [fd 20]\nbk 5\n");
}

#[test]
fn a_fill_from_the_end_of_the_turtles_own_line_fills_around_it() {
    let trace = traced("repeat 4 [fd 40 rt 90] setfloodcolor 4 setxy 20 20 fill").0;
    let fill = trace["marks"].as_array().unwrap().iter().find(|mark| mark["kind"] == "polygon").unwrap();
    let is_near = |corner: &Value| corner[0].as_f64().unwrap() > 39.0 && corner[1].as_f64().unwrap() > 39.0;
    assert!(fill["color"] == "#ff0000" && fill["points"].as_array().unwrap().iter().any(is_near), "{fill}");
}

#[test]
fn a_file_of_definitions_draws_its_evident_main_procedure() {
    let side = "to side :n\nfd :n rt 90\nend\n";
    let two = "to a\nside 1\nend\nto b\nside 2\nend\n";
    for (rest, drawn) in [
        ("to box\nrepeat 4 [side 9]\nend", "L0 -9"),
        (&format!("{two}make \"startup [b]"), "L0 -2"),
        ("to broken\nside 7 oops\nend", "L0 -7"),
        ("; try: side 12", "L0 -12"),
        (two, "L0 -1"),
    ] {
        let outcome =
            Desk::with(&[("a.lg", &format!("{side}{rest}"))]).turtle("svg a.lg").fails(0, "was called");
        assert_has(&outcome.stdout, drawn);
    }
    let notes =
        Desk::with(&[("c.lg", &format!("{side}{two}"))]).turtle("svg c.lg").fails(0, "--entry").stderr;
    assert_has(&notes, "`a`, `b`, `side :n`");
}

#[test]
fn ink_that_cannot_be_seen_is_a_warning_unless_it_erases() {
    let desk = Desk::with(&[
        ("a.lg", "fd 10\nsetpc 0\nfd 10"),
        ("b.lg", "fd 10 pe bk 5"),
        ("c.draw", "setcolor 0 0 0\nforward 9"),
    ]);
    assert_has(&desk.turtle("svg a.lg").fails(0, "--background white").stderr, "a.lg:3:1");
    assert_eq!(desk.turtle("svg b.lg").stderr + &desk.turtle("svg a.lg --background none").stderr, "");
    desk.turtle("svg c.draw").fails(0, "cannot be seen");
}

#[test]
fn width_and_height_scale_the_picture_and_leave_the_drawing() {
    let desk = Desk::with(&[("a.lg", "repeat 2 [fd 679 rt 90 fd 329 rt 90]")]);
    let paths = |svg: &str| svg.split(" d=\"").nth(1).unwrap().split('"').next().unwrap().to_owned();
    let (natural, narrow) = (desk.turtle("svg a.lg").ok(), desk.turtle("svg a.lg --width 175").ok());
    assert_has_all(&narrow, &["width=\"175\"", "height=\"350\""]);
    assert_eq!(paths(&natural), paths(&narrow));
    desk.turtle("svg a.lg --size 400x400").fails(0, "`--width` and `--height`");
}

#[test]
fn a_flood_without_an_edge_colours_the_background() {
    let trace = trace(&run("fmslogo", "circle 20 pu fd 50 setfc 1 fill"));
    assert_eq!((&trace["background"], &trace["marks"][0]["color"]), (&"#0000ff".into(), &"#ffffff".into()));
}

#[test]
fn jslogo_fills_the_middle_of_a_star() {
    let svg = run("jslogo", "filled \"red [repeat 5 [fd 100 rt 144]] setxy 16 50");
    let polygons =
        trace(&svg)["marks"].as_array().unwrap().iter().filter(|mark| mark["kind"] == "polygon").count();
    assert_eq!(polygons, 2);
}
