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
use crate::runtime::python::types::dict::dictionary;
use crate::runtime::python::types::number::{arithmetic, integer};
use crate::runtime::value::{Array, Real, Value};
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

/// What two values stand for, if either is an instance of a subclass of `list` or `dict`.
pub fn contents_of(values: [&Value; 2]) -> Option<[Value; 2]> {
    Some(values.map(Value::contents))
        .filter(|held| !held[0].is_same(values[0]) || !held[1].is_same(values[1]))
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

                [only] => repeated.extend((0..count).map(|_| only.clone())),
                _ => (0..count).for_each(|_| Array::add_copies(repeated, &*items)),
            }))
        }
        _ => return Ok(None),
    }))
}

impl World {
    /// `None` unless both are numbers that the operator takes.
    #[inline]
    pub fn calculate(&mut self, operator: Operator, a: &Value, b: &Value) -> Result<Option<Value>> {
        let Some((a, b)) = Real::of(a).zip(Real::of(b)) else { return Ok(None) };
        let result = arithmetic(operator, a, b, &mut self.meter)?;
        let is_wide = match result.as_ref().and_then(Real::of) {
            Some(Real::Small(integer)) => !EXACT_INTEGERS.contains(&integer),
            other => matches!(other, Some(Real::BigInt(_))),
        };
        self.relies_on(Quirk::WIDE_INTEGER, is_wide);
        Ok(result)
    }
}

impl Machine {
    pub fn binary(&mut self, operator: Operator, a: &Value, b: &Value) -> Result {
        let result = match (operator, Real::of(a).zip(Real::of(b)), a, b) {
            (Operator::Is, ..) => Some(a.is_same(b).into()),
            (Operator::In, ..) => Some(self.contains(b, a)?.into()),
            _ if operator.is_comparison() => Some(self.rich_compare(operator, a, b)?),
            (Operator::BitAnd | Operator::BitOr | Operator::BitXor, _, &Value::Bool(a), &Value::Bool(b)) => {
                Some((operator.on_integers(a.into(), b.into()) == Some(1)).into())
            }
            (_, Some(_), ..) => self.world.calculate(operator, a, b)?,
            (_, _, Value::Instance(_), _) => None,
            _ => self.on_containers(operator, a, b)?,
        };
        result.map_or_else(|| self.on_instances(operator, a, b), Ok)
    }

    /// Joins or repeats sequences, combines sets or dictionaries, and fills in formats. `None` for other inputs.
    fn on_containers(&mut self, operator: Operator, a: &Value, b: &Value) -> Result<Option<Value>> {
        use Value::{Bool, Dictionary, Integer, Text, Tuple, Vector};
        let meter = &mut self.world.meter;
        Ok(Some(match (operator, a, b) {
            (_, Vector(_), _) | (Operator::Multiply, _, Vector(_)) => {
                return self.deeper(|machine| machine.on_vectors(operator, a, b));
            }
            (Operator::Add, Text(a), Text(b)) => {
                meter.afford_text(a.len() + b.len())?;
                Text(a.followed_by(b))
            }
            (Operator::Add, Value::Array(x), Value::Array(y))
            | (Operator::Add, Tuple(x), Tuple(y) | Vector(y)) => {
                meter.afford_items(x.len() + y.len())?;
                a.like(x.followed_by(y))
            }
            (Operator::Modulo, Text(format), _) => self.interpolate(format, b)?,
            (Operator::Multiply, many, count @ (Integer(_) | Bool(_)))
            | (Operator::Multiply, count @ (Integer(_) | Bool(_)), many) => {
                return repeated(many, usize::try_from(integer(count)?.max(0)).unwrap_or(usize::MAX), meter);
            }
            (_, Dictionary(x), Dictionary(y)) if x.is_set && y.is_set => {
                return self.combine_sets(operator, x, y);
            }
            (Operator::BitOr, Dictionary(x), Dictionary(y)) if !x.is_set && !y.is_set => {
                self.filled_with(false, &[a.clone(), b.clone()])?
            }
            _ => return Ok(None),
        }))
    }

