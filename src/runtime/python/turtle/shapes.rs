//! Turtles' shapes, in which they are seen and stamped.

use std::f64::consts::TAU;
use std::rc::Rc;
use std::sync::Arc;

use super::pen::{Pen, change, setting};
use super::{finite, graphics_error};
use crate::drawing::{Bitmap, Mark, Point, Shape, edges, sin_cos_degrees};
use crate::runtime::Stamp;
use crate::runtime::fault::Result;
use crate::runtime::python::native::{Native, count, done, native};
use crate::runtime::python::protocols::exceptions::{exception, value_error};
use crate::runtime::python::protocols::string;
use crate::runtime::python::types::number::{integer, real, rounded};
use crate::runtime::value::Value;
use crate::runtime::vm::Machine;
use crate::source::did_you_mean;

use super::paint::Paint;
use super::state::{Turtle, ink};

/// A polygon of a shape, which points along y. In a compound shape it has a fill and an outline of its own.
pub struct Part {
    corners: Vec<Point>,
    paints: Option<(Paint, Paint)>,
    /// What is shown in place of a polygon. It is neither turned nor resized.
    image: Option<Arc<Bitmap>>,
}

pub type Parts = Rc<[Part]>;

/// A `Shape` keeps its parts in a list, each as `(corners, fill, outline)`.
pub static SHAPE: &[Native] = &[
    native("__init__(self type_ data?)", |m, a| {
        let parts = match &**string(&a[1])? {
            "polygon" => vec![Value::tuple([a[2].clone(), Value::Null, Value::Null])],
            "compound" => Vec::new(),
            "image" => vec![a[2].clone()],
            other => return Err(graphics_error(format!("There is no shape type {other}"))),
        };
        done(
            m.slot_named(&Value::text("_data"))
                .and_then(|slot| m.set_attribute(&a[0], slot, Value::array(parts))),
        )
    }),
    native("addcomponent(self poly fill outline?)", |m, a| {
        let part = Value::tuple([a[1].clone(), a[2].clone(), a[3].given().unwrap_or(&a[2]).clone()]);
        done(data(m, &a[0]).and_then(|parts| m.extend(&parts, &Value::tuple([part]))))
    }),
];

fn data(machine: &mut Machine, shape: &Value) -> Result {
    machine.slot_named(&Value::text("_data")).and_then(|slot| machine.attribute(shape, slot))
}

pub fn standard() -> Vec<(String, Parts)> {
    let points =
        |numbers: &[f64]| numbers.chunks(2).map(|pair| Point::new(pair[0], pair[1])).collect::<Vec<_>>();
    let mut turtle = points(&[
        0., 16., -2., 14., -1., 10., -4., 7., -7., 9., -9., 8., -6., 5., -7., 1., -5., -3., -8., -6., -6.,
        -8., -4., -5., 0., -7.,
    ]);
    turtle.extend(turtle.clone()[1..12].iter().rev().map(|left| Point::new(-left.x, left.y)));
    let circle = (0..20)
        .map(|step| sin_cos_degrees(f64::from(step) * 18.0))
        .map(|(sin, cos)| Point::new(rounded(10.0 * cos, 2), rounded(10.0 * sin, 2)))
        .collect();
    let polygons = [
        ("arrow", points(&[-10., 0., 10., 0., 0., 10.])),
        ("circle", circle),
        ("classic", points(&[0., 0., -5., -9., 0., -7., 5., -9.])),
        ("square", points(&[10., -10., 10., 10., -10., 10., -10., -10.])),
        ("triangle", points(&[10., -5.77, 0., 11.55, -10., -5.77])),
        ("turtle", turtle),
    ];
    polygons
        .into_iter()
        .map(|(name, corners)| (name.into(), [Part { corners, paints: None, image: None }].into()))
        .chain([("blank".into(), [].into())])
        .collect()
}

pub(super) fn read_image(machine: &mut Machine, name: &str) -> Result<Arc<Bitmap>> {
    let (world, failure) = (&mut machine.world, |message| exception("TclError", message));
    world.meter.steps(20_000)?;
    let bytes =
        world.job.sources.read_bytes(name, world.span).map_err(|problem| failure(problem.message.clone()))?;
    world.meter.keep(bytes.len())?;
    Bitmap::read(name, bytes).map(Arc::new).map_err(failure)
}

