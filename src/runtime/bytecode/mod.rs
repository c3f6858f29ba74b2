//! The bytecode of a program, a procedure or a list, and how it is called.

#[cfg(feature = "cli")]
pub mod disassemble;
mod instructions;

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use super::symbols::Slot;
use super::value::Value;
use super::vm::fast::Threaded;
use crate::ast::{Arity, Datum, Inset, Name};
use crate::source::Span;

pub use instructions::{Address, Bank, BinaryOperands, Inputs, Op, Operand, Register, Want};

/// The integers that a floating-point number holds exactly.
pub const EXACT_INTEGERS: std::ops::RangeInclusive<i64> = -(1 << 53)..=1 << 53;

/// An instruction that may take one of its inputs over, or lengthen or shorten it in place.
#[derive(Clone, Copy)]
pub struct Join {
    pub address: Address,
    pub input: Holding,
    /// From here on, the registers hold only what earlier instructions left behind.
    pub first_free: Register,
}

/// The instructions of a `try`. It is found only when something is raised, so entering it takes none.
#[derive(Clone)]
pub struct ExceptionTableEntry {
    pub instructions: std::ops::Range<Address>,
    /// Where the exception goes, and where the run then goes on.
    pub exception: Register,
    pub handler: Address,
}

/// What is in the place of a [`Join`]'s input.
#[derive(Clone, Copy, PartialEq)]
pub enum Holding {
    /// A variable or a constant.
    Lasting,
    /// A copy of a variable, which nothing reads afterwards.
    Copy,
    /// A result that was worked out just for the instruction, or a variable that is never read again.
    Result,
}

/// A compiled program, procedure, template or instruction list.
#[derive(Clone, Default)]
pub struct Code {
    pub ops: Vec<Op>,
    /// Where each instruction is in the source.
    pub spans: Vec<Span>,
    /// The threaded form of each instruction. It is empty if the optimiser is off.
    pub threaded: Vec<Threaded>,
    pub constants: Vec<Value>,
    pub registers: usize,
    /// The variable in each of the first registers. The inputs come first.
    pub locals: Vec<Slot>,
    /// If items may be [pending](super::vm::tail_cons), their registers, which are the last of those, and the `fput`'s place.
    pub tail_cons: Option<(Register, Span)>,
    pub labels: Vec<(Slot, Address)>,
    /// In a program that is loaded for a call, where each statement of the top level starts. The call's is the last.
    pub statements: Vec<Address>,
    /// In the order of their addresses.
    pub joins: Vec<Join>,
    /// Each comes before those around it.
    pub exception_table: Vec<ExceptionTableEntry>,
    pub endless_loops: Vec<EndlessLoop>,
    /// The Python module that it is in, unless that is the main one.
    pub module: Option<Name>,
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
    /// Whether it ever returns anything but null.
    pub gives_value: bool,
    /// How many of its next calls get a frame at once, as a recent frameless one came to need one.
    pub backoff: Cell<u8>,
}

/// How code is called.
#[derive(Clone)]
pub struct Signature {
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
pub enum CodeKind {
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

/// A loop that has no condition, or a procedure that always calls itself.
#[derive(Clone)]
pub struct EndlessLoop {
    pub addresses: std::ops::RangeInclusive<usize>,
    pub span: Span,
    pub has_way_out: bool,
}
