//! Chooses a conversion's route, follows it, and says why.

use super::expectation::Expectation;
use super::loss::{Loss, Losses};
use super::text::Text;
use super::verify::Likeness;
use super::{Conversion, ConvertOptions, Route, evaluate, translate, verify};
use crate::ast::{Motion, Screen, Typing};
use crate::dialect::{Dialect, Feature, Unsupported};
use crate::drawing::Pile;
use crate::program::{Observed, Program};
use crate::runtime::Quirk;
use crate::source::{DiagnosticKind, Problem, Span, abridge};

pub(super) fn convert(
    program: &Program,
    mut source: Observed,
    target: Dialect,
    options: &ConvertOptions,
) -> Result<Conversion, Problem> {
    // Only a fault of the program's own is an error. One that needs input or hits a limit is interrupted.
    let interruption = source.execution.error.as_ref();
    if let Some(error) = interruption.filter(|error| error.kind == DiagnosticKind::Program) {
        return Err(error.clone());
    }
    refuse_if_pointless(program, target, &source)?;
    let expected = Expectation::new(program.dialect, target, &source);
    // From here on, only the expected marks count, and there may be millions.
    source.execution.drawing.marks = Pile::default();
    let verify = |text: &Text| {
        if options.verify && interruption.is_none() {
            verify::verify(program, target, text, &expected, options)
        } else {
            Ok(Likeness::Same)
        }
    };
    let Draft { text, route, reason, mut losses } = draft(program, target, &source, &expected, verify)?;
    losses.merge(&expected.losses);
    if let Some(loss) = losses.strict_error(target).filter(|_| options.strict) {
        return Err(loss);
    }
    let mut notices = program.remarks(true);
    notices.extend(losses.reports(target));
    if route == Route::Evaluate && target.writer().has(Feature::Expressions) {
        let cause = reason.message.split_once("because ").map_or("", |parts| parts.1);
        notices.push(Problem::note(
            reason.span,
            format!("the result only repeats what the program did, as {cause}"),
        ));
    }
    if let Some(interruption) = interruption.filter(|_| options.verify) {
        verify::reread(program, target, &text.whole)?;
        let message = format!("the conversion is unverified: {}", interruption.message);
        notices.push(Problem::warning(interruption.span, message).maybe_help(advice(interruption)));
    }
    Ok(Conversion {
        text: text.whole,
        route,
        reason: program.sources.diagnose(reason),
        is_verified: options.verify && interruption.is_none(),
        notices: program.diagnose(notices),
    })
}

struct Draft {
    text: Text,
    route: Route,
    reason: Problem,
    losses: Losses,
}

fn draft(
    program: &Program,
    target: Dialect,
    source: &Observed,
    expected: &Expectation,
    verify: impl Fn(&Text) -> Result<Likeness, Problem>,
) -> Result<Draft, Problem> {
    let translation = |imitates_arithmetic| {
        translate::translate(program, target, source, expected, imitates_arithmetic)
            .map(|(text, losses)| (Text::from(text), losses))
            .map(|(text, losses)| (verify(&text), text, losses))
    };
    // Only running the result shows whether its exact integers outgrow the source's numbers, or its sines stray.
    let has_exact_integers = target.profile().typing == Typing::Objects;
    let translation = translation(false).map(|first| {
        let is_same = |verdict: &Result<Likeness, Problem>| matches!(verdict, Ok(Likeness::Same));
        let second = (has_exact_integers && !is_same(&first.0)).then(|| translation(true).ok()).flatten();
        second.filter(|second| is_same(&second.0) || first.0.is_err()).unwrap_or(first)
    });
    let (span, reason) = match translation {
        Ok((verdict, text, mut losses)) => match verdict {
            Ok(likeness) => {
                if likeness == Likeness::OtherDigits {
                    losses.add(Loss::Digits, source.execution.journal.printer_of(0));
                }
                let reason = Problem::note(
                    Span::NONE,
                    format!("route: translate, because {target} can express the whole program"),
                );
                return Ok(Draft { text, route: Route::Translate, reason, losses });
            }
            Err(mismatch) if program.dialect == target || verify::is_vast(&expected.drawing) => {
                return Err(mismatch);
            }
            Err(_) => (Span::NONE, format!("a translation into {target} would not do exactly the same")),
        },
        Err(obstacle) => (
            obstacle.span,
            format!("turtlekit cannot translate {} into {target}", describe(program, &obstacle)),
        ),
    };
    if let Some(interruption) = &source.execution.error {
        let mut problem = interruption.clone();
        problem.message =
            format!("{reason}, so the program must be run to be converted, but {}", problem.message);
        return Err(problem.maybe_help(advice(interruption)));
    }
    let text =
        evaluate::evaluate(program, target, source, expected).map_err(|_| Problem::error(span, &reason))?;
    verify(&text)?;
    let mut losses = Losses::default();
    losses.add_at(Loss::Randomness, source.execution.journal.first(Quirk::Random));
    losses.add_at(Loss::Input, source.execution.journal.first(Quirk::Read));
    let reason = Problem::note(span, format!("route: evaluate, because {reason}"));
    Ok(Draft { text, route: Route::Evaluate, reason, losses })
}

fn refuse_if_pointless(program: &Program, target: Dialect, source: &Observed) -> Result<(), Problem> {
    let writer = target.writer();
    let keeps_drawing =
        writer.can(Motion::Forward) || (target == program.dialect && writer.can(Screen::Pixel));
    match source.execution.journal.mark_spans.first() {
        Some(&span) if !keeps_drawing && source.output.is_empty() => {
            let message = format!(
                "this program only draws, and {target} has no turtle, so nothing of it would be left"
            );
            Err(Problem::error(span, message))
        }
        _ => Ok(()),
    }
}

fn describe(program: &Program, obstacle: &Unsupported) -> String {
    match (obstacle.what, program.sources.word_at(obstacle.span)) {
        (Some(what), _) => what.into(),
        (None, "") => "an operation that the program needs".into(),
        (None, word) => format!("this `{}`", abridge(word, 30)),
    }
}

fn advice(interruption: &Problem) -> Option<String> {
    match interruption.kind {
        DiagnosticKind::Input => Some("give its input with `--input FILE`".into()),
        DiagnosticKind::Shell => Some("a conversion never runs the shell".into()),
        _ => interruption.help.clone(),
    }
}
