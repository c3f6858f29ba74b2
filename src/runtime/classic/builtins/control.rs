//! The control operations that need no frame of their own.

use super::lists::item;
use super::nothing;
use crate::ast::Control;
use crate::runtime::fault::{Cause, ErrorCode, Fault, Result, failure};
use crate::runtime::symbols::Slot;
use crate::runtime::value::{List, Value};
use crate::runtime::world::World;

pub(super) fn apply(world: &mut World, operation: Control, inputs: &[Value]) -> Result {
    let held = |slot| Some(world.symbols.value(slot).clone()).filter(|value| !value.is_nothing());
    let round = || held(Slot::ROUND).unwrap_or(Value::Number(-1.0));
    match operation {
        Control::Throw => {
            let (tag, value) = (world.text(&inputs[0])?, inputs.get(1).cloned().unwrap_or_default());
            Err(Cause::Throw { tag, value }.into())
        }
        Control::Error => Ok(world.classic.caught.take().unwrap_or(Value::EMPTY)),
        Control::Ignore => Ok(Value::Nothing),
        Control::Assert => {
            let holds = world.truth(&inputs[0])?;
            holds
                .then_some(Value::Nothing)
                .ok_or_else(|| failure(ErrorCode::BadInput, "this assertion is false"))
        }
        Control::Test => {
            let truth = world.truth(&inputs[0])?;
            world.make_local(Slot::TESTED, truth.into(), world.vm.running.scope()).map(nothing)
        }
        Control::Tested => {
            held(Slot::TESTED).ok_or_else(|| failure(ErrorCode::NoTest, "there has been no `test` to go by"))
        }
        Control::Round => Ok(round()),
        Control::SlotIndex => Ok(held(Slot::TEMPLATE_INDEX).unwrap_or_else(round)),
        Control::Slot | Control::SlotRest => {
            let (first, second, further) = match operation {
                Control::SlotRest => (Slot::FIRST_REST, None, Slot::FURTHER_RESTS),
                _ => (Slot::FIRST_INPUT, held(Slot::SECOND_INPUT), Slot::FURTHER_INPUTS),
            };
            let further =
                held(further).and_then(|list| list.list_or_fault().ok().cloned()).unwrap_or_default();
            let all =
                held(first).map(|first| Value::List(List::new([first].into_iter().chain(second), further)));
            item(world, inputs.first().unwrap_or(&Value::Number(1.0)), &all.ok_or_else(no_slot)?)
        }
    }
}

pub(super) fn no_slot() -> Fault {
    failure(ErrorCode::Unset, "a slot only has a value inside a template that is given one for it")
}
