//! Problems as the user sees them: file, line and column, with the source line underlined.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{DiagnosticKind, Problem, Severity, SourceMap, Span, causes};

/// How many characters of a long line are shown on each side of the fault.
const CONTEXT: usize = 50;

/// How many characters of a message are shown; a message may quote a huge word.
const MESSAGE_LENGTH: usize = 400;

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

/// An error, warning or note about a program. `Display` gives the whole report, without colour.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Report>);

#[derive(Clone, Debug)]
struct Report {
    problem: Problem,
    place: Option<Place>,
    calls: Vec<String>,
}

#[derive(Clone, Debug)]
struct Place {
    location: Location,
    excerpt: String,
    underlined: Range<usize>,
}

impl Diagnostic {
    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.0.problem.severity
    }

    /// What it is about.
    pub fn kind(&self) -> DiagnosticKind {
        self.0.problem.kind
    }

    /// What is wrong, in one sentence.
    pub fn message(&self) -> &str {
        &self.0.problem.message
    }

    /// The fix, where one is evident.
    pub fn help(&self) -> Option<&str> {
        self.0.problem.help.as_deref()
    }

    /// Where it is, unless it concerns the program as a whole.
    pub fn location(&self) -> Option<&Location> {
        self.0.place.as_ref().map(|place| &place.location)
    }

    /// The report, with or without a terminal's colours.
    pub(crate) fn render(&self, colored: bool) -> String {
        let level = match self.severity() {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        self.render_at(level, colored)
    }

    /// The report under another word than its severity.
    pub(crate) fn render_as(&self, word: &str, colored: bool) -> String {
        self.render_at(Level::ERROR.with_name(word), colored)
    }

    fn render_at<'a>(&'a self, level: Level<'a>, colored: bool) -> String {
        let mut group = Group::with_title(level.primary_title(self.message()));
        if let Some(Place { location, excerpt, underlined }) = &self.0.place {
            let origin =
                Origin::path(printable(&location.file)).line(location.line).char_column(location.column);
            group = group.element(origin);
            if !excerpt.is_empty() {
                let underline = AnnotationKind::Primary.span(underlined.clone());
                group =
                    group.element(Snippet::source(excerpt).line_start(location.line).annotation(underline));
            }
        }
        let calls = self.0.calls.iter().map(|call| Level::NOTE.message(call));
        let group = group.elements(calls).elements(self.help().map(|help| Level::HELP.message(help)));
        let renderer = if colored { Renderer::styled() } else { Renderer::plain() };
        let report = renderer.term_width(usize::MAX / 2).render(&[group]);
        // The excerpt may be cut, so its place is given apart from it, and its own heading is left empty.
        let is_empty_heading = |(index, line): &(usize, &str)| *index == 3 && line.contains("::: ");
        let lines = report.lines().enumerate().filter(|line| !is_empty_heading(line));
        lines.map(|(_, line)| line).collect::<Vec<_>>().join("\n")
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl std::error::Error for Diagnostic {}

impl From<Problem> for Diagnostic {
    /// For a problem that has no place in any file.
    fn from(mut problem: Problem) -> Diagnostic {
        problem.message = printable(&abridge(&problem.message, MESSAGE_LENGTH));
        problem.help = problem.help.take().map(|help| printable(&abridge(&help, MESSAGE_LENGTH)));
        Diagnostic(Box::new(Report { problem, place: None, calls: Vec::new() }))
    }
}

impl SourceMap {
    /// Looks up the places of `problem`.
    pub(crate) fn diagnose(&self, mut problem: Problem) -> Diagnostic {
        let place = self.place(problem.span);
        if let Some(place) =
            place.as_ref().filter(|_| problem.is_error() && problem.kind == DiagnosticKind::Program)
        {
            problem = problem.maybe_help(causes::of_error(&place.excerpt, place.underlined.clone()));
        }
        let calls = self.describe_calls(&problem);
        let mut diagnostic = Diagnostic::from(problem);
        (diagnostic.0.place, diagnostic.0.calls) = (place, calls);
        diagnostic
    }

    pub(crate) fn locate(&self, span: Span) -> Option<Location> {
        self.place(span).map(|place| place.location)
    }

    fn describe_calls(&self, problem: &Problem) -> Vec<String> {
        let describe = |run: &[(std::sync::Arc<str>, Span)]| {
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

    fn place(&self, span: Span) -> Option<Place> {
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

/// The first `length` characters of `text`, with an ellipsis if there were more.
pub(crate) fn abridge(text: &str, length: usize) -> String {
    match text.char_indices().nth(length) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// Replaces the characters that could steer a terminal, or that XML forbids, with visible ones.
pub(crate) fn printable(text: &str) -> String {
    let visible = |character| match character {
        '\t' => '\t',
        '\0'..='\u{1f}' => char::from_u32(0x2400 + character as u32).unwrap_or('\u{fffd}'),
        '\u{7f}'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => {
            '\u{fffd}'
        }
        other => other,
    };
    text.chars().map(visible).collect()
}
