//! Programs as they are found: turtles that are seen, frames, events, and loops without an end.

use serde_json::{Value, json};
use turtlekit::{Events, RenderOptions, Run, RunOptions, ShownTurtles};

use crate::support::*;

/// One red pixel.
const GIF: &[u8] = b"GIF89a\x01\0\x01\0\x80\0\0\xff\0\0\0\0\0,\0\0\0\0\x01\0\x01\0\0\x02\x02D\x01\0;";

fn play(dialect: &str, text: &str, change: impl Fn(&mut RunOptions)) -> Run {
    let mut options = RunOptions::default();
    options.wants_picture = true;
    change(&mut options);
    let run = parse(dialect, text).run(&options, "");
    assert_eq!(run.error.as_ref().map(ToString::to_string), None);
    run
}

fn script(text: &str, change: impl Fn(&mut RunOptions)) -> Run {
    play("python", &format!("from turtle import *\nimport time\n{text}"), change)
}

fn svg(run: &Run, turtles: ShownTurtles) -> String {
    let mut options = RenderOptions::default();
    options.turtles = turtles;
    run.drawing.to_svg(&options)
}

fn notices(run: &Run) -> String {
    run.notices.iter().map(ToString::to_string).collect()
}

fn place(run: &Run) -> Value {
    trace(run)["turtles"][0]["at"].clone()
}

#[test]
fn a_turtle_is_in_the_picture_if_its_shape_was_chosen_and_it_is_not_just_the_pen() {
    for (text, count) in [
        ("fd(50)", 0),
        ("shape('turtle'); fd(50)", 0),
        ("shape('turtle'); pu(); fd(50)", 1),
        ("shape('turtle'); write('hello')", 1),
        ("shape('turtle'); fd(50); Turtle('square'); Turtle(); Turtle('circle').ht()", 2),
        ("Turtle('square'); clearscreen(); fd(50)", 0),
    ] {
        assert_eq!(
            svg(&script(text, |_| ()), ShownTurtles::Auto).matches("evenodd").count(),
            count,
            "{text}"
        );
    }
    let run = script("Turtle('square'); Turtle()", |_| ());
    assert_eq!(
        [ShownTurtles::Show, ShownTurtles::Hide].map(|shown| svg(&run, shown).matches("evenodd").count()),
        [2, 0]
    );
}

#[test]
fn the_turtle_that_acted_last_lies_on_top() {
    let text = "a, b = Turtle('square'), Turtle('square')\na.color('red'); b.color('blue'); dot(50, 'green'); a.lt(5)";
    let svg = svg(&script(text, |_| ()), ShownTurtles::Auto);
    assert!(["#0000ff", "#008000", "#ff0000"].map(|color| svg.find(color).unwrap()).is_sorted());
}

#[test]
fn any_dialect_s_turtle_can_be_shown() {
    for (dialect, text) in [
        ("ucblogo", "fd 50"),
        ("indent", "forward 50"),
        ("tg", "F 0.1"),
        ("clike", "t = Turtle(); t.forward(50);"),
    ] {
        let run = run(dialect, text);
        assert_eq!(
            [ShownTurtles::Auto, ShownTurtles::Show].map(|shown| svg(&run, shown).matches("<path").count()),
            [1, 2]
        );
    }
    assert_eq!(
        trace(&run("ucblogo", "fd 50 rt 90"))["turtles"],
        json!([{"at": [0, 50], "heading": 90, "shape": "triangle", "visible": true}])
    );
}

#[test]
fn an_image_is_embedded_once() {
    let text = "from turtle import *\naddshape('a.gif'); shape('a.gif'); pu(); stamp(); fd(9); stamp(); bgpic('a.gif')\nTurtle('a.gif')";
    let desk = Desk::with(&[
        ("a.py", text),
        ("b.py", "import turtle\nturtle.bgpic('../a.gif')"),
        ("c.py", "import turtle\nturtle.bgpic('c.py')"),
    ]);
    desk.write("a.gif", GIF);
    let svg = desk.turtle("svg a.py").ok();
    assert_eq!((svg.matches("data:image/gif;base64,").count(), svg.matches("<use").count()), (1, 5));
    desk.turtle("svg b.py").fails(1, "outside the program's folder");
    desk.turtle("svg c.py").fails(1, "neither a GIF nor a PNG");
}

#[test]
fn an_endless_figure_is_drawn_until_it_closes() {
    for (dialect, text, marks) in [
        ("ucblogo", "to poly :s :a\nfd :s rt :a\npoly :s :a\nend\npoly 100 144", 5),
        ("ucblogo", "forever [fd 100 rt 170]", 36),
        ("python", "from turtle import *\nwhile True:\n fd(200); rt(144)", 5),
        ("python", "from turtle import *\ndef side():\n fd(50); rt(90); side()\nside()", 4),
        ("clike", "t = Turtle(); while (True) { t.forward(9); t.rotate(60); }", 6),
    ] {
        let run = play(dialect, text, |_| ());
        assert_eq!(run.drawing.mark_count(), marks, "{text}");
        assert_has(&notices(&run), "does not end");
    }
}

