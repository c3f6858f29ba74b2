//! Chooses what an operator does by the classes of its inputs.

use std::rc::Rc;

use super::exceptions::type_error;
use super::repr::type_name;
use crate::ast::{Math, Operator};
use crate::runtime::bytecode::EXACT_INTEGERS;
use crate::runtime::fault::Result;
use crate::runtime::journal::Quirk;
use crate::runtime::meter::Meter;
use crate::runtime::python::native::kinds::Kind;
use crate::runtime::python::types::number::{Real, arithmetic, integer};
use crate::runtime::python::types::set::{combine_sets, remove_members};
use crate::runtime::python::types::str::format::plainly_interpolated;
use crate::runtime::value::{Array, Dictionary, Value};
use crate::runtime::vm::Machine;
use crate::runtime::world::World;

/// An operator's sign, its method, the one for the other side, and the one that works in place.
fn names(operator: Operator) -> [&'static str; 4] {
    macro_rules! names {
        ($sign:literal, $name:literal) => {
            [$sign, concat!("__", $name, "__"), concat!("__r", $name, "__"), concat!("__i", $name, "__")]
        };
    }
    use Operator::*;
    match operator {
        Add => names!("+", "add"),
        Subtract => names!("-", "sub"),
        Multiply => names!("*", "mul"),
        Divide => names!("/", "truediv"),
        FloorDivide => names!("//", "floordiv"),
        Modulo => names!("%", "mod"),
        Power => names!("**", "pow"),
        BitAnd => names!("&", "and"),
        BitOr => names!("|", "or"),
        BitXor => names!("^", "xor"),
        ShiftLeft => names!("<<", "lshift"),
        _ => names!(">>", "rshift"),
    }
}

pub fn operating_method(operator: Operator) -> &'static str {
    names(operator)[1]
}

/// Joins or repeats sequences, combines sets or dictionaries, and fills in plain formats. `None` for other inputs.
pub fn combined(operator: Operator, a: &Value, b: &Value, meter: &mut Meter) -> Result<Option<Value>> {
    use Value::{Bool, Integer, Tuple, Vector};
    Ok(Some(match (operator, a, b) {
        (Operator::Add, Value::Text(a), Value::Text(b)) => {
            meter.reserve(a.len() + b.len())?;
            meter.steps(12 + (a.len() + b.len()) / 8)?;
            Value::Text(a.followed_by(b))
        }
        (Operator::Add, Value::Array(x), Value::Array(y))
        | (Operator::Add, Tuple(x), Tuple(y) | Vector(y)) => {
            meter.afford_items(x.len() + y.len())?;
            a.like(x.followed_by(y))
        }
        (Operator::Modulo, Value::Text(template), _) => return Ok(plainly_interpolated(template, b, meter)),
        (Operator::Multiply, many, count @ (Integer(_) | Bool(_)))
        | (Operator::Multiply, count @ (Integer(_) | Bool(_)), many) => {
            return repeated(many, usize::try_from(integer(count)?.max(0)).unwrap_or(usize::MAX), meter);
        }
        (_, Value::Dictionary(x), Value::Dictionary(y)) if x.is_set && y.is_set => {
            return combine_sets(operator, x, y, meter);
        }
        (Operator::BitOr, Value::Dictionary(x), Value::Dictionary(y)) if !x.is_set && !y.is_set => {
            meter.afford_items(3 * x.len() + 6 * y.len())?;
            let mut union = x.entries.borrow().clone();
            union.add_all(&y.entries.borrow());
            Dictionary::value(union, false)
        }
        _ => return Ok(None),
    }))
}

fn repeated(many: &Value, count: usize, meter: &mut Meter) -> Result<Option<Value>> {
    Ok(Some(match many {
        Value::Text(text) => {
            meter.afford_text(text.len().saturating_mul(count))?;
            Value::Text(text.repeated(count))
        }
        Value::Array(items) | Value::Tuple(items) => {
            let items = items.items.borrow();
            let length = items.len().saturating_mul(count);
            meter.afford_items(length)?;
            many.like(Array::filled(length, |repeated| match &items[..] {
                [] => {}
                &[Value::Integer(only)] => repeated.extend((0..count).map(|_| Value::Integer(only))),
                [only] => repeated.extend((0..count).map(|_| only.clone())),
                _ => (0..count).for_each(|_| Array::add_copies(repeated, &*items)),
            }))
        }
        _ => return Ok(None),
    }))
}

impl World<'_> {
    /// `None` unless both are numbers that the operator takes.
    pub fn calculate(&mut self, operator: Operator, a: &Value, b: &Value) -> Result<Option<Value>> {
        let Some((a, b)) = Real::of(a).zip(Real::of(b)) else { return Ok(None) };
        let result = arithmetic(operator, a, b, &mut self.meter)?;
        let is_wide = match result.as_ref().and_then(Real::of) {
            Some(Real::Small(integer)) => !EXACT_INTEGERS.contains(&integer),
            other => matches!(other, Some(Real::Large(_))),
        };
        self.relies_on(Quirk::WIDE_INTEGER, is_wide);
        Ok(result)
    }
}

