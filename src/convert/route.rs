//! Chooses a conversion's route, follows it, and says why.

use super::expectation::Expectation;
use super::loss::{Loss, Losses};
use super::obstacle::Obstacle;
use super::text::Text;
use super::translate::Manner;
use super::verify::{Likeness, Mismatch};
use super::{Conversion, ConvertOptions, Route, evaluate, translate, verify};
use crate::ast::{Math, Motion, Screen, Typing};
use crate::dialect::{Dialect, Feature};
use crate::drawing::Pile;
use crate::program::{Observed, Program};
use crate::runtime::{Lehmer, Quirk, Replay};
use crate::source::{DiagnosticKind, Problem, Span};

/// A program that has been run, on its way to a target.
pub(super) struct Job<'a> {
    pub program: &'a Program,
    pub source: Observed,
    pub target: Dialect,
    pub expected: Expectation,
    pub options: &'a ConvertOptions,
}

/// A result that has passed its verification, if it could have one.
struct Draft {
    text: Text,
    losses: Losses,
    likeness: Likeness,
}

impl<'a> Job<'a> {
    pub fn new(
        program: &'a Program,
        mut source: Observed,
        target: Dialect,
        options: &'a ConvertOptions,
    ) -> Result<Job<'a>, Problem> {
        // Only a fault of the program's own is an error. One that needs input or hits a limit is interrupted.
        if let Some(error) = source.execution.error.take_if(|error| error.kind == DiagnosticKind::Program) {
            return Err(error);
        }
        refuse_if_pointless(program, target, &source)?;
        let expected = Expectation::new(program.dialect, target, &source);
        // From here on, only the expected marks count, and there may be millions.
        source.execution.drawing.marks = Pile::default();
        Ok(Job { program, source, target, expected, options })
    }

    pub fn convert(&self) -> Result<Conversion, Problem> {
        if let Some(conversion) = self.with_own_generator() {
            return conversion;
        }
        match self.translation() {
            Ok(draft) => self.conclude(draft, None),
            Err(obstacle) => self.conclude(self.evaluation(&obstacle)?, Some(obstacle)),
        }
    }

    /// A target without random numbers is given a generator. The source is run with that one, to compare the two.
    fn with_own_generator(&self) -> Option<Result<Conversion, Problem>> {
        let Job { program, target, options, .. } = *self;
        self.source.execution.journal.first(Quirk::Random)?;
        if target.writer().can(Math::Random) || !target.writer().has(Feature::Fractions) {
            return None;
        }
        let replay = Replay { generator: Some(Lehmer::new(options.seed)), ..Replay::for_conversion() };
        let program = Program { replay, ..program.clone() };
        let source = program.observe(&options.run_options(), options.input.as_deref(), true);
        let job = Job::new(&program, source, target, options).ok()?;
        Some(match job.translation() {
            Ok(draft) => job.conclude(draft, None),
            Err(obstacle) => {
                self.evaluation(&obstacle).and_then(|draft| self.conclude(draft, Some(obstacle)))
            }
        })
    }

    fn conclude(&self, draft: Draft, obstacle: Option<Obstacle>) -> Result<Conversion, Problem> {
        let (Job { program, target, options, .. }, Draft { text, mut losses, likeness }) = (self, draft);
        let target = *target;
        if likeness.has_other_digits {
            losses.add(Loss::Digits, self.source.execution.journal.printer_of(0));
        }
        losses.add_at(Loss::Stacking, self.expected.restacked.filter(|_| likeness.is_restacked));
        if likeness.has_hairlines {
            losses.add_at(Loss::Seams, self.expected.first_fill());
        }
        losses.merge(&self.expected.losses);
        if let Some(loss) = losses.strict_error(target).filter(|_| options.strict) {
            return Err(loss);
        }
        let mut notices = program.remarks(true);
        notices.extend(losses.reports(target));
        if let Some(interruption) = self.source.execution.error.as_ref().filter(|_| options.verify) {
            verify::reread(program, target, &text.whole).map_err(|mismatch| self.failure(&mismatch))?;
            let message = format!("the conversion is unverified: {}", interruption.message);
            notices.push(Problem::warning(interruption.span, message).maybe_help(advice(interruption)));
        }
        let reason = self.reason(obstacle.as_ref());
        // A target without logic of its own is expected to get a recording.
        if obstacle.is_some()
            && (target.writer().has(Feature::Expressions) || reason.kind == DiagnosticKind::Mismatch)
        {
            notices.push(reason.clone());
        }
        Ok(Conversion {
            text: text.whole,
            route: if obstacle.is_some() { Route::Evaluate } else { Route::Translate },
            reason: program.sources.diagnose(reason),
            is_verified: self.is_verified(),
            notices: program.diagnose(notices),
            details: program.diagnose(losses.details(target)),
        })
    }

    fn reason(&self, obstacle: Option<&Obstacle>) -> Problem {
        let Job { program, target, .. } = *self;
        match obstacle {
            Some(obstacle) => obstacle.note(program, target, |clause| {
                format!("route: evaluate, because {clause}; the result only repeats what the program did")
            }),
            None => Problem::note(
                Span::NONE,
                format!("route: translate, because {target} can express the whole program"),
            ),
        }
    }

    fn is_verified(&self) -> bool {
        self.options.verify && self.source.execution.error.is_none()
    }

    fn verified(&self, text: Text, losses: Losses) -> Result<Draft, Mismatch> {
        let likeness = if self.is_verified() {
            verify::verify(self.program, self.target, &text, &self.expected, self.options)?
        } else {
            Likeness::default()
        };
        Ok(Draft { text, losses, likeness })
    }

    fn failure(&self, mismatch: &Mismatch) -> Problem {
        mismatch.error(self.target, &self.expected)
    }

    fn translation(&self) -> Result<Draft, Obstacle> {
        let attempt = |manner| {
            let (text, losses) = translate::translate(self, manner).map_err(Obstacle::Unsupported)?;
            self.verified(text.into(), losses).map_err(Obstacle::Mismatch)
        };
        let first = attempt(Manner::Natural);
        // Only running the result shows whether its exact integers outgrow the source's numbers, or its sines stray.
        let has_exact_integers = self.target.profile().typing == Typing::Objects;
        let is_same = |draft: &Draft| !draft.likeness.has_other_digits;
        match first {
            Err(Obstacle::Mismatch(_)) if has_exact_integers => attempt(Manner::Literal).or(first),
            Ok(ref draft) if has_exact_integers && !is_same(draft) => {
                attempt(Manner::Literal).ok().filter(is_same).map_or(first, Ok)
            }
            _ => first,
        }
    }

    fn evaluation(&self, obstacle: &Obstacle) -> Result<Draft, Problem> {
        let Job { program, target, ref source, ref expected, .. } = *self;
        if let Obstacle::Mismatch(mismatch) = obstacle
            && (program.dialect == target || expected.is_vast())
        {
            return Err(self.failure(mismatch));
        }
        let refusal = obstacle.error(program, target);
        if let Some(interruption) = &source.execution.error {
            let mut problem = interruption.clone();
            problem.message = format!(
                "{}, so the program must be run to be converted, but {}",
                refusal.message, problem.message
            );
            return Err(problem.maybe_help(advice(interruption)));
        }
        let text = evaluate::evaluate(program, target, source, expected).map_err(|_| refusal)?;
        let mut losses = Losses::default();
        losses.add_at(Loss::Randomness, source.execution.journal.first(Quirk::Random));
        losses.add_at(Loss::Seams, expected.first_seam(target));
        losses.add_at(Loss::Input, source.execution.journal.first(Quirk::Read));
        self.verified(text, losses).map_err(|mismatch| self.failure(&mismatch))
    }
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

fn advice(interruption: &Problem) -> Option<String> {
    match interruption.kind {
        DiagnosticKind::Input => Some("give its input with `--input FILE`".into()),
        DiagnosticKind::Shell => Some("a conversion never runs the shell".into()),
        _ => interruption.help.clone(),
    }
}
