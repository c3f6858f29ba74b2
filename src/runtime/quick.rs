//! The commonest instructions again, for the case that their operands are constants or among the first 256
//! registers, which need no check of their bounds. Each piece of code has one beside each of its instructions,
//! and that instruction is carried out whenever this one cannot be.

use super::code::{Address, Bank, Inputs, Op, Operand, Outcomes, Sum};
use super::symbols::{Slot, Symbols};
use super::value::Value;
use crate::ast::{Access, Builtin, Lists, Math, Operator};

/// Every frame has room for this many registers.
pub(super) const NEAR_REGISTERS: usize = 256;

/// One of those registers.
pub(super) type Near = u8;

#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub(super) enum Quick {
    /// There is only the instruction itself.
    General,
    Copy {
        to: Near,
        from: Near,
    },
    Number {
        to: Near,
        number: f64,
    },
    Integer {
        to: Near,
        integer: i64,
    },
    Get {
        to: Near,
        from: Slot,
    },
    Set {
        from: Near,
        to: Slot,
    },
    /// `to, a, b`
    Add([Near; 3]),
    Subtract([Near; 3]),
    Multiply([Near; 3]),
    Divide([Near; 3]),
    Arithmetic(Operator, [Near; 3]),
    /// `to, a`, and the constant.
    AddNumber([Near; 2], f64),
    AddInteger([Near; 2], i64),
    MultiplyNumber([Near; 2], f64),
    MultiplyInteger([Near; 2], i64),
    DivideNumber([Near; 2], f64),
    /// Either kind of remainder, as they agree on what is not negative.
    Remainder([Near; 2], u32),
    WithInteger(Operator, [Near; 2], i64),
    Negate([Near; 2]),
    /// Keeps whether a comparison has one of the outcomes.
    Test(Outcomes, [Near; 3]),
    TestNumber(Outcomes, [Near; 2], f64),
    /// Jumps if it has.
    Compare(Outcomes, [Near; 2], Address),
    CompareNumber(Outcomes, Near, Address, f64),
    CompareText(Outcomes, Near, Address, Slot),
    Jump(Address),
    JumpIf(bool, Near, Address),
    /// `to, a`. It stands for the instruction after it too.
    JumpIfEmpty(bool, [Near; 2], Address),
    NextCount(Near, Address),
    /// The loop's state, and its variable.
    NextRange([Near; 2], Address),
    NextEach([Near; 2], Address),
    First([Near; 2]),
    ButFirst([Near; 2]),
    /// `to, array, index`, by Logo's rules and by Python's.
    Item([Near; 3]),
    Subscript([Near; 3]),
    Call(Slot, Call),
    TailCall(Slot, Call),
    CallSlot(Slot, Call),
    CallAttribute(Slot, Call),
    Return(Near),
    ReturnSlot(Slot),
    Stop,
}

/// [`Inputs`], in less room.
#[derive(Clone, Copy, Debug)]
pub(super) struct Call {
    pub first: Near,
    pub count: u8,
    pub want: super::code::Want,
}

/// What an operand is known to be.
#[derive(Clone, Copy)]
enum Known {
    Near(Near),
    Number(f64),
    Integer(i64),
    Text(Slot),
    Slot(Slot),
    Far,
}

/// If `minds_integers`, integer arithmetic is left to the general instructions, which note how large it gets.
pub(super) fn quicken(ops: &[Op], symbols: &Symbols, minds_integers: bool) -> Vec<Quick> {
    let known = |operand: Operand| match (operand.bank, Slot(operand.index)) {
        (Bank::Registers, _) => near(operand).map_or(Known::Far, Known::Near),
        (_, slot) => match symbols.constant_at(slot) {
            Some(&Value::Number(number)) => Known::Number(number),
            Some(&Value::Integer(integer)) if integer.unsigned_abs() < 1 << 53 => Known::Integer(integer),
            Some(Value::Text(_)) => Known::Text(slot),
            _ => Known::Slot(slot),
        },
    };
    let quick = |(at, op): (usize, &Op)| match (op.operation(), *op) {
        (
            Some(Builtin::Operator(operator)),
            Op::Add(sum) | Op::Subtract(sum) | Op::Multiply(sum) | Op::Binary(_, sum) | Op::Update(_, sum),
        ) => {
            let is_minded = minds_integers && !operator.is_comparison();
            operation(operator, near(sum.to).filter(|_| !is_minded)?, known(sum.a), known(sum.b))
        }
        (_, Op::Compare { operator, jumps_on, a, b, to, .. }) => {
            comparison(operator, jumps_on, known(a), known(b), to)
        }
        (_, Op::Move { to, from }) => movement(to, known(from)),
        (_, op) => on_sequences(op, ops.get(at + 1)).or_else(|| control(op)),
    };
    ops.iter().enumerate().map(|op| quick(op).unwrap_or(Quick::General)).collect()
}

fn near(operand: impl Into<Operand>) -> Option<Near> {
    let Operand { index, bank } = operand.into();
    Near::try_from(index).ok().filter(|_| bank == Bank::Registers)
}

fn movement(to: Operand, from: Known) -> Option<Quick> {
    Some(match (near(to), from) {
        (Some(to), Known::Near(from)) => Quick::Copy { to, from },
        (Some(to), Known::Number(number)) => Quick::Number { to, number },
        (Some(to), Known::Integer(integer)) => Quick::Integer { to, integer },
        (Some(to), Known::Text(from) | Known::Slot(from)) => Quick::Get { to, from },
        (None, Known::Near(from)) if to.bank == Bank::Slots => Quick::Set { from, to: Slot(to.index) },
        _ => return None,
    })
}

