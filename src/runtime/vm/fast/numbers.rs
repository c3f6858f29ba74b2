//! Handlers of operators, and of Logo's functions of numbers.

use super::operands::{Form, Near, Numbers, Numeric, Operands, Wide, WithInteger, WithNumber};
use super::{Handler, Rules, Then, Threaded, classic, in_place};
use crate::ast::{Builtin, Math, Operator, Trig, Typing};
use crate::drawing::sin_cos_degrees;
use crate::runtime::bytecode::Op;
use crate::runtime::classic::equality;
use crate::runtime::python::protocols::comparison::try_compare_fast;
use crate::runtime::value::Value;

/// The handler for an operator's work in the form that suits the instruction, of those that the dialect has.
macro_rules! operating {
    ($threaded:ident, $constant:ident, $operator:ident in [$($name:ident)+], $work:ident, $otherwise:expr) => {
        match ($operator, $constant) {
            $(
                (Operator::$name, Some(Value::Number(_))) => {
                    handler!(WithNumber, |it| $work(it, Operator::$name), $otherwise)
                }
                (Operator::$name, Some(Value::Integer(_))) => {
                    handler!(WithInteger, |it| $work(it, Operator::$name), $otherwise)
                }
                (Operator::$name, _) if $threaded.is_near() => {
                    handler!(Near, |it| $work(it, Operator::$name), $otherwise)
                }
                (Operator::$name, _) => handler!(Wide, |it| $work(it, Operator::$name), $otherwise),
            )+
            _ => handler!(Wide, |it| $work(it, it.operator()?), $otherwise),
        }
    };
}

const COMPARE_OTHERS: Handler =
    handler!(Wide, |it| others_hold(it).and_then(|holds| it.branch(holds)), handler!(Wide, classic::compare));
const TEST_OTHERS: Handler =
    handler!(Wide, |it| others_hold(it).and_then(|holds| it.put(holds)), classic::OPERATE);
const ADD_OTHERS: Handler = handler!(Wide, add_texts, handler!(Wide, add_others, classic::OPERATE));

pub(super) fn handler(
    op: Op,
    threaded: &mut Threaded,
    constant: Option<&Value>,
    rules: Rules,
) -> Option<Handler> {
    let has_objects = rules.typing == Typing::Objects;
    let operator = match (op, threaded.builtin) {
        (Op::Compare { operator: Operator::Is, .. }, _) => return None,
        (Op::Binary(operator, _) | Op::Update(operator, _) | Op::Compare { operator, .. }, _) => operator,
        (Op::CallBuiltin1 { .. }, Builtin::Math(Math::Negate)) if has_objects => {
            return Some(fitting!(threaded, negate));
        }
        (Op::CallBuiltin1 { .. }, Builtin::Math(Math::BitNot)) if has_objects => {
            return Some(handler!(Wide, |it| if let Value::Integer(bits) = *it.a() {
                it.put(Value::Integer(!bits))
            } else {
                None
            }));
        }
        (Op::CallBuiltin1 { .. }, Builtin::Math(_)) if !has_objects => {
            return Some(fitting!(threaded, function, handler!(Wide, classic::unary)));
        }
        (Op::CallBuiltin2(..), Builtin::Math(_)) => {
            return Some(handler!(Wide, bits, handler!(Wide, classic::dyadic)));
        }
        _ => return None,
    };
    let has_text = matches!(constant, Some(Value::Text(_)));
    let constant = constant.filter(|_| threaded.to.slot().is_none() && threaded.a.slot().is_none());
    constant.inspect(|constant| threaded.hold(constant));
    let asks_equality = matches!(operator, Operator::Equal | Operator::NotEqual);
    Some(match op {
        Op::Compare { .. } if asks_equality && has_text => COMPARE_OTHERS,
        _ if asks_equality && has_text => TEST_OTHERS,
        Op::Compare { .. } if asks_equality => {
            operating!(threaded, constant, operator in [Equal NotEqual], compare, COMPARE_OTHERS)
        }
        _ if asks_equality => operating!(threaded, constant, operator in [Equal], test, TEST_OTHERS),
        Op::Compare { .. } => operating!(
            threaded, constant, operator in [Less LessOrEqual Greater GreaterOrEqual], compare,
            COMPARE_OTHERS
        ),
        _ if operator.is_comparison() => operating!(
            threaded, constant, operator in [Less Greater], test,
            TEST_OTHERS
        ),
        _ if matches!(operator, Operator::In | Operator::Is) => return None,
        // The primitives note how large the integers get.
        _ if rules.is_observed && rules.typing != Typing::Words => handler!(Wide, |it| {
            matches!(it.a(), Value::Number(_)).then_some(())?;
            arithmetic(it, it.operator()?)
        }),
        _ if operator == Operator::Add && has_text => ADD_OTHERS,
        _ if operator == Operator::Add => {
            operating!(threaded, constant, operator in [Add], arithmetic, ADD_OTHERS)
        }
        _ => operating!(
            threaded, constant, operator in [Subtract Multiply Divide FloorDivide Remainder Modulo BitAnd BitXor], arithmetic, classic::OPERATE
        ),
    })
}

