//! The opcodes of a register machine, and their operands.

use crate::ast::{Builtin, Operator};
use crate::runtime::fault::{Cause, Fault, Result};
use crate::runtime::symbols::Slot;
use crate::runtime::value::Value;

/// A register of the running frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Register(pub u32);

/// The index of an instruction.
pub type Address = u32;

/// Where a value is read from or written to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Operand {
    pub index: u32,
    pub bank: Bank,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bank {
    Registers,
    /// The slots: variables that are in no register, and the program's constants.
    Slots,
}

/// What a caller expects of a call.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Want {
    Value,
    Nothing,
    Either,
    /// Whatever comes is replaced by null: a function that ends in a call gives no value of its own.
    Null,
}

/// The inputs of a call, in consecutive registers. The result replaces the first.
#[derive(Clone, Copy, Debug)]
pub struct Inputs {
    pub first: Register,
    pub count: u32,
    pub want: Want,
}

#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub enum Op {
    /// Copies a value.
    Move { to: Operand, from: Operand },
    /// Copies one of the code's own constants.
    Load(Register, u32),
    /// Moves a call's result, which may be nothing.
    Transfer { to: Register, from: Register },
    /// Leaves no value there.
    Clear(Operand),
    /// `to = a operator b`
    Binary(Operator, BinaryOperands),
    /// The same, where `a` may be changed in place.
    Update(Operator, BinaryOperands),
    /// Continues at the address.
    Jump(Address),
    /// Continues at the address in a register.
    JumpBack(Register),
    /// Jumps if the condition's value is `when`.
    JumpIf { when: bool, condition: Operand, to: Address },
    /// Jumps if the comparison's result is `when`.
    Compare { operator: Operator, when: bool, a: Operand, b: Operand, to: Address },
    /// Jumps if an optional input was given.
    JumpIfSet { variable: Operand, to: Address },
    /// Checks the count in a register, and starts a round counter in the next.
    BeginCount(Register),
    /// Starts the next round at `body`, unless the count is reached.
    NextCount { count: Register, body: Address },
    /// Checks the start, end and step in three registers, works out a missing step, and sets the variable.
    /// Jumps to `exit` if there is no round.
    BeginRange { range: Register, variable: Operand, exit: Address },
    /// Adds the step to the first of those registers. Unless that passes the end, copies it to the variable and jumps.
    NextRange { range: Register, variable: Operand, body: Address },
    /// Prepares to go through the value in a register, with the two after it for its state.
    BeginEach(Register),
    /// Starts a round at `body` with the next member, if there is one.
    NextEach { state: Register, to: Operand, body: Address },
    /// Prepares to fold the data in a register, from one end. Unless the register after the state has a value, it gets the first
    /// member.
    BeginFold { state: Register, is_from_left: bool },
    /// Checks a number of rounds, and copies it to `last`. What may be a test, and is no number, leaves nothing there.
    BeginCascade { last: Register, count: Register, may_be_test: bool },
    /// Hides a variable's value for the length of a loop.
    Bind(Slot),
    /// Gives a variable a binding of its own for the length of a loop, with the value that it has.
    Shadow(Slot),
    /// Restores the value that `Bind` or `Shadow` hid.
    Unbind(Slot),
    /// Makes a variable local to the running procedure.
    Local(Slot),
    /// Applies a built-in to one input, wherever that is.
    CallBuiltin1 { want: Want, builtin: Builtin, to: Operand, a: Operand },
    /// Applies a built-in to two inputs, wherever those are.
    CallBuiltin2(Builtin, BinaryOperands),
    /// `setitem`, `pprop`, or an assignment to an item.
    SetItem { builtin: Builtin, index: Operand, of: Operand, value: Operand },
    /// Applies a built-in to any inputs.
    Builtin(Builtin, Inputs),
    /// Applies a built-in with the first input as the turtle.
    Method(Builtin, Inputs),
    /// Calls a procedure.
    Call(Slot, Inputs),
    /// Calls a procedure in place of the running one if it can, and else as `Call` does.
    TailCall(Slot, Inputs),
    /// Lets a value wait in the [`Code::tail_cons`](super::Code::tail_cons) registers.
    Defer { pending: Register, value: Operand },
    /// Puts those that wait there in front of a result.
    Settle { pending: Register, result: Register },
    /// Calls a value.
    CallValue(Operand, Inputs),
    /// Calls an attribute of the first input.
    CallAttribute(Slot, Inputs),
    /// Calls the first input with the others, of which the last have the names in one of the symbols' lists.
    CallNamed(Inputs, u32),
    /// Calls the value in a register with the list in the next, and the dictionary after that.
    CallSpread(Register),
    /// `to = of.name`
    GetAttribute { name: Slot, to: Operand, of: Operand },
    /// `of.name = value`
    SetAttribute { name: Slot, of: Operand, value: Operand },
    /// Adds a value to the end of the array in a register.
    Push(Register, Operand),
    /// Lays the members of a value in `count` registers. The one at `rest` takes a list of those left over.
    Unpack { from: Operand, first: Register, count: u32, rest: u32 },
    /// Makes a function of the code in a register. After it come its defaults, and the cells that it shares.
    Close(Inputs),
    /// Reads the variable in a cell.
    GetCell { name: Slot, to: Operand, cell: Register },
    /// Sets the variable in a cell.
    SetCell { cell: Register, value: Operand },
    /// Leaves the variable in a cell without a value.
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
    Catch { tag: Register, to: Address },
    /// Closes the innermost catch.
    EndCatch,
    /// Defines the procedure that a constant holds.
    Define(Slot, u32),
    /// Reads one of the code's unread lines, and runs it.
    Read(u32, Inputs),
    /// Enters the box of one of the code's insets, with a fresh turtle.
    BeginInset(u32),
    /// Leaves the innermost inset.
    EndInset,
    /// Lets the frame's iteration take its next step.
    Resume,
    /// Lets a built-in name show again, after the variable that hid it is deleted.
    RestoreBuiltIn(Slot),
    /// Empties the registers from this one on, and closes the generators that nothing holds any more.
    CloseGenerators(Register),
    /// Ends the program.
    Exit,
}

/// The places of a result and of its two inputs.
#[derive(Clone, Copy, Debug)]
pub struct BinaryOperands {
    pub to: Operand,
    pub a: Operand,
    pub b: Operand,
}

impl Op {
    /// Where it may jump to.
    pub fn target(&mut self) -> Option<&mut Address> {
        match self {
            Op::Jump(to)
            | Op::JumpIf { to, .. }
            | Op::Compare { to, .. }
            | Op::JumpIfSet { to, .. }
            | Op::Catch { to, .. }
            | Op::BeginRange { exit: to, .. }
            | Op::NextCount { body: to, .. }
            | Op::NextRange { body: to, .. }
            | Op::NextEach { body: to, .. } => Some(to),
            _ => None,
        }
    }

    /// The built-in that it applies.
    pub fn operation(&self) -> Option<Builtin> {
        Some(match *self {
            Op::Binary(operator, _) | Op::Update(operator, _) | Op::Compare { operator, .. } => {
                operator.into()
            }
            Op::Builtin(builtin, _)
            | Op::Method(builtin, _)
            | Op::CallBuiltin2(builtin, _)
            | Op::CallBuiltin1 { builtin, .. }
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
