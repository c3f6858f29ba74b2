//! Checks a conversion: reads what was written, runs it, and compares the result with what was expected.

use std::cell::{Cell, RefCell};

use super::ConvertOptions;
use super::expectation::Expectation;
use super::text::Text;
use crate::dialect::{Dialect, Feature};
use crate::drawing::compare::{self, text};
use crate::drawing::{Drawing, Point};
use crate::program::{Observed, Program};
use crate::runtime::{Quirk, RunOptions};
use crate::source::{DiagnosticKind, Limits, Problem, SourceMap, Span};
use crate::workers;

/// However little the source was allowed, its arcs may become this many chords, in this many steps.
const LEAST_MARKS: u64 = 200_000;
const LEAST_STEPS: u64 = 20_000_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Likeness {
    Same,
    /// Some numbers have other last digits, though the target imitates the source's.
    OtherDigits,
}

fn mismatch(target: Dialect, what: &str) -> Problem {
    let message = format!("the conversion into {target} failed its verification: {what}");
    let help =
        "this is a bug in turtlekit, and nothing was written; `--no-verify` writes the result all the same";
    Problem::error(Span::NONE, message).kind(DiagnosticKind::Mismatch).help(help)
}

/// Whether it has places so far out that a number's last digits are whole pixels.
pub(super) fn is_vast(drawing: &Drawing) -> bool {
    let is_far = |corner: Point| corner.distance(Point::ORIGIN) > 1e12;
    drawing.path_bounds().is_some_and(|bounds| is_far(bounds.min) || is_far(bounds.max))
}

/// Parses `text` as if it stood in the source's place, so that it finds the same files.
pub(super) fn reread(source: &Program, target: Dialect, text: &str) -> Result<Program, Problem> {
    let mut sources = source.sources.emptied();
    let name = source.sources.main().map_or("", |file| &file.name);
    let script = sources.add(name, text.as_bytes()).and_then(|file| (target.0.parse)(&file, &mut sources));
    let script = script.map_err(|problem| {
        mismatch(target, &format!("the result does not parse{}", at(&sources, &problem)))
    })?;
    Ok(Program { dialect: target, script, sources, guess: None, replayed: Vec::new() })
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
) -> Result<Likeness, Problem> {
    if let Some((opening, actual)) = run_in_pieces(source, target, text, options)
        && let Ok(likeness) = judge(source, &opening, &actual, expected)
    {
        return Ok(likeness);
    }
    let result = Program { replayed: expected.choices.clone(), ..reread(source, target, &text.whole)? };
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
    options: &ConvertOptions,
) -> Option<(Program, Observed)> {
    let (opening, pieces) = text.pieces()?;
    let mut program = reread(source, target, opening).ok()?;
    let first = std::mem::take(&mut program.script.body);
    let known = first.len();
    let read = |piece: &&str| {
        let mut body = reread(source, target, &[opening, piece].concat()).ok()?.script.body;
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
) -> Result<Likeness, Problem> {
    let target = result.dialect;
    let drawing = &actual.execution.drawing;
    let wanted = expected.wound.as_ref().unwrap_or(&expected.drawing);
    let difference = compare::marks(wanted, drawing, Point::ORIGIN, compare::TOLERANCE);
    if !difference.is_empty() && is_vast(&expected.drawing) {
        let message = format!("this drawing is too large for {target} to draw it to within half a pixel");
        let help = "`--no-verify` writes the result all the same";
        return Err(Problem::error(Span::NONE, message).kind(DiagnosticKind::Mismatch).help(help));
    }

    let what = if let Some(error) = &actual.execution.error {
        format!("the result stops{}", at(&result.sources, error))
    } else if is_too_lenient(source.dialect, target, actual) {
        "the result relies on what the original interpreter does otherwise".to_owned()
    } else if let Some(stray) = difference.only_first.first() {
        format!("the result lacks {}", stray.describe(wanted, Point::ORIGIN))
    } else if let Some(stray) = difference.only_second.first() {
        format!("the result adds {}", stray.describe(drawing, Point::ORIGIN))
    } else if !drawing.marks.is_empty() && !drawing.background.resembles(expected.drawing.background) {
        format!("the background is {}, not {}", drawing.background, expected.drawing.background)
    } else if let Some(text) = text::compare(&expected.output, &actual.output) {
        format!("line {} of its text is {}, not {}", text.line, text.quoted(1), text.quoted(0))
    } else {
        let promises_digits = target.writer().has(Feature::SourceDigits);
        let is_exact = !promises_digits || text::compare_exactly(&expected.output, &actual.output).is_none();
        return Ok(if is_exact { Likeness::Same } else { Likeness::OtherDigits });
    };
    Err(mismatch(target, &what))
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
        verify(&source, target, &translation.to_owned().into(), &expected, &options).map(drop).map_err(
            |problem| {
                assert_eq!(problem.kind, DiagnosticKind::Mismatch);
                problem.message.clone()
            },
        )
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
            ("setpc 4", "setpc 4 setbg 1", "the background is"),
            ("print 7", "print 8", "line 1 of its text"),
            ("print 7", "print :x", "stops at its line 1"),
            ("print 7", "print [7", "does not parse"),
        ] {
            let message = verdict(&RIGHT.replace(right, wrong)).unwrap_err();
            assert!(message.contains(complaint), "{wrong}: {message}");
        }
    }
}
