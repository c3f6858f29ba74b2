//! Equality, order and membership.

use std::cmp::Ordering;
use std::ops::Range;
use std::rc::Rc;

use num_bigint::{BigInt, Sign};
use num_traits::FromPrimitive;

use super::exceptions::type_error;
use super::repr::type_name;
use super::string;
use crate::ast::Operator;
use crate::runtime::fault::Result;
use crate::runtime::meter::{Meter, visiting_steps};
use crate::runtime::python::types::dict::{entry, set_of};
use crate::runtime::python::types::number::Real;
use crate::runtime::python::types::str::substrings::occurrences;
use crate::runtime::value::{Array, Dictionary, Other, Text, Value, View};
use crate::runtime::vm::Machine;

/// Exact, even between a large integer and a float.
fn order_of_reals(a: Real, b: Real) -> Option<Ordering> {
    match (a, b) {
        (Real::Small(a), Real::Small(b)) => Some(a.cmp(&b)),
        (Real::Float(a), Real::Float(b)) => a.partial_cmp(&b),
        (Real::Small(a), Real::Float(b)) if a.unsigned_abs() < 1 << 53 => (a as f64).partial_cmp(&b),
        // A large integer is beyond all small ones.
        (Real::Large(a), Real::Small(_)) => Some(a.sign().cmp(&Sign::NoSign)),
        (Real::Float(_), _) | (Real::Small(_), Real::Large(_)) => order_of_reals(b, a).map(Ordering::reverse),
        (_, Real::Float(b)) => {
            BigInt::from_f64(b).map_or(0.0.partial_cmp(&b), |b| a.exact().map(|a| (*a).cmp(&b)))
        }
        _ => a.exact().partial_cmp(&b.exact()),
    }
}

/// The order of two numbers or short texts of one kind, or of two short tuples or lists of those.
#[inline(always)]
pub fn evident_order(a: &Value, b: &Value) -> Option<Ordering> {
    let of_items = |a: &Value, b: &Value| match (a, b) {
        (Value::Integer(a), Value::Integer(b)) => Some(a.cmp(b)),
        (Value::Number(a), Value::Number(b)) => a.partial_cmp(b),
        (Value::Text(a), Value::Text(b)) if a.len() <= Text::SHORT => {
            let (a, b) = (a.as_bytes(), b.as_bytes());
            Some(a.first().cmp(&b.first()).then_with(|| a.cmp(b)))
        }
        _ => None,
    };
    let ((Value::Tuple(a), Value::Tuple(b)) | (Value::Array(a), Value::Array(b))) = (a, b) else {
        return of_items(a, b);
    };
    let (a, b) = (Some(a.items.borrow()).filter(|items| items.len() <= 4)?, b.items.borrow());
    let mut orders = a.iter().zip(&*b).map(|(a, b)| of_items(a, b));
    orders.find(|&order| order != Some(Ordering::Equal)).unwrap_or(Some(a.len().cmp(&b.len())))
}

/// Where the first pair of items is that are not evidently equal, and their order if it is evident.
#[inline]
fn first_difference(a: &[Value], b: &[Value]) -> Option<(usize, Option<Ordering>)> {
    a.iter().zip(b).enumerate().find_map(|(at, pair)| {
        let order = match pair {
            (Value::Integer(a), Value::Integer(b)) => Some(a.cmp(b)),
            (Value::Text(a), Value::Text(b)) if a.is_same(b) => Some(Ordering::Equal),
            (a, b) => evident_order(a, b).or_else(|| a.is_same(b).then_some(Ordering::Equal)),
        };
        (order != Some(Ordering::Equal)).then_some((at, order))
    })
}

/// The outcome of a comparison that runs none of the program's code, and goes into no further containers than small tuples.
pub fn evident_comparison(operator: Operator, a: &Value, b: &Value, meter: &mut Meter) -> Option<bool> {
    let asks_equality = matches!(operator, Operator::Equal | Operator::NotEqual);
    let (order, steps) = match (a, b) {
        (Value::Text(a), Value::Text(b)) => (a.as_bytes().cmp(b.as_bytes()), a.len().min(b.len()) / 16),
        (Value::Array(a), Value::Array(b))
        | (Value::Tuple(a) | Value::Vector(a), Value::Tuple(b) | Value::Vector(b)) => {
            let (a, b) = (a.items.borrow(), b.items.borrow());
            if asks_equality && a.len() != b.len() {
                return Some(operator == Operator::NotEqual);
            }
            let (count, order) =
                first_difference(&a, &b).unwrap_or((a.len().min(b.len()), Some(a.len().cmp(&b.len()))));
            meter.spend(4 * count);
            (order?, 0)
        }
        (Value::Dictionary(a), Value::Dictionary(b)) if a.is_set && b.is_set => {
            let (part, whole) = if a.len() <= b.len() { (a, b) } else { (b, a) };
            meter.spend(6 * part.len());
            if !part.entries.borrow().keys().all(|key| whole.has(key)) {
                return Some(operator == Operator::NotEqual);
            }
            (a.len().cmp(&b.len()), 0)
        }
        _ if asks_equality && are_of_unlike_kinds(a, b) => return Some(operator == Operator::NotEqual),
        _ => match order_of_reals(Real::of(a)?, Real::of(b)?) {
            Some(order) => (order, a.as_large().map_or(0, |large| large.bits() as usize / 64)),
            None => return Some(operator == Operator::NotEqual),
        },
    };
    meter.spend(4 + steps);
    Some(operator.holds(order, Ordering::Equal))
}