impl<F: Form> Operands<'_, F> {
    #[inline(always)]
    pub fn operator(&self) -> Option<Operator> {
        if let Builtin::Operator(operator) = self.threaded.builtin { Some(operator) } else { None }
    }
}

/// What a remainder, a power or a sine of this number costs. Reducing a vast one takes long.
#[inline(always)]
pub(super) fn slow_steps(number: f64) -> i64 {
    if number.abs() < 1e15 { 8 } else { 200 }
}

#[inline(always)]
fn exactly(integer: i64) -> Option<f64> {
    (integer.unsigned_abs() < 1 << 53).then_some(integer as f64)
}

#[inline(always)]
pub fn arithmetic(it: &mut Operands<impl Form>, operator: Operator) -> Option<Then> {
    let (a, b) = match it.numbers(|integer| Some(integer as f64))? {
        Numbers::Floats(a, b) => (a, b),
        Numbers::Integers(a, b) if operator == Operator::Divide => (exactly(a)?, exactly(b)?),

        Numbers::Integers(a, b) => return it.put(Value::Integer(operator.on_integers(a, b)?)),
    };
    if operator == Operator::Power && b == 2.0 && it.world.profile.typing != Typing::Objects {
        return it.put(Some(a * a).filter(|square| square.is_finite())?);
    }
    if matches!(operator, Operator::Remainder | Operator::Modulo | Operator::Power) {
        it.spend(slow_steps(a));
    }
    // Among objects, these have rules of their own for the signs of zeros and the last digits.
    let is_own = operator == Operator::FloorDivide || (operator == Operator::Modulo && !(a > 0.0 && b > 0.0));
    if is_own && it.world.profile.typing == Typing::Objects {
        return None;
    }
    it.put(operator.on_numbers(a, b)?)
}

#[inline(always)]
fn add_texts(it: &mut Operands<Wide>) -> Option<Then> {
    let (Value::Text(_), Value::Text(_), Typing::Objects | Typing::Strict) =
        (it.a(), it.b(), it.world.profile.typing)
    else {
        return None;
    };
    if it.threaded.spends_input()
        && let Some(then) = in_place::grow_text(it)
    {
        return Some(then);
    }
    in_place::join_texts(it)
}

/// Adds two short sequences, or counts a truth value.
#[inline(always)]
fn add_others(it: &mut Operands<Wide>) -> Option<Then> {
    it.spend(3);
    match (it.a(), it.b(), it.world.profile.typing) {
        (Value::Tuple(_), Value::Tuple(_), _) => in_place::concatenate(it),
        (&Value::Bool(truth), &Value::Integer(count), Typing::Objects)
        | (&Value::Integer(count), &Value::Bool(truth), Typing::Objects) => {
            it.put(Value::Integer(count.checked_add(truth.into())?))
        }
        // The `+=` of lists changes the first in place.
        (Value::Array(_), Value::Array(_), Typing::Objects) if !it.threaded.is_update => {
            in_place::concatenate(it)
        }

        _ => None,
    }
}

