//! Operations on a live screen or terminal, which have no effect here.

use rustc_hash::FxHashMap;

use crate::ast::{Inert, Setting};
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
    settings: FxHashMap<Setting, Value>,
    /// The time at which its countdown ends.
    deadline: f64,
}

impl Default for Terminal {
    fn default() -> Terminal {
        let (font, color) = (Value::text("Courier"), Value::text("black"));
        Terminal { size: 12.0, font, color, settings: FxHashMap::default(), deadline: 0.0 }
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
        Inert::Seconds => return Ok(world.read_clock()?.floor().into()),
        Inert::TimeOfDay => {
            let seconds = world.read_date()?;
            return Ok(Value::numbers(
                [seconds / 3600.0 % 24.0, seconds / 60.0 % 60.0, seconds % 60.0].map(f64::floor),
            ));
        }
        Inert::Date => return Ok(Value::numbers([1.0, 1.0, 2000.0])),
        Inert::CountDown => {
            world.classic.terminal.deadline = world.read_clock()? + world.finite(&inputs[0])?;
        }
        Inert::HasCountedDown => return Ok((world.read_clock()? >= world.classic.terminal.deadline).into()),
        Inert::Set(setting) => {
            if setting == Setting::PenShape {
                world.classic.turtle.is_square = world.number(&inputs[0])? == 0.0;
            }
            world.classic.terminal.settings.insert(setting, inputs[0].clone());
        }
        Inert::Get(setting) => {
            return Ok(world
                .classic
                .terminal
                .settings
                .get(&setting)
                .cloned()
                .unwrap_or_else(|| initial(setting)));
        }
        Inert::Guides => {
            world.warn("the program's axes and grid are not in the picture; `--grid` draws some");
        }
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

fn initial(setting: Setting) -> Value {
    match setting {
        Setting::Zoom => 1.0.into(),
        Setting::MostTurtles => 16.0.into(),
        Setting::Digits => (-1.0).into(),
        Setting::Separation => 0.8.into(),
        Setting::TextStyle => Value::text("none"),
        Setting::AxisColor | Setting::GridColor => Value::numbers([128.0; 3]),
        _ => 0.0.into(),
    }
}
