//! Converts a program into another dialect: by translating it where the target can express it,
//! and otherwise by running it and folding what it did back into structure.

mod evaluate;
mod expectation;
mod loss;
mod translate;
mod verify;

use expectation::Expectation;
use loss::{Loss, Losses};

use crate::ast::{Motion, Screen};
use crate::dialect::{Dialect, Unsupported};
use crate::program::{Observed, Program};
use crate::runtime::{Quirk, RunOptions};
use crate::source::{Diagnostic, DiagnosticKind, Limits, Problem, Severity, Span, abridge};

/// How a program is converted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ConvertOptions {
    /// The program's standard input. Without it, a program that reads cannot be verified or evaluated.
    pub input: Option<String>,
    /// Makes every loss an error.
    pub strict: bool,
    /// Whether the result is run and compared with the source.
    pub verify: bool,
    /// Where `RANDOM` starts.
    pub seed: u64,
    /// What the program may use when it is run.
    pub limits: Limits,
}

impl Default for ConvertOptions {
    fn default() -> ConvertOptions {
        ConvertOptions { input: None, strict: false, verify: true, seed: 0, limits: Limits::default() }
    }
}

/// The way by which a program was converted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Route {
    /// Its procedures, loops, names and comments were carried over.
    Translate,
    /// It was run, and what it did was folded into loops and blocks.
    Evaluate,
}

/// A converted program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conversion {
    /// The program in the target dialect.
    pub text: String,
    /// How it was made.
    pub route: Route,
    /// A note that names the route and the reason for it.
    pub reason: Diagnostic,
    /// Whether it was run, and did what the source does.
    pub is_verified: bool,
    /// A warning of the kind [`DiagnosticKind::Loss`] for each kind of loss, and other notes.
    pub notices: Vec<Diagnostic>,
}

impl Program {
    /// Converts the program into `target`. Converting it into its own dialect tidies it.
    ///
    /// ```
    /// use turtlekit::{ConvertOptions, DiagnosticKind, Program, Route, Source};
    ///
    /// let program = Program::parse(Source::new("a.logo", "SETPC \"RED\nFOR [i 1 3] [FD 10 * :i RT 90]"))?;
    /// let tg = program.convert("tg".parse()?, &ConvertOptions::default())?;
    /// assert_eq!(tg.route, Route::Evaluate);
    /// assert!(tg.notices.iter().any(|notice| notice.kind() == DiagnosticKind::Loss));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn convert(&self, target: Dialect, options: &ConvertOptions) -> Result<Conversion, Diagnostic> {
        self.conversion(target, options).map_err(|problem| self.sources.diagnose(problem))
    }

    fn conversion(&self, target: Dialect, options: &ConvertOptions) -> Result<Conversion, Problem> {
        let source = self.observe(&options.run_options(), options.input.as_deref(), true);
        let interruption = match &source.execution.error {
            Some(error) if error.kind == DiagnosticKind::Program => return Err(error.clone()),
            error => error.as_ref(),
        };
        self.refuse_if_pointless(target, &source)?;
        let expected = Expectation::new(self.dialect, target, &source);
        let (text, mut losses, obstacle) =
            match (translate::translate(self, target, &source, &expected), interruption) {
                (Ok((text, losses)), _) => (text, losses, None),
                (Err(obstacle), Some(interruption)) => {
                    return Err(self.cannot_evaluate(target, &obstacle, interruption));
                }
                (Err(obstacle), None) => {
                    let text = evaluate::evaluate(self, target, &source, &expected)
                        .map_err(|_| self.obstacle(target, &obstacle, Severity::Error))?;
                    (text, self.losses_of_evaluating(&source), Some(obstacle))
                }
            };
        losses.merge(&expected.losses);
        if let Some(loss) = losses.strict_error(target).filter(|_| options.strict) {
            return Err(loss);
        }
        let mut notices = self.remarks(true);
        notices.extend(losses.reports(target));
        match interruption.filter(|_| options.verify) {
            Some(interruption) => {
                verify::reread(self, target, &text)?;
                notices.push(unverified(interruption));
            }
            None if options.verify => verify::verify(self, target, &text, &expected, options)?,
            None => {}
        }
        let (route, reason) = match &obstacle {
            Some(obstacle) => (Route::Evaluate, self.obstacle(target, obstacle, Severity::Note)),
            None => (
                Route::Translate,
                Problem::note(
                    Span::NONE,
                    format!("route: translate, because {target} can express the whole program"),
                ),
            ),
        };
        let is_verified = options.verify && interruption.is_none();
        Ok(Conversion {
            text,
            route,
            reason: self.sources.diagnose(reason),
            is_verified,
            notices: self.diagnose(notices),
        })
    }

    fn refuse_if_pointless(&self, target: Dialect, source: &Observed) -> Result<(), Problem> {
        let has_turtle = target.0.writer.can(Motion::Forward)
            || (target == self.dialect && target.0.writer.can(Screen::Pixel));
        match source.execution.journal.mark_spans.first() {
            Some(&span) if !has_turtle && source.output.is_empty() => Err(Problem::error(
                span,
                format!(
                    "this program only draws, and {target} has no turtle, so nothing of it would be left"
                ),
            )),
            _ => Ok(()),
        }
    }

    fn losses_of_evaluating(&self, source: &Observed) -> Losses {
        let mut losses = Losses::default();
        losses.add_at(Loss::Randomness, source.execution.journal.first(Quirk::Random));
        losses.add_at(Loss::Input, source.execution.journal.first(Quirk::Read));
        losses
    }

    fn describe(&self, target: Dialect, obstacle: &Unsupported) -> String {
        match (obstacle.what, self.sources.word_at(obstacle.span)) {
            (Some(what), _) => format!("{target} cannot express {what}"),
            (None, "") => format!("{target} cannot express an operation that the program needs"),
            (None, word) => format!("{target} cannot express this `{}`", abridge(word, 30)),
        }
    }

    fn obstacle(&self, target: Dialect, obstacle: &Unsupported, severity: Severity) -> Problem {
        let reason = self.describe(target, obstacle);
        match severity {
            Severity::Error => Problem::error(obstacle.span, reason),
            _ => Problem::note(obstacle.span, format!("route: evaluate, because {reason}")),
        }
    }

    fn cannot_evaluate(&self, target: Dialect, obstacle: &Unsupported, interruption: &Problem) -> Problem {
        let mut problem = interruption.clone();
        problem.message = format!(
            "{}, so the program must be run to be converted, but {}",
            self.describe(target, obstacle),
            problem.message
        );
        problem.maybe_help(advice(interruption))
    }
}

impl ConvertOptions {
    fn run_options(&self) -> RunOptions {
        RunOptions { seed: self.seed, limits: self.limits, ..RunOptions::default() }
    }
}

fn advice(interruption: &Problem) -> Option<String> {
    match interruption.kind {
        DiagnosticKind::Input => Some("give its input with `--input FILE`".into()),
        DiagnosticKind::Shell => Some("a conversion never runs the shell".into()),
        _ => interruption.help.clone(),
    }
}

fn unverified(interruption: &Problem) -> Problem {
    Problem::warning(interruption.span, format!("the conversion is unverified: {}", interruption.message))
        .maybe_help(advice(interruption))
}
