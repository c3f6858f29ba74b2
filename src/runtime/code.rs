//! The bytecode: instructions for a machine with registers.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use super::fault::{Cause, Fault, Result};
use super::quick::Quick;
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

/// Where a value is read from or written to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Operand {
    pub index: u32,
    pub bank: Bank,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Bank {
    Registers,
    /// The slots: variables that are in no register, and the program's constants.
    Slots,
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
#[repr(u8)]
pub(super) enum Op {
    /// Copies a value.
    Move {
        to: Operand,
        from: Operand,
    },
    /// Copies one of the code's own constants.
    Load(Register, u32),
    /// Moves a call's result, which may be nothing.
    Transfer {
        to: Register,
        from: Register,
    },
    /// Leaves no value there.
    Clear(Operand),
    /// `to = a operator b`
    Binary(Operator, Sum),
    /// The same, where `a` may be changed in place.
    Update(Operator, Sum),
    /// Continues at the address.
    Jump(Address),
    /// Continues at the address in a register.
    JumpBack(Register),
    /// Jumps if the condition's value is `when`.
    JumpIf {
        when: bool,
        condition: Operand,
        to: Address,
    },
    /// Jumps if the comparison's result is `when`.
    Compare {
        operator: Operator,
        when: bool,
        a: Operand,
        b: Operand,
        to: Address,
    },
    /// Jumps if an optional input was given.
    JumpIfSet {
        variable: Operand,
        to: Address,
    },
    /// Checks the count in a register, and starts a round counter in the next.
    BeginCount(Register),
    /// Starts the next round at `body`, unless the count is reached.
    NextCount {
        count: Register,
        body: Address,
    },
    /// Checks the start, end and step in three registers, works out a missing step, and sets the variable.
    /// Jumps to `exit` if there is no round.
    BeginRange {
        range: Register,
        variable: Operand,
        exit: Address,
    },
    /// Adds the step to the variable, and starts a round at `body` unless the end is passed.
    NextRange {
        range: Register,
        variable: Operand,
        body: Address,
    },
    /// Prepares to go through the value in a register, with the two after it for its state.
    BeginEach(Register),
    /// Starts a round at `body` with the next member, if there is one.
    NextEach {
        state: Register,
        to: Operand,
        body: Address,
    },
    /// Like `BeginEach` and `NextEach`, for members that are taken apart into two variables.
    BeginPairs(Register),
    NextPair {
        state: Register,
        to: [Operand; 2],
        body: Address,
    },
    /// Likewise to go through it from one end. Unless the register after the state has a value, it gets the first
    /// member.
    BeginFold {
        state: Register,
        is_from_left: bool,
    },
    /// Checks a number of rounds, and copies it to `last`. What may be a test, and is no number, leaves nothing there.
    BeginCascade {
        last: Register,
        count: Register,
        may_be_test: bool,
    },
    /// Hides a variable's value for the length of a loop.
    Bind(Slot),
    /// Restores it.
    Unbind(Slot),
    /// Makes a variable local to the running procedure.
    Local(Slot),
    /// Applies a primitive to one input, wherever that is.
    Unary {
        want: Want,
        builtin: Builtin,
        to: Operand,
        a: Operand,
    },
    /// Likewise to two.
    Dyadic(Builtin, Sum),
    /// `setitem`, `pprop`, or an assignment to an item.
    SetItem {
        builtin: Builtin,
        index: Operand,
        of: Operand,
        value: Operand,
    },
    /// Applies a primitive to any inputs.
    Builtin(Builtin, Inputs),
    /// Applies a primitive with the first input as the turtle.
    Method(Builtin, Inputs),
    /// Calls a procedure.
    Call(Slot, Inputs),
    /// Calls a procedure in place of the running one if it can, and else as `Call` does.
    TailCall(Slot, Inputs),
    /// Lets a value wait in the [`Code::pending`] registers.
    Defer {
        pending: Register,
        value: Operand,
    },
    /// Puts those that wait there in front of a result.
    Settle {
        pending: Register,
        result: Register,
    },
    /// Calls a value.
    CallValue(Operand, Inputs),
    /// Calls an attribute of the first input.
    CallAttribute(Slot, Inputs),
    /// Calls the first input with the others, of which the last have the names in one of the symbols' lists.
    CallNamed(Inputs, u32),
    /// Calls the value in a register with the list in the next, and the dictionary after that.
    CallSpread(Register),
    GetAttribute {
        name: Slot,
        to: Operand,
        of: Operand,
    },
    SetAttribute {
        name: Slot,
        of: Operand,
        value: Operand,
    },
    /// Adds a value to the end of the array in a register.
    Push(Register, Operand),
    /// Lays the members of a value in `count` registers. The one at `rest` takes a list of those left over.
    Unpack {
        from: Operand,
        first: Register,
        count: u32,
        rest: u32,
    },
    /// Makes a function of the code in a register. After it come its defaults, and the cells that it shares.
    Close(Inputs),
    /// Reads the variable in a cell, or sets it.
    GetCell {
        name: Slot,
        to: Operand,
        cell: Register,
    },
    SetCell {
        cell: Register,
        value: Operand,
    },
    ClearCell(Register),
    /// Leaves the running procedure with a value.
    Return(Operand),
    /// Leaves it with whatever a register holds, which may be nothing.
    Forward(Register),
    /// Leaves it with nothing.
    Stop,
    /// Leaves a class's body with a dictionary of its variables.
    EndClass,
    /// Sets a generator's frame aside, with the value in a register.
    Yield(Register),
    /// Ends the program or an instruction list, with the result in register 0.
    End,
    /// Raises an error unless the register holds what is wanted.
    Expect(Register, Want),
    /// Catches the tag in a register until `EndCatch`. A throw leaves its value there and jumps.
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

/// The places of a result and of its two inputs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sum {
    pub to: Operand,
    pub a: Operand,
    pub b: Operand,
}

/// An instruction that may take one of its inputs over, or lengthen or shorten it in place.
#[derive(Clone, Copy)]
pub(super) struct Join {
    pub address: Address,
    pub input: Holding,
    /// From here on, the registers hold only what earlier instructions left behind.
    pub first_free: Register,
}

/// The instructions of a `try`. It is found only when something is raised, so entering it takes none.
#[derive(Clone)]
pub(super) struct Guarded {
    pub instructions: std::ops::Range<Address>,
    /// Where the exception goes, and where the run then goes on.
    pub exception: Register,
    pub handler: Address,
}

/// What is in the place of a [`Join`]'s input.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holding {
    /// A variable or a constant.
    Lasting,
    /// A copy of a variable, which nothing reads afterwards.
    Copy,
    /// A result that was worked out just for the instruction, or a variable that is never read again.
    Result,
}

