//! A second form of the instructions in loops and procedures, for when they meet only plain numbers.
//! A shortcut does what its instruction would, or else nothing, and then the instruction is run.

use super::code::{Address, Code, CodeKind, Inputs, Op, Operand, Place, Register, Signature};
use super::symbols::Slot;
use super::value::Value;
use crate::ast::Operator;

/// How many registers and variables a shortcut can reach. There are always this many, so that no
/// index needs a check.
pub(super) const REACH: usize = 1024;

/// A place that is found without a branch: by its index in the registers or in the variables.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct At {
    pub is_variable: bool,
    pub index: u16,
}

/// The outcomes of a comparison on which it jumps.
#[derive(Clone, Copy)]
pub(super) struct Outcomes {
    less: bool,
    greater: bool,
    equal: bool,
    unordered: bool,
}

#[derive(Clone, Copy)]
#[repr(u8)]
pub(super) enum Shortcut {
    None,
    Copy {
        to: At,
        from: At,
    },
    SetNumber {
        to: At,
        number: f64,
    },
    Add {
        to: At,
        a: At,
        b: At,
    },
    AddNumber {
        to: At,
        a: At,
        b: f64,
    },
    /// The same, where it makes the last input of the call that follows.
    AddNumberForCall {
        to: At,
        a: At,
        b: f64,
    },
    AddInteger {
        to: At,
        a: At,
        b: i64,
    },
    Compute {
        operator: Operator,
        to: At,
        a: At,
        b: At,
    },
    ComputeWithNumber {
        operator: Operator,
        to: At,
        a: At,
        b: f64,
    },
    ComputeFromNumber {
        operator: Operator,
        to: At,
        b: At,
        a: f64,
    },
    ComputeWithInteger {
        operator: Operator,
        to: At,
        a: At,
        b: i64,
    },
    /// Stands for two instructions: `to = a`, and `to = to operator b`.
    CopyAndCompute {
        operator: Operator,
        to: At,
        a: At,
        b: At,
    },
    Compare {
        jumps_on: Outcomes,
        a: At,
        b: At,
        to: Address,
    },
    CompareWithNumber {
        jumps_on: Outcomes,
        a: At,
        to: Address,
        b: f64,
    },
    CompareWithInteger {
        jumps_on: Outcomes,
        a: At,
        to: Address,
        b: i64,
    },
    Jump(Address),
    NextCount {
        count: At,
        round: At,
        body: Address,
    },
    Call(Slot, Inputs),
    Return(At),
    ReturnNumber(f64),
}

/// How many inputs `code` takes, if it is a plain function with a shortcut for all that it does.
pub(super) fn light_inputs(code: &Code) -> Option<u32> {
    let Signature { kind, parameters, rest, arity, .. } = &code.signature;
    let is_own = |(index, slot): (usize, &Slot)| slot.index() < REACH && !parameters[..index].contains(slot);
    // The last instruction is for a function that runs off its end.
    let (_, body) = code.shortcuts.split_last()?;
    let is_light = *kind == CodeKind::Procedure
        && rest.is_none()
        && arity.min == arity.max
        && parameters.iter().enumerate().all(is_own)
        && !body.iter().any(|shortcut| matches!(shortcut, Shortcut::None));
    is_light.then_some(arity.min as u32)
}

/// One for each instruction, or none at all for a long program that runs straight through.
pub(super) fn shortcuts(code: &Code) -> Vec<Shortcut> {
    let goes_back = |(index, op): (usize, &Op)| match *op {
        Op::Jump(to) | Op::Compare { to, .. } | Op::JumpIf { to, .. } => to as usize <= index,
        _ => matches!(op, Op::NextCount { .. } | Op::NextRange { .. }),
    };
    let is_long_list = code.signature.kind == CodeKind::List && code.ops.len() > 1000;
    if is_long_list && !code.ops.iter().enumerate().any(goes_back) {
        return Vec::new();
    }
    let shortcut = |(index, op)| match (single(op, code), code.ops.get(index + 1)) {
        (Some(Shortcut::AddNumber { to, a, b }), Some(Op::Call(..))) => {
            Some(Shortcut::AddNumberForCall { to, a, b })
        }
        (single, next) => pair(op, next).or(single),
    };
    code.ops.iter().enumerate().map(|each| shortcut(each).unwrap_or(Shortcut::None)).collect()
}

