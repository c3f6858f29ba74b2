//! The trace: a run's marks, text and error as JSON. `docs/conformance.md` specifies the format.

use std::io::{self, Write};

use serde::{Deserialize, Deserializer};

use super::{Color, Drawing, Frame, Ink, LABEL_HEIGHT, Label, Mark, Point, Shape};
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
        write!(out, "{}\n    {}", if index == 0 { "" } else { "," }, mark_json(mark))?;
    }
    let error = error.map_or("null".into(), |error| {
        let (line, column) = error.location().map_or((1, 1), |at| (at.line, at.column));
        format!(r#"{{"message": {}, "line": {line}, "column": {column}}}"#, quoted(error.message()))
    });
    let indent = if drawing.marks.is_empty() { "" } else { "\n  " };
    write!(out, "{indent}],\n  \"output\": ")?;
    serde_json::to_writer(&mut *out, output)?;
    write!(out, ",\n  \"error\": {error}\n}}\n")
}

fn mark_json(mark: &Mark) -> String {
    let point = |point: &Point| format!("[{}, {}]", number(point.x), number(point.y));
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
            let height =
                (label.height != LABEL_HEIGHT).then(|| format!(r#", "height": {}"#, number(label.height)));
            let (at, text, height) = (point(&label.at), quoted(&label.text), height.unwrap_or_default());
            format!(r#"{{"kind": "label", "at": {at}, "text": {text}, {color}{height}}}"#)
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

/// A trace that was read. Whatever it lacks is `None`; keys that are not known are ignored.
#[derive(Clone, Debug, Default, Deserialize)]
pub(crate) struct Trace {
    version: Option<u32>,
    pub background: Option<Hex>,
    marks: Option<Vec<StoredMark>>,
    pub output: Option<String>,
    pub error: Option<StoredError>,
}

#[derive(Clone, Debug, Default, Deserialize)]
pub(crate) struct StoredError {
    pub message: Option<String>,
    pub line: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Hex(pub Color);

impl<'de> Deserialize<'de> for Hex {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Hex, D::Error> {
        let text = String::deserialize(deserializer)?;
        let problem = || serde::de::Error::custom("a colour must be `#rrggbb` or `#rrggbbaa`");
        Color::from_css(&text).map(Hex).ok_or_else(problem)
    }
}

#[derive(Clone, Debug, Deserialize)]
struct StoredMark {
    #[serde(flatten)]
    shape: StoredShape,
    color: Option<Hex>,
    width: Option<f32>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum StoredShape {
    Line {
        from: [f64; 2],
        to: [f64; 2],
    },
    Arc {
        center: [f64; 2],
        from: [f64; 2],
        sweep: f64,
    },
    Dot {
        at: [f64; 2],
    },
    Label {
        at: [f64; 2],
        text: String,
        height: Option<f64>,
    },
    Polygon {
        points: Vec<[f64; 2]>,
    },
    /// A kind that a later version added.
    #[serde(other)]
    Unknown,
}

impl Trace {
    pub fn read(json: &[u8]) -> Result<Trace, String> {
        let json = json.strip_prefix("\u{feff}".as_bytes()).unwrap_or(json);
        if json.trim_ascii_start().first() != Some(&b'{') {
            return Err("a trace is a JSON object".into());
        }
        let trace: Trace = serde_json::from_slice(json).map_err(|error| error.to_string())?;
        match trace.version {
            None | Some(VERSION) => Ok(trace),
            Some(other) => Err(format!("its version is {other}, and this release reads version {VERSION}")),
        }
    }

    /// Its marks, if it lists any, on the dialect's `blank` drawing. `pen` stands in for a missing colour.
    pub fn drawing(&self, frame: Frame, background: Color, pen: Color) -> Option<Drawing> {
        let background = self.background.map_or(background, |hex| hex.0);
        let marks = self.marks.as_ref()?.iter().filter_map(|mark| mark.restored(pen)).collect();
        Some(Drawing { marks, ..Drawing::blank(frame, background) })
    }
}

impl StoredMark {
    fn restored(&self, pen: Color) -> Option<Mark> {
        let point = |&[x, y]: &[f64; 2]| Point::new(x, y);
        let shape = match &self.shape {
            StoredShape::Line { from, to } => Shape::Line { from: point(from), to: point(to) },
            StoredShape::Arc { center, from, sweep } => {
                Shape::Arc { center: point(center), from: point(from), sweep: *sweep }
            }
            StoredShape::Dot { at } => Shape::Dot { at: point(at) },
            StoredShape::Label { at, text, height } => {
                let height = height.unwrap_or(LABEL_HEIGHT);
                Shape::Label(Box::new(Label { at: point(at), text: text.clone(), height }))
            }
            StoredShape::Polygon { points } => Shape::Polygon(points.iter().map(point).collect()),
            StoredShape::Unknown => return None,
        };
        let ink =
            Ink { color: self.color.map_or(pen, |hex| hex.0), width: self.width.unwrap_or(1.0).max(0.0) };
        Some(Mark { shape, ink })
    }
}
