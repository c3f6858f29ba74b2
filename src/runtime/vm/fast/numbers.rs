//! Handlers of operators, and of Logo's functions of numbers.

use std::rc::Rc;

use super::operands::{Form, Near, Numbers, Numeric, Operands, Wide, WithInteger, WithNumber};
use super::{Handler, Quick, Rules, Then, classic, frameless_calls, in_place, operators, words};
use crate::ast::{Builtin, Math, Operator, Trig, Typing};
use crate::drawing::sin_cos_degrees;
use crate::runtime::bytecode::Op;
use crate::runtime::value::{Text, Value};

/// The handler for an operator's work in the form that suits the instruction, of those that the dialect has.
macro_rules! operating {
    ($quick:ident, $constant:ident, $operator:ident in [$($name:ident)+], $work:ident, $otherwise:expr) => {
        match ($operator, $constant) {
            $(
                (Operator::$name, Some(Value::Number(_))) => {
                    handler!(WithNumber, |it| $work(it, Operator::$name), $otherwise)
                }
                (Operator::$name, Some(Value::Integer(_))) => {
                    handler!(WithInteger, |it| $work(it, Operator::$name), $otherwise)
                }
                (Operator::$name, _) if $quick.is_near() => {
                    handler!(Near, |it| $work(it, Operator::$name), $otherwise)
                }
                (Operator::$name, _) => handler!(Wide, |it| $work(it, Operator::$name), $otherwise),
            )+
            _ => handler!(Wide, |it| $work(it, it.operator()?), $otherwise),
        }
    };
}

const COMPARE_TEXTS: Handler = handler!(Wide, |it| it.branch(texts_hold(it)?), COMPARE_OTHERS);
const TEST_TEXTS: Handler = handler!(Wide, |it| it.put(texts_hold(it)?), TEST_OTHERS);
const COMPARE_OTHERS: Handler = handler!(
    Wide,
    |it| others_hold(it).and_then(|holds| it.branch(holds)),
    handler!(
        Wide,
        operators::compare,
        handler!(Wide, frameless_calls::compare, handler!(Wide, classic::compare))
    )
);

const TEST_OTHERS: Handler = handler!(
    Wide,
    |it| others_hold(it).and_then(|holds| it.put(holds)),
    handler!(Wide, operators::test, classic::OPERATE)
);

const ADD_OTHERS: Handler = handler!(Wide, add_texts, handler!(Wide, add_others, OPERATE_ON_OTHERS));
const OPERATE_ON_OTHERS: Handler =
    handler!(Wide, operators::operate_on_large, handler!(Wide, operators::operate, classic::OPERATE));

pub(super) fn handler(op: Op, quick: &mut Quick, constant: Option<&Value>, rules: Rules) -> Option<Handler> {
    let has_objects = rules.typing == Typing::Objects;
    let operator = match (op, quick.builtin) {
        (Op::Compare { operator: Operator::Is, .. }, _) => return None,
        (Op::Binary(operator, _) | Op::Update(operator, _) | Op::Compare { operator, .. }, _) => operator,
        (Op::Unary { .. }, Builtin::Math(Math::Negate)) if has_objects => {
            return Some(fitting!(quick, negate));
        }
        (Op::Unary { .. }, Builtin::Math(Math::BitNot)) if has_objects => {
            return Some(handler!(Wide, |it| if let Value::Integer(bits) = *it.a() {
                it.put(Value::Integer(!bits))
            } else {
                None
            }));
        }
        (Op::Unary { .. }, Builtin::Math(_)) if !has_objects => {
            return Some(fitting!(quick, function, handler!(Wide, classic::unary)));
        }
        (Op::Dyadic(..), Builtin::Math(_)) => {
            return Some(handler!(Wide, bits, handler!(Wide, classic::dyadic)));
        }
        _ => return None,
    };
    let has_text = matches!(constant, Some(Value::Text(_)));
    let constant = constant.filter(|_| quick.to.slot().is_none() && quick.a.slot().is_none());
    constant.inspect(|constant| quick.hold(constant));
    let asks_equality = matches!(operator, Operator::Equal | Operator::NotEqual);
    Some(match op {
        Op::Compare { .. } if asks_equality && has_text => COMPARE_TEXTS,
        _ if asks_equality && has_text => TEST_TEXTS,
        Op::Compare { .. } if asks_equality => {
            operating!(quick, constant, operator in [Equal NotEqual], compare, COMPARE_TEXTS)
        }
        _ if asks_equality => operating!(quick, constant, operator in [Equal], test, TEST_TEXTS),
        Op::Compare { .. } => operating!(
            quick, constant, operator in [Less LessOrEqual Greater GreaterOrEqual], compare,
            COMPARE_OTHERS
        ),
        _ if operator.is_comparison() => operating!(
            quick, constant, operator in [Less Greater], test,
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
            operating!(quick, constant, operator in [Add], arithmetic, ADD_OTHERS)
        }
        _ => operating!(
            quick, constant, operator in [Subtract Multiply Divide FloorDivide Remainder Modulo BitAnd BitXor], arithmetic, OPERATE_ON_OTHERS
        ),
    })
}

