//! Labels and their fonts.

use super::pen;
use crate::ast::unmasked;
use crate::drawing::{Align, Anchor, Face, LABEL_ADVANCE, Label, Shape, normalize_degrees};
use crate::runtime::classic::printer::Brackets;
use crate::runtime::fault::{Result, bad_input};
use crate::runtime::value::{List, Value};
use crate::runtime::world::World;

/// The share of a line's height that its letters take.
const LETTERS_IN_LINE: f64 = 0.87;

fn text(world: &mut World, inputs: &[Value]) -> Result<String> {
    let words: Vec<String> =
        inputs.iter().map(|input| world.format(input, Brackets::Omitted)).collect::<Result<_>>()?;
    Ok(unmasked(&words.join(" ")).into_owned())
}

pub(super) fn write(world: &mut World, inputs: &[Value], follows_heading: bool) -> Result<()> {
    let text = text(world, inputs)?;
    if !world.classic.turtle.is_down && !world.profile.labels_with_pen_up {
        return Ok(());
    }
    world.meter.keep(text.len() + 2 * size_of::<Label>())?;
    let turn = if follows_heading {
        normalize_degrees(world.frame().bearing(world.classic.turtle.heading - world.profile.label_heading))
    } else {
        0.0
    };
    let (label, ink) = (
        Label { at: world.classic.turtle.position, text, turn, lettering: world.classic.turtle.lettering },
        world.graphics().ink(),
    );
    world.graphics().draw(Shape::Label(Box::new(label)), ink)
}

pub(super) fn size(world: &mut World, inputs: &[Value]) -> Result {
    let lettering = world.classic.turtle.lettering;
    Ok(Value::numbers(match inputs {
        [] if world.is_javascript() => [lettering.height; 2],
        [] => [(lettering.height * LABEL_ADVANCE).round(), lettering.height],
        _ => [lettering.width_of(&text(world, inputs)?), lettering.height / LETTERS_IN_LINE].map(f64::round),
    }))
}

pub(super) fn width(world: &mut World, inputs: &[Value]) -> Result {
    let lettering = world.classic.turtle.lettering;
    Ok(lettering.width_of(&text(world, inputs)?).round().into())
}

/// By their numbers in an alignment.
const ALIGNS: [Align; 3] = [Align::Left, Align::Center, Align::Right];
const ANCHORS: [Anchor; 3] = [Anchor::Baseline, Anchor::Middle, Anchor::Top];

pub(super) fn alignment(world: &World) -> Value {
    let lettering = world.classic.turtle.lettering;
    let across = ALIGNS.iter().position(|&align| align == lettering.align);
    let upward = ANCHORS.iter().position(|&anchor| anchor == lettering.anchor);
    Value::numbers([across, upward].map(|number| number.unwrap_or(0) as f64))
}

pub(super) fn set_alignment(world: &mut World, list: &Value) -> Result<()> {
    const WANTED: &str = "a list of two numbers, each 0, 1 or 2";
    let numbers: [f64; 2] = world.tuple(list, WANTED)?;
    if !numbers.iter().all(|number| [0.0, 1.0, 2.0].contains(number)) {
        return Err(bad_input(WANTED, list));
    }
    let lettering = &mut world.classic.turtle.lettering;
    (lettering.align, lettering.anchor) = (ALIGNS[numbers[0] as usize], ANCHORS[numbers[1] as usize]);
    Ok(())
}

pub(super) fn font(world: &World) -> Value {
    match &world.classic.colors.font {
        Value::Nothing if world.is_javascript() => Value::text("sans-serif"),
        Value::Nothing => {
            let rest = List::new(
                [-24, 0, 0, 400, 0, 0, 0, 0, 3, 2, 1, 34].map(|number| f64::from(number).into()),
                List::EMPTY,
            );
            Value::List(List::prepend(Value::list([Value::text("Arial")]), rest))
        }
        font => font.clone(),
    }
}

pub(super) fn set_font(world: &mut World, font: &Value) -> Result<()> {
    let parts = if font.is_word() { vec![font.clone()] } else { world.items(font)? };
    let name =
        parts.first().ok_or_else(|| bad_input("a font's name, or a list that starts with one", font))?;
    world.classic.turtle.lettering.face = Face::named(&world.format(name, Brackets::Omitted)?);
    let mut number = |index: usize| parts.get(index).map(|part| world.number(part)).transpose();
    let (height, weight, slant) = (number(1)?, number(4)?, number(5)?);
    if let Some(height) = height.filter(|&height| height != 0.0) {
        // A negative height is that of the letters, and a positive one that of the line.
        world.classic.turtle.lettering.height =
            pen::size(world, &if height < 0.0 { -height } else { height * LETTERS_IN_LINE }.into())?;
    }
    world.classic.turtle.lettering.is_bold = weight >= Some(600.0);
    world.classic.turtle.lettering.is_italic = slant.is_some_and(|slant| slant != 0.0);
    world.classic.colors.font = font.clone();
    Ok(())
}
