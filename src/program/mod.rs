//! The public face of a program: parsing, checking, running and comparing it.

mod entry;

mod check;
mod compare;
#[cfg(any(feature = "cli", feature = "workbench"))]
mod errors;
mod live;
mod redetect;
mod run;
mod source;

pub use compare::{Aspect, CompareOptions, Comparison};
#[cfg(feature = "cli")]
pub(crate) use compare::{Fit, Side, fit, without};
pub use live::{LiveRun, Pause};
pub(crate) use run::Observed;
pub use run::Run;
pub use source::Source;

use std::sync::Arc;

use crate::ast::Script;
use crate::dialect;
use crate::dialect::{Dialect, Guess, Parsed};
use crate::source::{Diagnostic, Problem, SourceMap};

/// A program that has been parsed.
#[derive(Clone)]
pub struct Program {
    pub(crate) dialect: Dialect,
    pub(crate) script: Arc<Script>,
    pub(crate) sources: Arc<SourceMap>,
    /// Present if the dialect is only the likeliest of several.
    pub(crate) guess: Option<Guess>,
    /// Whether only the code that was added after the file counts, and the rest of the top level is set aside.
    pub(crate) sets_aside: bool,
    /// The random choices that it is to make, if it is a conversion that is being verified.
    pub(crate) replay: crate::runtime::Replay,
}

impl Program {
    /// Parses a program, in the dialect that is given or else detected.
    ///
    /// ```
    /// use turtlekit::{Program, Source};
    ///
    /// let error = Program::parse(Source::new("a.draw", "forward 10\nforwrd 20")).unwrap_err();
    /// assert_eq!(error.location().unwrap().line, 2);
    /// assert_eq!(error.help(), Some("did you mean `forward`?"));
    /// ```
    pub fn parse(source: Source) -> Result<Program, Diagnostic> {
        Program::detect(source).map_err(|(_, error)| error)
    }

    /// Like `parse`, and on failure also says which dialect was tried.
    pub(crate) fn detect(source: Source) -> Result<Program, (Option<Dialect>, Diagnostic)> {
        let mut sources = SourceMap::new(source.files, source.limits);
        let file = sources
            .add(&source.name, &source.bytes)
            .map_err(|problem| (source.dialect, sources.diagnose(problem)))?;
        drop(source.bytes);
        let file = source.entry.and_then(|code| sources.append(Source::ENTRY, &code)).unwrap_or(file);
        let Parsed { dialect, script, mut sources, guess } = dialect::parse(&file, &sources, source.dialect);
        match script {
            Ok(mut script) => {
                script.findings.append(&mut sources.guesses);
                Ok(Program { guess, sets_aside: source.sets_aside, ..Program::new(dialect, script, sources) })
            }
            Err(problem) => Err((Some(dialect), sources.diagnose(problem))),
        }
    }

    /// Whether a file looks like a program in any dialect, though it may have errors.
    #[cfg(feature = "cli")]
    pub(crate) fn is_recognized(bytes: &[u8]) -> bool {
        let is_prose = || {
            Program::parse(Source::new("", bytes))
                .is_err_and(|error| error.kind() == crate::source::DiagnosticKind::Dialect)
        };
        // Most programs are told without being parsed.
        crate::source::decode(bytes).is_some_and(|text| dialect::is_recognized(&text) || !is_prose())
    }

    pub(crate) fn new(dialect: Dialect, script: Script, sources: SourceMap) -> Program {
        Program {
            dialect,
            script: script.into(),
            sources: sources.into(),
            guess: None,
            sets_aside: false,
            replay: Default::default(),
        }
    }

    /// The dialect that it was read in.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    pub(crate) fn diagnose(&self, problems: impl IntoIterator<Item = Problem>) -> Vec<Diagnostic> {
        problems.into_iter().map(|problem| self.sources.diagnose(problem)).collect()
    }

    /// What parsing found. If the program `got_past` its errors, they are worth a warning.
    pub(crate) fn remarks(&self, got_past: bool) -> Vec<Problem> {
        const MOST: usize = 10;
        let findings = self.script.findings.iter().filter(|finding| got_past || !finding.is_error());
        findings.take(MOST).cloned().map(Problem::tolerated).collect()
    }
}

impl std::fmt::Debug for Program {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Program").field("dialect", &self.dialect).finish_non_exhaustive()
    }
}