fn pair(op: &Op, next: Option<&Op>) -> Option<Shortcut> {
    let (&Op::Move { to, from }, &Op::Binary { operator, to: result, a, b }) = (op, next?) else {
        return None;
    };
    let (to, b) = (At::of(to)?, At::of(b)?);
    let updates_copy = At::of(result)? == to && At::of(a)? == to && b != to;
    updates_copy.then_some(Shortcut::CopyAndCompute { operator, to, a: At::of(from)?, b })
}

fn single(op: &Op, code: &Code) -> Option<Shortcut> {
    let constant = |operand| match operand {
        Operand::Constant(index) => code.constants.get(index as usize),
        _ => None,
    };
    Some(match *op {
        Op::Move { to, from } => match constant(from) {
            Some(&Value::Number(number)) => Shortcut::SetNumber { to: At::of(to)?, number },
            _ => Shortcut::Copy { to: At::of(to)?, from: At::of(from)? },
        },
        Op::Compare { operator, a, b, when, to } => {
            let (jumps_on, a) = (Outcomes::new(operator, when), At::of(a)?);
            match constant(b) {
                Some(&Value::Number(b)) => Shortcut::CompareWithNumber { jumps_on, a, to, b },
                Some(&Value::Integer(b)) => Shortcut::CompareWithInteger { jumps_on, a, to, b },
                _ => Shortcut::Compare { jumps_on, a, b: At::of(b)?, to },
            }
        }
        Op::Jump(to) => Shortcut::Jump(to),
        Op::NextCount { count, body } => {
            let [count, round] =
                [count, Register(count.0 + 1)].map(|register| At::of(Place::Register(register)));
            Shortcut::NextCount { count: count?, round: round?, body }
        }
        Op::Call(slot, inputs) => Shortcut::Call(slot, inputs),
        Op::Return(from) => match constant(from) {
            Some(&Value::Number(number)) => Shortcut::ReturnNumber(number),
            _ => Shortcut::Return(At::of(from)?),
        },
        Op::Binary { operator, to, a, b } => {
            let to = At::of(to)?;
            match (operator, constant(a), constant(b)) {
                (_, Some(&Value::Number(a)), _) => {
                    Shortcut::ComputeFromNumber { operator, to, a, b: At::of(b)? }
                }
                (_, _, constant) => with_second(operator, to, At::of(a)?, b, constant)?,
            }
        }
        _ => return None,
    })
}

fn with_second(operator: Operator, to: At, a: At, b: Operand, constant: Option<&Value>) -> Option<Shortcut> {
    Some(match (operator, constant) {
        (Operator::Add, Some(&Value::Number(b))) => Shortcut::AddNumber { to, a, b },
        (Operator::Subtract, Some(&Value::Number(b))) => Shortcut::AddNumber { to, a, b: -b },
        (Operator::Add, Some(&Value::Integer(b))) => Shortcut::AddInteger { to, a, b },
        (_, Some(&Value::Number(b))) => Shortcut::ComputeWithNumber { operator, to, a, b },
        (_, Some(&Value::Integer(b))) => Shortcut::ComputeWithInteger { operator, to, a, b },
        (Operator::Add, _) => Shortcut::Add { to, a, b: At::of(b)? },
        _ => Shortcut::Compute { operator, to, a, b: At::of(b)? },
    })
}

impl At {
    pub const ROUND: At = At { is_variable: true, index: Slot::ROUND.0 as u16 };
    fn of(operand: impl Into<Operand>) -> Option<At> {
        let (is_variable, index) = match operand.into() {
            Operand::Register(register) => (false, register.0),
            Operand::Variable(slot) => (true, slot.0),
            Operand::Constant(_) => return None,
        };
        ((index as usize) < REACH).then_some(At { is_variable, index: index as u16 })
    }
}

impl Outcomes {
    fn new(operator: Operator, when: bool) -> Outcomes {
        let jumps = |a| operator.holds(a, 0.0) == when;
        Outcomes { less: jumps(-1.0), greater: jumps(1.0), equal: jumps(0.0), unordered: jumps(f64::NAN) }
    }

    #[inline(always)]
    pub fn includes<T: PartialOrd>(self, a: T, b: T) -> bool {
        if a < b {
            self.less
        } else if a > b {
            self.greater
        } else if a == b {
            self.equal
        } else {
            self.unordered
        }
    }
}
