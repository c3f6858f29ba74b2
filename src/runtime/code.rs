//! The bytecode: instructions for a machine with registers.

use std::rc::Rc;
use std::sync::Arc;

use super::shortcut::Shortcut;
use super::symbols::Slot;
use super::value::Value;
use crate::ast::{Arity, Builtin, Datum, Inset, Name, Operator};
use crate::source::Span;

/// The integers that a floating-point number holds exactly.
pub(super) const EXACT_INTEGERS: std::ops::RangeInclusive<i64> = -(1 << 53)..=1 << 53;

/// A register of the running frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Register(pub u32);

/// The index of an instruction.
pub(super) type Address = u32;

/// Where a value is read from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operand {
    Register(Register),
    Variable(Slot),
    Constant(u32),
}

/// Where a value is written to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Place {
    Register(Register),
    Variable(Slot),
}

/// What a caller expects of a call.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Want {
    Value,
    Nothing,
    Either,
    /// Whatever comes is replaced by null: a function that ends in a call gives no value of its own.
    Null,
}

/// The inputs of a call, in consecutive registers. The result replaces the first.
#[derive(Clone, Copy, Debug)]
pub(super) struct Inputs {
    pub first: Register,
    pub count: u32,
    pub want: Want,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Op {
    /// Copies a value.
    Move {
        to: Place,
        from: Operand,
    },
    /// Moves a call's result, which may be nothing.
    Transfer {
        to: Register,
        from: Register,
    },
    /// Empties a register.
    Clear(Register),
    /// `to = a operator b`
    Binary {
        operator: Operator,
        to: Place,
        a: Operand,
        b: Operand,
    },
    /// Continues at the address.
    Jump(Address),
    /// Jumps if the condition's value is `when`.
    JumpIf {
        condition: Operand,
        when: bool,
        to: Address,
    },
    /// Jumps if the comparison's result is `when`.
    Compare {
        operator: Operator,
        a: Operand,
        b: Operand,
        when: bool,
        to: Address,
    },
    /// Jumps if an optional input was given.
    JumpIfSet {
        variable: Slot,
        to: Address,
    },
    /// Checks the count in a register, and starts a round counter in the next.
    BeginCount(Register),
    /// Starts the next round at `body`, unless the count is reached.
    NextCount {
        count: Register,
        body: Address,
    },
    /// Checks the start, end and step in three registers, and works out a missing step.
    BeginRange(Register),
    /// Sets the variable and starts a round at `body`, unless the end is passed.
    NextRange {
        range: Register,
        variable: Place,
        body: Address,
    },
    /// Adds the step to a range's variable.
    StepRange {
        range: Register,
        variable: Place,
    },
    /// Hides a variable's value for the length of a loop.
    Bind(Slot),
    /// Restores it.
    Unbind(Slot),
    /// Makes a variable local to the running procedure.
    Local(Slot),
    /// Applies a primitive.
    Builtin(Builtin, Inputs),
    /// Applies a primitive with the first input as the turtle.
    Method(Builtin, Inputs),
    /// Calls a procedure.
    Call(Slot, Inputs),
    /// Calls a procedure in place of the running one if it can, and else as `Call` does.
    TailCall(Slot, Inputs),
    /// Leaves the running procedure with a value.
    Return(Operand),
    /// Leaves it with whatever a register holds, which may be nothing.
    Relay(Register),
    /// Leaves it with nothing.
    Stop,
    /// Ends the program or an instruction list, with the result in register 0.
    End,
    /// Raises an error unless the register holds what is wanted.
    Expect(Register, Want),
    /// Catches the tag in a register until `EndCatch`; a throw leaves its value there and jumps.
    Catch {
        tag: Register,
        to: Address,
    },
    EndCatch,
    /// Defines the procedure that a constant holds.
    Define(Slot, u32),
    /// Reads one of the code's unread lines, and runs it.
    Read(u32, Inputs),
    /// Enters the box of one of the code's insets, with a fresh turtle.
    BeginInset(u32),
    EndInset,
    /// Lets the frame's iteration take its next step.
    Resume,
    /// Ends the program.
    Exit,
}

/// A compiled program, procedure, template or instruction list.
#[derive(Clone, Default)]
pub(super) struct Code {
    pub ops: Vec<Op>,
    pub shortcuts: Vec<Shortcut>,
    /// How many inputs it takes, if it can be called without a frame.
    pub light_inputs: Option<u32>,
    /// The place of each instruction.
    pub spans: Vec<Span>,
    pub constants: Vec<Value>,
    pub registers: usize,
    /// Under function scope, the variable in each of the first registers.
    pub locals: Vec<Slot>,
    pub labels: Vec<(Slot, Address)>,
    pub unread: Vec<Arc<[Datum]>>,
    /// The values that the unread lines and the definition's text refer to.
    pub held: Rc<[Value]>,
    pub insets: Vec<Inset>,
    /// Whether it was made from data, so that its spans point only at the call that ran it.
    pub is_computed: bool,
    pub signature: Signature,
}

/// How code is called.
#[derive(Clone)]
pub(super) struct Signature {
    pub name: Name,
    pub kind: CodeKind,
    /// The variables that receive the inputs under dynamic scope.
    pub parameters: Vec<Slot>,
    pub rest: Option<Slot>,
    pub arity: Arity,
    pub text: Option<Arc<[Datum]>>,
    pub extent: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum CodeKind {
    Procedure,
    Macro,
    /// A template that names its inputs.
    Lambda,
    /// The program, an instruction list, or a template with slots.
    List,
}

impl Default for Signature {
    fn default() -> Signature {
        let arity = Arity { min: 0, usual: 0, max: usize::MAX };
        Signature {
            name: "".into(),
            kind: CodeKind::List,
            parameters: vec![],
            rest: None,
            arity,
            text: None,
            extent: Span::NONE,
        }
    }
}

impl From<Place> for Operand {
    #[inline(always)]
    fn from(place: Place) -> Operand {
        match place {
            Place::Register(register) => Operand::Register(register),
            Place::Variable(slot) => Operand::Variable(slot),
        }
    }
}

impl Register {
    #[inline(always)]
    pub fn at(self, base: usize) -> usize {
        base + self.0 as usize
    }
}
