//! Reads a trace that a suite expects, or that another interpreter wrote.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};

use super::VERSION;
use crate::drawing::{
    Align, Color, Drawing, Face, Frame, Ink, LABEL_HEIGHT, Label, Lettering, Mark, Point, Rect, Shape,
};

/// A trace that was read. Whatever it lacks is `None`; keys that are not known are ignored.
#[derive(Clone, Debug, Default, Deserialize)]
pub(crate) struct Trace {
    version: Option<u32>,
    pub dialect: Option<String>,
    pub background: Option<Hex>,
    /// The least x and y of the picture, and then the greatest.
    canvas: Option<[f64; 4]>,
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
        font: Option<String>,
        align: Option<String>,
        bold: Option<bool>,
        italic: Option<bool>,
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

    pub fn mark_count(&self) -> usize {
        self.marks.as_ref().map_or(0, Vec::len)
    }

    /// Its marks, if it lists any. The other inputs stand in for what it lacks.
    pub fn drawing(
        &self,
        frame: Frame,
        background: Color,
        pen: Color,
        lettering: Lettering,
    ) -> Option<Drawing> {
        let background = self.background.map_or(background, |hex| hex.0);
        let marks = self.marks.as_ref()?.iter().filter_map(|mark| mark.restored(pen, lettering)).collect();
        let canvas = self
            .canvas
            .map(|[x, y, far_x, far_y]| Rect::spanning(Point::new(x, y), Point::new(far_x, far_y)));
        let is_usable =
            |canvas: &Rect| [canvas.size().x, canvas.size().y].iter().all(|side| (1e-6..=1e9).contains(side));
        Some(Drawing { marks, canvas: canvas.filter(is_usable), ..Drawing::blank(frame, background) })
    }
}

impl StoredMark {
    fn restored(&self, pen: Color, usual: Lettering) -> Option<Mark> {
        let point = |&[x, y]: &[f64; 2]| Point::new(x, y);
        let shape = match &self.shape {
            StoredShape::Line { from, to } => Shape::Line { from: point(from), to: point(to) },
            StoredShape::Arc { center, from, sweep } => {
                Shape::Arc { center: point(center), from: point(from), sweep: *sweep }
            }
            StoredShape::Dot { at } => Shape::Dot { at: point(at) },
            StoredShape::Label { at, text, height, turn, font, align, bold, italic } => {
                let lettering = Lettering {
                    height: height.unwrap_or(LABEL_HEIGHT).clamp(0.0, 1e9),
                    face: font.as_deref().map_or(usual.face, Face::named),
                    align: match align.as_deref() {
                        Some("center") => Align::Center,
                        Some("right") => Align::Right,
                        _ => Align::Left,
                    },
                    is_bold: *bold == Some(true),
                    is_italic: *italic == Some(true),
                    ..usual
                };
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
        let ink = Ink {
            color: self.color.map_or(pen, |hex| hex.0),
            width: self.width.unwrap_or(1.0).clamp(0.0, 1e9),
        };
        Some(Mark { shape, ink })
    }
}
