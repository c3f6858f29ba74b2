//! Reads a trace that a suite expects, or that another interpreter wrote.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};

use super::VERSION;
use crate::drawing::{Color, Drawing, Frame, Ink, LABEL_HEIGHT, Label, Lettering, Mark, Point, Shape};

/// A trace that was read. Whatever it lacks is `None`; keys that are not known are ignored.
#[derive(Clone, Debug, Default, Deserialize)]
pub(crate) struct Trace {
    version: Option<u32>,
    pub background: Option<Hex>,
    marks: Option<Vec<StoredMark>>,
    pub turtles: Option<Vec<StoredTurtle>>,
    pub output: Option<String>,
    pub error: Option<StoredError>,
}

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct StoredTurtle {
    pub at: [f64; 2],
    pub heading: f64,
    pub shape: String,
    pub visible: bool,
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
        turn: Option<f64>,
    },
    Polygon {
        points: Vec<[f64; 2]>,
    },
    /// A kind that a later version added.
    #[serde(other)]
    Unknown,
}

/// The keys of a trace's file that `T` has.
pub(crate) fn json_object<T: DeserializeOwned>(json: &[u8]) -> Result<T, String> {
    let json = json.strip_prefix("\u{feff}".as_bytes()).unwrap_or(json);
    if json.trim_ascii_start().first() != Some(&b'{') {
        return Err("a trace is a JSON object".into());
    }
    serde_json::from_slice(json).map_err(|error| error.to_string())
}

impl Trace {
    pub fn read(json: &[u8]) -> Result<Trace, String> {
        let trace: Trace = json_object(json)?;
        match trace.version {
            None | Some(VERSION) => Ok(trace),
            Some(other) => Err(format!("its version is {other}, and this release reads version {VERSION}")),
        }
    }

    /// Its marks, if it lists any. `background` and `pen` stand in for the colours that it lacks.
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
            StoredShape::Label { at, text, height, turn } => {
                let lettering = Lettering { height: height.unwrap_or(LABEL_HEIGHT), ..Lettering::PLAIN };
                Shape::Label(Box::new(Label {
                    at: point(at),
                    text: text.clone(),
                    turn: turn.unwrap_or(0.0),
                    lettering,
                }))
            }
            StoredShape::Polygon { points } => Shape::Polygon(points.iter().map(point).collect()),
            StoredShape::Unknown => return None,
        };
        let ink =
            Ink { color: self.color.map_or(pen, |hex| hex.0), width: self.width.unwrap_or(1.0).max(0.0) };
        Some(Mark { shape, ink })
    }
}
