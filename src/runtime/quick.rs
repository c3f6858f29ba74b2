//! The commonest instructions again, for the case that their operands are constants, slots, or among the first 256
//! registers, which need no check of their bounds. Each piece of code has one beside each of its instructions,
//! and that instruction is carried out whenever this one cannot be.

use super::code::{Address, Bank, Inputs, Op, Operand, Outcomes, Register, Sum, Want};
use super::symbols::{Slot, Symbols};
use super::value::Value;
use crate::ast::{Access, Builtin, Control, Lists, Math, Motion, Operator};

/// Every frame has room for this many registers.
pub(super) const NEAR_REGISTERS: usize = 256;

/// One of those registers.
pub(super) type Near = u8;

/// One of those registers, or one of the first slots, which are numbered after them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wide(u16);

impl From<Wide> for Operand {
    #[inline(always)]
    fn from(Wide(index): Wide) -> Operand {
        match u32::from(index).checked_sub(NEAR_REGISTERS as u32) {
            Some(slot) => Slot(slot).into(),
            None => Operand { index: (index as Near).into(), bank: Bank::Registers },
        }
    }
}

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
        from: Wide,
        to: Slot,
    },
    /// `to, a, b`
    Add([Near; 3]),
    Subtract([Near; 3]),
    Multiply([Near; 3]),
    Divide([Near; 3]),
    Arithmetic(Operator, [Wide; 3]),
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
    Test(Outcomes, Near, [Wide; 2]),
    /// Jumps if it has.
    Compare(Outcomes, [Near; 2], Address),
    CompareWide(Outcomes, [Wide; 2], Address),
    CompareNumber(Outcomes, Near, Address, f64),
    CompareText(Outcomes, Wide, Address, Slot),
    Jump(Address),
    JumpIf(bool, Near, Address),
    /// `to, a`. It stands for the instruction after it too.
    JumpIfEmpty(bool, Near, Wide, Address),
    NextCount(Near, Address),
    /// The loop's state, and its variable.
    NextRange(Near, Wide, Address),
    NextEach([Near; 2], Address),
    First(Near, Wide),
    ButFirst(Near, Wide),
    /// `to, array, index`, by Logo's rules and by Python's.
    Item(Near, [Wide; 2]),
    Subscript(Near, [Wide; 2]),
    /// `array, index, value`
    SetItem([Wide; 3]),
    /// The value is in the register after the list.
    Append(Near),
    /// `to, object`
    GetField([Near; 2], Slot),
    /// `object, value`
    SetField([Near; 2], Slot),
    /// `to, amount`. The number is −1 for back and for left.
    Walk(Near, Wide, f64),
    Turn(Near, Wide, f64),
    Call(Slot, Call),
    TailCall(Slot, Call),
    CallSlot(Slot, Call),
    CallAttribute(Slot, Call),
    /// One that has no common cases.
    Builtin(Builtin, Call),
    Return(Wide),
    Stop,
    End,
}

/// [`Inputs`], in less room.
#[derive(Clone, Copy, Debug)]
pub(super) struct Call {
    pub first: Near,
    pub count: u8,
    pub want: Want,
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
            let narrow = || operation(operator, near(sum.to)?, known(sum.a), known(sum.b));
            let inputs @ [a, b] = [wide(sum.a)?, wide(sum.b)?];
            match operator {
                _ if operator.is_comparison() => {
                    Some(Quick::Test(Outcomes::new(operator, true), near(sum.to)?, inputs))
                }
                _ if minds_integers => None,
                _ => narrow().or(Some(Quick::Arithmetic(operator, [wide(sum.to)?, a, b]))),
            }
        }
        (_, Op::Compare { operator, jumps_on, a, b, to, .. }) => {
            let asks_equality = matches!(operator, Operator::Equal | Operator::NotEqual);
            Some(match (known(a), known(b)) {
                (Known::Near(a), Known::Near(b)) => Quick::Compare(jumps_on, [a, b], to),
                (Known::Near(a), Known::Number(b)) => Quick::CompareNumber(jumps_on, a, to, b),
                (Known::Near(a), Known::Integer(b)) => Quick::CompareNumber(jumps_on, a, to, b as f64),
                (_, Known::Text(text)) if asks_equality => Quick::CompareText(jumps_on, wide(a)?, to, text),
                _ => Quick::CompareWide(jumps_on, [wide(a)?, wide(b)?], to),
            })
        }
        (_, Op::Move { to: Operand { index, bank: Bank::Slots }, from }) => {
            Some(Quick::Set { from: wide(from)?, to: Slot(index) })
        }
        (_, Op::Move { to, from }) => movement(near(to)?, known(from)),
        (_, op) => on_data(op, ops.get(at + 1)).or_else(|| control(op)),
    };
    ops.iter().enumerate().map(|op| quick(op).unwrap_or(Quick::General)).collect()
}

fn near(operand: impl Into<Operand>) -> Option<Near> {
    let Operand { index, bank } = operand.into();
    Near::try_from(index).ok().filter(|_| bank == Bank::Registers)
}

/// The first of up to three registers that an instruction uses together.
fn group(first: Register) -> Option<Near> {
    near(first.plus(2)).and(near(first))
}