impl Machine<'_> {
    pub fn binary(&mut self, operator: Operator, a: &Value, b: &Value) -> Result {
        let result = match (operator, Real::of(a).zip(Real::of(b)), a, b) {
            (Operator::Is, ..) => Some(a.is_same(b).into()),
            (Operator::In, ..) => Some(self.contains(b, a)?.into()),
            _ if operator.is_comparison() => Some(self.compare(operator, a, b)?.into()),
            (Operator::BitAnd | Operator::BitOr | Operator::BitXor, _, &Value::Bool(a), &Value::Bool(b)) => {
                Some((operator.on_integers(a.into(), b.into()) == Some(1)).into())
            }
            (_, Some(_), ..) => self.world.calculate(operator, a, b)?,
            (_, _, Value::Instance(_), _) => None,
            _ => self.on_containers(operator, a, b)?,
        };
        result.map_or_else(|| self.on_instances(operator, a, b), Ok)
    }

    fn on_containers(&mut self, operator: Operator, a: &Value, b: &Value) -> Result<Option<Value>> {
        use Value::{Text, Vector};
        Ok(Some(match (operator, a, b) {
            (Operator::Add | Operator::Subtract, Vector(_), _) => {
                let parts = self.each_part(|machine, index| {
                    let (a, b) = (machine.item(a, index)?, machine.item(b, index)?);
                    machine.binary(operator, &a, &b)
                })?;
                Vector(Array::new(parts.into(), 0))
            }
            (Operator::Multiply, Vector(_), Vector(_)) => {
                let [x, y] = self.each_part(|machine, index| {
                    let (a, b) = (machine.item(a, index)?, machine.item(b, index)?);
                    machine.binary(operator, &a, &b)
                })?;
                self.binary(Operator::Add, &x, &y)?
            }
            (Operator::Multiply, vector @ Vector(_), factor)
            | (Operator::Multiply, factor, vector @ Vector(_))
                if Real::of(factor).is_some() =>
            {
                Vector(Array::new(
                    self.each_part(|machine, index| {
                        machine.item(vector, index).and_then(|part| machine.binary(operator, &part, factor))
                    })?
                    .into(),
                    0,
                ))
            }
            (Operator::Modulo, Text(format), _) => self.interpolate(format, b)?,
            _ => return combined(operator, a, b, &mut self.world.meter),
        }))
    }

    fn each_part(&mut self, mut part: impl FnMut(&mut Self, &Value) -> Result) -> Result<[Value; 2]> {
        Ok([part(self, &Value::Integer(0))?, part(self, &Value::Integer(1))?])
    }

    fn on_instances(&mut self, operator: Operator, a: &Value, b: &Value) -> Result {
        let [sign, method, mirrored, _] = names(operator);
        for (object, method, other) in [(a, method, b), (b, mirrored, a)] {
            if let Some(result) = self.try_special(object, method, other)? {
                return Ok(result);
            }
        }
        let mixes =
            matches!((a, b), (Value::Text(_), other) | (other, Value::Text(_)) if Real::of(other).is_some());
        let help = mixes.then(|| {
            "`str(…)` makes a string of a number, and `int(…)` or `float(…)` a number of a string".into()
        });
        Err(type_error(format!(
            "unsupported operand type(s) for {sign}: '{}' and '{}'",
            type_name(a),
            type_name(b)
        ))
        .help(help))
    }

    /// Calls an operator's method, unless there is none or it declines.
    pub fn try_special(
        &mut self,
        object: &Value,
        method: &'static str,
        other: &Value,
    ) -> Result<Option<Value>> {
        let result = self.call_special(object, method, std::slice::from_ref(other))?;
        Ok(result.filter(|result| !matches!(result, Value::Class(_)) || !self.library.is_declining(result)))
    }

    /// `a operator= b`
    pub fn update(&mut self, operator: Operator, a: &Value, b: &Value) -> Result {
        match (operator, a) {
            (Operator::Add, Value::Array(_)) => self.extend(a, b)?,
            (Operator::Multiply, Value::Array(list)) => {
                let items = self.binary(operator, a, b)?.as_items().map(|items| items.to_vec());
                list.change(|old| std::mem::replace(old, items.unwrap_or_default()));
            }
            (Operator::BitOr, Value::Dictionary(_)) if Kind::of_value(a) == Kind::of_value(b) => {
                self.add_entries(a, b)?;
            }
            (Operator::Subtract, Value::Dictionary(set))
                if set.is_set && Kind::of_value(b) == Kind::Set && !a.is_same(b) =>
            {
                remove_members(set, b, &mut self.world.meter)?;
            }
            (_, Value::Dictionary(set)) => {
                if let Value::Dictionary(result) = self.binary(operator, a, b)? {
                    set.change(|old| std::mem::replace(old, result.entries.take()));
                }
            }
            (_, Value::Instance(_)) => {
                return self
                    .try_special(a, names(operator)[3], b)?
                    .map_or_else(|| self.binary(operator, a, b), Ok);
            }
            _ => return self.binary(operator, a, b),
        }
        Ok(a.clone())
    }

    pub fn prefix(&mut self, operation: Math, a: &Value) -> Result {
        let (sign, method) = match operation {
            Math::Negate => ("-", "__neg__"),
            Math::Plus => ("+", "__pos__"),
            _ => ("~", "__invert__"),
        };
        match (operation, a, Real::of(a)) {
            (Math::Negate, &Value::Number(number), _) => Ok((-number).into()),
            (Math::Plus, Value::Number(_), _) => Ok(a.clone()),
            (Math::Plus, _, Some(_)) => self.binary(Operator::Add, a, &Value::Integer(0)),
            (Math::Negate, _, Some(_)) | (Math::Negate, Value::Vector(_), _) => {
                self.binary(Operator::Multiply, a, &Value::Integer(-1))
            }
            (_, _, Some(Real::Small(_) | Real::Large(_))) => {
                self.binary(Operator::Subtract, &Value::Integer(-1), a)
            }
            _ => self
                .call_special(a, method, &[])?
                .ok_or_else(|| type_error(format!("bad operand type for unary {sign}: '{}'", type_name(a)))),
        }
    }
}

impl Value {
    /// A list of `items` if this is a list, and otherwise a tuple.
    pub fn like(&self, items: Rc<Array>) -> Value {
        if let Value::Array(_) = self { Value::Array(items) } else { Value::Tuple(items) }
    }
}
