//! A run that the page plays or steps through. The page says how much real time has passed, and gets what there is to see.
//!
//! To step back is to run again, with the same seed, answers and events, up to the line before.

use std::io::ErrorKind;
use std::path::Path;

use serde::Deserialize;
use serde_json::{Value, json};

use super::answer::{LONGEST_OUTPUT, described};
use super::question::Question;
use crate::drawing::{Drawing, Point};
use crate::render::Patcher;
use crate::runtime::{Asking, Event, Key, Progress, Reply, Runner, Stop, Wants};
use crate::{Limits, Program, RunOptions};

/// A run that the user has started goes on until it is stopped.
const LIMITS: Limits = Limits {
    steps: u64::MAX,
    call_depth: 100_000,
    marks: 500_000,
    memory_bytes: 512 << 20,
    ..super::question::LIMITS
};

/// How many steps a run takes before the page hears from it, and what a stop and a mark that is shown count as.
const FUEL: i64 = 4_000_000;
const STOP_STEPS: i64 = 100;
const MARK_STEPS: i64 = 30;

/// A page that has been held up for longer, in seconds, does not make the run hurry.
const LONGEST_TICK: f64 = 0.1;

#[derive(Default, Deserialize)]
#[serde(default)]
struct Order {
    start: Option<Start>,
    /// The real time since the last order.
    seconds: f64,
    /// How many times faster than its own pace the turtle goes. Without one it takes no time.
    speed: Option<f64>,
    events: Vec<PageEvent>,
    /// A line with its line end, or nothing to cancel.
    answer: Option<String>,
    command: Option<Command>,
}

#[derive(Deserialize)]
struct Start {
    #[serde(flatten)]
    question: Question,
    seed: u64,
    date: Option<f64>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Command {
    Play,
    Forward,
    Back,
}

/// Keys have Tk's names, and places are in the picture's coordinates.
#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum PageEvent {
    KeyDown(String),
    KeyUp(String),
    Press([f64; 2]),
    Drag([f64; 2]),
    Release([f64; 2]),
}

/// Where stepping stops.
#[derive(Clone, Copy)]
enum Goal {
    /// Once so many lines have been come to.
    Line(u64),
    /// At the first line after where a run was paused, or else at the one before.
    Near(Progress, Command),
}

#[derive(Clone, Copy, PartialEq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
enum State {
    /// It waits for time to pass.
    Playing,
    /// It has more to do at once.
    Busy,
    Asking,
    Line,
    Ended,
}

/// Time on the program's clock that has yet to pass on the page's.
#[derive(Clone, Copy)]
enum Delay {
    Walk(f64),
    Wait(f64),
}

/// One of the tries that a session makes.
struct Attempt {
    runner: Runner,
    is_stepping: bool,
    state: State,
    delay: Option<Delay>,
    lines: u64,
    answers_used: usize,
    /// The last frame, and whether that is what is seen.
    frame: Option<Drawing>,
    shows_frame: bool,
    /// Printed text that the page does not have, and whether it replaces what the page has.
    output: String,
    is_new: bool,
}

struct Session {
    program: Program,
    options: RunOptions,
    answers: Vec<String>,
    attempt: Attempt,
    goal: Option<Goal>,
    patcher: Patcher,
}

/// Plays one program at a time.
#[derive(Default)]
pub struct Player(Option<Session>);

impl Player {
    /// An HTTP status, a line end, and the answer to an order in JSON, which has no line end.
    pub fn reply(&mut self, order: &str, followed: Option<&Path>) -> String {
        let mut order: Order = match serde_json::from_str(order) {
            Ok(order) => order,
            Err(error) => return format!("400\n{error}"),
        };
        if let Some(start) = order.start.take() {
            // The old run's memory must be free before the new one's meter starts.
            self.0 = None;
            match Program::parse(start.question.source(followed)) {
                Ok(program) => self.0 = Some(Session::new(&program, &start)),
                Err(error) => {
                    return format!(
                        "200\n{}",
                        json!({"state": State::Ended, "diagnostics": [described(&error)]})
                    );
                }
            }
        }
        self.0
            .as_mut()
            .map_or("410\nthe run is over".into(), |session| format!("200\n{}", session.follow(order)))
    }
}

impl Attempt {
    fn new(program: &Program, options: &RunOptions, is_stepping: bool) -> Attempt {
        Attempt {
            runner: Runner::new(
                program.job(options, false),
                Wants { frames: true, lines: is_stepping, events: true },
            ),
            is_stepping,
            state: State::Busy,
            delay: None,
            lines: 0,
            answers_used: 0,
            frame: None,
            shows_frame: false,
            output: String::new(),
            is_new: true,
        }
    }