fn wide(Operand { index, bank }: Operand) -> Option<Wide> {
    match bank {
        Bank::Registers => Near::try_from(index).ok().map(u16::from),
        Bank::Slots => u16::try_from(index as usize + NEAR_REGISTERS).ok(),
    }
    .map(Wide)
}

fn movement(to: Near, from: Known) -> Option<Quick> {
    Some(match from {
        Known::Near(from) => Quick::Copy { to, from },
        Known::Number(number) => Quick::Number { to, number },
        Known::Integer(integer) => Quick::Integer { to, integer },
        Known::Text(from) | Known::Slot(from) => Quick::Get { to, from },
        Known::Far => return None,
    })
}

fn operation(operator: Operator, to: Near, a: Known, b: Known) -> Option<Quick> {
    use Operator::{Add, Divide, Modulo, Multiply, Remainder, Subtract};
    let divisor = |by: f64| Some(by as u32).filter(|&whole| whole > 0 && f64::from(whole) == by);
    let a = match (operator, a, b) {
        (Add | Multiply, Known::Number(_) | Known::Integer(_), Known::Near(_)) => {
            return operation(operator, to, b, a);
        }
        (_, Known::Near(a), _) => a,
        _ => return None,
    };
    Some(match (operator, b) {
        (Add, Known::Near(b)) => Quick::Add([to, a, b]),
        (Subtract, Known::Near(b)) => Quick::Subtract([to, a, b]),
        (Multiply, Known::Near(b)) => Quick::Multiply([to, a, b]),
        (Divide, Known::Near(b)) => Quick::Divide([to, a, b]),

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

fn on_data(op: Op, next: Option<&Op>) -> Option<Quick> {
    Some(match op {
        Op::Unary { builtin: Builtin::Motion(motion), to, a, want } if want != Want::Value => match motion {
            Motion::Forward => Quick::Walk(near(to)?, wide(a)?, 1.0),
            Motion::Back => Quick::Walk(near(to)?, wide(a)?, -1.0),
            Motion::Right => Quick::Turn(near(to)?, wide(a)?, 1.0),
            Motion::Left => Quick::Turn(near(to)?, wide(a)?, -1.0),
            _ => return None,
        },
        Op::Unary { builtin, to, a, .. } => match (builtin, next) {
            (Builtin::Lists(Lists::IsEmpty), Some(&Op::JumpIf { when, condition, to: address }))
                if condition == to =>
            {
                Quick::JumpIfEmpty(when, near(to)?, wide(a)?, address)
            }
            (Builtin::Lists(Lists::First), _) => Quick::First(near(to)?, wide(a)?),
            (Builtin::Lists(Lists::ButFirst), _) => Quick::ButFirst(near(to)?, wide(a)?),
            (Builtin::Math(Math::Negate), _) => Quick::Negate([near(to)?, near(a)?]),
            _ => return None,
        },
        Op::Dyadic(Builtin::Lists(Lists::Item), Sum { to, a, b }) => {
            Quick::Item(near(to)?, [wide(b)?, wide(a)?])
        }
        Op::Dyadic(Builtin::Access(Access::Item), Sum { to, a, b }) => {
            Quick::Subscript(near(to)?, [wide(a)?, wide(b)?])
        }
        Op::SetItem { of, index, value, .. } => Quick::SetItem([wide(of)?, wide(index)?, wide(value)?]),
        Op::GetAttribute { name, to, of } => Quick::GetField([near(to)?, near(of)?], name),
        Op::SetAttribute { name, of, value } => Quick::SetField([near(of)?, near(value)?], name),
        _ => return None,
    })
}

fn control(op: Op) -> Option<Quick> {
    let call = |Inputs { first, count, want }| {
        Some(Call { first: group(first)?, count: count.try_into().ok()?, want })
    };
    Some(match op {
        Op::Jump(to) => Quick::Jump(to),
        Op::JumpIf { when, condition, to } => Quick::JumpIf(when, near(condition)?, to),
        Op::NextCount { count, body } => Quick::NextCount(group(count)?, body),
        Op::NextRange { range, variable, body } => Quick::NextRange(group(range)?, wide(variable)?, body),
        Op::NextEach { state, to, body } => Quick::NextEach([group(state)?, near(to)?], body),
        Op::Call(slot, inputs) => Quick::Call(slot, call(inputs)?),
        Op::TailCall(slot, inputs) => Quick::TailCall(slot, call(inputs)?),
        Op::CallValue(Operand { index, bank: Bank::Slots }, inputs) => {
            Quick::CallSlot(Slot(index), call(inputs)?)
        }
        Op::CallAttribute(Slot::APPEND, Inputs { first, count: 2, .. }) => Quick::Append(group(first)?),
        Op::CallAttribute(name, inputs) => Quick::CallAttribute(name, call(inputs)?),
        Op::Builtin(Builtin::Control(Control::Slot), Inputs { first, count: 0, want: Want::Value }) => {
            Quick::Get { to: near(first)?, from: Slot::FIRST_INPUT }
        }
        Op::Builtin(
            Builtin::Control(_) | Builtin::Display(_) | Builtin::Access(_) | Builtin::Properties(_),
            _,
        ) => {
            return None;
        }
        Op::Builtin(builtin, inputs) => Quick::Builtin(builtin, call(inputs)?),
        Op::Return(from) => Quick::Return(wide(from)?),
        Op::Stop => Quick::Stop,
        Op::End => Quick::End,
        _ => return None,
    })
}
