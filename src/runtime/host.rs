//! All that a running program has of the outside: text, input and the shell. It leaves a request here, the run pauses, and
//! the reply is here when it goes on.

use std::io;

use super::events::Event;
use super::fault::{Cause, Fault, Result, fatal};
use super::world::World;
use crate::drawing::{Drawing, ShownTurtles};
use crate::source::{DiagnosticKind, Problem, Span};

/// The host is not told of a shorter wait, in seconds, until more has been added to it.
pub const SHORTEST_WAIT: f64 = 0.004;

/// A running program's text input and output.
pub trait Console {
    /// Shows text that the program prints.
    fn write(&mut self, text: &str) -> io::Result<()>;

    /// Reads a line with its line end, or gives `None` at the end of the input.
    fn read_line(&mut self) -> io::Result<Option<String>>;

    /// Takes the whole lines that have arrived and are not read yet, without waiting. To have none is never wrong.
    fn waiting_lines(&mut self) -> Vec<String> {
        Vec::new()
    }

    /// Runs a shell command. Unless this is overridden, the shell is refused.
    fn shell(&mut self, command: &str) -> io::Result<()> {
        let _ = command;
        Err(io::ErrorKind::PermissionDenied.into())
    }
}

/// Keeps the output, and reads from a fixed text. Without one, reading fails with `WouldBlock`.
pub(crate) struct Captured<'a> {
    pub output: String,
    input: Option<std::str::SplitInclusive<'a, char>>,
}

impl Captured<'_> {
    pub fn new(input: Option<&str>) -> Captured<'_> {
        Captured { output: String::new(), input: input.map(|text| text.split_inclusive('\n')) }
    }
}

impl Console for Captured<'_> {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.output.push_str(text);
        Ok(())
    }

    fn read_line(&mut self) -> io::Result<Option<String>> {
        let lines = self.input.as_mut().ok_or(io::ErrorKind::WouldBlock)?;
        Ok(lines.next().map(String::from))
    }

    fn waiting_lines(&mut self) -> Vec<String> {
        self.input.iter_mut().flatten().map(String::from).collect()
    }
}

#[derive(Default)]
pub struct Host {
    /// What has been printed and not taken yet.
    pub output: String,
    /// How many bytes have been printed in all.
    pub printed: usize,
    /// How many of those an earlier try of this run has handed over already.
    pub handed_over: usize,
    pub input: Input,
    /// All keys and clicks, in the order of their times. They are kept like the input.
    pub events: Vec<(f64, Event)>,
    /// What a built-in is waiting for.
    pub request: Option<Request>,
    pub asking: Asking,
    pub shell_outcome: Option<io::Result<()>>,
    /// Whether the running built-in is being called again after a wait, so that it has shown its prompt.
    pub is_retrying: bool,
    pub wants: Wants,
    pub due: Due,
}

/// All the input that has been given. It is kept, so that the run can be made again.
#[derive(Default)]
pub struct Input {
    pub lines: Vec<String>,
    pub lines_read: usize,
    /// What comes after the last line, once that is known: the end, or an error.
    pub end: Option<io::Result<()>>,
    /// If the run is being made again, how many lines it had before.
    pub replayed: Option<usize>,
    /// How many dialogs have come after the end.
    pub cancelled_dialogs: usize,
}

pub enum Request {
    Line,
    Shell(String),
}

/// How a person is to be asked for the input that is waited for.
#[derive(Default)]
pub enum Asking {
    /// After the printed text.
    #[default]
    Line,
    /// With this question.
    Dialog(#[cfg_attr(not(feature = "workbench"), expect(dead_code))] String),
    /// A key will do.
    Key,
}

/// What the host wants to be told of.
#[derive(Clone, Copy, Default)]
pub struct Wants {
    /// Frames, waits and idleness.
    pub frames: bool,
    pub lines: bool,
    /// Whether it sends keys and clicks as they come, so that a wait must leave room for them.
    pub events: bool,
}

/// What it is told at the next safe point, in this order.
#[derive(Default)]
pub struct Due {
    /// What has changed, and whether that is the whole screen.
    pub frame: Option<(Box<Drawing>, bool)>,
    /// In seconds.
    pub wait: f64,
    pub idle: bool,
    /// A place on the line that is about to run.
    pub line: Option<Span>,
}

impl Due {
    pub fn is_empty(&self) -> bool {
        self.frame.is_none() && self.wait < SHORTEST_WAIT && !self.idle && self.line.is_none()
    }
}

impl Input {
    /// Goes back to when so many lines had been read, and gives the last of those.
    pub fn rewind(&mut self, lines_read: usize) -> &str {
        self.lines_read = lines_read;
        self.lines[..lines_read].last().map_or("", |line| line)
    }
}

impl Host {
    /// The fault with which a built-in waits for a reply.
    pub fn block(&mut self, request: Request) -> Fault {
        (self.request, self.asking) = (Some(request), Asking::Line);
        Cause::Blocked(None).into()
    }

