//! Turns a fault that nothing caught into a report, with its place and the calls that led there.

use super::{Frame, FrameKind, Machine};
use crate::ast::{Category, Typing, lexical};
use crate::runtime::bytecode::Op;
use crate::runtime::classic::printer::{Brackets, Printer};
use crate::runtime::fault::Cause;
use crate::runtime::value::Value;
use crate::source::{Problem, Span, did_you_mean};

/// How many calls a report shows at each end of a long chain.
const CALLS_AT_EACH_END: usize = 8;

impl Machine {
    /// The error that a fault ends the run with, unless it is just the program's end.
    pub(super) fn report(&mut self, cause: Cause) -> Option<Problem> {
        let mut problem = match cause {
            Cause::Exit => return None,
            cause if self.has_objects() && cause.is_catchable() => self.uncaught(cause)?,
            cause => {
                let problem = self.explain(cause);
                self.located(problem)
            }
        };
        for (name, _) in &mut problem.calls {
            *name = lexical::plain_name(name).into();
        }
        Some(problem)
    }

    /// The innermost frame whose running instruction has a place, and the index of that instruction.
    fn site(&self) -> Option<(&Frame, usize)> {
        let mut running = self.frames().filter_map(|frame| Some((frame, frame.pc.checked_sub(1)?)));
        running.find(|(frame, index)| frame.code.spans[*index] != Span::NONE)
    }

    /// The name of what the running instruction does.
    pub(super) fn operation(&self) -> String {
        let Some((frame, index)) = self.site() else { return String::new() };
        let spelling = |builtin| self.world.profile.reader?.spelling(builtin).map(str::to_lowercase);
        let name = match frame.code.ops[index] {
            Op::Call(slot, _) | Op::TailCall(slot, _) => Some(self.world.symbols.name(slot).to_string()),
            _ if !frame.code.is_computed => None,
            op => op.operation().and_then(spelling),
        };
        name.unwrap_or_else(|| self.world.job.sources.word_at(frame.code.spans[index]).to_owned())
    }

    pub(super) fn sketch(&self, value: &Value) -> String {
        Printer::sketch(&self.world.profile.notation, value)
    }

    pub fn explain(&mut self, cause: Cause) -> Problem {
        let operation = if let Cause::Exception(..) = cause { String::new() } else { self.operation() };
        let error = |message| Problem::error(Span::NONE, message);

        match cause {
            Cause::BadInput { wanted, got } if self.is_at_condition() => {
                error(format!("a condition must be {wanted}, not {}", self.mention(&got)))
            }
            Cause::BadInput { wanted, got } => {
                error(format!("`{operation}` needs {wanted}, not {}", self.mention(&got)))
            }
            Cause::Unset(name) => self.unset(&name),
            Cause::Undefined(name) => {
                let help = did_you_mean(&name, self.world.symbols.names_of(Category::Procedures));
                error(format!("`{name}` is not defined")).maybe_help(help)
            }
            Cause::InputCount { name, arity, count } => error(arity.complaint(&name, count)),
            Cause::NoOutput => error(format!("`{operation}` gives no value, but one is needed here")),
            Cause::Unused(value) => error(format!("nothing is done with the value {}", self.mention(&value)))
                .help("pass it to a command such as `print`, or remove it"),
            Cause::DivisionByZero => error("division by zero".into()),
            Cause::Misread(misreading) => misreading.problem,
            Cause::Other(_, problem) | Cause::Fatal(problem) | Cause::Exception(_, problem) => problem,
            Cause::Raised(_) => error("an exception was raised".into()),
            Cause::Throw { tag, .. } if !tag.eq_ignore_ascii_case("error") => {
                error(format!("no `catch` is waiting for the tag `{}`", &*tag))
            }
            Cause::Throw { value: Value::Nothing, .. } => error("the program threw an error".into()),
            Cause::Throw { value, .. } => {
                error(self.world.format(&value, Brackets::Omitted).unwrap_or_default())
            }
            Cause::Limit(limit) => limit.exceeded(&self.world.meter.limits, Span::NONE),
            Cause::Exit | Cause::Blocked(_) => error("the program ended".into()),
        }
    }

    fn is_at_condition(&self) -> bool {
        self.site().is_some_and(|(frame, index)| matches!(frame.code.ops[index], Op::JumpIf { .. }))
    }

    fn mention(&self, value: &Value) -> String {
        match value {
            Value::Text(_) if self.world.profile.typing == Typing::Strict => {
                format!("the text \"{}\"", self.sketch(value))
            }
            Value::Text(text) if text.is_empty() => "the empty word".into(),
            Value::Record(object) => format!("a `{}`", object.class.name()),
            _ => format!("`{}`", self.sketch(value)),
        }
    }

    fn unset(&self, variable: &str) -> Problem {
        let (script, symbols) = (&self.world.job.script, &self.world.symbols);
        let known = symbols
            .all(Category::Variables)
            .chain(self.promoted_variables())
            .chain(self.frame.code.locals.iter().copied().filter(|_| self.frame.callers() > 0));
        let name = script.written(variable);
        let known = known.filter(|&slot| !symbols.name(slot).contains(lexical::APART));
        let help = did_you_mean(name, known.map(|slot| script.written(symbols.name(slot))));
        Problem::error(Span::NONE, format!("the variable `{name}` has no value")).maybe_help(help)
    }

    /// Adds the place and the calls that led there, by their names in the tree.
    pub fn located(&self, mut problem: Problem) -> Problem {
        problem.span = problem
            .span
            .or(self.culprit.replace(Span::NONE))
            .or(self.site().map_or(Span::NONE, |(frame, index)| frame.code.spans[index]));
        let call_site = |caller: &Frame| caller.code.spans[caller.pc.saturating_sub(1)];
        let calls = self.frames().zip(self.frames().skip(1));
        let calls = calls.filter(|(frame, _)| {
            matches!(
                frame.kind,
                FrameKind::Procedure | FrameKind::Macro | FrameKind::Nested | FrameKind::Generator
            ) && !frame.code.signature.name.is_empty()
        });
        let calls = calls.filter(|(frame, caller)| {
            call_site(frame) != Span::NONE && call_site(caller) != Span::NONE || !self.has_objects()
        });
        problem.calls =
            calls.map(|(frame, caller)| (frame.code.signature.name.clone(), call_site(caller))).collect();
        if problem.calls.len() > 2 * CALLS_AT_EACH_END
            && problem.calls.chunk_by(|a, b| a == b).count() > 2 * CALLS_AT_EACH_END
        {
            let middle = CALLS_AT_EACH_END..problem.calls.len() - CALLS_AT_EACH_END;
            problem.omitted_calls = problem.calls.drain(middle).count();
        }
        problem
    }
}