/// A compiled program, procedure, template or instruction list.
#[derive(Clone, Default)]
pub(super) struct Code {
    pub ops: Vec<Op>,
    /// For each instruction, with its place.
    pub quick: Vec<Quick>,
    pub constants: Vec<Value>,
    pub registers: usize,
    /// The variable in each of the first registers. The inputs come first.
    pub locals: Vec<Slot>,
    /// If items may be [pending](super::pending), their registers, which are the last of those, and the `fput`'s place.
    pub pending: Option<(Register, Span)>,
    pub labels: Vec<(Slot, Address)>,
    /// In the order of their addresses.
    pub joins: Vec<Join>,
    /// Each comes before those around it.
    pub guarded: Vec<Guarded>,
    /// Where each use of a variable is written, with the address before which it was compiled.
    pub variable_uses: Vec<(Address, Operand, Span)>,
    pub unread: Vec<Arc<[Datum]>>,
    /// The values that the unread lines and the definition's text refer to.
    pub held: Rc<[Value]>,
    pub insets: Vec<Inset>,
    /// Whether it was made from data, so that its spans point only at the call that ran it.
    pub is_computed: bool,
    pub signature: Signature,
    /// How many inputs a call has that need only be left where they are, if any does.
    pub plain_inputs: Option<u32>,
    /// Whether it changes nothing outside its registers, so that a run of it may be broken off and made again.
    pub only_reads: bool,
    /// How many of its next calls get a frame at once, as a recent one came to need one.
    pub wariness: Cell<u8>,
}

