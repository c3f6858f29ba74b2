//! Handlers that get and replace the items of Logo's arrays.

use std::rc::Rc;

use super::operands::{Form, Near, Operands, Wide};
use super::{Handler, Then, Threaded, classic};
use crate::ast::{Arrays, Builtin, Lists, small_natural};
use crate::runtime::bytecode::{Inputs, Op, Want};
use crate::runtime::value::{Array, Value};

/// How many cells of a list are searched for arrays here.
const MOST_SEARCHED: usize = 200;

pub(super) fn handler(op: Op, threaded: &Threaded) -> Option<Handler> {
    Some(match op {
        Op::CallBuiltin2(Builtin::Lists(Lists::Item), _) => fitting!(threaded, item, classic::ITEM),
        Op::SetItem { builtin: Builtin::Arrays(Arrays::SetItem | Arrays::SetItemUnchecked), .. } => {
            fitting!(threaded, replace_number, handler!(Wide, set_item))
        }
        Op::Builtin(Builtin::Arrays(Arrays::NestedItem), Inputs { want: Want::Value, .. }) => {
            handler!(Near, nested_item, classic::VARIADIC)
        }
        Op::Builtin(Builtin::Arrays(Arrays::SetNestedItem), Inputs { want: Want::Nothing, .. }) => {
            handler!(Near, set_nested_item, classic::VARIADIC)
        }
        _ => return None,
    })
}

/// An array, and the position in it of an index that is a whole number.
#[inline(always)]
fn position<'v>(of: &'v Value, index: &Value) -> Option<(&'v Array, usize)> {
    let (Value::Array(array), &Value::Number(index)) = (of, index) else { return None };
    Some((array, i64::from(small_natural(index)?).wrapping_sub(array.origin) as usize))
}

#[inline(always)]
fn item(it: &mut Operands<impl Form>) -> Option<Then> {
    let (array, at) = position(it.b(), it.a())?;
    let items = array.items.try_borrow_mut().ok()?;
    let found = items.get(at)?;
    if let Value::Number(number) = *found {
        drop(items);
        return it.put(number);
    }
    let item = found.clone();
    drop(items);
    it.put_copy(item)
}

/// The new item is in the result's place.
#[inline(always)]
fn replace_number(it: &mut Operands<impl Form>) -> Option<Then> {
    let (array, at) = position(it.a(), it.b())?;
    array.items.try_borrow_mut().ok()?.get_mut(at)?.set_if_alike(it.get(it.threaded.to)).map(|()| Then::Next)
}

/// For a value that is sure to close no cycle.
#[inline(always)]
fn set_item(it: &mut Operands<Wide>) -> Option<Then> {
    let ((array, at), value) = (position(it.a(), it.b())?, it.copy(it.threaded.to)?);
    // No other value holds an array that has a single holder.
    let is_safe = !value.may_nest() || matches!(it.a(), Value::Array(array) if Rc::strong_count(array) == 1);
    let left = match &value {
        _ if is_safe => MOST_SEARCHED,
        Value::List(list) => list.lacks_arrays(MOST_SEARCHED)?,
        _ => return None,
    };
    array.items.borrow_mut().get_mut(at)?.set(value);
    it.spend(3 + (MOST_SEARCHED - left) as i64);
    Some(Then::Next)
}

/// The row of an array of arrays that the first of two indexes picks, and the second.
#[inline(always)]
fn row_and_index(indexes: &Value, rows: &Value) -> Option<(Value, Value)> {
    let Value::List(indexes) = indexes else { return None };
    let (first, second) = indexes.as_pair()?;
    let (rows, at) = position(rows, &first)?;
    Some((rows.get(at)?, second))
}

#[inline(always)]
fn nested_item(it: &mut Operands<Near>) -> Option<Then> {
    let (row, index) = row_and_index(it.get(it.threaded.to), it.a())?;
    let item = position(&row, &index).and_then(|(row, at)| row.get(at))?;
    [row, index].into_iter().for_each(Value::discard);
    it.spend(8);
    it.put_copy(item)
}

/// For a new item that holds no others.
#[inline(always)]
fn set_nested_item(it: &mut Operands<Near>) -> Option<Then> {
    let [indexes, rows, value] = &*it.inputs()? else { return None };
    let (row, index) = row_and_index(indexes, rows).filter(|_| !value.may_nest())?;
    let (items, at) = position(&row, &index)?;
    items.items.borrow_mut().get_mut(at)?.set(value.clone());
    [row, index].into_iter().for_each(Value::discard);
    it.spend(8);
    it.put(Value::Nothing)
}