pub fn register(machine: &mut Machine, inputs: &[Value]) -> Result {
    let written = match inputs[2].given() {
        None if string(&inputs[1])?.to_lowercase().ends_with(".gif")
            || string(&inputs[1])?.to_lowercase().ends_with(".png") =>
        {
            vec![inputs[1].clone()]
        }
        None => {
            return Err(graphics_error("Bad arguments for register_shape")
                .help(Some("give a GIF file's name, or a name and a shape".into())));
        }
        Some(file @ Value::Text(_)) => vec![file.clone()],
        Some(shape @ Value::Instance(_)) => data(machine, shape).and_then(|parts| machine.members(&parts))?,
        Some(corners) => vec![Value::tuple([corners.clone(), Value::Null, Value::Null])],
    };
    let mut parts = Vec::new();
    for part in &written {
        if let Value::Text(file) = part {
            parts.push(Part { corners: Vec::new(), paints: None, image: Some(read_image(machine, file)?) });
            continue;
        }
        let part = machine.unpacked(part, 3, 3)?;
        let corners: Vec<Point> = machine
            .members(&part[0])?
            .iter()
            .map(|corner| machine.point(corner, &Value::Null))
            .collect::<Result<_>>()?;
        machine.world.meter.keep(200 + corners.len() * size_of::<Point>())?;
        parts.push(Part {
            corners,
            image: None,
            paints: if part[1].given().is_some() {
                Some((machine.paint(&part[1..2])?, machine.paint(&part[2..])?))
            } else {
                None
            },
        });
    }
    machine.screen().shapes.insert(string(&inputs[1])?.to_string(), parts.into());
    Ok(Value::Null)
}

pub fn shape(machine: &mut Machine, inputs: &[Value]) -> Result {
    let Some(name) = inputs[1].given() else {
        return Ok(Value::Text(machine.turtle(&inputs[0])?.turtle.shape.clone()));
    };
    let (name, shapes) = (machine.str(name)?, &machine.screen().shapes);
    if !shapes.contains_key(&*name) {
        return Err(graphics_error(format!("There is no shape named {}", &*name))
            .help(did_you_mean(&name, shapes.keys().take(100))));
    }
    let artist = machine.turtle(&inputs[0])?;
    (artist.turtle.shape, artist.turtle.shaped) = (name, Some(artist.books.scene.top_item()));
    Ok(Value::Null)
}

/// A setting that takes effect only when the user does the resizing, and so says that they do.
pub fn user_setting(machine: &mut Machine, name: &str, inputs: &[Value]) -> Result {
    let Some(value) = inputs[1].given() else { return setting(machine, name, inputs) };
    change(machine, &inputs[0], |pen, machine| {
        pen.resizing = "user";
        pen.set(name, value, machine)
    })
}

pub fn size(machine: &mut Machine, inputs: &[Value]) -> Result {
    let Pen { stretch: [across, along], outline, .. } = Pen::clone(&machine.turtle(&inputs[0])?.turtle.pen);
    if inputs[1..].iter().all(|input| input.given().is_none()) {
        return Ok(Value::tuple([across, along, outline]));
    }
    if inputs[1..3].iter().any(|stretch| real(stretch).is_ok_and(|stretch| stretch == 0.0)) {
        return Err(graphics_error("stretch_wid/stretch_len must not be zero"));
    }
    let stretch = Value::tuple([
        inputs[1].given().unwrap_or(&across).clone(),
        inputs[2].given().or(inputs[1].given()).unwrap_or(&along).clone(),
    ]);
    change(machine, &inputs[0], |pen, machine| {
        pen.resizing = "user";
        pen.set("stretchfactor", &stretch, machine).and(pen.set(
            "outline",
            inputs[3].given().unwrap_or(&outline),
            machine,
        ))
    })
}

pub fn tilt_angle(machine: &mut Machine, inputs: &[Value]) -> Result {
    let turtle = machine.turtle(&inputs[0])?.turtle;
    let Some(angle) = inputs[1].given() else {
        return Ok(((-turtle.pen.tilt.to_degrees() * turtle.sense() / turtle.degrees_per_unit())
            .rem_euclid(turtle.full_circle)
            + 0.0)
            .into());
    };
    let tilt = (-finite(angle)? * turtle.degrees_per_unit() * turtle.sense()).to_radians().rem_euclid(TAU);
    user_setting(machine, "tilt", &[inputs[0].clone(), tilt.into()])
}

pub fn transform(machine: &mut Machine, inputs: &[Value]) -> Result {
    let mut matrix = machine.turtle(&inputs[0])?.turtle.pen.transform;
    if inputs[1..].iter().all(|input| input.given().is_none()) {
        return Ok(Value::tuple(matrix.map(Value::Number)));
    }
    for (entry, input) in matrix.iter_mut().zip(&inputs[1..]) {
        *entry = input.given().map_or(Ok(*entry), finite)?;
    }
    let [a, b, c, d] = matrix;
    if a * d == b * c {
        return Err(graphics_error("Bad shape transform matrix: must not be singular"));
    }
    let tilt = (-c).atan2(a).rem_euclid(TAU) + 0.0;
    let (sin, cos) = tilt.sin_cos();
    let (across, along) = (cos * a - sin * c, sin * b + cos * d);
    change(machine, &inputs[0], |pen, _| {
        (pen.resizing, pen.transform, pen.tilt) = ("user", matrix, tilt);
        (pen.stretch, pen.shear) = ([across.into(), along.into()], (cos * b - sin * d) / along);
        Ok(())
    })
}