#[test]
fn an_endless_spiral_is_drawn_until_it_has_filled_its_window() {
    // The sides grow by 10 and lie half their length from the centre, in a window that is 768 high.
    let run = script("n = 0\nwhile True:\n n += 10; fd(n); lt(90)", |_| ());
    assert!((74..=80).contains(&run.drawing.mark_count()), "{}", run.drawing.mark_count());
    assert_has(&svg(&run, ShownTurtles::Auto), "width=\"640\"");
}

#[test]
fn an_endless_animation_gives_its_frame_at_ten_seconds() {
    let game = "tracer(0); shape('square'); pu()\nwhile True:\n update(); fd(1); time.sleep(2.995)";
    assert_eq!(place(&script(game, |_| ())), json!([3, 0]));
    assert_eq!(place(&script(game, |options| options.at = Some(4.0))), json!([1, 0]));
    let clock = "tracer(0); shape('square'); pu()\ndef tick():\n fd(1); update(); ontimer(tick, 2995)\ntick(); done()";
    assert_eq!(place(&script(clock, |_| ())), json!([4, 0]));
    for wait in ["wait 1", ""] {
        let spin = format!("forever [cs repeat 4 [fd 50 rt 90] {wait}]");
        assert_eq!(play("ucblogo", &spin, |_| ()).drawing.mark_count(), 4);
    }
}

#[test]
fn a_game_that_nobody_plays_is_stopped() {
    let game = "shape('square'); pu(); onkey(bye, 'q'); listen()\nplaying = True\nwhile playing:\n update(); time.sleep(0.1)";
    assert_has_all(&notices(&script(game, |_| ())), &["frame at 10 seconds", "--events"]);
}

#[test]
fn timers_run_for_ten_minutes_and_a_tenth_of_the_step_limit() {
    let counting = |last: u32| {
        let text = format!(
            "pu(); shape('square')\ndef tick():\n setx(xcor() + 1)\n if xcor() < {last}: ontimer(tick, 1000)\ntick(); done()"
        );
        script(&text, |options| options.limits.steps = 20_000_000)
    };
    assert_eq!(place(&counting(2000)), json!([2000, 0]));
    assert_has(&notices(&counting(30_000)), "frame at 10 seconds");
}

#[test]
fn a_dialog_that_insists_on_an_answer_ends_the_input() {
    let asking = "import turtle\nwhile turtle.numinput('', 'Players?') is None: pass";
    let desk = Desk::with(&[("a.py", asking), ("b.py", &format!("import turtle; turtle.dot(9)\n{asking}"))]);
    desk.turtle("svg a.py").fails(1, "the input has ended");
    desk.turtle("svg b.py").fails(0, "the input has ended");
}

#[test]
fn a_loop_on_a_flag_has_no_way_out_unless_something_changes_the_flag() {
    let looping = |end: &str| {
        let start = "pu(); shape('square'); over = False\nwhile not over:\n fd(1); time.sleep(1)\n";
        script(&format!("{start}{end}"), |_| ())
    };
    assert_has(&notices(&looping("")), "does not end");
    assert_eq!(place(&looping(" over = xcor() > 99999")), json!([100_000, 0]));
}

#[test]
fn a_loop_with_a_way_out_gives_its_last_picture_however_long_it_takes() {
    let run = script(
        "pu(); shape('square')\nwhile True:\n fd(1); time.sleep(1)\n if xcor() > 99999: break",
        |_| (),
    );
    assert_eq!((place(&run), notices(&run)), (json!([100_000, 0]), String::new()));
}

#[test]
fn only_a_picture_excuses_an_endless_loop_or_the_end_of_the_input() {
    let desk = Desk::with(&[
        ("a.lg", "forever [fd 100 rt 90]"),
        ("b.py", "import turtle\nturtle.circle(50)\ninput()"),
    ]);
    desk.turtle("trace a.lg --max-marks 999").fails(1, "mark limit");
    desk.turtle("trace a.lg --at 0.01").ok();
    desk.turtle("run b.py").fails(1, "EOFError");
    let picture = desk.turtle("svg b.py");
    assert_has(&picture.stderr.clone(), "the input has ended");
    assert_has(&picture.ok(), "<path");
}

