//! Corrects the choice among close dialects by what a run shows.

use std::borrow::Cow;
use std::io;
use std::sync::Arc;

use super::{Observed, Program};
use crate::ast::{Builtin, Canvas, walk};
use crate::dialect::Guess;
use crate::runtime::{Console, Execution, Quirk, RunOptions};
use crate::source::{DiagnosticKind, Problem, Span};

/// How much text is held back while a run may yet be replaced by another.
const MOST_HELD: usize = 1 << 16;

impl Program {
    /// The program in each other dialect that can read it.
    pub(crate) fn rivals(&self) -> impl Iterator<Item = Program> {
        self.guess.iter().flat_map(Guess::rivals).filter_map(|parsed| {
            Some(Program {
                replay: self.replay.clone(),
                dialect: parsed.dialect,
                script: Arc::new(parsed.script.ok()?),
                sources: Arc::new(parsed.sources),
                guess: None,
                sets_aside: self.sets_aside,
            })
        })
    }

    /// The first rival whose run has nothing against it, if `ours` has.
    pub(super) fn overruled<T>(
        &self,
        ours: &Execution,
        mut run: impl FnMut(&Program) -> T,
        execution: impl Fn(&T) -> &Execution,
    ) -> Option<(Program, T)> {
        let (span, objection) = self.guess.as_ref().and_then(|_| self.objection(ours))?;
        // Turtle Tracks would wrap what another Logo merely draws badly.
        let is_stopped = ours.error.is_some();
        let is_endless = ours.error.as_ref().is_some_and(|error| error.kind == DiagnosticKind::Limit);
        let wraps = |rival: &Program| matches!(rival.dialect.profile().canvas, Canvas::Window { .. });
        self.rivals()
            .filter(|rival| {
                if wraps(rival) {
                    is_stopped
                } else {
                    !is_endless && (is_stopped || rival.script.misfit.errors <= self.script.misfit.errors)
                }
            })
            .find_map(|mut rival| {
                let outcome = run(&rival);
                let theirs = execution(&outcome);
                let is_waiting =
                    theirs.error.as_ref().is_none_or(|error| error.kind == DiagnosticKind::Input);
                if !is_waiting || rival.objection(theirs).is_some() {
                    return None;
                }
                let message = format!(
                    "read as {}, because in {} {objection}; `--from` overrides this",
                    rival.dialect, self.dialect
                );
                let findings = &mut Arc::make_mut(&mut rival.script).findings;
                findings.retain(|finding| finding.span != Span::NONE);
                findings.insert(0, Problem::note(span, message));
                Some((rival, outcome))
            })
    }

    /// Why a run suggests that the program is in another dialect.
    fn objection(&self, execution: &Execution) -> Option<(Span, String)> {
        // A loop that watches the turtle's position may end only by wrapping.
        let watches =
            || walk::any(&self.script.body, |expr| matches!(expr.operation(), Some(Builtin::Locate(_))));
        match &execution.error {
            Some(error)
                if error.kind == DiagnosticKind::Program
                    || (error.kind == DiagnosticKind::Limit && watches()) =>
            {
                Some((error.span, format!("it stops here ({})", error.message)))
            }
            // Another seed might give no reason, and the choice must not depend on that.
            _ if execution.journal.first(Quirk::Random).is_some() => None,
            _ => {
                let wide = execution
                    .journal
                    .first(Quirk::WideColorList)
                    .map(|span| (span, "a colour's parts end at 100".into()));
                let has_usual_background = execution.drawing.background == self.dialect.profile().background;
                let unseen = execution
                    .notices
                    .iter()
                    .find(|notice| notice.kind == DiagnosticKind::Unseen && has_usual_background);
                wide.or(unseen.map(|notice| (notice.span, "this cannot be seen".into())))
            }
        }
    }

    /// The program in the dialect that a run bears out, if its own is only a guess.
    #[cfg(feature = "workbench")]
    pub(crate) fn settled(&self, options: &RunOptions, input: &str) -> Cow<'_, Program> {
        if self.guess.is_some() { self.observe_settled(options, Some(input)).0 } else { Cow::Borrowed(self) }
    }

    /// Runs it with a journal, in the dialect that the run bears out. Without `input`, reading stops the run.
    pub(crate) fn observe_settled(
        &self,
        options: &RunOptions,
        input: Option<&str>,
    ) -> (Cow<'_, Program>, Observed) {
        let ours = self.observe(options, input, true);
        match self.overruled(
            &ours.execution,
            |rival| rival.observe(options, input, true),
            |observed| &observed.execution,
        ) {
            Some((rival, theirs)) => (Cow::Owned(rival), theirs),
            None => (Cow::Borrowed(self), ours),
        }
    }
}

/// Holds a run's text back until it is clear that the run stands, as it must once it has read or has printed
/// much.
pub(super) struct Tentative<'a> {
    pub console: &'a mut dyn Console,
    pub held: Option<String>,
}

impl Tentative<'_> {
    pub fn commit(&mut self) -> io::Result<()> {
        self.held.take().filter(|text| !text.is_empty()).map_or(Ok(()), |text| self.console.write(&text))
    }
}

impl Console for Tentative<'_> {
    fn write(&mut self, text: &str) -> io::Result<()> {
        match &mut self.held {
            Some(held) if held.len() + text.len() <= MOST_HELD => {
                held.push_str(text);
                Ok(())
            }
            _ => self.commit().and_then(|()| self.console.write(text)),
        }
    }

    fn read_line(&mut self) -> io::Result<Option<String>> {
        self.commit().and_then(|()| self.console.read_line())
    }

    fn waiting_lines(&mut self) -> Vec<String> {
        self.console.waiting_lines()
    }

    fn shell(&mut self, command: &str) -> io::Result<()> {
        self.commit().and_then(|()| self.console.shell(command))
    }
}
