//! A turtle's settings, and the marks that it makes where it stands.

use std::rc::Rc;

use super::paint::Paint;
use super::state::Artist;
use super::{finite, graphics_error};
use crate::drawing::{Align, Color, Face, Label, Lettering, Point, Shape};
use crate::runtime::Quirk;
use crate::runtime::fault::Result;
use crate::runtime::python::protocols::exceptions::exception;
use crate::runtime::python::protocols::string;
use crate::runtime::python::types::number::real;
use crate::runtime::value::{Dictionary, Real, Value};
use crate::runtime::vm::Machine;

const SETTINGS: [&str; 11] = [
    "shown",
    "pendown",
    "pencolor",
    "fillcolor",
    "pensize",
    "speed",
    "resizemode",
    "stretchfactor",
    "shearfactor",
    "outline",
    "tilt",
];

const PIXELS_PER_POINT: f64 = 4.0 / 3.0;

/// The X server on which Tk is the reference has 100 pixels to the inch and not 96, so the turtle goes that much further.
const FINER_DISPLAY: f64 = 100.0 / 96.0;

/// From one line of a label to the next, as a share of the font's height.
const LEADING: f64 = 1.17;

#[derive(Clone)]
pub struct Pen {
    pub is_down: bool,
    pub stroke: Paint,
    pub fill: Paint,
    pub width: f64,
    /// The width as it was given.
    pub size: Value,
    pub is_shown: bool,
    pub speed: i64,
    pub resizing: &'static str,
    /// Across the shape and along it, as they were given.
    pub stretch: [Value; 2],
    pub shear: f64,
    /// In radians.
    pub tilt: f64,
    pub outline: Value,
    /// The matrix of the stretch, the shear and the tilt.
    pub transform: [f64; 4],
}

impl Pen {
    pub fn new(color: Color) -> Pen {
        Pen {
            is_down: true,
            stroke: Paint::new(color),
            fill: Paint::new(color),
            width: 1.0,
            size: Value::Integer(1),
            is_shown: true,
            speed: 3,
            resizing: "noresize",
            stretch: [1.0.into(), 1.0.into()],
            shear: 0.0,
            tilt: 0.0,
            outline: Value::Integer(1),
            transform: [1.0, 0.0, 0.0, 1.0],
        }
    }

    fn get(&self, name: &str, has_bytes: bool) -> Value {
        match name {
            "shown" => self.is_shown.into(),
            "pendown" => self.is_down.into(),
            "pencolor" => self.stroke.value(has_bytes),
            "fillcolor" => self.fill.value(has_bytes),
            "pensize" => self.size.clone(),
            "speed" => Value::Integer(self.speed),
            "resizemode" => Value::text(self.resizing),
            "stretchfactor" => Value::tuple(self.stretch.clone()),
            "shearfactor" => self.shear.into(),
            "outline" => self.outline.clone(),
            _ => self.tilt.into(),
        }
    }

    pub fn set(&mut self, name: &str, value: &Value, machine: &mut Machine) -> Result<()> {
        match name {
            "shown" => self.is_shown = machine.truth(value)?,
            "pendown" => self.is_down = machine.truth(value)?,
            "pencolor" => self.stroke = machine.paint(std::slice::from_ref(value))?,
            "fillcolor" => self.fill = machine.paint(std::slice::from_ref(value))?,
            "pensize" => (self.width, self.size) = (distance(value)?, value.clone()),
            "speed" => self.speed = speed(value)?,
            "resizemode" => {
                let wanted = string(value)?.to_lowercase();
                self.resizing = ["auto", "user", "noresize"]
                    .into_iter()
                    .find(|mode| *mode == wanted)
                    .unwrap_or(self.resizing);
            }
            "stretchfactor" if Real::of(value).is_some() => self.stretch = [value.clone(), value.clone()],
            "stretchfactor" => {
                self.stretch =
                    machine.unpacked(value, 2, 2).map(|pair| [pair[0].clone(), pair[1].clone()])?;
            }
            "shearfactor" => self.shear = finite(value)?,
            "outline" => self.outline = distance(value).map(|_| value.clone())?,
            "tilt" => self.tilt = finite(value)?,
            _ => return Err(machine.missing_key(&Value::text(name))),
        }
        if matches!(name, "stretchfactor" | "shearfactor" | "tilt") {
            let (across, along, (sin, cos)) =
                (finite(&self.stretch[0])?, finite(&self.stretch[1])?, self.tilt.sin_cos());
            self.transform = [
                across * cos,
                along * (self.shear * cos + sin),
                -across * sin,
                along * (cos - self.shear * sin),
            ];
        }
        Ok(())
    }
}

/// Tk also takes a numeral.
fn distance(value: &Value) -> Result<f64> {
    string(value)
        .ok()
        .and_then(|text| text.trim().parse().ok())
        .map_or_else(|| finite(value), |number: f64| finite(&number.into()))
}

