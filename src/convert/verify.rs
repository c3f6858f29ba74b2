//! Checks a conversion: reads what was written, runs it, and compares the result with what was expected.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::sync::Arc;

use super::ConvertOptions;
use super::expectation::Expectation;
use super::text::Text;
use crate::ast::{Fills, Notation};
use crate::dialect::{Dialect, Feature};
use crate::drawing::compare::{self, Difference, text};
use crate::drawing::{Drawing, Point};
use crate::program::{Observed, Program};
use crate::runtime::{Quirk, RunOptions};
use crate::source::{DiagnosticKind, Limits, Problem, SourceMap, Span};
use crate::workers;

/// However little the source was allowed, its arcs may become this many chords, in this many steps.
const LEAST_MARKS: u64 = 200_000;
const LEAST_STEPS: u64 = 20_000_000;

/// How a result that passes differs from its source.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Likeness {
    /// Some numbers are printed or labelled with other digits, as 3 for 3.0.
    pub has_other_digits: bool,
    /// Other marks lie on top, where the source did not stack them in the order of their drawing.
    pub is_restacked: bool,
    /// The hairline round a fill hides some of what the source drew before it.
    pub has_hairlines: bool,
}

/// How a result differs from its source.
#[derive(Debug)]
pub(super) struct Mismatch {
    /// What the result does, as in "lacks a line from …".
    pub what: String,
    /// The source's instruction that it concerns, if that is known.
    pub span: Span,
}

impl Mismatch {
    fn new(what: String) -> Mismatch {
        Mismatch { what, span: Span::NONE }
    }

    /// The error, for a result that has no other route to fall back on.
    pub fn error(&self, target: Dialect, expected: &Expectation) -> Problem {
        let (message, blame) = if expected.is_vast() {
            (format!("this drawing is too large for {target} to draw it to within half a pixel"), "")
        } else {
            (
                format!("the conversion into {target} failed its verification: the result {}", self.what),
                "this is a bug in turtlekit, and nothing was written; ",
            )
        };
        Problem::error(self.span, message)
            .kind(DiagnosticKind::Mismatch)
            .help(format!("{blame}`--no-verify` writes the result all the same"))
    }
}

/// Parses `text` as if it stood in the source's place, so that it finds the same files.
pub(super) fn reread(source: &Program, target: Dialect, text: &str) -> Result<Program, Mismatch> {
    let mut sources = source.sources.emptied();
    let name = source.sources.main().map_or("", |file| &file.name);
    let script = sources.add(name, text.as_bytes()).and_then(|file| (target.0.parse)(&file, &mut sources));
    let script =
        script.map_err(|problem| Mismatch::new(format!("does not parse{}", at(&sources, &problem))))?;
    Ok(Program::new(target, script, sources))
}

fn at(sources: &SourceMap, problem: &Problem) -> String {
    let line =
        sources.locate(problem.span).map(|place| format!(" at its line {}", place.line)).unwrap_or_default();
    format!("{line}: {}", problem.message)
}

/// We read more than some originals do, and a conversion must not rely on that.
fn is_too_lenient(source: Dialect, target: Dialect, run: &Observed) -> bool {
    let lacks = [
        (Quirk::WordAsList, !target.writer().has(Feature::WordsAsLists)),
        (Quirk::CountedDown, target.profile().whole_ranges),
        (Quirk::FractionalWidth, !target.writer().has(Feature::FractionalWidth)),
    ];
    source != target
        && lacks
            .into_iter()
            .any(|(quirk, is_lacking)| is_lacking && run.execution.journal.first(quirk).is_some())
}

pub(super) fn verify(
    source: &Program,
    target: Dialect,
    text: &Text,
    expected: &Expectation,
    options: &ConvertOptions,
) -> Result<Likeness, Mismatch> {
    if let Some((opening, actual)) = run_in_pieces(source, target, text, expected, options)
        && let Ok(likeness) = judge(source, &opening, &actual, expected)
    {
        return Ok(likeness);
    }
    let result = Program { replay: expected.replay.clone(), ..reread(source, target, &text.whole)? };
    judge(source, &result, &result.observe(&run_options(options), options.input.as_deref(), false), expected)
}

/// Helpers take more steps than primitives, arcs become chords, and tail calls may be plain ones.
fn run_options(options: &ConvertOptions) -> RunOptions {
    let mut run_options = options.run_options();
    let Limits { steps, marks, call_depth, seconds, .. } = &mut run_options.limits;
    *seconds = None;
    *steps = steps.saturating_mul(8).max(LEAST_STEPS);
    *marks = marks.saturating_mul(4).max(LEAST_MARKS);
    *call_depth = call_depth.saturating_mul(50);
    run_options
}

/// Runs a long text without holding all of its tree. Each piece is read after the opening, which has the definitions.
fn run_in_pieces(
    source: &Program,
    target: Dialect,
    text: &Text,
    expected: &Expectation,
    options: &ConvertOptions,
) -> Option<(Program, Observed)> {
    let (opening, pieces) = text.pieces()?;
    let mut program = Program { replay: expected.replay.clone(), ..reread(source, target, opening).ok()? };
    let first = std::mem::take(&mut Arc::make_mut(&mut program.script).body);
    let known = first.len();
    let read = |piece: &&str| {
        let mut body =
            Arc::unwrap_or_clone(reread(source, target, &[opening, piece].concat()).ok()?.script).body;
        body.drain(..known);
        Some(body)
    };
    let (actual, is_read) = workers::map_ahead(&pieces, read, |bodies| {
        let (bodies, is_read) = (RefCell::new(std::iter::once(Some(first)).chain(bodies)), Cell::new(true));
        let sequel = || bodies.borrow_mut().next().inspect(|body| is_read.set(body.is_some()))?;
        (program.observe_with(&run_options(options), options.input.as_deref(), false, &sequel), is_read.get())
    });
    is_read.then_some((program, actual))
}

