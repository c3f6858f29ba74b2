//! Why a program is evaluated and not translated, in words that a teacher understands.

use super::verify::Mismatch;
use crate::ast::{Builtin, Lists, Math, Screen};
use crate::dialect::{Cause, Dialect, Feature, Unsupported};
use crate::program::Program;
use crate::source::{DiagnosticKind, Problem, Severity, Span, abridge};

pub(super) enum Obstacle {
    Unsupported(Unsupported),
    /// The translation failed its verification, which is a fault in a pass.
    Mismatch(Mismatch),
}

impl Obstacle {
    /// A note at the place that decided it. `sentence` is given a clause such as "clike has no lists".
    pub fn note(&self, program: &Program, target: Dialect, sentence: impl Fn(&str) -> String) -> Problem {
        let (span, kind, clause) = match self {
            Obstacle::Unsupported(Unsupported { cause, span }) => {
                (*span, DiagnosticKind::Program, describe(*cause, program.sources.word_at(*span), target))
            }
            Obstacle::Mismatch(Mismatch { what, span }) => (
                *span,
                DiagnosticKind::Mismatch,
                format!("turtlekit's translation into {target} was faulty: it {what}"),
            ),
        };
        let first_action = || program.script.body.iter().find(|stmt| stmt.is_action());
        let place = Some(span).filter(|&span| program.sources.locate(span).is_some());
        let place = place.or_else(|| Some(first_action()?.span)).unwrap_or(Span::NONE);
        Problem::note(place, sentence(&clause)).kind(kind)
    }

    /// The error, where there is no other route.
    pub fn error(&self, program: &Program, target: Dialect) -> Problem {
        let mut problem = self.note(program, target, str::to_owned);
        problem.severity = Severity::Error;
        problem
    }
}

fn describe(cause: Cause, word: &str, target: Dialect) -> String {
    match cause {
        Cause::Lacks(what) => format!("{target} has no {what}"),
        Cause::Differs(what) => format!("{target} treats {what} differently"),
        Cause::Untranslated(what) => format!("turtlekit cannot translate {what} into {target}"),
        Cause::UntranslatedWord => {
            format!("turtlekit cannot translate `{}` into {target}", abridge(word, 30))
        }
        Cause::Operation(builtin) => {
            describe(lacked(builtin, target).map_or(Cause::Word, Cause::Lacks), word, target)
        }
        Cause::Word if word.is_empty() => format!("{target} lacks an operation that the program needs"),
        Cause::Word => format!("{target} has nothing like `{}`", abridge(word, 30)),
    }
}

/// The whole subject that `target` lacks, if it lacks more than this one operation.
fn lacked(builtin: Builtin, target: Dialect) -> Option<&'static str> {
    let writer = target.writer();
    Some(match builtin {
        Builtin::Math(Math::Random) => "random numbers",
        Builtin::Operator(_) | Builtin::Math(_) if !writer.has(Feature::Expressions) => "arithmetic",
        Builtin::Lists(_) | Builtin::Iterate(_) if !writer.can(Lists::List) => "lists",
        Builtin::Arrays(_) if !writer.can(Lists::List) => "arrays",
        Builtin::Properties(_) if !writer.can(Lists::List) => "property lists",
        Builtin::Locate(_) if !writer.has(Feature::Expressions) => "way to ask where the turtle is",
        Builtin::Object(_) => "objects that can be shared",
        Builtin::Screen(Screen::Clean) => "way to clear the screen",
        _ => return None,
    })
}