fn speed(value: &Value) -> Result<i64> {
    let named = [("fastest", 0), ("fast", 10), ("normal", 6), ("slow", 3), ("slowest", 1)]
        .into_iter()
        .find(|speed| string(value).is_ok_and(|name| **name == *speed.0));
    named.map_or_else(
        || {
            real(value)
                .map(|speed| if 0.5 < speed && speed < 10.5 { speed.round_ties_even() as i64 } else { 0 })
        },
        |speed| Ok(speed.1),
    )
}

impl Artist<'_> {
    pub fn take_pen(self, pen: Pen) -> Result {
        let mut artist = self.recorded();
        let old = &artist.turtle.pen;
        if old.is_down != pen.is_down || old.width != pen.width || !old.stroke.is(&pen.stroke) {
            artist.new_line();
        }
        artist.books.relies_on(Quirk::ThinPen, pen.width < 1.0);
        artist.books.relies_on(Quirk::FractionalWidth, pen.width.fract() != 0.0);
        artist.turtle.pen = Rc::new(pen);
        artist.books.meter.steps(30).map(|()| Value::Null)
    }

    pub fn put_pen(self, is_down: bool) -> Result {
        if self.turtle.pen.is_down == is_down {
            return Ok(Value::Null);
        }
        let pen = Pen { is_down, ..Pen::clone(&self.turtle.pen) };
        self.take_pen(pen)
    }
}

/// Changes a turtle's settings in one action.
pub fn change(
    machine: &mut Machine,
    turtle: &Value,
    work: impl FnOnce(&mut Pen, &mut Machine) -> Result<()>,
) -> Result {
    let mut pen = Pen::clone(&machine.turtle(turtle)?.turtle.pen);
    work(&mut pen, machine)?;
    machine.turtle(turtle)?.take_pen(pen)
}

/// Takes `turtle, value`, and tells the setting if there is no value.
pub fn setting(machine: &mut Machine, name: &str, inputs: &[Value]) -> Result {
    let has_bytes = machine.screen().has_bytes;
    match inputs[1].given() {
        None => Ok(machine.turtle(&inputs[0])?.turtle.pen.get(name, has_bytes)),
        Some(value) => change(machine, &inputs[0], |pen, machine| pen.set(name, value, machine)),
    }
}

pub fn one_color(machine: &mut Machine, name: &str, inputs: &[Value]) -> Result {
    if inputs.len() == 1 {
        return setting(machine, name, &[inputs[0].clone(), Value::Null]);
    }
    let (paint, artist) = (machine.paint(&inputs[1..])?, machine.turtle(&inputs[0])?);
    let mut pen = Pen::clone(&artist.turtle.pen);
    let old =
        std::mem::replace(if name == "pencolor" { &mut pen.stroke } else { &mut pen.fill }, paint.clone());
    if old.is(&paint) { Ok(Value::Null) } else { artist.take_pen(pen) }
}

pub fn color(machine: &mut Machine, inputs: &[Value]) -> Result {
    let (stroke, fill) = match inputs.len() {
        1 => {
            return Ok(Value::tuple([
                one_color(machine, "pencolor", inputs)?,
                one_color(machine, "fillcolor", inputs)?,
            ]));
        }
        3 => (machine.paint(&inputs[1..2])?, machine.paint(&inputs[2..])?),
        _ => machine.paint(&inputs[1..]).map(|both| (both.clone(), both))?,
    };
    change(machine, &inputs[0], |pen, _| {
        (pen.stroke, pen.fill) = (stroke, fill);
        Ok(())
    })
}

pub fn pen(machine: &mut Machine, inputs: &[Value]) -> Result {
    let given: Vec<(Value, Value)> = inputs[1..]
        .iter()
        .flat_map(|input| if let Value::Dictionary(settings) = input { settings.pairs() } else { Vec::new() })
        .collect();
    if !given.is_empty() {
        return change(machine, &inputs[0], |pen, machine| {
            given.iter().try_for_each(|(name, value)| pen.set(string(name)?, value, machine))
        });
    }
    let (pen, settings) = (machine.turtle(&inputs[0])?.turtle.pen.clone(), Dictionary::blank(false));
    for name in SETTINGS {
        let paint = [("pencolor", &pen.stroke), ("fillcolor", &pen.fill)]
            .into_iter()
            .find(|paint| paint.0 == name)
            .and_then(|paint| paint.1.color);
        let value = match (pen.get(name, false), paint) {
            (Value::Tuple(_), Some(color)) => Value::text(color.to_string()),
            (value, _) => value,
        };
        machine.set_item(&settings, &Value::text(name), &value)?;
    }
    Ok(settings)
}

