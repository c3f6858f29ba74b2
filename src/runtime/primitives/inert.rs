//! Operations on a live screen or terminal, which have no effect here.

use crate::ast::Inert;
use crate::drawing::Point;
use crate::runtime::fault::Result;
use crate::runtime::value::Value;
use crate::runtime::world::World;

/// Checks the inputs of an operation that has no effect here, or gives a fixed answer.
pub(super) fn apply(world: &mut World, operation: Inert, inputs: &[Value]) -> Result {
    match operation {
        Inert::Wait | Inert::SetTextSize => drop(world.number(&inputs[0])?),
        Inert::RefreshInterval => drop(world.integer(&inputs[0])?),
        Inert::SetCursor | Inert::SetMargins => drop(world.point(&inputs[0])?),
        Inert::Cursor => return Ok(Value::point(Point::ORIGIN)),
        Inert::TextSize => return Ok(12.0.into()),
        Inert::Font => return Ok(Value::text("Courier")),
        Inert::PenPattern => return Ok(Value::numbers([-1.0])),
        _ => {}
    }
    Ok(Value::Nothing)
}
