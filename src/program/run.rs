//! Runs a program.

use std::io::{self, Write};

use super::Pause;
use super::Program;
use super::redetect::Tentative;
use crate::ast::Block;
use crate::dialect::Dialect;
use crate::drawing::{Color, Drawing, trace};
use crate::runtime::{Captured, Console, Execution, Job, Reply, RunOptions, Wants};
use crate::source::{Diagnostic, DiagnosticKind, Problem, Span};

/// What a program did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// What it drew, up to its end or its error.
    pub drawing: Drawing,
    /// What it printed, unless that went to a [`Console`].
    pub output: String,
    /// Why it stopped, if it did not get to its end.
    pub error: Option<Diagnostic>,
    /// Warnings and notes, those about its text included.
    pub notices: Vec<Diagnostic>,
    pub(super) dialect: Dialect,
}

/// A run with its journal, for those who need to know where each mark came from.
pub(crate) struct Observed {
    pub execution: Execution,
    pub output: String,
}

impl Program {
    /// Runs it with `input` as its standard input, and keeps what it prints.
    pub fn run(&self, options: &RunOptions, input: &str) -> Run {
        let mut console = Captured::new(Some(input));
        let run = self.run_with(options, &mut console);
        Run { output: console.output, ..run }
    }

    /// Runs it with its text going to and coming from `console`.
    pub fn run_with(&self, options: &RunOptions, console: &mut dyn Console) -> Run {
        let mut console = Tentative { console, held: self.guess.as_ref().map(|_| String::new()) };
        let mut execution = self.execute(options, false, &|| None, &mut console);
        let rehearse = |rival: &Program| rival.observe(options, None, false);
        let rival =
            console.held.as_ref().and_then(|_| self.overruled(&execution, rehearse, |run| &run.execution));
        let program = rival.as_ref().map_or(self, |(rival, _)| rival);
        if rival.is_some() {
            console.held = None;
            execution = program.execute(options, false, &|| None, &mut console);
        }
        let spelling =
            self.guess.as_ref().zip(console.held.as_deref()).and_then(|(guess, text)| guess.note_on(text));
        execution.notices.extend(spelling);
        if let Err(error) = console.commit()
            && error.kind() != io::ErrorKind::BrokenPipe
        {
            execution.error = Some(
                Problem::error(Span::NONE, format!("cannot print: {error}")).kind(DiagnosticKind::Output),
            );
        }
        program.report(execution)
    }

    pub(super) fn report(&self, Execution { drawing, error, notices, .. }: Execution) -> Run {
        let mut problems = self.remarks(error.is_none());
        problems.extend(notices);
        // Where the parser foresaw the error, it has the better words and suggestions.
        let foreseen = |error: Problem| {
            let same = |finding: &&Problem| {
                finding.is_error() && finding.span == error.span && error.kind == finding.kind
            };
            self.script
                .findings
                .iter()
                .find(same)
                .filter(|_| self.dialect.profile().reader.is_none())
                .cloned()
                .unwrap_or(error)
        };
        let error = error.map(|problem| self.sources.diagnose(foreseen(problem)));
        Run { drawing, output: String::new(), error, notices: self.diagnose(problems), dialect: self.dialect }
    }

    /// Without `input`, reading stops the run.
    pub(crate) fn observe(&self, options: &RunOptions, input: Option<&str>, journal: bool) -> Observed {
        self.observe_with(options, input, journal, &|| None)
    }

    /// Observes a run that goes on with whatever `sequel` gives.
    pub(crate) fn observe_with(
        &self,
        options: &RunOptions,
        input: Option<&str>,
        journal: bool,
        sequel: &dyn Fn() -> Option<Block>,
    ) -> Observed {
        let mut console = Captured::new(input);
        let execution = self.execute(options, journal, sequel, &mut console);
        Observed { execution, output: console.output }
    }

    pub(crate) fn job(&self, options: &RunOptions, journal: bool) -> Job {
        let caller = (options.calls_main && !self.sets_aside).then(|| self.clone());
        let mut options = options.clone();
        options.call_offset =
            self.sources.main().filter(|_| self.sets_aside).map(|main| main.offset + main.text.len() + 1);
        let is_on_white =
            self.guess.as_ref().is_some_and(|guess| guess.is_on_white) && !self.replay.keeps_screen;
        if is_on_white && options.foreground.is_none() {
            options.background.get_or_insert(Color::WHITE);
        }
        Job {
            script: self.script.clone(),
            profile: self.dialect.profile(),
            sources: self.sources.clone(),
            options,
            journal,
            replay: self.replay.clone(),
            main: std::rc::Rc::new(move || caller.as_ref()?.main_call()),
        }
    }

    /// Drives a live run to its end.
    fn execute(
        &self,
        options: &RunOptions,
        journal: bool,
        sequel: &dyn Fn() -> Option<Block>,
        console: &mut dyn Console,
    ) -> Execution {
        /// Printed text is passed on after so many steps at the latest.
        const FUEL: u64 = 1 << 20;

        let (mut run, mut reply) = (self.start_with(options, journal, Wants::default()), Reply::Continue);
        loop {
            let pause = run.resume(reply, FUEL);
            let output = run.take_output();
            if let Some(Err(error)) = (!output.is_empty()).then(|| console.write(&output)) {
                run.runner.abort(&error);
                break;
            }
            reply = match pause {
                Pause::Input => match console.read_line() {
                    Ok(Some(line)) => {
                        Reply::Lines([line].into_iter().chain(console.waiting_lines()).collect())
                    }
                    Ok(None) => Reply::EndOfInput,
                    Err(error) => Reply::Failure(error),
                },
                Pause::Shell(command) => {
                    console.shell(&command).map_or_else(Reply::Failure, |()| Reply::Continue)
                }
                Pause::End if !run.runner.append(sequel) => break,
                _ => Reply::Continue,
            };
        }
        let mut execution = run.runner.finish();
        if execution.drawing.is_blank(crate::drawing::ShownTurtles::Auto)
            && execution.error.is_none()
            && !journal
        {
            execution.notices.extend(self.uncalled_note());
        }
        execution
    }
}

impl Run {
    /// Writes the run as a trace: its marks, its output and its error in JSON.
    pub fn write_trace(&self, out: &mut dyn Write) -> io::Result<()> {
        trace::write(out, self.dialect.author(), &self.drawing, &self.output, self.error.as_ref())
    }
}
