//! Makes objects, reads and sets their fields, and lets a turtle object act.

use std::rc::Rc;

use crate::ast::{Builtin, Class, Field, Object};
use crate::drawing::{Color, Ink, Point, normalize_degrees};
use crate::runtime::fault::{ErrorCode, Result, bad_input, failure};
use crate::runtime::journal::{Hint, Quirk};
use crate::runtime::value::{Record, Value};

use crate::drawing::Frame;
use crate::runtime::classic::turtle::Turtle;
use crate::runtime::world::World;

pub(super) fn apply(world: &mut World, operation: Object, inputs: &[Value]) -> Result {
    match operation {
        Object::New(class) if inputs.is_empty() => {
            world.meter.items(8).map(|()| enlisted(fresh(world, class), world))
        }
        Object::New(class) => {
            let fields =
                class.fields().iter().zip(inputs).map(|(&field, input)| admitted(world, field, input));
            Ok(enlisted(Record::value(class, fields.collect::<Result<Vec<_>>>()?), world))
        }
        Object::Get(field) => Ok(owner(&inputs[0], field)?.get(field).unwrap_or_default()),
        Object::Set(field) => {
            owner(&inputs[0], field)?.set(field, admitted(world, field, &inputs[1])?);
            Ok(Value::Nothing)
        }
    }
}

/// Notes a new turtle, so that it can be shown.
fn enlisted(object: Value, world: &mut World) -> Value {
    const MOST_SHOWN: usize = 1000;
    let known = &mut world.classic.turtle_objects;
    if let Value::Record(turtle) = &object
        && turtle.class == Class::Turtle
        && known.len() < MOST_SHOWN
    {
        known.push(Rc::clone(turtle));
    }
    object
}

/// Puts every turtle at its start, with a fresh pen.
pub fn wipe_turtles(world: &mut World) {
    (world.classic.turtle, world.classic.turtle_set) = (world.fresh_turtle(), Default::default());
    for turtle in &world.classic.turtle_objects {
        turtle.set(Field::Pen, fresh(world, Class::Pen));
        turtle.set(Field::Position, fresh(world, Class::Position));
        turtle.set(Field::Angle, world.classic.turtle.heading.into());
    }
}

/// Where a turtle object is, and its colour.
pub fn turtle_of(object: &Record, frame: Frame) -> Option<Turtle> {
    let (position, color) = (object.part(Field::Position)?, object.part(Field::Pen)?.part(Field::Color)?);
    let position = Point::new(position.number(Field::X), position.number(Field::Y));
    let color = Color::rounded(Field::RGB.map(|part| color.number(part)));
    Some(Turtle { position, heading: object.number(Field::Angle), ..Turtle::new(&frame, color) })
}

fn fresh(world: &World, class: Class) -> Value {
    let turtle = world.fresh_turtle();
    let fields = match class {
        Class::Turtle => vec![fresh(world, Class::Pen), fresh(world, Class::Position), turtle.heading.into()],
        Class::Pen => vec![true.into(), fresh(world, Class::Color)],
        Class::Position => vec![turtle.position.x.into(), turtle.position.y.into()],
        Class::Color => color_fields(turtle.ink.color).map(Value::Number).to_vec(),
    };
    Record::value(class, fields)
}

fn color_fields(color: Color) -> [f64; 4] {
    let [red, green, blue] = color.rgb.map(f64::from);
    [color.opacity(), red, green, blue]
}

fn owner(value: &Value, field: Field) -> Result<&Record> {
    match value {
        Value::Record(object) if object.class.fields().contains(&field) => Ok(object),
        Value::Record(object) => {
            let fields: Vec<String> =
                object.class.fields().iter().map(|field| format!("`{}`", field.name())).collect();
            let message = format!(
                "a `{}` has no `{}`; it has {}",
                object.class.name(),
                field.name(),
                fields.join(", ")
            );
            Err(failure(ErrorCode::BadInput, message))
        }
        _ => Err(bad_input("an object", value)),
    }
}

/// The value as `field` holds it, if it is of the field's type.
fn admitted(world: &mut World, field: Field, value: &Value) -> Result {
    let mut clamped = |most: f64| {
        let number = world.finite(value)?;
        if world.relies_on(Quirk::CLAMPED_COLOR, !(0.0..=most).contains(&number)) {
            world.warn(&format!("`{}` runs from 0 to {most}, so {number} was clamped", field.name()));
        }
        Ok(number.clamp(0.0, most).into())
    };
    match (field, value) {
        (Field::Opacity, _) => clamped(100.0),
        (Field::Red | Field::Green | Field::Blue, _) => clamped(255.0),
        (Field::X | Field::Y, _) => Ok(world.finite(value)?.into()),
        (Field::Angle, _) => Ok(normalize_degrees(world.finite(value)?).into()),
        (Field::Enabled, _) => Ok(world.truth(value)?.into()),
        (_, Value::Record(object)) if Some(object.class) == field.class() => Ok(value.clone()),
        (Field::Pen, _) => Err(bad_input("a `Pen`", value)),
        (Field::Position, _) => Err(bad_input("a `Position`", value)),
        (Field::Color, _) => Err(bad_input("a `Color`", value)),
    }
}

/// Makes the first input the world's turtle, applies `builtin`, and stores what changed.
pub fn apply_method(world: &mut World, builtin: Builtin, inputs: &[Value]) -> Result {
    let parts = |turtle: &Record| {
        let pen = turtle.part(Field::Pen)?;
        Some((turtle.part(Field::Position)?, pen.part(Field::Color)?, pen))
    };
    let found = if let Value::Record(turtle) = &inputs[0] { parts(turtle).zip(Some(turtle)) } else { None };
    let ((position, color, pen), turtle) = found.ok_or_else(|| bad_input("a `Turtle`", &inputs[0]))?;

    let opaque = Color::rounded(Field::RGB.map(|part| color.number(part)));
    let ink = Ink { color: opaque.with_opacity(color.number(Field::Opacity)), width: turtle.width.get() };
    let at = Point::new(position.number(Field::X), position.number(Field::Y));
    let is_other = world.journal.chose(&turtle.number);
    world.classic.owner = turtle.number.get().copied().unwrap_or(0);
    if is_other || at != world.classic.turtle.position {
        world.journal.hint(Hint::Jumped(at));
    }
    if is_other || turtle.number(Field::Angle) != world.classic.turtle.heading {
        world.graphics().face(turtle.number(Field::Angle));
    }
    (world.classic.turtle.position, world.classic.turtle.ink) = (at, ink);
    world.classic.turtle.is_down = matches!(pen.get(Field::Enabled), Some(Value::Bool(true)));

    let result = super::apply(world, builtin, &inputs[1..])?;

    let after = &world.classic.turtle;
    position.set(Field::X, after.position.x.into());
    position.set(Field::Y, after.position.y.into());
    turtle.set(Field::Angle, after.heading.into());
    turtle.width.set(after.ink.width);
    pen.set(Field::Enabled, after.is_down.into());
    if after.ink.color != ink.color {
        for (&field, part) in Class::Color.fields().iter().zip(color_fields(after.ink.color)) {
            color.set(field, part.into());
        }
    }
    Ok(result)
}
