//! Equality, order and membership.

use std::cmp::Ordering;
use std::ops::Range;

use num_bigint::BigInt;
use num_traits::FromPrimitive;

use super::{Real, string, type_error, type_name};
use crate::ast::Operator;
use crate::runtime::fault::Result;
use crate::runtime::machine::Machine;
use crate::runtime::value::{Array, Dictionary, Other, Text, Value, View};

/// Exact, even between a large integer and a float.
fn order_of_reals(a: Real, b: Real) -> Option<Ordering> {
    match (a, b) {
        (Real::Small(a), Real::Small(b)) => Some(a.cmp(&b)),
        (Real::Float(a), Real::Float(b)) => a.partial_cmp(&b),
        (Real::Small(a), Real::Float(b)) if a.unsigned_abs() < 1 << 53 => (a as f64).partial_cmp(&b),
        (Real::Float(_), _) => order_of_reals(b, a).map(Ordering::reverse),
        (_, Real::Float(b)) => {
            BigInt::from_f64(b).map_or(0.0.partial_cmp(&b), |b| a.exact().map(|a| (*a).cmp(&b)))
        }
        _ => a.exact().partial_cmp(&b.exact()),
    }
}

/// The order of two numbers or short texts of one kind, or of two short tuples of those.
#[inline(always)]
pub(in crate::runtime) fn evident_order(a: &Value, b: &Value) -> Option<Ordering> {
    let of_items = |a: &Value, b: &Value| match (a, b) {
        (Value::Integer(a), Value::Integer(b)) => Some(a.cmp(b)),
        (Value::Number(a), Value::Number(b)) => a.partial_cmp(b),
        (Value::Text(a), Value::Text(b)) if a.len() <= Text::SHORT => {
            let (a, b) = (a.as_bytes(), b.as_bytes());
            Some(a.first().cmp(&b.first()).then_with(|| a.cmp(b)))
        }
        _ => None,
    };
    let (Value::Tuple(a), Value::Tuple(b)) = (a, b) else { return of_items(a, b) };
    let (a, b) = (Some(a.items.borrow()).filter(|items| items.len() <= 4)?, b.items.borrow());
    let mut orders = a.iter().zip(&*b).map(|(a, b)| of_items(a, b));
    orders.find(|&order| order != Some(Ordering::Equal)).unwrap_or(Some(a.len().cmp(&b.len())))
}

/// A comparison's sign, its method, and the method that asks the same from the other side.
fn names(operator: Operator) -> [&'static str; 3] {
    match operator {
        Operator::Less => ["<", "__lt__", "__gt__"],
        Operator::LessOrEqual => ["<=", "__le__", "__ge__"],
        Operator::Greater => [">", "__gt__", "__lt__"],
        Operator::GreaterOrEqual => [">=", "__ge__", "__le__"],
        Operator::Equal => ["==", "__eq__", "__eq__"],
        _ => ["!=", "__ne__", "__ne__"],
    }
}

pub(in crate::runtime) fn comparing_method(operator: Operator) -> &'static str {
    names(operator)[1]
}