#[test]
fn events_reach_a_game_in_its_own_loop_the_same_however_it_is_run() {
    let game = "onkey(lambda: lt(90), 'Left'); listen()\nwhile True: fd(1)";
    let ends = [false, true].map(|unoptimized| {
        place(&script(game, |options| {
            (options.at, options.unoptimized) = (Some(3.0), unoptimized);
            options.events = Events::parse("e", "1 key Left").unwrap();
        }))
    });
    // A step takes 10 ms, and so does each of the 12 in which the turn is shown.
    let [x, y] = [0, 1].map(|axis| ends[0][axis].as_f64().unwrap());
    assert!((x - 100.0).abs() < 2.0 && (y - 188.0).abs() < 2.0, "{ends:?}");
    assert_eq!(ends[0], ends[1]);
}

#[test]
fn a_fault_in_an_events_file_has_its_place() {
    let desk = Desk::with(&[("a.lg", "fd 9"), ("e.txt", "# moves\n1 key Up\n2 key Upp")]);
    assert_has_all(
        &desk.turtle("svg a.lg --events e.txt").fails(2, "no key `Upp`").stderr,
        &["e.txt:3:7", "`Up`"],
    );
}

#[test]
fn notes_name_the_flags_that_give_a_better_picture() {
    for (text, flag) in [
        ("for a in range(4): fd(2000); bk(2000); lt(90)", "--window"),
        ("circle(50); oops()", "--partial"),
        ("pu(); fd(50)", "--turtles show"),
        ("fd(9); save('a.ps')", "-o FILE"),
    ] {
        assert_has(
            &Desk::with(&[("a.py", &format!("from turtle import *\n{text}"))]).turtle("svg a.py").stderr,
            flag,
        );
    }
    let desk = Desk::with(&[("a.py", "from turtle import *\nfd(2000)")]);
    assert_has(&desk.turtle("svg a.py --window").ok(), "viewBox=\"-320 -384 640 768\"");
}

#[test]
fn an_animated_drawing_follows_the_order_in_which_things_happened() {
    let run = script("fd(100); clear(); begin_fill(); fd(50); lt(90); fd(50); end_fill()", |options| {
        options.keeps_history = true;
    });
    let mut options = RenderOptions::default();
    (options.animate, options.duration) = (true, Some(2.04));
    let svg = run.drawing.to_svg(&options);
    let delay = |class: &str| {
        let element = svg.lines().find(|line| line.contains(&format!("class=\"{class}\""))).unwrap();
        element.split("animation-delay: ").nth(1).unwrap().split('s').next().unwrap().to_owned()
    };
    assert_eq!(["stroke erased", "stroke", "appear"].map(delay), ["0", "1", "2"]);
}

#[test]
fn a_gif_of_an_animation_is_a_film_at_its_own_pace() {
    let game = "tracer(0); shape('square'); pu()\nwhile True:\n fd(9); update(); time.sleep(0.245)";
    let gif =
        script(game, |options| options.film = Some(2.0)).drawing.to_gif(&RenderOptions::default()).unwrap();
    let mut decoder = gif::Decoder::new(&gif[..]).unwrap();
    let delays: Vec<u16> =
        std::iter::from_fn(|| decoder.read_next_frame().unwrap().map(|frame| frame.delay)).collect();
    assert_eq!(delays, [25; 8]);
}

#[test]
fn a_script_reads_its_folder_and_writes_to_memory() {
    let text = "with open('best.txt') as file: best = int(file.read())
with open('best.txt', 'w') as file: print(best + 1, file=file)
with open('best.txt', 'a') as file: file.write('more')
print(open('best.txt').readlines())
try: open('none.txt')
except FileNotFoundError as error: print(error)
import os, sys
print(os.path.exists(os.path.join(os.path.dirname(os.path.abspath(__file__)), 'best.txt')), list(sys.stdin))
open('../secret')";
    let desk = Desk::with(&[("a.py", text), ("best.txt", "7\n")]);
    let outcome = desk.feed("run a.py", "a\nb\n").fails(1, "outside the program's folder");
    assert_eq!(
        outcome.stdout,
        "['8\\n', 'more']\n[Errno 2] No such file or directory: 'none.txt'\nTrue ['a\\n', 'b\\n']\n"
    );
    assert_eq!(desk.read("best.txt"), "7\n");
}

#[test]
fn what_is_not_here_is_named_unless_it_is_never_used() {
    let run = |text: &str| Desk::with(&[("a.py", text)]).turtle("run a.py");
    assert_eq!(run("import json\nfrom re import *\nprint(1)").ok(), "1\n");
    run("import json as j\nj.dumps(1)").fails(1, "the module `json` is not supported");
    run("from re import *\nsub(1)").fails(1, "the module `re` is not supported");
    run("import helper").fails(1, "no `helper.py` beside this file");
    run("import os\ntry: os.listdir()\nexcept Exception: pass")
        .fails(1, "`listdir` of `os` is not supported");
    assert_has_all(
        &run("import os, winsound\nos.system('ls')\nwinsound.Beep(440, 9)").stderr,
        &["does nothing", "not played"],
    );
}