/// How many items evidently differ from `wanted` before one may not, and whether that one evidently equals it.
#[inline]
fn scan(items: &[Value], wanted: &Value, meter: &mut Meter) -> (usize, bool) {
    let steps_for = |like| visiting_steps(like, items.len());
    let steps = steps_for(wanted).max(items.last().map_or(0, steps_for));
    let mut passed = 0;
    loop {
        let glanced = items[passed..].iter().take_while(|item| differs_at_a_glance(item, wanted)).count();
        passed += glanced;
        let (true, Some(item)) = (meter.spend(steps * (1 + glanced)), items.get(passed)) else { break };
        match item
            .is_same(wanted)
            .then_some(true)
            .or_else(|| evident_comparison(Operator::Equal, item, wanted, meter))
        {
            Some(false) => passed += 1,
            outcome => return (passed, outcome.is_some()),
        }
    }
    (passed, false)
}

#[inline(always)]
fn differs_at_a_glance(item: &Value, wanted: &Value) -> bool {
    use Value::{Array, Instance, Integer, Number, Text, Tuple};
    match (item, wanted) {
        (Integer(item), Integer(wanted)) => item != wanted,
        (Number(item), Number(wanted)) => item.partial_cmp(wanted).is_some_and(Ordering::is_ne),
        (Text(a), Text(b)) => {
            let (a, b) = (a.as_bytes(), b.as_bytes());
            a.len() != b.len() || a.last() != b.last() || a.first() != b.first() || (a.len() <= 64 && a != b)
        }
        (Array(item), Array(wanted)) | (Tuple(item), Tuple(wanted)) => {
            start_differs(&item.items.borrow(), &wanted.items.borrow())
        }
        (Instance(item), Instance(wanted)) => {
            !Rc::ptr_eq(item, wanted) && !item.class.has_own_equality() && !wanted.class.has_own_equality()
        }
        (Value::Other(_), _) | (_, Value::Other(_)) => are_unlike_integers(item, wanted),
        _ => are_of_unlike_kinds(item, wanted),
    }
}

/// Whether no two values of their kinds are equal.
#[inline(always)]
fn are_of_unlike_kinds(a: &Value, b: &Value) -> bool {
    let family = |value: &Value| match value {
        Value::Bool(_) | Value::Number(_) | Value::Integer(_) => 1_u8,
        Value::Null => 2,
        Value::Text(_) => 3,
        Value::Array(_) => 4,
        Value::Tuple(_) | Value::Vector(_) => 5,
        Value::Dictionary(_) => 6,
        Value::Function(_) | Value::Native(_) | Value::Class(_) => 7,
        _ => 0,
    };
    let (a, b) = (family(a), family(b));
    a != b && a != 0 && b != 0
}

/// Whether both are integers, of which one is long, and their sizes or their first digits differ.
#[inline(always)]
fn are_unlike_integers(a: &Value, b: &Value) -> bool {
    match (a.as_large(), b.as_large()) {
        (Some(a), Some(b)) => {
            let (mut a, mut b) = (a.iter_u64_digits(), b.iter_u64_digits());
            a.len() != b.len() || a.next_back() != b.next_back()
        }
        (Some(_), None) => matches!(b, Value::Integer(_)),
        (None, Some(_)) => matches!(a, Value::Integer(_)),
        (None, None) => false,
    }
}

/// Whether their lengths or their first few integers or letters tell two rows apart.
#[inline(always)]
fn start_differs(a: &[Value], b: &[Value]) -> bool {
    let is_equal = |pair: (&Value, &Value)| match pair {
        (Value::Integer(a), Value::Integer(b)) => Some(a == b),
        (Value::Text(a), Value::Text(b)) if a.is_same(b) => Some(true),
        (Value::Text(a), Value::Text(b)) => a.evident_equality(b),
        (a, b) => are_unlike_integers(a, b).then_some(false),
    };
    a.len() != b.len() || a.iter().zip(b).take(6).map_while(is_equal).any(|is_equal| !is_equal)
}

/// Whether and where there is such an item, if that is evident.
pub fn evident_position(items: &[Value], wanted: &Value, meter: &mut Meter) -> Option<Option<usize>> {
    let (passed, is_found) = scan(items, wanted, meter);
    (is_found || passed == items.len()).then_some(is_found.then_some(passed))
}

