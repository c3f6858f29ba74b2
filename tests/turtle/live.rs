//! A run that pauses, and the program's own clock.

use turtlekit::{LiveRun, Pause, Reply, RunOptions};

use crate::support::*;

const FUEL: u64 = 1_000_000;

fn start(dialect: &str, text: &str) -> LiveRun {
    parse(dialect, text).start(&RunOptions::default())
}

/// Runs to the end with these lines of input, and tells each pause and the text before it.
fn story(mut run: LiveRun, input: &[&str]) -> String {
    let (mut input, mut reply, mut story) = (input.iter(), Reply::Continue, String::new());
    loop {
        let pause = run.resume(std::mem::replace(&mut reply, Reply::Continue), FUEL);
        story += &run.take_output();
        story += &match pause {
            Pause::Input => {
                reply =
                    input.next().map_or(Reply::EndOfInput, |line| Reply::Lines(vec![format!("{line}\n")]));
                "<input>".into()
            }
            Pause::Frame { changes, is_whole, .. } => {
                format!("<{}{}>", if is_whole { "=" } else { "+" }, changes.mark_count())
            }
            Pause::Wait(seconds) => format!("<wait {seconds}>"),
            Pause::Line(place) => format!("<line {}>", place.line),
            Pause::End => break,
            other => format!("<{other:?}>"),
        };
    }
    assert_eq!(run.finish().error.map(|error| error.to_string()), None);
    story
}

#[test]
fn it_asks_for_input_when_the_program_gets_there() {
    let python = "def ask(): return int(input('n? '))\nprint(ask() + ask())";
    assert_eq!(story(start("python", python), &["2", "3"]), "n? <input>n? <input>5\n");
    let logo = "type \"n? print sum first readlist readword";
    assert_eq!(story(start("ucblogo", logo), &["2", "3"]), "n?<input><input>5\n");
}

#[test]
fn input_under_a_built_in_prints_nothing_twice() {
    let text = "print('go')\nprint(sorted('ab', key=lambda letter: input(letter)))";
    assert_eq!(story(start("python", text), &["2", "1"]), "go\na<input>b<input>['b', 'a']\n");
}

#[test]
fn a_frame_has_only_what_changed() {
    let text = "import turtle as t\nt.tracer(0)\nt.fd(9)\nt.update()\nt.lt(90)\nt.fd(9)\nt.update()
t.clear()\nt.fd(9)\nt.update()";
    assert_eq!(story(start("python", text), &[]), "<=1><wait 0.005><+1><wait 0.005><=1><wait 0.005>");
}

#[test]
fn a_sleep_shows_the_screen_and_is_not_waited_for() {
    assert_eq!(story(start("ucblogo", "fd 9 wait 30 print 1"), &[]), "<=1><wait 0.5>1\n");
    assert_prints(
        "python",
        "import time\ns = time.time()\ntime.sleep(86400)\nprint(round(time.time() - s))",
        "86400\n",
    );
}

#[test]
fn stepping_stops_before_each_line() {
    let stepping = |dialect, text| story(parse(dialect, text).start_stepping(&RunOptions::default()), &[]);
    assert_eq!(
        stepping("python", "def f():\n    print(1)\nf()\nprint(2)"),
        "<line 1><line 3><line 2>1\n<line 4>2\n"
    );
    assert_eq!(stepping("ucblogo", "print 1\nprint 2"), "<line 1>1\n<line 2>2\n");
}

#[test]
fn an_endless_loop_runs_out_of_fuel_and_can_be_stopped_with_its_picture() {
    for (dialect, text) in [
        ("ucblogo", "fd 9 forever []"),
        ("ucblogo", "to f\nf\nend\nfd 9 f"),
        ("python", "import turtle\nturtle.fd(9)\nwhile True: pass"),
    ] {
        let mut run = start(dialect, text);
        assert!((0..5).all(|_| matches!(run.resume(Reply::Continue, 1000), Pause::OutOfFuel)));
        assert_eq!(run.drawing().mark_count(), 1);
        assert!(run.finish().error.is_none());
    }
}

#[test]
fn every_fixture_gives_the_same_result_on_the_least_fuel() {
    for fixture in readable().flat_map(Fixture::all).filter(|fixture| !fixture.has_events()) {
        let Ok(program) = fixture.parse() else { continue };
        let input = fixture.input.as_deref().unwrap_or("");
        let whole = program.run(&RunOptions::default(), input);
        if whole.error.is_some() {
            continue;
        }
        let (mut run, mut reply, mut lines) =
            (program.start(&RunOptions::default()), Reply::Continue, input.split_inclusive('\n'));
        loop {
            reply = match run.resume(reply, 1) {
                Pause::End => break,
                Pause::Input => {
                    lines.next().map_or(Reply::EndOfInput, |line| Reply::Lines(vec![line.into()]))
                }
                Pause::Shell(_) => Reply::Failure(std::io::ErrorKind::PermissionDenied.into()),
                _ => Reply::Continue,
            };
        }
        assert_eq!(trace(&run.finish()), trace(&whole), "{}", fixture.path);
    }
}

#[test]
fn a_loop_that_watches_the_clock_draws_the_same_however_it_is_run() {
    let text =
        "from turtle import *\nimport time\ns = time.time()\nwhile time.time() - s < 0.5: fd(1); lt(1)";
    let strokes = run_both_ways(&parse("python", text), "").drawing.mark_count();
    assert!(strokes > 1);
    assert_eq!(run("logo", &convert("python", "logo", text).text).drawing.mark_count(), strokes);
}