impl Machine<'_> {
    /// Equality as a container sees it, for which everything equals itself.
    pub(in crate::runtime) fn equal(&mut self, a: &Value, b: &Value) -> Result<bool> {
        Ok(a.is_same(b) || self.compare(Operator::Equal, a, b)?)
    }

    pub(in crate::runtime) fn compare(&mut self, operator: Operator, a: &Value, b: &Value) -> Result<bool> {
        if let Some(order) = evident_order(a, b) {
            return self.world.meter.steps(4).map(|()| operator.holds(order, Ordering::Equal));
        }
        self.world.meter.steps(2 + a.as_large().map_or(0, |large| large.bits() as usize / 64))?;
        if let Some((a, b)) = Real::of(a).zip(Real::of(b)) {
            return Ok(order_of_reals(a, b)
                .map_or(operator == Operator::NotEqual, |order| operator.holds(order, Ordering::Equal)));
        }
        match (a, b) {
            (Value::Text(a), Value::Text(b)) => {
                self.world.meter.steps(a.len().min(b.len()) / 16).map(|()| operator.holds(&**a, &**b))
            }
            (Value::Array(a), Value::Array(b))
            | (Value::Tuple(a) | Value::Vector(a), Value::Tuple(b) | Value::Vector(b)) => {
                self.deeper(|machine| machine.compare_items(operator, a, b))
            }
            (Value::Dictionary(x), Value::Dictionary(y))
                if x.is_set == y.is_set && (x.is_set || operator == Operator::Equal) =>
            {
                self.deeper(|machine| machine.compare_entries(operator, x, y))
            }
            _ => self.compare_others(operator, a, b),
        }
    }

    fn compare_items(&mut self, operator: Operator, a: &Array, b: &Array) -> Result<bool> {
        let asks_equality = matches!(operator, Operator::Equal | Operator::NotEqual);
        for index in (0..).take_while(|_| !asks_equality || a.len() == b.len()) {
            let Some((x, y)) = a.get(index).zip(b.get(index)) else { break };
            self.world.meter.steps(2)?;
            if !self.equal(&x, &y)? {
                return if asks_equality {
                    Ok(operator == Operator::NotEqual)
                } else {
                    self.compare(operator, &x, &y)
                };
            }
        }
        Ok(operator.holds(a.len(), b.len()))
    }

    fn compare_entries(&mut self, operator: Operator, a: &Dictionary, b: &Dictionary) -> Result<bool> {
        let (part, whole) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        for (key, value) in part.pairs() {
            let other = whole.get(&self.key(&key)?);
            if !other.map_or(Ok(false), |other| self.equal(&value, &other))? {
                return Ok(operator == Operator::NotEqual);
            }
        }
        Ok(operator.holds(a.len(), b.len()))
    }

    fn compare_others(&mut self, operator: Operator, a: &Value, b: &Value) -> Result<bool> {
        let [sign, method, mirrored] = names(operator);
        for (object, method, other) in [(a, method, b), (b, mirrored, a)] {
            if let Some(result) = self.try_special(object, method, other)? {
                return self.truth(&result);
            }
        }
        match (operator, a.as_other(), b.as_other()) {
            (Operator::NotEqual, ..) => self.compare(Operator::Equal, a, b).map(|equal| !equal),
            (Operator::Equal, Some(Other::Bound(a, f)), Some(Other::Bound(b, g))) => {
                Ok(a.is_same(b) && f.is_same(g))
            }
            (Operator::Equal, Some(Other::Range { .. }), Some(Other::Range { .. })) => {
                let (a, b) = (self.members(a)?, self.members(b)?);
                self.equal(&Value::array(a), &Value::array(b))
            }
            (Operator::Equal, Some(Other::View(_, View::Keys | View::Items)), _)
                if matches!(b, Value::Dictionary(_) | Value::Other(_)) =>
            {
                let set = self.members(a).and_then(|members| self.set_of(members))?;
                self.equal(b, &set)
            }
            (Operator::Equal, None, Some(Other::View(..))) => self.compare(operator, b, a),
            (Operator::Equal, ..) => Ok(a.is_same(b)),
            _ => Err(type_error(format!(
                "'{sign}' not supported between instances of '{}' and '{}'",
                type_name(a),
                type_name(b)
            ))),
        }
    }

    /// The first of some positions at which there is such an item.
    pub(in crate::runtime) fn search(
        &mut self,
        items: &Array,
        wanted: &Value,
        within: Range<usize>,
    ) -> Result<Option<usize>> {
        let differs = |item: &&Value| evident_order(item, wanted).is_some_and(Ordering::is_ne);
        let mut at = within.start;
        loop {
            let passed = items.items.borrow().iter().take(within.end).skip(at).take_while(differs).count();
            self.world.meter.steps(2 + 2 * passed)?;
            at += passed;
            match items.get(at).filter(|_| at < within.end) {
                Some(candidate) if !self.equal(&candidate, wanted)? => at += 1,
                found => return Ok(found.map(|_| at)),
            }
        }
    }

    pub(in crate::runtime) fn contains(&mut self, container: &Value, member: &Value) -> Result<bool> {
        match (container, container.as_other(), member) {
            (Value::Text(text), ..) => {
                self.world.meter.steps(text.len() / 8)?;
                Ok(text.contains(&**string(member)?))
            }
            (Value::Dictionary(dictionary), ..)
            | (_, Some(Other::View(Value::Dictionary(dictionary), View::Keys)), _) => {
                Ok(dictionary.get(&self.key(member)?).is_some())
            }
            (_, Some(&Other::Range { start, stop, step }), &Value::Integer(number)) => {
                Ok((if step > 0 {
                    start <= number && number < stop
                } else {
                    stop < number && number <= start
                }) && number.abs_diff(start).is_multiple_of(step.unsigned_abs()))
            }
            (Value::Array(items) | Value::Tuple(items), ..) => {
                Ok(self.search(items, member, 0..usize::MAX)?.is_some())
            }
            _ => match self.call_special(container, "__contains__", std::slice::from_ref(member))? {
                Some(answer) => self.truth(&answer),
                None => Ok(self.find(container, |machine, each| machine.equal(each, member))?.is_some()),
            },
        }
    }
}