    /// The arithmetic of `turtle.Vec2D`.
    fn on_vectors(&mut self, operator: Operator, a: &Value, b: &Value) -> Result<Option<Value>> {
        let is_scaling = operator == Operator::Multiply && (Real::of(a).is_some() || Real::of(b).is_some());
        let is_dot_product =
            matches!((operator, a, b), (Operator::Multiply, Value::Vector(_), Value::Vector(_)));
        if !is_scaling && !is_dot_product && !matches!(operator, Operator::Add | Operator::Subtract) {
            return Ok(None);
        }
        let mut part = |index| {
            let [a, b] = [a, b].map(|side| match Real::of(side) {
                Some(_) if is_scaling => Ok(side.clone()),
                _ => self.item(side, &Value::Integer(index)),
            });
            self.binary(operator, &a?, &b?)
        };
        let parts = vec![part(0)?, part(1)?];
        if is_dot_product {
            self.binary(Operator::Add, &parts[0], &parts[1]).map(Some)
        } else {
            Ok(Some(Value::Vector(Array::new(parts, 0))))
        }
    }

    fn on_instances(&mut self, operator: Operator, a: &Value, b: &Value) -> Result {
        let [sign, method, mirrored, _] = names(operator);
        if let Some(result) = self.try_either_side([a, b], [method, mirrored])? {
            return Ok(result);
        }
        if let Some([a, b]) = contents_of([a, b]) {
            return self.binary(operator, &a, &b);
        }
        let is_sequence = |value: &Value| matches!(value, Value::Text(_) | Value::Array(_) | Value::Tuple(_));
        let (first, second) = (type_name(a), type_name(b));
        let message = match operator {
            Operator::Add if is_sequence(a) => {
                format!("can only concatenate {first} (not \"{second}\") to {first}")
            }
            Operator::Multiply if is_sequence(a) || is_sequence(b) => {
                format!(
                    "can't multiply sequence by non-int of type '{}'",
                    if is_sequence(a) { second } else { first }
                )
            }
            Operator::Power => {
                format!("unsupported operand type(s) for ** or pow(): '{first}' and '{second}'")
            }
            _ => format!("unsupported operand type(s) for {sign}: '{first}' and '{second}'"),
        };
        let mixes =
            matches!((a, b), (Value::Text(_), other) | (other, Value::Text(_)) if Real::of(other).is_some());
        let help = "`str(…)` makes a string of a number, and `int(…)` or `float(…)` a number of a string";
        Err(type_error(message).help(mixes.then(|| help.into())))
    }

    /// Asks the left operand's method, and then the right one's reflected method. A subclass on the right is asked first,
    /// for arithmetic only if it overrides that.
    pub(super) fn try_either_side(
        &mut self,
        [a, b]: [&Value; 2],
        [method, reflected]: [&'static str; 2],
    ) -> Result<Option<Value>> {
        let mut sides = [(a, method, b), (b, reflected, a)];
        if let (Value::Instance(left), Value::Instance(right)) = (a, b)
            && !Rc::ptr_eq(&left.class, &right.class)
            && right.class.is_a(&left.class)
        {
            let [inherited, own] =
                [a, b].map(|side| self.special(side, reflected).map(|found| found.address()));
            if !reflected.starts_with("__r") || inherited != own {
                sides.reverse();
            }
        }
        sides
            .into_iter()
            .find_map(|(object, method, other)| self.try_special(object, method, other).transpose())
            .transpose()
    }

    /// Calls an operator's method, unless there is none or it declines.
    pub fn try_special(
        &mut self,
        object: &Value,
        method: &'static str,
        other: &Value,
    ) -> Result<Option<Value>> {
        let result = self.call_special(object, method, std::slice::from_ref(other))?;
        Ok(result
            .filter(|result| !matches!(result, Value::Class(_)) || !self.world.python.is_declining(result)))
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
            (Operator::Subtract, Value::Dictionary(set)) if set.is_set && Kind::of_value(b) == Kind::Set => {
                self.remove_members(set, dictionary(b)?)?;
            }
            (_, Value::Dictionary(set)) => {
                if let Value::Dictionary(result) = self.binary(operator, a, b)? {
                    set.change(|old| std::mem::replace(old, result.entries.take()));
                }
            }
            (_, Value::Instance(_)) => {
                if let Some(result) = self.try_special(a, names(operator)[3], b)? {
                    return Ok(result);
                }
                match a.contents() {
                    Value::Instance(_) => return self.binary(operator, a, b),
                    contents => self.update(operator, &contents, b)?,
                };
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
            (_, _, Some(Real::Small(_) | Real::BigInt(_))) => {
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
