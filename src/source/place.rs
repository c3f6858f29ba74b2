//! Looks up where a span is: its file, line and column, and the part of its line to show.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::{Problem, SourceMap, Span, abridge, printable};

/// How many characters of a long line are shown on each side of the fault.
const CONTEXT: usize = 50;

/// A place in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The file's name.
    pub file: String,
    /// The line, counted from 1.
    pub line: usize,
    /// The column in characters, counted from 1.
    pub column: usize,
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Place {
    pub location: Location,
    pub excerpt: String,
    pub underlined: Range<usize>,
}

impl SourceMap {
    pub(crate) fn locate(&self, span: Span) -> Option<Location> {
        self.place(span).map(|place| place.location)
    }

    /// The line that `span` is on, if it is in the main file.
    #[cfg(feature = "cli")]
    pub(crate) fn line_in_main(&self, span: Span) -> Option<usize> {
        self.locate(span).filter(|at| self.main().is_some_and(|main| at.file == *main.name)).map(|at| at.line)
    }

    pub(super) fn describe_calls(&self, problem: &Problem) -> Vec<String> {
        let describe = |run: &[(Arc<str>, Span)]| {
            let (name, span) = &run[0];
            let from = self.locate(*span).map(|at| format!(", called at {at}")).unwrap_or_default();
            let times = if run.len() > 1 { format!(" ({} times)", run.len()) } else { String::new() };
            printable(&format!("in `{}`{from}{times}", abridge(name, CONTEXT)))
        };
        let (inner, outer) = match problem.omitted_calls {
            0 => (&problem.calls[..], &[][..]),
            _ => problem.calls.split_at(problem.calls.len() / 2),
        };
        let gap = (problem.omitted_calls > 0).then(|| format!("… {} more calls", problem.omitted_calls));
        let same = |a: &_, b: &_| a == b;
        inner.chunk_by(same).map(describe).chain(gap).chain(outer.chunk_by(same).map(describe)).collect()
    }

    pub(super) fn place(&self, span: Span) -> Option<Place> {
        let file = self.file_at(span)?;
        let boundary = |at: usize| (0..=at.min(file.text.len())).rfind(|&at| file.text.is_char_boundary(at));
        let start = boundary(span.start as usize - file.offset)?;
        let (before, rest) = file.text.split_at(start);
        let lead = before.rsplit('\n').next().unwrap_or("");
        let rest = rest.split('\n').next().unwrap_or("");
        let length = span.end.saturating_sub(span.start) as usize;
        let fault_end = rest.char_indices().map(|(at, _)| at).find(|&at| at >= length).unwrap_or(rest.len());

        let column = lead.chars().count() + 1;
        let line = before.bytes().filter(|&byte| byte == b'\n').count() + 1;
        let shown_lead = match lead.char_indices().nth_back(CONTEXT) {
            Some((at, _)) => format!("…{}", &lead[at..]),
            None => lead.to_owned(),
        };
        let fault = abridge(&rest[..fault_end], CONTEXT);
        let tail =
            if fault.len() == fault_end { abridge(&rest[fault_end..], CONTEXT) } else { String::new() };
        let [shown_lead, fault, tail] = [shown_lead, fault, tail].map(|part| printable(&part));
        Some(Place {
            location: Location { file: file.name.to_string(), line, column },
            underlined: shown_lead.len()..shown_lead.len() + fault.len(),
            excerpt: shown_lead + &fault + &tail,
        })
    }
}
