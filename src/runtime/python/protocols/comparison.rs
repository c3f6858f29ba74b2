//! Equality, order and membership. Numbers and strings are compared by `Value::scalar_order`.

use std::cmp::Ordering;
use std::ops::Range;

use super::exceptions::type_error;
use super::operators::contents_of;
use super::repr::type_name;
use super::string;
use crate::ast::Operator;
use crate::runtime::fault::Result;
use crate::runtime::meter::visiting_steps;
use crate::runtime::value::{Array, HeapObject, Value, View};
use crate::runtime::vm::Machine;

/// `None` unless they are an integer and a range.
fn is_in_range(wanted: &Value, range: &Value) -> Option<bool> {
    let (&Value::Integer(number), &HeapObject::Range { start, stop, step }) =
        (wanted, range.as_heap_object()?)
    else {
        return None;
    };
    let is_between =
        if step > 0 { start <= number && number < stop } else { stop < number && number <= start };
    Some(is_between && number.abs_diff(start).is_multiple_of(step.unsigned_abs()))
}

/// Whether a comparison holds between values in this order, or in none.
#[inline]
fn holds(operator: Operator, order: Option<Ordering>) -> bool {
    order.map_or(operator == Operator::NotEqual, |order| operator.holds(order, Ordering::Equal))
}

/// The outcome of a comparison that needs no method, and no look at members but those of a point or a colour.
#[inline]
pub fn try_compare_fast(operator: Operator, a: &Value, b: &Value) -> Option<bool> {
    if let (Value::Tuple(a), Value::Tuple(b)) = (a, b) {
        let (a, b) = (a.items.try_borrow().ok()?, b.items.try_borrow().ok()?);
        (a.len() <= 4).then_some(())?;
        for (x, y) in a.iter().zip(&*b) {
            x.is_plain().then_some(())?;
            if !(x.try_equal_fast(y)? || x.is_same(y)) {
                return compare_scalars(operator, x, y);
            }
        }
        return Some(operator.holds(a.len(), b.len()));
    }
    compare_scalars(operator, a, b)
}

#[inline]
fn compare_scalars(operator: Operator, a: &Value, b: &Value) -> Option<bool> {
    match operator {
        Operator::Equal | Operator::NotEqual => Some(a.try_equal_fast(b)? == (operator == Operator::Equal)),
        _ => Some(holds(operator, a.scalar_order(b)?)),
    }
}

