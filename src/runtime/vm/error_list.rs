//! An error that a program has caught, as the data that it can look at.

use super::{Frame, FrameKind, Machine};
use crate::ast::Reason;
use crate::runtime::fault::{Cause, ErrorCode};
use crate::runtime::value::Value;

impl Machine {
    /// The error as `ERROR` gives it: number, message, procedure and instruction. Programs print and
    /// test these, so the numbers and messages are Berkeley Logo's.
    pub(super) fn error_list(&mut self, cause: Cause) -> Value {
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
        let frame = procedures.nth(usize::from(code == ErrorCode::ThrownWithText));
        let name = frame.map_or(Value::EMPTY, |frame| Value::text(&*frame.code.signature.name));
        let line = frame.and_then(|frame| self.running_line(frame)).unwrap_or(Value::EMPTY);
        Value::list([Value::Number(code as u8 as f64), Value::text(message), name, line])
    }

    /// The line of its procedure's text that `frame` is running.
    fn running_line(&self, frame: &Frame) -> Option<Value> {
        let at = frame.code.spans[frame.pc.checked_sub(1)?].start;
        let line = frame.code.signature.text.as_ref()?.iter().skip(1).find(|line| line.span.end > at)?;
        Value::of_data(std::slice::from_ref(line), &frame.code.held, &self.world.profile.notation).pop()
    }
}
