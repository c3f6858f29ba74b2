//! Why an instruction could not finish: an error, or a jump out of everything that is running.

use super::value::{Text, Value};
use crate::ast::{Arity, Builtin, Misreading, Name};
use crate::source::{DiagnosticKind, Limit, Problem, Span};

pub type Result<T = Value> = std::result::Result<T, Fault>;

/// Boxed, so that results stay small. The machine adds the place and the name of the operation.
pub struct Fault(pub Box<Cause>);

pub enum Cause {
    BadInput {
        wanted: &'static str,
        got: Value,
    },
    /// The variable has no value.
    Unset(Name),
    /// No procedure has this name.
    Undefined(Name),
    InputCount {
        name: Name,
        arity: Arity,
        count: usize,
    },
    /// What was called gave no value, and one was needed.
    NoOutput,
    /// What was called gave a value, and nothing takes it.
    Unused(Value),
    DivisionByZero,
    /// Data could not be read as code.
    Misread(Misreading),
    /// Any other error that a program can catch.
    Other(ErrorCode, Problem),
    /// An exception of one of the library's classes, which becomes an object only if it is caught.
    Exception(&'static str, Problem),
    /// An object that was raised.
    Raised(Value),
    Limit(Limit),
    /// An error that a program cannot catch.
    Fatal(Problem),
    Throw {
        tag: Text,
        value: Value,
    },
    Exit,
    /// A built-in needs a reply from the host. It holds the call to make again, if that can be made by itself.
    Blocked(Option<Retry>),
}

/// A call of a built-in that had to wait, and has had no effect yet.
pub struct Retry {
    pub callee: Waiting,
    pub inputs: Vec<Value>,
}

#[derive(Clone, Copy)]
pub enum Waiting {
    Builtin(Builtin),
    /// One of Python's, by its number.
    Native(usize),
}

/// The numbers by which Logo's `ERROR` tells errors apart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ErrorCode {
    OutOfBounds = 3,
    BadArithmetic = 4,
    NoOutput = 5,
    TooFewInputs = 6,
    BadInput = 7,
    TooManyInputs = 8,
    Unused = 9,
    Unset = 11,
    Undefined = 13,
    NoCatch = 14,
    Thrown = 21,
    NoTest = 25,
    BadMacro = 29,
    OutsideProcedure = 31,
    ThrownWithText = 35,
    File = 40,
}

impl Cause {
    pub fn is_catchable(&self) -> bool {
        !matches!(self, Cause::Exit | Cause::Limit(_) | Cause::Fatal(_) | Cause::Blocked(_))
    }
}

impl Fault {
    /// If this is a built-in's wait for the host, adds the call that is to be made again.
    pub fn retrying(mut self, callee: Waiting, inputs: &[Value]) -> Fault {
        if let Cause::Blocked(retry) = &mut *self.0 {
            *retry = Some(Retry { callee, inputs: inputs.to_vec() });
        }
        self
    }

    /// Adds advice to an exception.
    pub fn help(mut self, help: Option<String>) -> Fault {
        if let Cause::Exception(_, problem) = &mut *self.0 {
            problem.help = help;
        }
        self
    }
}

impl From<Cause> for Fault {
    #[cold]
    fn from(cause: Cause) -> Fault {
        Fault(Box::new(cause))
    }
}

impl From<Limit> for Fault {
    #[cold]
    fn from(limit: Limit) -> Fault {
        Cause::Limit(limit).into()
    }
}

impl From<Misreading> for Fault {
    fn from(misreading: Misreading) -> Fault {
        match misreading.problem.kind {
            DiagnosticKind::Program => Cause::Misread(misreading).into(),
            _ => Cause::Fatal(misreading.problem).into(),
        }
    }
}

/// The running operation needs something other than `got`.
#[cold]
pub fn bad_input(wanted: &'static str, got: &Value) -> Fault {
    Cause::BadInput { wanted, got: got.clone() }.into()
}

#[cold]
pub fn failure(code: ErrorCode, message: impl Into<String>) -> Fault {
    Cause::Other(code, Problem::error(Span::NONE, message)).into()
}

pub fn fatal(kind: DiagnosticKind, message: impl Into<String>) -> Fault {
    Cause::Fatal(Problem::error(Span::NONE, message).kind(kind)).into()
}