/// How code is called.
#[derive(Clone)]
pub(super) struct Signature {
    pub name: Name,
    pub kind: CodeKind,
    /// Without the ones that collect further inputs, which come next among the registers.
    pub parameters: Vec<Slot>,
    pub named_only: usize,
    pub has_rest: bool,
    pub has_named_rest: bool,
    /// The inputs that other procedures can see, under dynamic scope: each moves from its register to its
    /// slot.
    pub bound: Vec<(Register, Slot)>,
    /// The registers whose variables are in cells, as functions inside it use them.
    pub cells: Vec<Register>,
    /// The first of those that get the cells of the function around it.
    pub first_shared: usize,
    pub arity: Arity,
    pub text: Option<Arc<[Datum]>>,
    pub extent: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum CodeKind {
    Procedure,
    Macro,
    Generator,
    Class,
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
            named_only: 0,
            has_rest: false,
            has_named_rest: false,
            bound: vec![],
            cells: vec![],
            first_shared: 0,
            arity,
            text: None,
            extent: Span::NONE,
        }
    }
}

impl Op {
    /// Whether, among objects, its quick form changes nothing but registers.
    pub fn only_reads(&self) -> bool {
        match *self {
            Op::Move { to, .. }
            | Op::Binary(_, Sum { to, .. })
            | Op::Dyadic(_, Sum { to, .. })
            | Op::GetAttribute { to, .. } => to.bank == Bank::Registers,
            Op::Unpack { .. } | Op::Transfer { .. } | Op::Builtin(Builtin::Display(_), _) => true,
            Op::Jump(_) | Op::JumpIf { .. } | Op::Compare { .. } | Op::Return(_) => true,
            _ => false,
        }
    }

    /// The primitive that it applies.
    pub fn operation(&self) -> Option<Builtin> {
        Some(match *self {
            Op::Binary(operator, _) | Op::Update(operator, _) | Op::Compare { operator, .. } => {
                operator.into()
            }
            Op::Builtin(builtin, _)
            | Op::Dyadic(builtin, _)
            | Op::Unary { builtin, .. }
            | Op::SetItem { builtin, .. } => builtin,
            _ => return None,
        })
    }
}

impl From<Register> for Operand {
    #[inline(always)]
    fn from(register: Register) -> Operand {
        Operand { index: register.0, bank: Bank::Registers }
    }
}

impl From<Slot> for Operand {
    fn from(slot: Slot) -> Operand {
        Operand { index: slot.0, bank: Bank::Slots }
    }
}

impl Register {
    #[inline(always)]
    pub fn at(self, base: usize) -> usize {
        base + self.0 as usize
    }

    #[inline(always)]
    pub fn plus(self, count: u32) -> Register {
        Register(self.0 + count)
    }
}

impl Want {
    #[inline(always)]
    pub fn allows(self, result: &Value) -> bool {
        self != if result.is_nothing() { Want::Value } else { Want::Nothing }
    }

    #[inline(always)]
    pub fn check(self, result: &Value) -> Result<()> {
        if self.allows(result) { Ok(()) } else { Err(Want::unmet(result)) }
    }

    /// Checks a call's result, and replaces it if null is wanted.
    #[inline(always)]
    pub fn fulfil(self, result: &mut Value) -> Result<()> {
        if self == Want::Null {
            result.set(Value::Null);
        }
        self.check(result)
    }

    #[cold]
    fn unmet(result: &Value) -> Fault {
        if result.is_nothing() { Cause::NoOutput } else { Cause::Unused(result.clone()) }.into()
    }
}