/// Whether a short string or sequence has a member, if finding out needs no look inside another member and no method.
#[inline]
pub fn try_contains_fast(container: &Value, member: &Value) -> Option<bool> {
    const SHORT: usize = 16;
    match (container, member) {
        (Value::Text(text), Value::Text(part)) if text.len() <= 8 * SHORT => Some(match part.as_bytes() {
            [letter] => text.as_bytes().contains(letter),
            _ => text.contains(&**part),
        }),
        (Value::Array(items) | Value::Tuple(items), _)
            if items.len() <= SHORT && member.comparison_steps() == 0 && !member.is_nothing() =>
        {
            for item in &*items.items.try_borrow().ok()? {
                if item.try_equal_fast(member)? || item.is_same(member) {
                    return Some(true);
                }
            }
            Some(false)
        }
        _ => is_in_range(member, container),
    }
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

impl Machine {
    /// Equality as a container sees it, for which everything equals itself.
    #[inline]
    pub fn equal(&mut self, a: &Value, b: &Value) -> Result<bool> {
        Ok(a.is_same(b) || self.compare(Operator::Equal, a, b)?)
    }

    /// Whether a comparison holds.
    #[inline]
    pub fn compare(&mut self, operator: Operator, a: &Value, b: &Value) -> Result<bool> {
        self.world.meter.steps(4 + a.comparison_steps().min(b.comparison_steps()))?;
        match try_compare_fast(operator, a, b) {
            Some(holds) => Ok(holds),
            None => match (a, b) {
                (Value::Array(a), Value::Array(b))
                | (Value::Tuple(a) | Value::Vector(a), Value::Tuple(b) | Value::Vector(b)) => {
                    self.deeper(|machine| machine.compare_items(operator, a, b))
                }
                _ => self.compare_objects(operator, a, b).and_then(|result| self.truth(&result)),
            },
        }
    }

    /// The result of a comparison, which an instance's method may make anything.
    pub fn rich_compare(&mut self, operator: Operator, a: &Value, b: &Value) -> Result {
        match (a, b) {
            (Value::Instance(_), _) | (_, Value::Instance(_)) => self.compare_objects(operator, a, b),
            _ => self.compare(operator, a, b).map(Value::from),
        }
    }

    fn compare_objects(&mut self, operator: Operator, a: &Value, b: &Value) -> Result {
        let [sign, method, mirrored] = names(operator);
        if let Some(result) = self.try_either_side([a, b], [method, mirrored])? {
            return Ok(result);
        }
        let holds = match (a, b) {
            (Value::Dictionary(a), Value::Dictionary(b)) if a.is_set && b.is_set => {
                holds(operator, self.order_of_sets(a, b)?)
            }

            _ if operator == Operator::NotEqual => !self.compare(Operator::Equal, a, b)?,
            _ if operator == Operator::Equal => self.deeper(|machine| machine.are_equal_objects(a, b))?,
            _ => {
                let unordered = || {
                    type_error(format!(
                        "'{sign}' not supported between instances of '{}' and '{}'",
                        type_name(a),
                        type_name(b)
                    ))
                };
                let [a, b] = contents_of([a, b]).ok_or_else(unordered)?;
                self.compare(operator, &a, &b)?
            }
        };
        Ok(holds.into())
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

    fn are_equal_objects(&mut self, a: &Value, b: &Value) -> Result<bool> {
        let is_set_like = |value: &Value| match value {
            Value::Dictionary(set) => set.is_set,
            _ => matches!(value.as_heap_object(), Some(HeapObject::View(_, View::Keys | View::Items))),
        };
        match (a, b, a.as_heap_object().zip(b.as_heap_object())) {
            (Value::Dictionary(a), Value::Dictionary(b), _) => {
                Ok(a.is_set == b.is_set && self.have_equal_entries(a, b)?)
            }
            (.., Some((HeapObject::Bound(a, f), HeapObject::Bound(b, g)))) => {
                Ok(a.is_same(b) && f.is_same(g))
            }
            (.., Some((HeapObject::Range { .. }, HeapObject::Range { .. }))) => {
                let (a, b) = (self.members(a)?, self.members(b)?);
                self.equal(&Value::array(a), &Value::array(b))
            }
            _ if is_set_like(a) && is_set_like(b) => {
                let [a, b] = [a, b].map(std::slice::from_ref);
                let (a, b) = (self.filled_with(true, a)?, self.filled_with(true, b)?);
                self.equal(&a, &b)
            }
            _ => Ok(a.is_same(b)),
        }
    }

    /// The first of some positions at which there is such an item.
    pub fn search(&mut self, items: &Array, wanted: &Value, within: Range<usize>) -> Result<Option<usize>> {
        for (at, item) in within.map_while(|at| Some((at, items.get(at)?))) {
            self.world.meter.steps(visiting_steps(&item, items.len()))?;
            if self.equal(&item, wanted)? {
                return Ok(Some(at));
            }
            item.discard();
        }
        Ok(None)
    }

    pub fn contains(&mut self, container: &Value, member: &Value) -> Result<bool> {
        if let Some(is_in) = try_contains_fast(container, member) {
            return Ok(is_in);
        }
        match (container, container.as_heap_object()) {
            (Value::Text(text), _) => {
                self.world.meter.steps(text.len() / 8)?;
                Ok(text.contains(&**string(member)?))
            }
            (Value::Dictionary(dictionary), _)
            | (_, Some(HeapObject::View(Value::Dictionary(dictionary), View::Keys))) => {
                Ok(self.entry(dictionary, member)?.is_some())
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