impl Part {
    /// Its corners at the pen's size, and the width of its outline.
    fn resized(&self, pen: &Pen) -> (Vec<Point>, f64) {
        let growth = (pen.width / 5.0).max(1.0);
        let ([a, b, c, d], width) = match (pen.resizing, &self.paints) {
            ("auto", None) => ([growth, 0.0, 0.0, growth], pen.width),
            ("noresize", None) => ([1.0, 0.0, 0.0, 1.0], 1.0),
            _ => (pen.transform, real(&pen.outline).unwrap_or(1.0)),
        };
        (self.corners.iter().map(|&Point { x, y }| Point::new(a * x + b * y, c * x + d * y)).collect(), width)
    }
}

pub(super) fn is_image(parts: &[Part]) -> bool {
    matches!(parts, [Part { image: Some(_), .. }])
}

/// The marks of a turtle in this shape, on a screen with so many pixels to a unit.
pub(super) fn figure(turtle: &Turtle, parts: &[Part], scale: Point) -> Vec<Mark> {
    let (pen, origin, mut marks) = (&turtle.pen, turtle.pose.position.scaled(scale), Vec::new());
    let ahead = turtle.pose.direction.scaled(Point::new(1.0, scale.y / scale.x));
    let ahead = ahead * (1.0 / ahead.length());
    for part in parts {
        let (corners, width) = part.resized(pen);
        let (fill, outline) =
            part.paints.as_ref().map_or((&pen.fill, &pen.stroke), |paints| (&paints.0, &paints.1));
        let placed = |corner: Point| origin + Point::new(ahead.y, -ahead.x) * corner.x + ahead * corner.y;
        let corners: Vec<Point> = corners.into_iter().map(placed).collect();
        marks.extend(part.image.as_ref().map(|bitmap| Mark::image(origin, bitmap)));
        let inside = fill.color.filter(|_| corners.len() > 2);
        marks.extend(
            inside.map(|color| Mark { shape: Shape::Polygon(corners.clone()), ink: ink(color, 1.0) }),
        );
        let side =
            |(from, to)| Some(Mark { shape: Shape::Line { from, to }, ink: ink(outline.color?, width) });
        marks.extend(edges(&corners).filter_map(side));
    }
    marks
}

pub(super) fn is_finite(mark: &Mark) -> bool {
    match &mark.shape {
        Shape::Polygon(corners) => corners.iter().all(|corner| corner.is_finite()),
        Shape::Line { from, to } => from.is_finite() && to.is_finite(),
        _ => true,
    }
}

fn parts_of(machine: &mut Machine, turtle: &Value) -> Result<Parts> {
    let name = machine.turtle(turtle)?.turtle.shape.clone();
    let parts = machine.screen().shapes.get(&*name).cloned().unwrap_or_default();
    machine.world.meter.items(parts.iter().map(|part| 4 + 2 * part.corners.len()).sum()).map(|()| parts)
}

pub fn corners(machine: &mut Machine, inputs: &[Value]) -> Result {
    let [part @ Part { paints: None, image: None, .. }] = &*parts_of(machine, &inputs[0])? else {
        return Ok(Value::Null);
    };
    let pen = &machine.turtle(&inputs[0])?.turtle.pen;
    let number = |number: f64| {
        if pen.resizing == "noresize" && number.fract() == 0.0 {
            Value::Integer(number as i64)
        } else {
            number.into()
        }
    };
    Ok(Value::tuple(
        part.resized(pen)
            .0
            .into_iter()
            .map(|corner| Value::tuple([corner.x, corner.y].map(number)))
            .collect::<Vec<_>>(),
    ))
}

pub fn stamp(machine: &mut Machine, inputs: &[Value]) -> Result {
    let (parts, mut artist) = (parts_of(machine, &inputs[0])?, machine.turtle(&inputs[0])?.recorded());
    let (pen, item) = (artist.turtle.pen.clone(), artist.books.scene.new_item());
    if artist.books.journal.is_enabled() {
        let stamp = match &*parts {
            [] => Some((Vec::new(), 1.0)),
            [part @ Part { paints: None, image: None, .. }] => Some(part.resized(&pen)),
            _ => None,
        };
        let stamp = stamp.map(|(corners, width)| Stamp { corners, outline_width: width.max(1.0) });
        artist.books.journal.stamped(artist.books.span, stamp);
    }
    for mark in figure(artist.turtle, &parts, artist.sheet.scale) {
        if !is_finite(&mark) {
            return Err(value_error("the shape is too large"));
        }
        artist.draw(mark.shape, Some(mark.ink.color), mark.ink.width.into(), item)?;
    }
    let number = item - artist.sheet.raised;
    artist.turtle.stamps.push((item, number));
    artist.books.meter.keep(2 * size_of_val(&item)).map(|()| count(number as usize))
}

/// All of them, the first few, or for a negative count the last few.
pub fn clear_stamps(machine: &mut Machine, inputs: &[Value]) -> Result {
    let (wanted, mut artist) =
        (inputs[1].given().map_or(Ok(i64::MAX), integer)?, machine.turtle(&inputs[0])?);
    let all = artist.turtle.stamps.len() as i64;
    done(artist.clear_stamps(
        |index, _| if wanted < 0 { index as i64 >= all + wanted } else { (index as i64) < wanted },
    ))
}
