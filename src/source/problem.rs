//! What went wrong and at which span: a diagnostic before its places are looked up.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use super::Span;

/// How much a [`Diagnostic`](crate::Diagnostic) matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The work could not be done.
    Error,
    /// The work was done, perhaps not as the author meant.
    Warning,
    /// A choice was made on the user's behalf.
    Note,
}

/// What a [`Diagnostic`](crate::Diagnostic) is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DiagnosticKind {
    /// The program itself.
    Program,
    /// One of the [`Limits`](crate::Limits).
    Limit,
    /// The program needs input that was not given.
    Input,
    /// The program needs the shell, which was not allowed.
    Shell,
    /// The text does not look like any of the dialects.
    Dialect,
    /// The program's output could not be written.
    Output,
    /// Something that a conversion cannot keep.
    Loss,
    /// A conversion that does not do what its source does, which is a bug in this crate.
    Mismatch,
    /// Ink that has the background's colour.
    Unseen,
    /// An error at the top level of a program that was only loaded for a call.
    SetAside,
}

/// Boxed, so that results stay small.
#[derive(Clone, Debug)]
pub(crate) struct Problem(Box<Details>);

#[derive(Clone, Debug)]
pub(crate) struct Details {
    pub severity: Severity,
    pub kind: DiagnosticKind,
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
    /// The procedures that were running, innermost first, each with the place of its call.
    pub calls: Vec<(Arc<str>, Span)>,
    /// How many calls were left out of the middle of `calls`.
    pub omitted_calls: usize,
}

impl Problem {
    fn new(severity: Severity, span: Span, message: String) -> Problem {
        let kind = DiagnosticKind::Program;
        Problem(Box::new(Details {
            severity,
            kind,
            span,
            message,
            help: None,
            calls: vec![],
            omitted_calls: 0,
        }))
    }

    pub fn error(span: Span, message: impl Into<String>) -> Problem {
        Problem::new(Severity::Error, span, message.into())
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Problem {
        Problem::new(Severity::Warning, span, message.into())
    }

    pub fn note(span: Span, message: impl Into<String>) -> Problem {
        Problem::new(Severity::Note, span, message.into())
    }

    /// The error for a line at `offset` that its grammar does not match.
    pub fn unreadable<R>(error: &pest::error::Error<R>, offset: usize) -> Problem {
        Problem::error(Span::of_failure(error, offset), "this line cannot be read")
    }

    pub fn help(self, help: impl Into<String>) -> Problem {
        self.maybe_help(Some(help.into()))
    }

    pub fn maybe_help(mut self, help: Option<String>) -> Problem {
        self.help = help.or(self.help.take());
        self
    }

    pub fn kind(mut self, kind: DiagnosticKind) -> Problem {
        self.kind = kind;
        self
    }

    /// The same, but a warning at worst.
    pub fn tolerated(mut self) -> Problem {
        if self.is_error() {
            self.severity = Severity::Warning;
        }
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl Deref for Problem {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl DerefMut for Problem {
    fn deref_mut(&mut self) -> &mut Details {
        &mut self.0
    }
}
