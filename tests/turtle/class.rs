//! Marking a folder of answers.

use crate::support::*;

const MODEL: &str = "from turtle import *\nforward(100)\nleft(90)\nforward(40)\nprint('done')";

#[test]
fn each_answer_gets_a_line_a_row_and_its_pictures() {
    let desk = Desk::with(&[
        ("model.py", MODEL),
        ("class/ann.lg", "rt 90 fd 50 fd 50 lt 90 fd 40 print \"done"),
        ("class/bob.py", &MODEL.replace("left", "right")),
        ("class/=cmd.py", "print('<b>'"),
        ("class/dee.py", "while True: pass"),
    ]);
    let lines = desk
        .turtle("diff model.py class --max-steps 1M --csv a.csv --html a.html")
        .fails(1, "1 the same, 1 different, 2 with errors")
        .stdout;
    assert_has_all(
        &lines,
        &[
            "same       ann.lg\n",
            "different  bob.py: a mirror image",
            "error      dee.py: line 1: the step limit",
        ],
    );
    assert!(desk.read("a.csv").starts_with("file,result,line,detail\r\n\"'=cmd.py\",error,1,"));
    assert_eq!(desk.read("a.html").matches("<figure>").count(), 8);
}

#[test]
fn each_aspect_can_be_ignored_and_hides_nothing_else() {
    let changes = [
        ("color", "*\n", "*\ncolor('red')\nbgcolor('gold')\n"),
        ("width", "*\n", "*\npensize(5)\n"),
        ("position", "*\n", "*\npenup()\ngoto(9, 7)\npendown()\n"),
        ("size", "forward(", "forward(1.7 * "),
        ("rotation", "*\n", "*\nleft(37)\n"),
        ("text", "done", "over"),
    ];
    let all = changes.map(|change| change.0).join(",");
    for (aspect, old, new) in changes {
        let desk = Desk::with(&[("model.py", MODEL), ("class/a.py", &MODEL.replace(old, new))]);
        desk.turtle(&format!("diff model.py class --ignore {aspect}")).ok();
        desk.turtle(&format!(
            "diff model.py class --ignore {}",
            all.replace(aspect, if aspect == "text" { "color" } else { "text" })
        ))
        .fails(1, "1 different");
    }
    let changed = changes.iter().fold(MODEL.to_owned(), |text, (_, old, new)| text.replace(old, new));
    let desk = Desk::with(&[
        ("model.py", MODEL),
        ("all.py", &changed),
        ("mirrored.py", &changed.replace("left(90)", "right(90)")),
    ]);
    desk.turtle(&format!("diff model.py all.py --ignore {all}")).ok();
    desk.turtle(&format!("diff model.py mirrored.py --ignore {all}")).fails(1, "differ");
}

#[test]
fn small_numbers_and_layers_of_ink_count() {
    let translucent = |passes| {
        format!(
            "t = Turtle(); t.pen.color = Color(30, 0, 0, 0);\nfor (i = 0; i < {passes}; i++) {{ t.forward(50); t.rotate(180); }}"
        )
    };
    let desk = Desk::with(&[
        ("a.lg", "print 0.000001"),
        ("b.lg", "print 0.000009"),
        ("a.turtle", &translucent(1)),
        ("b.turtle", &translucent(10)),
    ]);
    desk.turtle("diff a.lg b.lg").fails(1, "differ");
    desk.turtle("diff a.turtle b.turtle").fails(1, "only b.turtle draws");
}

#[test]
fn a_fill_counts_though_the_pen_hides_its_edges() {
    let square = |before: &str, after: &str| {
        format!("from turtle import *\npensize(3)\n{before}\nfor _ in range(4): fd(80); lt(90)\n{after}")
    };
    let desk = Desk::with(&[
        ("red.py", &square("fillcolor('red'); begin_fill()", "end_fill()")),
        ("turned.py", &square("fillcolor('red'); fd(80); lt(90); begin_fill()", "end_fill()")),
        ("blue.py", &square("fillcolor('blue'); begin_fill()", "end_fill()")),
        ("empty.py", &square("", "")),
    ]);
    desk.turtle("diff red.py turned.py").ok();
    desk.turtle("diff red.py blue.py").fails(1, "a fill");
    desk.turtle("diff red.py empty.py").fails(1, "a fill");
    desk.turtle("diff red.py blue.py --ignore color").ok();
}

#[test]
fn endless_and_crowded_answers_hold_up_neither_the_class_nor_the_page() {
    let crowded = "window repeat 12000 [setpc 1 + modulo repcount 6 fd 300 bk 299 rt 37.3]";
    let desk = Desk::with(&[("model.py", MODEL), ("class/a.lg", crowded), ("class/b.lg", "forever [rt 1]")]);
    let lines =
        desk.turtle("diff model.py class --html a.html").fails(1, "1 different, 1 with errors").stdout;
    assert_has(&lines, "the step limit of 100000000 steps");
    assert_has(&desk.read("a.html"), "data:image/png");
}

#[test]
fn hidden_ink_makes_no_difference_in_a_crowded_drawing() {
    let model = "window pu setx 20 pd repeat 4000 [fd 1 rt 0.3] pu home pd setpc 2 setpensize 9 bk 30";
    let with = |ink: &str| format!("setpc 4 {ink} pu home pd setpc 7 {model}");
    let desk =
        Desk::with(&[("model.lg", model), ("hidden.lg", &with("bk 20")), ("shown.lg", &with("bk 50"))]);
    desk.turtle("diff model.lg hidden.lg").ok();
    desk.turtle("diff model.lg shown.lg").fails(1, "#ff0000");
}

#[test]
fn what_is_passed_over_or_borrowed_is_said() {
    let desk = Desk::with(&[
        ("model.py", MODEL),
        ("class/ann.py", &format!("{MODEL}\ninput('Press Enter')")),
        ("class/bob.py", "import ann"),
        ("class/tom/essay.docx", "PK"),
    ]);
    let outcome = desk.turtle("diff model.py class");
    assert_eq!(outcome.stdout, "same       ann.py\nsame       bob.py: it imports or reads `ann.py`\n");
    assert_has(&outcome.stderr, "essay.docx`: it holds no program");
}
