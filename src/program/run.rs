//! Runs a program.

use std::io::{self, Write};

use super::Program;
use crate::dialect::Dialect;
use crate::drawing::{Drawing, trace};
use crate::runtime::{self, Captured, Console, Execution, Job, RunOptions};
use crate::source::Diagnostic;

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
    dialect: Dialect,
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
        let Execution { drawing, error, notices, .. } = runtime::execute(self.job(options, false), console);
        let mut problems = self.remarks(error.is_none());
        problems.extend(notices);
        problems.extend(self.uncalled_note().filter(|_| drawing.marks.is_empty() && error.is_none()));
        let error = error.map(|problem| self.sources.diagnose(problem));
        Run { drawing, output: String::new(), error, notices: self.diagnose(problems), dialect: self.dialect }
    }

    /// Without `input`, reading stops the run.
    pub(crate) fn observe(&self, options: &RunOptions, input: Option<&str>, journal: bool) -> Observed {
        let mut console = Captured::new(input);
        let execution = runtime::execute(self.job(options, journal), &mut console);
        Observed { execution, output: console.output }
    }

    fn job<'a>(&'a self, options: &'a RunOptions, journal: bool) -> Job<'a> {
        Job {
            script: &self.script,
            profile: self.dialect.profile(),
            sources: &self.sources,
            options,
            journal,
        }
    }
}

impl Run {
    /// Writes the run as a trace: its marks, its output and its error in JSON.
    pub fn write_trace(&self, out: &mut dyn Write) -> io::Result<()> {
        trace::write(out, self.dialect.name(), &self.drawing, &self.output, self.error.as_ref())
    }
}