fn operation(operator: Operator, to: Near, a: Known, b: Known) -> Option<Quick> {
    use Operator::{Add, Divide, Modulo, Multiply, Remainder, Subtract};
    let holds = || Outcomes::new(operator, true);
    let divisor = |by: f64| Some(by as u32).filter(|&whole| whole > 0 && f64::from(whole) == by);
    let a = match (operator, a, b) {
        (Add | Multiply | Operator::Equal, Known::Number(_) | Known::Integer(_), Known::Near(_)) => {
            return operation(operator, to, b, a);
        }
        (_, Known::Near(a), _) => a,
        _ => return None,
    };
    Some(match (operator, b) {
        (_, Known::Near(b)) if operator.is_comparison() => Quick::Test(holds(), [to, a, b]),
        (_, Known::Number(number)) if operator.is_comparison() => Quick::TestNumber(holds(), [to, a], number),
        (_, Known::Integer(integer)) if operator.is_comparison() => {
            Quick::TestNumber(holds(), [to, a], integer as f64)
        }
        (Add, Known::Near(b)) => Quick::Add([to, a, b]),
        (Subtract, Known::Near(b)) => Quick::Subtract([to, a, b]),
        (Multiply, Known::Near(b)) => Quick::Multiply([to, a, b]),
        (Divide, Known::Near(b)) => Quick::Divide([to, a, b]),
        (_, Known::Near(b)) => Quick::Arithmetic(operator, [to, a, b]),
        (Add, Known::Number(number)) => Quick::AddNumber([to, a], number),
        (Subtract, Known::Number(number)) => Quick::AddNumber([to, a], -number),
        (Multiply, Known::Number(number)) => Quick::MultiplyNumber([to, a], number),
        (Divide, Known::Number(number)) => Quick::DivideNumber([to, a], number),
        (Remainder | Modulo, Known::Number(number)) => Quick::Remainder([to, a], divisor(number)?),
        (Add, Known::Integer(integer)) => Quick::AddInteger([to, a], integer),
        (Subtract, Known::Integer(integer @ 1..)) => Quick::AddInteger([to, a], -integer),
        (Multiply, Known::Integer(integer)) => Quick::MultiplyInteger([to, a], integer),
        (_, Known::Integer(integer)) => Quick::WithInteger(operator, [to, a], integer),
        _ => return None,
    })
}

fn comparison(operator: Operator, jumps_on: Outcomes, a: Known, b: Known, to: Address) -> Option<Quick> {
    let asks_equality = matches!(operator, Operator::Equal | Operator::NotEqual);
    Some(match (a, b) {
        (Known::Near(a), Known::Near(b)) => Quick::Compare(jumps_on, [a, b], to),
        (Known::Near(a), Known::Number(number)) => Quick::CompareNumber(jumps_on, a, to, number),
        (Known::Near(a), Known::Integer(integer)) => Quick::CompareNumber(jumps_on, a, to, integer as f64),
        (Known::Near(a), Known::Text(text)) if asks_equality => Quick::CompareText(jumps_on, a, to, text),
        (_, Known::Near(_)) if asks_equality => return comparison(operator, jumps_on, b, a, to),
        _ => return None,
    })
}

fn on_sequences(op: Op, next: Option<&Op>) -> Option<Quick> {
    Some(match op {
        Op::Unary { builtin, to, a, .. } => match (builtin, next) {
            (Builtin::Lists(Lists::IsEmpty), Some(&Op::JumpIf { when, condition, to: address }))
                if condition == to =>
            {
                Quick::JumpIfEmpty(when, [near(to)?, near(a)?], address)
            }
            (Builtin::Lists(Lists::First), _) => Quick::First([near(to)?, near(a)?]),
            (Builtin::Lists(Lists::ButFirst), _) => Quick::ButFirst([near(to)?, near(a)?]),
            (Builtin::Math(Math::Negate), _) => Quick::Negate([near(to)?, near(a)?]),
            _ => return None,
        },
        Op::Dyadic(Builtin::Lists(Lists::Item), Sum { to, a, b }) => {
            Quick::Item([near(to)?, near(b)?, near(a)?])
        }
        Op::Dyadic(Builtin::Access(Access::Item), Sum { to, a, b }) => {
            Quick::Subscript([near(to)?, near(a)?, near(b)?])
        }
        _ => return None,
    })
}

fn control(op: Op) -> Option<Quick> {
    let call = |Inputs { first, count, want }| {
        Some(Call { first: near(first)?, count: count.try_into().ok()?, want })
    };
    Some(match op {
        Op::Jump(to) => Quick::Jump(to),
        Op::JumpIf { when, condition, to } => Quick::JumpIf(when, near(condition)?, to),
        Op::NextCount { count, body } => Quick::NextCount(near(count)?, body),
        Op::NextRange { range, variable, body } => Quick::NextRange([near(range)?, near(variable)?], body),
        Op::NextEach { state, to, body } => Quick::NextEach([near(state)?, near(to)?], body),
        Op::Call(slot, inputs) => Quick::Call(slot, call(inputs)?),
        Op::TailCall(slot, inputs) => Quick::TailCall(slot, call(inputs)?),
        Op::CallValue(Operand { index, bank: Bank::Slots }, inputs) => {
            Quick::CallSlot(Slot(index), call(inputs)?)
        }
        Op::CallAttribute(name, inputs) if name != Slot::APPEND => Quick::CallAttribute(name, call(inputs)?),
        Op::Return(Operand { index, bank: Bank::Slots }) => Quick::ReturnSlot(Slot(index)),
        Op::Return(from) => Quick::Return(near(from)?),
        Op::Stop => Quick::Stop,
        _ => return None,
    })
}