#[inline(always)]
fn numbers_hold(it: &Operands<impl Form>, operator: Operator) -> Option<bool> {
    Some(match it.numbers(exactly)? {
        Numbers::Floats(a, b) => operator.holds(a, b),
        Numbers::Integers(a, b) => operator.holds(a, b),
    })
}

#[inline(always)]
fn compare(it: &mut Operands<impl Form>, operator: Operator) -> Option<Then> {
    it.branch(numbers_hold(it, operator)?)
}

#[inline(always)]
fn test(it: &mut Operands<impl Form>, operator: Operator) -> Option<Then> {
    it.put(numbers_hold(it, operator)?)
}

/// Whether a comparison holds, for anything but two numbers.
#[inline(always)]
fn others_hold(it: &mut Operands<Wide>) -> Option<bool> {
    it.spend(2);
    let (operator, a, b) = (it.operator()?, it.a(), it.b());
    if it.world.profile.typing == Typing::Objects {
        return (!a.is_nothing() && !b.is_nothing() && a.comparison_steps() < 4)
            .then(|| try_compare_fast(operator, a, b))?;
    }
    matches!(operator, Operator::Equal | Operator::NotEqual).then_some(())?;
    Some(equality::try_equal_fast(a, b)? == (operator == Operator::Equal))
}

#[inline(always)]
fn negate(it: &mut Operands<impl Form>) -> Option<Then> {
    it.put_numeric(match it.numeric()? {
        Numeric::Number(number) => Numeric::Number(-number),
        Numeric::Integer(integer) => Numeric::Integer(integer.checked_neg()?),
    })
}

#[inline(always)]
fn function(it: &mut Operands<impl Form>) -> Option<Then> {
    let (Builtin::Math(function), &Value::Number(number)) = (it.threaded.builtin, it.a()) else {
        return None;
    };
    (number.abs() < 1e15).then_some(())?;
    let result = match function {
        Math::Negate => -number,
        Math::Abs => number.abs(),
        Math::Truncate => number as i64 as f64,
        Math::Round => number.round(),
        Math::Sqrt if number >= 0.0 => number.sqrt(),
        Math::Degrees(ratio @ (Trig::Sin | Trig::Cos)) => {
            it.spend(slow_steps(number));
            let (sin, cos) = sin_cos_degrees(number);
            if ratio == Trig::Sin { sin } else { cos }
        }
        _ => return None,
    };
    it.put(result + 0.0)
}

/// For numbers of 32 bits, on which all the Logos agree.
#[inline(always)]
fn bits(it: &mut Operands<Wide>) -> Option<Then> {
    let (Builtin::Math(function), &Value::Number(x), &Value::Number(y)) =
        (it.threaded.builtin, it.a(), it.b())
    else {
        return None;
    };
    // As in `small_natural`, but with room below zero.
    let whole = |number: f64| (number + (3_u64 << 51) as f64).to_bits() as i32;
    let (a, b) = Some((whole(x), whole(y))).filter(|&(a, b)| f64::from(a) == x && f64::from(b) == y)?;
    it.put(f64::from(match (function, b) {
        (Math::RemainderLike, 1..) if a >= 0 => return it.put(Operator::Modulo.on_numbers(x, y)?),
        (Math::BitAnd, _) => a & b,
        (Math::BitOr, _) => a | b,
        (Math::BitXor, _) => a ^ b,
        (Math::ShiftSigned | Math::ShiftUnsigned, 0..31) => a.checked_mul(1 << b)?,
        (Math::ShiftSigned | Math::ShiftUnsigned, -31..0) if a >= 0 => a >> -b,
        _ => return None,
    }))
}