fn judge(
    source: &Program,
    result: &Program,
    actual: &Observed,
    expected: &Expectation,
) -> Result<Likeness, Mismatch> {
    let target = result.dialect;
    let drawing = &actual.execution.drawing;
    let wanted = &expected.drawing;
    let mut difference = compare::marks(wanted, drawing, Point::ORIGIN, compare::TOLERANCE);
    let may_have_hairlines =
        matches!(target.profile().fills, Fills::Outlined | Fills::Winding) && source.dialect != target;
    let is_same =
        |wanted: Drawing| compare::marks(&wanted, drawing, Point::ORIGIN, compare::TOLERANCE).is_empty();
    let has_hairlines =
        !difference.is_empty() && may_have_hairlines && expected.with_hairlines().is_some_and(is_same);
    let is_restacked = !difference.is_empty()
        && !has_hairlines
        && expected.restacked.is_some()
        && compare::have_same_ink(wanted, drawing, compare::TOLERANCE);
    let notation = target.profile().notation;
    let has_other_labels = !difference.is_empty()
        && expected.with_labels(|label| with_numbers_as(&notation, label)).is_some_and(is_same);
    if is_restacked || has_hairlines || has_other_labels {
        difference = Difference::default();
    }
    let mismatch = |span, what| Err(Mismatch { what, span });
    let notations = [source.dialect, target].map(|dialect| dialect.profile().notation);
    let short = notations.into_iter().find(Notation::has_few_digits).filter(|_| source.dialect != target);
    let shortened =
        |text| short.map_or(Cow::Borrowed(text), |notation| with_numbers_as(&notation, text).into());
    if let Some(error) = &actual.execution.error {
        mismatch(Span::NONE, format!("stops{}", at(&result.sources, error)))
    } else if is_too_lenient(source.dialect, target, actual) {
        mismatch(Span::NONE, "relies on what the original interpreter does otherwise".to_owned())
    } else if let Some(stray) = difference.only_first.first() {
        mismatch(expected.place_of(stray.mark), format!("lacks {}", stray.describe(wanted, Point::ORIGIN)))
    } else if let Some(stray) = difference.only_second.first() {
        mismatch(expected.place_of(stray.mark), format!("adds {}", stray.describe(drawing, Point::ORIGIN)))
    } else if !drawing.marks.is_empty() && !drawing.background.resembles(wanted.background) {
        mismatch(Span::NONE, format!("has the background {}, not {}", drawing.background, wanted.background))
    } else if let Some(text) = text::compare(&shortened(&expected.output), &shortened(&actual.output))
        .filter(|_| !expected.ends_in_prompt(&actual.output))
    {
        mismatch(
            Span::NONE,
            format!("prints {} on line {}, not {}", text.quoted(1), text.line, text.quoted(0)),
        )
    } else {
        let has_other_digits = text::compare_exactly(&expected.output, &actual.output).is_some()
            && !expected.ends_in_prompt(&actual.output);
        Ok(Likeness { has_other_digits: has_other_digits || has_other_labels, is_restacked, has_hairlines })
    }
}

/// A text with its numbers as `notation` prints them. The digits that go are a declared loss.
fn with_numbers_as(notation: &Notation, text: &str) -> String {
    let (mut result, mut end) = (String::new(), 0);
    for (at, number) in text::numbers_in(text) {
        if let Some(value) = number.parse().ok().filter(|_| at >= end) {
            result.extend([&text[end..at], &notation.number(value)]);
            end = at + number.len();
        }
    }
    result + &text[end..]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::Source;

    const SOURCE: &str = "DRAW\nSETPC \"RED\nFD 50 RT 90 FD 20\nPRINT 7";
    const RIGHT: &str = "setpc 4 fd 50 rt 90 fd 20 print 7";

    fn verdict(translation: &str) -> Result<(), String> {
        let (options, target) = (ConvertOptions::default(), "ucblogo".parse().unwrap());
        let source = Program::parse(Source::new("a.logo", SOURCE)).unwrap();
        let expected =
            Expectation::new(source.dialect, target, &source.observe(&options.run_options(), None, true));
        verify(&source, target, &translation.to_owned().into(), &expected, &options)
            .map(drop)
            .map_err(|mismatch| mismatch.what)
    }

    #[test]
    fn a_right_translation_passes() {
        assert_eq!(verdict(RIGHT), Ok(()));
    }

    #[test]
    fn each_kind_of_wrong_translation_fails() {
        for (right, wrong, complaint) in [
            ("rt 90", "lt 90", "lacks a line"),
            ("fd 20", "fd 22", "adds a line"),
            ("setpc 4", "setpc 2", "lacks a line"),
            ("setpc 4", "setpc 4 setpensize 2", "lacks a line"),
            ("setpc 4", "setpc 4 setbg 1", "has the background"),
            ("print 7", "print 8", "prints \"8\\n\" on line 1"),
            ("print 7", "print :x", "stops at its line 1"),
            ("print 7", "print [7", "does not parse"),
        ] {
            let message = verdict(&RIGHT.replace(right, wrong)).unwrap_err();
            assert!(message.contains(complaint), "{wrong}: {message}");
        }
    }
}