    /// The next line with its line end, or `None` at the end of the input.
    pub fn read_line(&mut self) -> Result<Option<String>> {
        let input = &mut self.input;
        input.replayed.take_if(|replayed| input.lines_read >= *replayed);
        if let Some(line) = input.lines.get(input.lines_read) {
            input.lines_read += 1;
            return Ok(Some(line.clone()));
        }
        match &input.end {
            None => Err(self.block(Request::Line)),
            Some(Ok(())) => Ok(None),
            Some(Err(error)) if error.kind() == io::ErrorKind::WouldBlock => {
                Err(fatal(DiagnosticKind::Input, "the program reads input, and none was given"))
            }
            Some(Err(error)) => Err(fatal(DiagnosticKind::Input, format!("cannot read the input: {error}"))),
        }
    }

    /// Whether the run is being made again, and has not yet got to where the host saw it last.
    pub fn is_catching_up(&self) -> bool {
        self.input.replayed.is_some()
    }
}

pub fn input_has_ended() -> Fault {
    fatal(DiagnosticKind::Input, "the program reads a line, but the input has ended")
}

impl World {
    /// At the input's end a dialog is cancelled and `gives` something, until it is clear that the program insists.
    pub fn cancel_dialog(&mut self, gives: &str) -> Result<()> {
        const MOST_CANCELLED: usize = 20;
        const HELP: &str = "give its answer as a line of standard input";
        self.host.input.cancelled_dialogs += 1;
        if self.host.input.cancelled_dialogs > MOST_CANCELLED {
            return Err(input_has_ended());
        }
        self.tell(
            Problem::note(self.span, format!("this dialog got no answer, so it gives {gives}")).help(HELP),
        );
        Ok(())
    }

    /// Whether a run that is asked for its picture has one, and stops with this error only for want of more input.
    pub fn is_only_out_of_input(&mut self, error: &Problem) -> bool {
        let is_for_input = error.kind == DiagnosticKind::Input || error.message.starts_with("EOFError");
        self.dress_scene();
        is_for_input
            && self.job.options.wants_picture
            && matches!(self.host.input.end, Some(Ok(())))
            && !self.scene.drawing.is_blank(ShownTurtles::Auto)
    }

    /// Whether a built-in that asks for input is to print its prompt.
    pub fn shows_prompt(&self) -> bool {
        !self.host.is_retrying && !self.job.options.hides_prompts
    }

    pub fn write(&mut self, text: &str) -> Result<()> {
        self.meter.keep(text.len())?;
        self.meter.items(2)?;
        self.journal.wrote(text.len(), self.span);
        self.host.printed += text.len();
        if self.host.printed > self.host.handed_over {
            self.host.output += text;
        }
        Ok(())
    }

    /// Lets `add` note what the host is to be told, if it wants to be, and makes for a safe point.
    pub fn notify(&mut self, add: impl FnOnce(&mut Due)) {
        if self.host.wants.frames && !self.host.is_catching_up() {
            add(&mut self.host.due);
            if !self.host.due.is_empty() {
                self.meter.end_lap();
            }
        }
    }

    /// Gives the host the screen as a frame. One that it has not taken yet becomes part of this.
    pub fn hand_over_frame(&mut self) {
        if !self.host.wants.frames || self.host.is_catching_up() {
            return;
        }
        self.dress_scene();
        let (changes, is_whole) = self.scene.take_changes();
        self.notify(|due| match &mut due.frame {
            Some((frame, was_whole)) => {
                frame.update(changes, is_whole);
                *was_whole |= is_whole;
            }
            None => due.frame = Some((changes.into(), is_whole)),
        });
    }
}
