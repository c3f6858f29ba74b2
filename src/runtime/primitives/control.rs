//! The control operations that need no frame of their own.

use super::lists::item;
use crate::ast::{Builtin, Control};
use crate::runtime::fault::{Cause, ErrorCode, Result, failure};
use crate::runtime::symbols::Slot;
use crate::runtime::value::Value;
use crate::runtime::world::World;

/// Whether the machine itself must carry out `builtin`.
#[inline]
pub(in crate::runtime) fn runs_code(builtin: Builtin) -> bool {
    use Control::*;
    matches!(
        builtin,
        Builtin::Iterate(_)
            | Builtin::Control(
                Run | RunResult | Apply | ApplyResult | Invoke | InvokeResult | ExpandMacro | Goto
            )
    )
}

pub(super) fn apply(world: &mut World, operation: Control, inputs: &[Value]) -> Result {
    let set = |slot| Some(world.symbols.value(slot).clone()).filter(|value| !value.is_nothing());
    let round = || set(Slot::ROUND).unwrap_or(Value::Number(-1.0));
    match operation {
        Control::Throw => Err(Cause::Throw {
            tag: world.text(&inputs[0])?,
            value: inputs.get(1).cloned().unwrap_or_default(),
        }
        .into()),
        Control::Error => Ok(world.caught.take().unwrap_or(Value::EMPTY)),
        Control::Test => {
            world.make_local(Slot::TESTED, world.truth(&inputs[0])?.into(), world.scope).map(super::nothing)
        }
        Control::Tested => {
            set(Slot::TESTED).ok_or_else(|| failure(ErrorCode::NoTest, "there has been no `test` to go by"))
        }
        Control::Round => Ok(round()),
        Control::SlotIndex => Ok(set(Slot::TEMPLATE_INDEX).unwrap_or_else(round)),
        Control::Slot | Control::SlotRest => {
            let all =
                set(if operation == Control::Slot { Slot::TEMPLATE_INPUTS } else { Slot::TEMPLATE_RESTS });
            let all =
                all.ok_or_else(|| failure(ErrorCode::Unset, "a slot only has a value inside a template"))?;
            item(world, inputs.first().unwrap_or(&Value::Number(1.0)), &all)
        }
        _ => Ok(Value::Nothing),
    }
}
