//! Hands a fault to the catch that waits for it, or turns it into a report.

use std::ops::ControlFlow;

use super::{Catch, Frame, FrameKind, Machine};
use crate::ast::{Builtin, Category, Name, Reason, Typing};
use crate::runtime::code::{Address, Op, Register};
use crate::runtime::fault::{Cause, ErrorCode, Fault, Result};
use crate::runtime::value::{Brackets, Printer, Value};
use crate::source::{Problem, Span, did_you_mean};

/// How many calls a report shows at each end of a long chain.
const CALLS_AT_EACH_END: usize = 8;

/// What working out and catching an error costs.
const CATCH_STEPS: usize = 400;

impl Machine<'_> {
    pub(super) fn catch(&mut self, tag: Register, to: Address) -> Result<()> {
        let (callers, bindings) = (self.callers.len(), self.world.symbols.hidden.len());
        let word = self.world.text(&self.stack[tag.at(self.frame.base as usize)])?;
        self.catches.push(Catch { tag: word, callers, bindings, result: tag, to });
        self.world.meter.reserve(self.catches.len() * size_of::<Catch>())
    }

    /// Says whether the program goes on or has ended, unless the fault is its error.
    pub(super) fn recover(&mut self, fault: Fault) -> std::result::Result<ControlFlow<()>, Problem> {
        let cause = match *fault.0 {
            Cause::Exit => return Ok(ControlFlow::Break(())),
            Cause::Limit(limit) => return Err(self.located(limit.exceeded(&self.world.limits, Span::NONE))),
            Cause::Fatal(problem) => return Err(self.located(problem)),
            Cause::Throw { tag, value } if !tag.eq_ignore_ascii_case("error") => match self.catch_for(&tag) {
                Some(catch) => return self.continue_at(catch, value, 8),
                None if ["toplevel", "system"].iter().any(|end| tag.eq_ignore_ascii_case(end)) => {
                    return Ok(ControlFlow::Break(()));
                }
                None => Cause::Throw { tag, value },
            },
            cause => cause,
        };
        let Some(catch) = self.catch_for("error") else {
            let problem = self.explain(cause);
            return Err(self.located(problem));
        };
        self.world.caught = Some(self.error_list(cause));
        self.continue_at(catch, Value::Nothing, CATCH_STEPS)
    }

    fn catch_for(&self, tag: &str) -> Option<usize> {
        self.catches.iter().rposition(|catch| catch.tag.eq_ignore_ascii_case(tag))
    }

    fn continue_at(
        &mut self,
        catch: usize,
        value: Value,
        steps: usize,
    ) -> std::result::Result<ControlFlow<()>, Problem> {
        if let Err(fault) = self.world.meter.steps(steps) {
            return self.recover(fault);
        }
        let Catch { callers, bindings, result, to, .. } = self.catches[catch];
        self.catches.truncate(catch);
        while self.callers.len() > callers {
            self.close_frame();
            self.pop();
        }
        self.world.symbols.unwind(bindings);
        self.stack[result.at(self.frame.base as usize)] = value;
        self.frame.pc = to as usize;
        Ok(ControlFlow::Continue(()))
    }

    /// The innermost frame whose running instruction has a place, and the index of that instruction.
    fn site(&self) -> Option<(&Frame, usize)> {
        let running = self.frames().filter_map(|frame| Some((frame, frame.pc.checked_sub(1)?)));
        running.into_iter().find(|(frame, index)| frame.code.spans[*index] != Span::NONE)
    }

    /// The name of what the running instruction does.
    pub(super) fn operation(&self) -> String {
        let Some((frame, index)) = self.site() else { return String::new() };
        let spelling = |builtin| self.world.profile.reader?.spelling(builtin).map(str::to_lowercase);
        let name = match frame.code.ops[index] {
            Op::Call(slot, _) | Op::TailCall(slot, _) => Some(self.world.symbols.name(slot).to_string()),
            _ if !frame.code.is_computed => None,
            Op::Builtin(builtin, _) => spelling(builtin),
            Op::Binary { operator, .. } | Op::Compare { operator, .. } => {
                spelling(Builtin::Operator(operator))
            }
            _ => None,
        };
        name.unwrap_or_else(|| self.world.sources.word_at(frame.code.spans[index]).to_owned())
    }

    fn sketch(&self, value: &Value) -> String {
        Printer::sketch(&self.world.profile.notation, value)
    }

    fn explain(&mut self, cause: Cause) -> Problem {
        let operation = self.operation();
        let error = |message| Problem::error(Span::NONE, message);
        let like = |name: &str, category| did_you_mean(name, self.names(category));
        match cause {
            Cause::BadInput { wanted, got } if self.is_at_condition() => {
                error(format!("a condition must be {wanted}, not {}", self.mention(&got)))
            }
            Cause::BadInput { wanted, got } => {
                error(format!("`{operation}` needs {wanted}, not {}", self.mention(&got)))
            }
            Cause::Unset(name) => error(format!("the variable `{name}` has no value"))
                .maybe_help(like(&name, Category::Variables)),
            Cause::Undefined(name) => {
                error(format!("`{name}` is not defined")).maybe_help(like(&name, Category::Procedures))
            }
            Cause::InputCount { name, arity, count } => error(arity.complaint(&name, count)),
            Cause::NoOutput => error(format!("`{operation}` gives no value, but one is needed here")),
            Cause::Unused(value) => error(format!("nothing is done with the value {}", self.mention(&value)))
                .help("pass it to a command such as `print`, or remove it"),
            Cause::DivisionByZero => error("division by zero".into()),
            Cause::Misread(misreading) => misreading.problem,
            Cause::Other(_, problem) | Cause::Fatal(problem) => problem,
            Cause::Throw { tag, .. } if !tag.eq_ignore_ascii_case("error") => {
                error(format!("no `catch` is waiting for the tag `{}`", &*tag))
            }
            Cause::Throw { value: Value::Nothing, .. } => error("the program threw an error".into()),
            Cause::Throw { value, .. } => {
                error(self.world.format(&value, Brackets::Omitted).unwrap_or_default())
            }
            Cause::Limit(limit) => limit.exceeded(&self.world.limits, Span::NONE),
            Cause::Exit => error("the program ended".into()),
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
            Value::Object(object) => format!("a `{}`", object.class.name()),
            _ => format!("`{}`", self.sketch(value)),
        }
    }

    fn names(&self, category: Category) -> Vec<Name> {
        let symbols = &self.world.symbols;
        let locals = self.frame.code.locals.iter().filter(|_| category == Category::Variables);
        symbols.names_of(category).into_iter().chain(locals.map(|&slot| symbols.name(slot).clone())).collect()
    }

    /// Adds the place and the calls that led there.
    fn located(&self, mut problem: Problem) -> Problem {
        problem.span =
            problem.span.or(self.site().map_or(Span::NONE, |(frame, index)| frame.code.spans[index]));
        let call_site = |caller: &Frame| caller.code.spans[caller.pc.saturating_sub(1)];
        let calls = self.frames().zip(self.frames().skip(1));
        let calls = calls.filter(|(frame, _)| matches!(frame.kind, FrameKind::Procedure | FrameKind::Macro));
        problem.calls =
            calls.map(|(frame, caller)| (frame.code.signature.name.clone(), call_site(caller))).collect();
        if problem.calls.chunk_by(|a, b| a == b).count() > 2 * CALLS_AT_EACH_END {
            let middle = CALLS_AT_EACH_END..problem.calls.len() - CALLS_AT_EACH_END;
            problem.omitted_calls = problem.calls.drain(middle).count();
        }
        problem
    }

    /// The error as `ERROR` gives it: number, message, procedure and instruction. Programs print and
    /// test these, so the numbers and messages are Berkeley Logo's.
    fn error_list(&mut self, cause: Cause) -> Value {
        let operation = self.operation();
        let unknown = |name: &str| (ErrorCode::Undefined, format!("I don't know how  to {name}"));
        let too_few = |name: &str| (ErrorCode::TooFewInputs, format!("not enough inputs to {name}"));
        let (code, message) = match cause {
            Cause::BadInput { got, .. } => {
                (ErrorCode::BadInput, format!("{operation} doesn't like {} as input", self.sketch(&got)))
            }
            Cause::DivisionByZero => {
                (ErrorCode::BadArithmetic, format!("{operation} doesn't like 0 as input"))
            }
            Cause::Unset(name) => (ErrorCode::Unset, format!("{name} has no value")),
            Cause::Undefined(name) => unknown(&name),
            Cause::InputCount { name, arity, count } if count < arity.min => too_few(&name),
            Cause::InputCount { name, .. } => {
                (ErrorCode::TooManyInputs, format!("too many inputs to {name}"))
            }
            Cause::NoOutput => (ErrorCode::NoOutput, format!("{operation} didn't output")),
            Cause::Unused(value) => {
                (ErrorCode::Unused, format!("You don't say what to do with {}", self.sketch(&value)))
            }
            Cause::Misread(misreading) => match misreading.reason {
                Reason::Undefined(name) => unknown(&name),
                Reason::TooFewInputs(name) => too_few(&name),
                Reason::Other => (ErrorCode::BadInput, misreading.problem.message.clone()),
            },
            Cause::Other(ErrorCode::OutOfBounds, _) => {
                (ErrorCode::OutOfBounds, "turtle out of bounds".into())
            }
            Cause::Other(code, problem) => (code, problem.message.clone()),
            Cause::Throw { tag, .. } if !tag.eq_ignore_ascii_case("error") => {
                (ErrorCode::NoCatch, format!("Can't find catch tag for {}", &*tag))
            }
            Cause::Throw { value: Value::Nothing, .. } => (ErrorCode::Thrown, "Throw \"Error".into()),
            cause => (ErrorCode::ThrownWithText, self.explain(cause).message.clone()),
        };
        // An error that a procedure throws with a text counts as its caller's, as a primitive's would.
        let mut procedures = self.frames().filter(|frame| frame.kind == FrameKind::Procedure);
        let (name, line) = procedures.nth(usize::from(code == ErrorCode::ThrownWithText)).map_or(
            (Value::EMPTY, Value::EMPTY),
            |frame| {
                (Value::text(&*frame.code.signature.name), self.running_line(frame).unwrap_or(Value::EMPTY))
            },
        );
        Value::list([Value::Number(code as u8 as f64), Value::text(message), name, line])
    }

    /// The line of its procedure's text that `frame` is running.
    fn running_line(&self, frame: &Frame) -> Option<Value> {
        let at = frame.code.spans[frame.pc.checked_sub(1)?].start;
        let line = frame.code.signature.text.as_ref()?.iter().skip(1).find(|line| line.span.end > at)?;
        Value::of_data(std::slice::from_ref(line), &frame.code.held, &self.world.profile.notation).pop()
    }
}