impl<F: Form> Operands<'_, '_, F> {
    #[inline(always)]
    pub fn operator(&self) -> Option<Operator> {
        if let Builtin::Operator(operator) = self.quick.builtin { Some(operator) } else { None }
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
        Numbers::Integers(a, b)
            if operator == Operator::Power && it.world.profile.typing == Typing::Objects =>
        {
            let power = if b == 2 { a.checked_mul(a) } else { a.checked_pow(b.try_into().ok()?) };
            it.spend(b.max(1).ilog2().into());
            return it.put(Value::Integer(power?));
        }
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
    if it.quick.spends_input()
        && let Some(then) = in_place::grow_text(it)
    {
        return Some(then);
    }
    in_place::join_texts(it)
}

/// For a truth value and an integer, which among objects counts as 0 or 1, and for short sequences.
#[inline(always)]
fn add_others(it: &mut Operands<Wide>) -> Option<Then> {
    it.spend(3);
    match (it.a(), it.b(), it.world.profile.typing) {
        (Value::Tuple(_), Value::Tuple(_), _) => in_place::concatenate(it),
        // The `+=` of lists changes the first in place.
        (Value::Array(_), Value::Array(_), Typing::Objects) if !it.quick.is_update => {
            in_place::concatenate(it)
        }
        (&Value::Bool(truth), &Value::Integer(count), Typing::Objects)
        | (&Value::Integer(count), &Value::Bool(truth), Typing::Objects) => {
            it.put(Value::Integer(count.checked_add(truth.into())?))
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

/// Whether a test of equality holds for two texts, if a glance shows that.
#[inline(always)]
fn texts_hold(it: &Operands<Wide>) -> Option<bool> {
    let is_equal = match (it.a(), it.b()) {
        (Value::Text(a), Value::Text(b)) if a.is_same(b) => true,
        (Value::Text(a), Value::Text(b)) if it.world.profile.typing == Typing::Objects => {
            a.evident_equality(b)?
        }
        (Value::Text(a), Value::Text(b)) if a.is_evidently_unlike(b) => false,
        _ => return None,
    };
    Some(is_equal == (it.operator()? == Operator::Equal))
}

/// Whether a test of equality holds for anything but two numbers.
#[inline(always)]
fn others_hold(it: &mut Operands<Wide>) -> Option<bool> {
    it.spend(1);
    let asks_equality = match it.operator()? {
        Operator::Equal => true,
        Operator::NotEqual => false,
        _ => return None,
    };
    let has_objects = it.world.profile.typing == Typing::Objects;
    let is_equal = match (it.a(), it.b()) {
        (Value::Text(a), Value::Text(b)) if has_objects => {
            (a.len() <= Text::SHORT).then(|| a.as_bytes() == b.as_bytes())?
        }
        (Value::Text(a), Value::Text(b)) => a.is_alike(b)?,
        (Value::Bool(a), Value::Bool(b)) => a == b,
        (Value::Text(word), Value::Number(_)) | (Value::Number(_), Value::Text(word))
            if !words::may_be_number(word) =>
        {
            false
        }
        (Value::List(_), Value::Number(_) | Value::Text(_))
        | (Value::Number(_) | Value::Text(_), Value::List(_)) => false,
        (Value::List(a), Value::List(b)) if a.is_empty() || b.is_empty() => a.is_empty() == b.is_empty(),
        (Value::List(a), Value::List(b)) => a.has_same_numbers(b, 4)?,
        (Value::Tuple(a), Value::Tuple(b)) => a.is_same_point(b)?,
        (Value::Instance(a), Value::Instance(b))
            if a.class.compares_by_identity() && b.class.compares_by_identity() =>
        {
            Rc::ptr_eq(a, b)
        }
        (Value::Instance(instance), Value::Null | Value::Integer(_) | Value::Text(_))
        | (Value::Null | Value::Integer(_) | Value::Text(_), Value::Instance(instance))
            if instance.class.compares_by_identity() =>
        {
            false
        }
        (Value::Class(_), Value::Class(_)) | (Value::Null, Value::Null) => it.a().is_same(it.b()),
        (Value::Null, Value::Integer(_) | Value::Text(_))
        | (Value::Integer(_) | Value::Text(_), Value::Null) => false,
        (Value::Integer(_), Value::Text(_)) | (Value::Text(_), Value::Integer(_)) if has_objects => false,
        _ => return None,
    };
    Some(is_equal == asks_equality)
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
    let (Builtin::Math(function), &Value::Number(number)) = (it.quick.builtin, it.a()) else { return None };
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
    let (Builtin::Math(function), &Value::Number(x), &Value::Number(y)) = (it.quick.builtin, it.a(), it.b())
    else {
        return None;
    };
    // As in `small_natural`, but with room below zero.
    let whole = |number: f64| (number + (3_u64 << 51) as f64).to_bits() as i32;
    let (a, b) = Some((whole(x), whole(y))).filter(|&(a, b)| f64::from(a) == x && f64::from(b) == y)?;
    it.put(f64::from(match (function, b) {
        (Math::RemainderLike, 1..) if a >= 0 => a % b,
        (Math::BitAnd, _) => a & b,
        (Math::BitOr, _) => a | b,
        (Math::BitXor, _) => a ^ b,
        (Math::ShiftSigned | Math::ShiftUnsigned, 0..31) => a.checked_mul(1 << b)?,
        (Math::ShiftSigned | Math::ShiftUnsigned, -31..0) if a >= 0 => a >> -b,
        _ => return None,
    }))
}