    /// Spends real time on the delay, and says whether that is over. The speed never hurries a game's own waits.
    fn pass(&mut self, seconds: &mut f64, speed: f64) -> bool {
        let (left, rate) = match &mut self.delay {
            None => return true,
            Some(Delay::Wait(left)) if self.runner.is_listening() => (left, 1.0),
            Some(Delay::Wait(left) | Delay::Walk(left)) => (left, speed),
        };
        if *left / rate > *seconds {
            *left -= std::mem::take(seconds) * rate;
            return false;
        }
        *seconds -= *left / rate;
        self.delay = None;
        true
    }

    fn picture(&mut self, is_stepping: bool) -> Drawing {
        let is_under_way = !is_stepping && matches!(self.state, State::Playing | State::Busy);
        match (self.delay, &self.frame) {
            (Some(Delay::Walk(left)), _) => self.runner.snapshot_during_walk(left),
            (_, Some(frame)) if is_under_way && (self.shows_frame || !self.runner.is_screen_live()) => {
                frame.clone()
            }
            _ => self.runner.snapshot(),
        }
    }
}

impl Session {
    fn new(program: &Program, Start { question, seed, date }: &Start) -> Session {
        let preview = question.run_options();
        let program = program.settled(&preview, &question.input).into_owned();
        let options = RunOptions {
            seed: *seed,
            date: *date,
            wants_picture: false,
            keeps_history: false,
            limits: LIMITS,
            ..preview
        };
        Session {
            attempt: Attempt::new(&program, &options, false),
            answers: question.input.lines().map(|line| format!("{line}\n")).collect(),
            program,
            options,
            goal: None,
            patcher: Patcher::default(),
        }
    }

    fn follow(&mut self, order: Order) -> Value {
        order.command.into_iter().for_each(|command| self.obey(command));
        let runner = &mut self.attempt.runner;
        for event in order.events {
            let place = |[x, y]: [f64; 2]| runner.place_of(Point::new(x, y));
            let event = match event {
                PageEvent::KeyDown(name) => Key::named(&name).map(Event::KeyDown),
                PageEvent::KeyUp(name) => Key::named(&name).map(Event::KeyUp),
                PageEvent::Press(at) => Some(Event::Press(place(at))),
                PageEvent::Drag(at) => Some(Event::Drag(place(at))),
                PageEvent::Release(at) => Some(Event::Release(place(at))),
            };
            if let Some(event) = event {
                runner.send(event);
            }
        }
        self.answers.extend(order.answer);
        let speed = order.speed.filter(|&speed| speed > 0.0).unwrap_or(f64::INFINITY);
        self.advance(order.seconds.clamp(0.0, LONGEST_TICK), speed);
        self.report()
    }

    fn obey(&mut self, command: Command) {
        let Attempt { runner, is_stepping, state, lines, answers_used, .. } = &mut self.attempt;
        match command {
            Command::Play => {
                runner.forget_later_events();
                self.answers.truncate(if self.goal.take().is_some() { *answers_used } else { usize::MAX });
            }
            _ if !*is_stepping => {
                let goal = Goal::Near(runner.progress(), command);
                self.start_again(goal);
            }
            Command::Forward => self.goal = Some(Goal::Line(*lines + 1)),
            Command::Back => {
                let goal = Goal::Line(lines.saturating_sub((*state == State::Line).into()).max(1));
                self.start_again(goal);
            }
        }
    }

    fn start_again(&mut self, goal: Goal) {
        self.options.events = self.attempt.runner.events();
        self.attempt.runner.give_up();
        (self.attempt, self.goal) = (Attempt::new(&self.program, &self.options, true), Some(goal));
    }

    fn is_at_goal(&self) -> bool {
        match self.goal {
            Some(Goal::Line(count)) => self.attempt.lines >= count,
            Some(Goal::Near(progress, _)) => self.attempt.runner.has_reached(progress),
            None => false,
        }
    }

    /// Runs until so many seconds are used up, or its fuel is, or there is something to show or to ask.
    fn advance(&mut self, mut seconds: f64, speed: f64) {
        let mut fuel = FUEL + MARK_STEPS * self.attempt.runner.mark_count() as i64;
        self.attempt.shows_frame &= self.attempt.delay.is_some();
        loop {
            let is_held = self.attempt.state == State::Line && self.is_at_goal();
            let attempt = &mut self.attempt;
            if !is_held && attempt.state != State::Ended {
                if !attempt.pass(&mut seconds, speed) {
                    attempt.state = State::Playing;
                } else if fuel <= 0 {
                    attempt.state = State::Busy;
                } else if self.resume(&mut fuel, speed) {
                    continue;
                }
            }
            if self.attempt.state == State::Busy || !matches!(self.goal, Some(Goal::Near(_, Command::Back))) {
                return;
            }
            self.obey(Command::Back);
        }
    }

