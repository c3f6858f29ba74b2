//! The marks that a picture is made of.

use super::{Color, Point, Rect};

/// The height of a label in pixels, unless the program chooses one.
pub(crate) const LABEL_HEIGHT: f64 = 12.0;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mark {
    pub shape: Shape,
    pub ink: Ink,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ink {
    pub color: Color,
    /// In pixels. Labels and polygons ignore it.
    pub width: f32,
}

/// A width as the program gave it: 0.1, and not 0.10000000149.
pub(crate) fn decimal_width(width: f32) -> f64 {
    width.to_string().parse().unwrap_or(1.0)
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    Line {
        from: Point,
        to: Point,
    },
    /// `sweep` is in degrees, clockwise on the screen.
    Arc {
        center: Point,
        from: Point,
        sweep: f64,
    },
    Dot {
        at: Point,
    },
    Label(Box<Label>),
    /// Filled by the even-odd rule.
    Polygon(Vec<Point>),
    /// It has its centre at the point, and ignores its ink.
    Image {
        at: Point,
        bitmap: std::sync::Arc<super::Bitmap>,
    },
}

/// Text that is set at a point.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Label {
    pub at: Point,
    pub text: String,
    /// In degrees, clockwise on the screen from level.
    pub turn: f64,
    pub lettering: Lettering,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Lettering {
    /// In pixels.
    pub height: f64,
    pub face: Face,
    pub is_bold: bool,
    pub is_italic: bool,
    pub is_underlined: bool,
    pub is_struck_out: bool,
    pub align: Align,
    pub anchor: Anchor,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Face {
    Monospace,
    Sans,
    Serif,
}

/// Where along a label its point is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Align {
    Left,
    Center,
    Right,
}

/// How high up a label its point is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Anchor {
    Top,
    Middle,
    Baseline,
    Bottom,
}

impl Lettering {
    pub const PLAIN: Lettering = Lettering {
        height: LABEL_HEIGHT,
        face: Face::Monospace,
        is_bold: false,
        is_italic: false,
        is_underlined: false,
        is_struck_out: false,
        align: Align::Left,
        anchor: Anchor::Baseline,
    };

    /// How far below its point a label's baseline is.
    pub fn drop(&self) -> f64 {
        match self.anchor {
            Anchor::Top => 0.9 * self.height,
            Anchor::Middle => 0.36 * self.height,
            Anchor::Baseline => 0.0,
            Anchor::Bottom => -0.22 * self.height,
        }
    }
}

impl Face {
    /// The kind of the font with this name.
    pub fn named(name: &str) -> Face {
        let name = name.to_lowercase();
        let has = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
        if has(&["mono", "courier", "consol", "fixed"]) {
            Face::Monospace
        } else if !has(&["sans"]) && has(&["serif", "times", "georgia", "roman", "garamond"]) {
            Face::Serif
        } else {
            Face::Sans
        }
    }
}

impl Label {
    /// What its ink touches, for a label on the screen.
    fn bounds(&self) -> Rect {
        let Lettering { height, align, .. } = self.lettering;
        let width = self.lettering.width_of(&self.text);
        let left = match align {
            Align::Left => 0.0,
            Align::Center => -width / 2.0,
            Align::Right => -width,
        };
        let baseline = self.lettering.drop();
        let level = Rect::spanning(
            Point::new(left, baseline - height),
            Point::new(left + width, baseline + 0.3 * height),
        );
        Rect::around(level.corners().map(|corner| self.at + corner.rotated(self.turn))).unwrap_or(level)
    }
}

impl Mark {
    /// The same mark with each of its points moved.
    #[inline(always)]
    pub fn mapped(&self, map: impl Fn(Point) -> Point) -> Mark {
        let shape = match &self.shape {
            Shape::Line { from, to } => Shape::Line { from: map(*from), to: map(*to) },
            Shape::Arc { center, from, sweep } => {
                Shape::Arc { center: map(*center), from: map(*from), sweep: *sweep }
            }
            Shape::Dot { at } => Shape::Dot { at: map(*at) },
            Shape::Image { at, bitmap } => Shape::Image { at: map(*at), bitmap: bitmap.clone() },
            Shape::Label(label) => Shape::Label(Box::new(Label { at: map(label.at), ..Label::clone(label) })),
            Shape::Polygon(points) => Shape::Polygon(points.iter().map(|&point| map(point)).collect()),
        };
        Mark { shape, ink: self.ink }
    }

    /// What the pen's centre touches, for a mark on the screen.
    #[inline]
    pub fn path_bounds(&self) -> Rect {
        match &self.shape {
            Shape::Line { from, to } => Rect::spanning(*from, *to),
            Shape::Arc { center, from, sweep } => arc_bounds(*center, *from, *sweep),
            Shape::Dot { at } | Shape::Image { at, .. } => Rect::at(*at),
            Shape::Label(label) => Rect::at(label.at),
            Shape::Polygon(points) => Rect::around(points.iter().copied()).unwrap_or(Rect::at(Point::ORIGIN)),
        }
    }

    /// What the ink touches, for a mark on the screen.
    #[inline]
    pub fn ink_bounds(&self) -> Rect {
        match &self.shape {
            Shape::Label(label) => label.bounds(),
            Shape::Polygon(_) => self.path_bounds(),
            Shape::Image { at, bitmap } => Rect::spanning(*at - bitmap.size * 0.5, *at + bitmap.size * 0.5),
            _ => self.path_bounds().grown(f64::from(self.ink.width) / 2.0),
        }
    }
}

fn arc_bounds(center: Point, from: Point, sweep: f64) -> Rect {
    let spoke = from - center;
    let start = spoke.y.atan2(spoke.x).to_degrees();
    let passed = |axis: &f64| ((axis - start) * sweep.signum()).rem_euclid(360.0) <= sweep.abs();
    let extremes = [0.0, 90.0, 180.0, 270.0].into_iter().filter(passed);
    let extremes = extremes.map(|axis| Rect::at(center + Point::new(spoke.length(), 0.0).rotated(axis)));
    extremes.fold(Rect::spanning(from, center + spoke.rotated(sweep)), Rect::union)
}

/// Points along an arc on the screen, both ends included, whose chords stray by at most `error`.
pub(crate) fn arc_points(center: Point, from: Point, sweep: f64, error: f64) -> impl Iterator<Item = Point> {
    const MOST_CHORDS: f64 = 20_000.0;
    // Further laps add no ink, but the end must stay where it is.
    let sweep = if sweep.abs() > 720.0 { sweep % 360.0 + 360.0_f64.copysign(sweep) } else { sweep };
    let spoke = from - center;
    let step = (8.0 * error / spoke.length()).sqrt().to_degrees().min(30.0);
    let chords = (sweep.abs() / step).ceil().clamp(1.0, MOST_CHORDS);
    (0..=chords as u32).map(move |index| center + spoke.rotated(sweep * f64::from(index) / chords))
}
