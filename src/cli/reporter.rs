//! Prints diagnostics and notes on standard error.

use std::io::{self, IsTerminal, Write};

use indicatif::{ProgressBar, ProgressStyle};

use super::Failure;
use super::arguments::Format;
use crate::source::{Diagnostic, DiagnosticKind, Problem, Severity, Span};

pub(super) struct Reporter {
    pub is_quiet: bool,
    is_colored: bool,
    format: Format,
    progress: Option<ProgressBar>,
}

impl Reporter {
    pub fn new(is_quiet: bool, format: Format) -> Reporter {
        let wants_color = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            && std::env::var_os("TERM").is_none_or(|term| term != "dumb");
        // A Windows console shows colour codes as text until it is told otherwise.
        let shows_color = || anstyle_query::windows::enable_ansi_colors().unwrap_or(true);
        Reporter {
            is_quiet,
            is_colored: wants_color && io::stderr().is_terminal() && shows_color(),
            format,
            progress: None,
        }
    }

    /// A bar that counts up to `total`, and a reporter that prints around it.
    pub fn with_progress(&self, total: usize) -> (Reporter, ProgressBar) {
        let bar = if self.is_quiet { ProgressBar::hidden() } else { ProgressBar::new(total as u64) };
        if let Ok(style) = ProgressStyle::with_template("{bar:40} {pos}/{len}") {
            bar.set_style(style);
        }
        (Reporter { progress: Some(bar.clone()), ..*self }, bar)
    }

    /// On a terminal, what shows a share of some work as a bar, once that has taken a while. The bar goes when this is dropped.
    pub fn slow_work(&self) -> Option<impl Fn(f64) + Send + Sync + use<>> {
        const PATIENCE: std::time::Duration = std::time::Duration::from_millis(500);
        (!self.is_quiet && self.progress.is_none() && io::stderr().is_terminal()).then_some(())?;
        let bar = ProgressBar::new(100).with_style(ProgressStyle::with_template("{bar:40} {percent}%").ok()?);
        Some(move |share: f64| {
            let percent = (100.0 * share) as u64;
            if percent != bar.position() && bar.elapsed() > PATIENCE {
                bar.set_position(percent);
            }
        })
    }

    fn write(&self, text: &str) {
        // There is nowhere left to report a failure to report.
        let write = || drop(writeln!(io::stderr().lock(), "{text}"));
        self.progress.as_ref().map_or_else(write, |progress| progress.suspend(write));
    }

    /// A line that `--quiet` leaves out.
    pub fn say(&self, line: &str) {
        if !self.is_quiet && self.format == Format::Text {
            self.write(line);
        }
    }

    pub fn report<'d>(&self, diagnostics: impl IntoIterator<Item = &'d Diagnostic>) {
        for diagnostic in diagnostics {
            if !self.is_quiet || diagnostic.severity() == Severity::Error {
                self.write(&match self.format {
                    Format::Text => diagnostic.render(self.is_colored),
                    Format::Json => {
                        let mut entry = as_json(diagnostic);
                        entry["rendered"] = diagnostic.render(false).into();
                        entry.to_string()
                    }
                });
            }
        }
    }

    pub fn note(&self, message: impl Into<String>) {
        self.report([&Problem::note(Span::NONE, message).into()]);
    }

    /// Reports what is wrong with a program.
    pub fn fail(&self, error: &Diagnostic) -> Failure {
        self.report([error]);
        if error.kind() == DiagnosticKind::Output { Failure::Call } else { Failure::Program }
    }

    /// Reports what is wrong with the call.
    pub fn refuse(&self, message: impl Into<String>) -> Failure {
        self.report([&Problem::error(Span::NONE, message).into()]);
        Failure::Call
    }
}

pub(super) fn as_json(diagnostic: &Diagnostic) -> serde_json::Value {
    let at = diagnostic.location();
    serde_json::json!({
        "file": at.map(|at| &at.file),
        "line": at.map(|at| at.line),
        "column": at.map(|at| at.column),
        "severity": diagnostic.severity(),
        "message": diagnostic.message(),
        "help": diagnostic.help(),
    })
}
