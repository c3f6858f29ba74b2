//! The pen: its state and its labels.

use super::{fills, labels};
use crate::ast::{Pen, Refusal};
use crate::drawing::{Ink, Shape, decimal_width};
use crate::runtime::Quirk;
use crate::runtime::classic::turtle::PenMode;
use crate::runtime::fault::{Result, bad_input};
use crate::runtime::value::Value;
use crate::runtime::world::World;

const MODES: [(PenMode, &str); 3] =
    [(PenMode::Paint, "paint"), (PenMode::Erase, "erase"), (PenMode::Reverse, "reverse")];

/// Wider pens and taller labels would only overflow what renders them.
const LARGEST: f64 = 1e9;

pub(super) fn apply(world: &mut World, operation: Pen, inputs: &[Value]) -> Result {
    let turtle = &mut world.classic.turtle;
    match operation {
        Pen::Up | Pen::Down => turtle.is_down = operation == Pen::Down,
        Pen::Paint => (turtle.is_down, turtle.mode) = (true, PenMode::Paint),
        Pen::Erase => (turtle.is_down, turtle.mode) = (true, PenMode::Erase),
        Pen::Reverse => {
            (turtle.is_down, turtle.mode) = (true, PenMode::Reverse);
            world.warn(
                "a reversing pen is approximated: it paints the reverse of the background, whatever it \
                 crosses",
            );
        }
        Pen::Show | Pen::Hide => turtle.is_shown = operation == Pen::Show,
        Pen::IsDown => return Ok(turtle.is_down.into()),
        Pen::IsShown => return Ok(turtle.is_shown.into()),
        Pen::Mode => return Ok(mode(world)),
        Pen::Width => return Ok(width(world)),
        Pen::Thickness => return Ok(decimal_width(turtle.ink.width).into()),
        Pen::LabelHeight => return Ok(turtle.lettering.height.into()),
        Pen::LabelWidth => return labels::width(world, inputs),
        Pen::LabelAlignment => return Ok(labels::alignment(world)),
        Pen::SetLabelAlignment => labels::set_alignment(world, &inputs[0])?,
        Pen::Rgb => return Ok(world.color_list(world.classic.turtle.ink.color)),
        Pen::Color => return Ok(color(world)),
        Pen::LabelSize => return labels::size(world, inputs),
        Pen::LabelFont => return Ok(labels::font(world)),
        Pen::SetLabelFont => labels::set_font(world, &inputs[0])?,
        Pen::FloodColor => {
            return Ok(world.color_as_set(&world.classic.colors.flood.0, world.classic.colors.flood_color()));
        }
        Pen::SetFloodColor => {
            world.classic.colors.flood = (inputs[0].clone(), Some(world.color(&inputs[0])?));
        }
        Pen::Pixel | Pen::PixelAt => {
            let at = inputs.first().map_or(Ok(turtle.position), |point| world.point(point))?;
            return world.graphics().color_at(at).map(|color| world.color_list(color));
        }
        Pen::SetPixel => {
            let color = world.color(&inputs[0])?;
            let at = world.classic.turtle.position;
            world.graphics().draw(Shape::Dot { at }, Ink { color, width: 1.0 })?;
        }
        Pen::Block => fills::block(world, inputs)?,
        Pen::State => return Ok(state(world)),
        Pen::SetColor => set_color(world, &inputs[0])?,
        Pen::SetWidth => set_width(world, &inputs[0])?,
        Pen::SetState => set_state(world, &inputs[0])?,
        Pen::SetLabelHeight => set_label_height(world, &inputs[0])?,
        Pen::Dot if !turtle.is_down => {}
        Pen::Dot | Pen::DotAt => {
            let at = inputs.first().map_or(Ok(turtle.position), |point| world.point(point))?;
            world.graphics().dot(at)?;
        }
        Pen::Label | Pen::LabelAlong => labels::write(world, inputs, operation == Pen::LabelAlong)?,
        Pen::Flood | Pen::FloodZone | Pen::FloodApart => fills::flood(world, operation, inputs)?,
        Pen::BeginFill => fills::begin(world, &inputs[0])?,
        Pen::EndFill => fills::end(world)?,
        Pen::Describe => describe(world)?,
    }
    Ok(Value::Nothing)
}

fn mode(world: &World) -> Value {
    world.setting_word(
        MODES.iter().find(|(mode, _)| *mode == world.classic.turtle.mode).map_or("", |(_, name)| name),
    )
}

fn width(world: &World) -> Value {
    Value::numbers([decimal_width(world.classic.turtle.ink.width); 2])
}

fn color(world: &World) -> Value {
    world.color_as_set(&world.classic.colors.pen, world.classic.turtle.ink.color)
}

fn set_color(world: &mut World, color: &Value) -> Result<()> {
    world.classic.turtle.ink.color = world.color(color)?;
    world.classic.colors.pen = color.clone();
    Ok(())
}

fn set_width(world: &mut World, width: &Value) -> Result<()> {
    let first = if matches!(width, Value::List(_)) { world.point(width)?.x.into() } else { width.clone() };
    // In a Logo, no width at all gives the thinnest line, or is ignored.
    let width = size(world, &first)? as f32;
    world.classic.turtle.ink.width = match width {
        0.0 if world.is_javascript() => world.classic.turtle.ink.width,
        0.0 if world.profile.has_words() => 1.0,
        width => width,
    };
    world.relies_on(Quirk::ThinPen, width < 1.0);
    world.relies_on(Quirk::FractionalWidth, width.fract() != 0.0);
    Ok(())
}

fn set_label_height(world: &mut World, value: &Value) -> Result<()> {
    let height = size(world, value)?;
    if height.fract() != 0.0 && world.profile.refuses(Refusal::FractionalLabelHeight) {
        return Err(bad_input("a whole number", value));
    }
    world.classic.turtle.lettering.height = height;
    Ok(())
}

pub(super) fn size(world: &mut World, value: &Value) -> Result<f64> {
    Some(world.number(value)?)
        .filter(|size| (0.0..=LARGEST).contains(size))
        .ok_or_else(|| bad_input("a size from 0 to 1e9", value))
}

fn state(world: &World) -> Value {
    let position = Value::text(if world.classic.turtle.is_down { "pendown" } else { "penup" });
    Value::list([position, mode(world), width(world), color(world), Value::numbers([-1.0])])
}

fn set_state(world: &mut World, state: &Value) -> Result<()> {
    let wrong = || bad_input("a list like the one that `pen` outputs", state);
    let [position, mode, width, color, ..] = &world.items(state)?[..] else { return Err(wrong()) };
    let mode = world.text(mode)?;
    world.classic.turtle.mode =
        MODES.iter().find(|(_, name)| mode.eq_ignore_ascii_case(name)).ok_or_else(wrong)?.0;
    world.classic.turtle.is_down = world.text(position)?.eq_ignore_ascii_case("pendown");
    set_width(world, width)?;
    set_color(world, color)
}

fn describe(world: &mut World) -> Result<()> {
    let turtle = &world.classic.turtle;
    let [x, y, heading] =
        [turtle.position.x, turtle.position.y, turtle.heading].map(|value| (value * 1e6).round() / 1e6 + 0.0);
    let pen = if turtle.is_down { "down" } else { "up" };
    let (color, background) = (turtle.ink.color.luma(), world.scene.background().luma());
    world.meter.items(40)?;
    world.write(&format!("x={x} y={y} angle={heading} pen={pen} color={color} background={background}\n"))
}