/// `None` unless they are an integer and a range.
#[inline]
pub fn is_in_range(wanted: &Value, range: &Value) -> Option<bool> {
    let (&Value::Integer(number), &Other::Range { start, stop, step }) = (wanted, range.as_other()?) else {
        return None;
    };
    let is_between =
        if step > 0 { start <= number && number < stop } else { stop < number && number <= start };
    Some(is_between && (step == 1 || number.abs_diff(start).is_multiple_of(step.unsigned_abs())))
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

pub fn comparing_method(operator: Operator) -> &'static str {
    names(operator)[1]
}

impl Machine<'_> {
    /// Equality as a container sees it, for which everything equals itself.
    pub fn equal(&mut self, a: &Value, b: &Value) -> Result<bool> {
        Ok(a.is_same(b) || self.compare(Operator::Equal, a, b)?)
    }

    pub fn compare(&mut self, operator: Operator, a: &Value, b: &Value) -> Result<bool> {
        if let Value::Instance(_) = a {
            return self.world.meter.steps(2).and_then(|()| self.compare_others(operator, a, b));
        }
        if let Some(order) = evident_order(a, b) {
            return self.world.meter.steps(4).map(|()| operator.holds(order, Ordering::Equal));
        }
        if let Some(holds) = evident_comparison(operator, a, b, &mut self.world.meter) {
            return self.world.meter.steps(2).map(|()| holds);
        }
        self.world.meter.steps(2)?;
        match (a, b) {
            (Value::Array(a), Value::Array(b))
            | (Value::Tuple(a) | Value::Vector(a), Value::Tuple(b) | Value::Vector(b)) => {
                self.deeper(|machine| machine.compare_items(operator, a, b))
            }
            (Value::Dictionary(x), Value::Dictionary(y))
                if !x.is_set && !y.is_set && operator == Operator::Equal =>
            {
                self.deeper(|machine| machine.have_equal_entries(x, y))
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

    fn have_equal_entries(&mut self, a: &Dictionary, b: &Dictionary) -> Result<bool> {
        let mut position = 0;
        // Comparing two values may run the program, and so change the dictionaries.
        while a.len() == b.len() {
            let values = a.entries.borrow().next(&mut position).map(|(key, value)| {
                (value.clone(), b.with_entry(key.hash, &key.value, |found| found.cloned()))
            });
            let Some((own, other)) = values else { return Ok(true) };
            self.world.meter.steps(10)?;
            if !other.map_or(Ok(false), |other| self.equal(&own, &other))? {
                break;
            }
        }
        Ok(false)
    }

    /// What an instance's method says, unless it has none or declines.
    #[inline(always)]
    fn own_comparison(
        &mut self,
        object: &Value,
        method: &'static str,
        other: &Value,
    ) -> Result<Option<bool>> {
        let answer = match self.plain_special(object, method, 2) {
            Some(code) => self.call_plainly(code, &[object, other])?,
            None => return self.try_special(object, method, other)?.map(|it| self.truth(&it)).transpose(),
        };
        if let Value::Bool(holds) = answer {
            answer.discard();
            return Ok(Some(holds));
        }
        (!self.library.is_declining(&answer)).then(|| self.truth(&answer)).transpose()
    }

    fn compare_others(&mut self, operator: Operator, a: &Value, b: &Value) -> Result<bool> {
        let [sign, method, mirrored] = names(operator);
        if let Some(holds) = self.own_comparison(a, method, b)? {
            return Ok(holds);
        }
        if let Some(holds) = self.own_comparison(b, mirrored, a)? {
            return Ok(holds);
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
                let set = self.members(a).and_then(|members| set_of(&members, &mut self.world.meter))?;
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
    pub fn search(&mut self, items: &Array, wanted: &Value, within: Range<usize>) -> Result<Option<usize>> {
        let mut at = within.start;
        loop {
            let (all, meter) = (items.items.borrow(), &mut self.world.meter);
            let (passed, _) = scan(all.get(at..within.end.min(all.len())).unwrap_or_default(), wanted, meter);
            drop(all);
            meter.steps(2)?;
            at += passed;
            match items.get(at).filter(|_| at < within.end) {
                Some(candidate) if !self.equal(&candidate, wanted)? => at += 1,
                found => return Ok(found.map(|_| at)),
            }
        }
    }

    pub fn contains(&mut self, container: &Value, member: &Value) -> Result<bool> {
        if let Some(is_in) = is_in_range(member, container) {
            return Ok(is_in);
        }
        match (container, container.as_other()) {
            (Value::Text(text), _) => {
                self.world.meter.steps(text.len() / 8)?;
                Ok(occurrences(text, string(member)?).next().is_some())
            }
            (Value::Dictionary(dictionary), _)
            | (_, Some(Other::View(Value::Dictionary(dictionary), View::Keys))) => {
                Ok(entry(dictionary, member, &mut self.world.meter)?.is_some())
            }

            (Value::Array(items) | Value::Tuple(items), _) => {
                Ok(self.search(items, member, 0..usize::MAX)?.is_some())
            }
            _ => match self.call_special(container, "__contains__", std::slice::from_ref(member))? {
                Some(answer) => self.truth(&answer),
                None => Ok(self.find(container, |machine, each| machine.equal(each, member))?.is_some()),
            },
        }
    }
}
