//! Problems as the user sees them: file, line and column, with the source line underlined.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::place::Place;
use super::{DiagnosticKind, Location, Problem, Severity, SourceMap, abridge, causes, printable};

/// How many characters of a message are shown; a message may quote a huge word.
const MESSAGE_LENGTH: usize = 400;

/// An error, warning or note about a program. `Display` gives the whole report, without colour.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Report>);

#[derive(Clone, Debug)]
struct Report {
    problem: Problem,
    place: Option<Place>,
    calls: Vec<String>,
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
    #[cfg(feature = "cli")]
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
}