pub fn dot(machine: &mut Machine, inputs: &[Value]) -> Result {
    let starts_with_color = inputs.len() == 2 && matches!(inputs[1], Value::Text(_) | Value::Tuple(_));
    let (size, color) = if starts_with_color {
        (None, &inputs[1..])
    } else {
        (inputs[1].given().map(distance).transpose()?, &inputs[2..])
    };
    let size = size.filter(|&size| size != 0.0 || !color.is_empty());
    let paint = if color.is_empty() { None } else { Some(machine.paint(color)?) };
    let mut artist = machine.turtle(&inputs[0])?.recorded();
    artist.new_line();
    let (pen, item) = (artist.turtle.pen.clone(), artist.turtle.line.0);
    artist.books.relies_on(Quirk::ThinPen, size.is_some_and(|size| size < 1.0));
    artist.turtle.line.1 += 1;
    artist.draw(
        Shape::Dot { at: artist.pixel() },
        paint.as_ref().unwrap_or(&pen.stroke).color,
        size.unwrap_or(pen.width + pen.width.max(4.0)),
        item,
    )?;
    artist.new_line();
    Ok(Value::Null)
}

/// A font is a family, a size and styles, in a sequence or in one string.
fn lettering(machine: &mut Machine, font: Option<&Value>) -> Result<Lettering> {
    let plain = machine.world.profile.lettering;
    let words: Vec<String> = match font {
        None => return Ok(plain),
        Some(Value::Text(text)) => {
            // A family of several words is in braces or in quotes.
            let quoted = text.trim().strip_prefix(['{', '"']).and_then(|rest| rest.split_once(['}', '"']));
            let (family, rest) = quoted.map_or((None, &**text), |(family, rest)| (Some(family), rest));
            family.into_iter().chain(rest.split_whitespace()).map(String::from).collect()
        }
        Some(other) if other.as_items().is_none() => vec![machine.str(other)?.to_string()],
        Some(parts) => machine
            .members(parts)?
            .iter()
            .map(|part| machine.str(part).map(|text| text.to_string()))
            .collect::<Result<_>>()?,
    };
    let size = words.get(1).map_or(Ok(0), |size| {
        size.trim()
            .parse::<i32>()
            .map_err(|_| graphics_error(format!("a font's size must be an integer, not {size}")))
    })?;
    let height = match f64::from(size) {
        0.0 => 16.0,
        pixels @ ..0.0 => -pixels,
        points => points * PIXELS_PER_POINT,
    };
    // Styles may be in a tuple of their own.
    let styles: Vec<&str> = words
        .iter()
        .skip(2)
        .flat_map(|styles| styles.split(|letter| " (),'".contains(letter)))
        .filter(|style| !style.is_empty())
        .collect();
    if let Some(style) = styles
        .iter()
        .find(|style| !["normal", "bold", "roman", "italic", "underline", "overstrike"].contains(style))
    {
        return Err(graphics_error(format!("unknown font style \"{style}\""))
            .help(Some("write `normal`, `bold` or `italic`".into())));
    }
    Ok(Lettering {
        height,
        face: Face::named(words.first().map_or("", |family| family)),
        is_bold: styles.contains(&"bold"),
        is_italic: styles.contains(&"italic"),
        is_underlined: styles.contains(&"underline"),
        is_struck_out: styles.contains(&"overstrike"),
        ..plain
    })
}

pub fn write(machine: &mut Machine, inputs: &[Value]) -> Result {
    let (text, moves, mut lettering) =
        (machine.str(&inputs[1])?, machine.flag(&inputs[2])?, lettering(machine, inputs[4].given())?);
    let (align, share_before) =
        match inputs[3].given().map(string).transpose()?.map(|align| align.to_lowercase()).as_deref() {
            None | Some("left") => (Align::Left, 0.0),
            Some("center") => (Align::Center, 0.5),
            Some("right") => (Align::Right, 1.0),
            Some(other) => {
                return Err(
                    exception("KeyError", other).help(Some("`align` is `left`, `center` or `right`".into()))
                );
            }
        };
    machine.world.meter.keep(200 + text.len()).and(machine.world.meter.items(text.len()))?;
    machine.world.relies_on(Quirk::LONG_LABEL, text.contains('\n'));
    let mut artist = machine.turtle(&inputs[0])?.recorded();
    let lines: Vec<&str> = text.split('\n').collect();
    let had_drawn = artist.turtle.has_drawn;
    let (width, item, mut start) = (
        lines.iter().map(|line| lettering.width_of(line)).fold(0.0, f64::max),
        artist.books.scene.new_item(),
        artist.pixel(),
    );
    // Several lines are flush left, and are aligned as a block.
    if lines.len() == 1 {
        lettering.align = align;
    } else {
        start.x -= share_before * width;
    }
    for (index, line) in lines.iter().enumerate().filter(|(_, line)| !line.is_empty()) {
        let at = start + Point::new(0.0, (lines.len() - 1 - index) as f64 * LEADING * lettering.height);
        artist.draw(
            Shape::Label(Box::new(Label { at, text: (*line).into(), turn: 0.0, lettering })),
            artist.turtle.pen.stroke.color,
            1.0,
            item,
        )?;
    }
    artist.turtle.has_drawn = had_drawn;
    if moves {
        artist.jump(
            Point::new(
                (artist.pixel().x + (1.0 - share_before) * width * FINER_DISPLAY).round(),
                artist.turtle.pose.position.y,
            ),
            [true, false],
        )?;
    }
    Ok(Value::Null)
}