    /// Runs to the next stop, and says whether the run can go on from there.
    fn resume(&mut self, fuel: &mut i64, speed: f64) -> bool {
        let (attempt, is_playing) = (&mut self.attempt, self.goal.is_none());
        let was_asking = attempt.state == State::Asking;
        let answer = self.answers.get(attempt.answers_used).filter(|_| was_asking);
        attempt.answers_used += usize::from(answer.is_some());
        attempt
            .output
            .extend(answer.filter(|_| matches!(attempt.runner.asking(), Asking::Line)).map(String::as_str));
        // With no line, the built-in that waits looks again whether a key has come.
        let reply =
            if was_asking { Reply::Lines(answer.into_iter().cloned().collect()) } else { Reply::Continue };
        let (steps, runner) = (attempt.runner.steps_taken(), &mut attempt.runner);
        runner.watch_walks(is_playing && speed.is_finite());
        let mut stop = runner.resume(reply, fuel.unsigned_abs());
        if let Stop::Shell(_) = stop {
            stop = runner.resume(Reply::Failure(ErrorKind::PermissionDenied.into()), 1);
        }
        *fuel -= STOP_STEPS + runner.steps_taken().saturating_sub(steps) as i64;
        attempt.output += &runner.take_output();
        attempt.state = State::Busy;
        match stop {
            Stop::Frame(changes, is_whole) => {
                *fuel -= MARK_STEPS * (changes.mark_count() + 10 * changes.stage.sprites.len()) as i64;
                match &mut attempt.frame {
                    Some(frame) => frame.update(*changes, is_whole),
                    None => attempt.frame = Some(*changes),
                }
                attempt.shows_frame = true;
            }
            Stop::Walk(seconds) => (attempt.delay, attempt.shows_frame) = (Some(Delay::Walk(seconds)), false),
            Stop::Wait(seconds) if is_playing => attempt.delay = Some(Delay::Wait(seconds)),
            // Stepping takes no time, unless only a key or a click can bring the next line.
            Stop::Idle if !is_playing => attempt.delay = Some(Delay::Wait(LONGEST_TICK)),
            Stop::Line(_) => (attempt.lines, attempt.state) = (attempt.lines + 1, State::Line),
            Stop::Input => attempt.state = State::Asking,
            Stop::End => attempt.state = State::Ended,
            _ => {}
        }
        attempt.state != State::Asking || attempt.answers_used < self.answers.len()
    }

    fn report(&mut self) -> Value {
        let (attempt, sources) = (&mut self.attempt, &self.program.sources);
        let excess = attempt.output.len().saturating_sub(LONGEST_OUTPUT);
        attempt.output.drain(..(excess..).find(|&at| attempt.output.is_char_boundary(at)).unwrap_or(0));
        let mut report = json!({"state": attempt.state, "steps": attempt.runner.steps_taken()});
        // The way back to a line is not shown.
        if attempt.state == State::Busy && attempt.is_new && self.goal.is_some() {
            return report;
        }
        let picture = attempt.picture(self.goal.is_some());
        let runner = &attempt.runner;
        if attempt.is_stepping && self.goal.is_some() {
            let active = picture.stage.sprites.iter().find(|turtle| turtle.is_active);
            report["turtle"] = json!(active.map(|turtle| {
                runner.place_of(picture.frame.to_screen(turtle.at)).with_heading(turtle.heading)
            }));
            let calls = runner.calls().into_iter().map(|call| {
                let at = sources.locate(call.span).filter(|_| attempt.state != State::Ended);
                let file = at.as_ref().and_then(|at| Path::new(&at.file).file_name()?.to_str());
                json!({"name": call.name, "file": file, "line": at.as_ref().map(|at| at.line), "variables": call.variables})
            });
            report["calls"] = calls.collect();
        }
        match (attempt.state, runner.asking()) {
            (State::Asking, Asking::Dialog(question)) => report["question"] = json!(question),
            (State::Asking, Asking::Key) => report["wants_key"] = json!(true),
            (State::Ended, _) => {
                report["diagnostics"] =
                    self.program.diagnose(runner.problems()).iter().map(described).collect();
            }
            _ => {}
        }
        report["keys"] =
            json!(runner.listens_for().map(|keys| keys.into_iter().map(Key::name).collect::<Vec<_>>()));
        report["picture"] = json!(self.patcher.patch(picture, runner.is_animation()));
        report["output"] = json!(std::mem::take(&mut attempt.output));
        report["is_new"] = json!(std::mem::take(&mut attempt.is_new));
        report
    }
}
