//! Operations on a live screen or terminal, which have no effect here.

use crate::ast::Inert;
use crate::drawing::Point;
use crate::runtime::events::Readiness;
use crate::runtime::fault::Result;
use crate::runtime::value::Value;
use crate::runtime::world::World;

/// How the program believes that its text is shown.
pub struct Terminal {
    size: f64,
    font: Value,
    color: Value,
}

impl Default for Terminal {
    fn default() -> Terminal {
        Terminal { size: 12.0, font: Value::text("Courier"), color: Value::text("black") }
    }
}

/// Checks the inputs of an operation that has no effect here, or gives a fixed answer.
pub(super) fn apply(world: &mut World, operation: Inert, inputs: &[Value]) -> Result {
    match operation {
        Inert::Wait => {
            world.number(&inputs[0]).and_then(|ticks| world.sleep(ticks / 60.0, true))?;
            world.take_events(Readiness::Due);
        }
        Inert::SetTextSize => world.classic.terminal.size = world.number(&inputs[0])?,
        Inert::LargerFont => world.classic.terminal.size = (world.classic.terminal.size * 1.25).round(),
        Inert::SmallerFont => world.classic.terminal.size = (world.classic.terminal.size / 1.25).round(),
        Inert::SetFont => world.classic.terminal.font = inputs[0].clone(),
        Inert::SetTextColor => world.classic.terminal.color = inputs[0].clone(),
        Inert::TextColor => return Ok(world.classic.terminal.color.clone()),
        Inert::Time => return Ok(Value::list(["Sat", "Jan", "01", "10:10:00", "2000"].map(Value::text))),
        Inert::Clock => return Ok((1000.0 * world.read_clock()?).floor().into()),
        Inert::RefreshInterval => drop(world.integer(&inputs[0])?),
        Inert::SetCursor | Inert::SetMargins => drop(world.point(&inputs[0])?),
        Inert::Cursor => return Ok(Value::point(Point::ORIGIN)),
        Inert::TextSize => return Ok(world.classic.terminal.size.into()),
        Inert::Font => return Ok(world.classic.terminal.font.clone()),
        Inert::PenPattern => return Ok(Value::numbers([-1.0])),
        _ => {}
    }
    Ok(Value::Nothing)
}
