//! The trace: a run's marks, text and error as JSON. `docs/conformance.md` specifies the format.

#[cfg(feature = "cli")]
pub(crate) mod read;

use std::io::{self, Write};

use super::{Align, Drawing, LABEL_HEIGHT, Lettering, Mark, Point, Shape};
use crate::source::Diagnostic;

const VERSION: u32 = 1;

/// Writes a trace with one mark on each line.
pub(crate) fn write(
    out: &mut dyn Write,
    dialect: &str,
    drawing: &Drawing,
    output: &str,
    error: Option<&Diagnostic>,
) -> io::Result<()> {
    write!(out, "{{\n  \"version\": {VERSION},\n  \"dialect\": {},\n", quoted(dialect))?;
    write!(out, "  \"background\": \"{}\",\n  \"marks\": [", drawing.background)?;
    for (index, mark) in drawing.marks.iter().enumerate() {
        write!(out, "{}\n    {}", if index == 0 { "" } else { "," }, mark_json(&mark))?;
    }
    let error = error.map_or("null".into(), |error| {
        let (line, column) = error.location().map_or((1, 1), |at| (at.line, at.column));
        format!(r#"{{"message": {}, "line": {line}, "column": {column}}}"#, quoted(error.message()))
    });
    let indent = if drawing.marks.is_empty() { "" } else { "\n  " };
    write!(out, "{indent}],")?;
    let turtles: Vec<String> = drawing.stage.sprites.iter().map(turtle_json).collect();
    if !turtles.is_empty() {
        write!(out, "\n  \"turtles\": [\n    {}\n  ],", turtles.join(",\n    "))?;
    }
    write!(out, "\n  \"output\": ")?;
    serde_json::to_writer(&mut *out, output)?;
    write!(out, ",\n  \"error\": {error}\n}}\n")
}

fn point(point: &Point) -> String {
    format!("[{}, {}]", number(point.x), number(point.y))
}

fn turtle_json(turtle: &super::Sprite) -> String {
    let (at, heading, shape) = (point(&turtle.at), number(turtle.heading), quoted(&turtle.shape));
    format!(r#"{{"at": {at}, "heading": {heading}, "shape": {shape}, "visible": {}}}"#, turtle.is_visible)
}

fn mark_json(mark: &Mark) -> String {
    let color = format!(r#""color": "{}""#, mark.ink.color);
    let pen = format!(r#"{color}, "width": {}"#, mark.ink.width);
    match &mark.shape {
        Shape::Line { from, to } => {
            format!(r#"{{"kind": "line", "from": {}, "to": {}, {pen}}}"#, point(from), point(to))
        }
        Shape::Arc { center, from, sweep } => {
            let (center, from, sweep) = (point(center), point(from), number(*sweep));
            format!(r#"{{"kind": "arc", "center": {center}, "from": {from}, "sweep": {sweep}, {pen}}}"#)
        }
        Shape::Dot { at } => format!(r#"{{"kind": "dot", "at": {}, {pen}}}"#, point(at)),
        Shape::Label(label) => {
            let Lettering { height, align, is_bold, is_italic, .. } = label.lettering;
            let unusual = [
                (height != LABEL_HEIGHT).then(|| format!(r#", "height": {}"#, number(height))),
                (label.turn != 0.0).then(|| format!(r#", "turn": {}"#, number(label.turn))),
                (align == Align::Center).then(|| r#", "align": "center""#.into()),
                (align == Align::Right).then(|| r#", "align": "right""#.into()),
                is_bold.then(|| r#", "bold": true"#.into()),
                is_italic.then(|| r#", "italic": true"#.into()),
            ];
            let unusual: String = unusual.into_iter().flatten().collect();
            let (at, text) = (point(&label.at), quoted(&label.text));
            format!(r#"{{"kind": "label", "at": {at}, "text": {text}, {color}{unusual}}}"#)
        }
        Shape::Image { at, bitmap } => {
            format!(r#"{{"kind": "image", "at": {}, "name": {}}}"#, point(at), quoted(&bitmap.name))
        }
        Shape::Polygon(points) => {
            let points: Vec<String> = points.iter().map(point).collect();
            format!(r#"{{"kind": "polygon", "points": [{}], {color}}}"#, points.join(", "))
        }
    }
}

/// Nine decimals hide the noise of floating point, and are far finer than any pixel.
fn number(value: f64) -> f64 {
    if value.abs() < 1e6 { (value * 1e9).round() / 1e9 + 0.0 } else { value }
}

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
