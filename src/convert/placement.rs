//! Where the source's picture goes in the target's frame.

use crate::ast::{Canvas, tidy};
use crate::dialect::Dialect;
use crate::drawing::{Drawing, Frame, Point, Rect};

/// Takes the source's screen to the target's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Placement {
    pub scale: f64,
    pub shift: Point,
}

impl Placement {
    pub const IDENTITY: Placement = Placement { scale: 1.0, shift: Point::ORIGIN };

    /// The turtles' starts go together, unless the target's screen is fixed and the picture would leave it.
    pub(super) fn new(drawing: &Drawing, target: Dialect) -> Placement {
        let (profile, start) = (target.profile(), |frame: &Frame| frame.to_screen(frame.start));
        let by_start = Placement { scale: 1.0, shift: start(&profile.frame) - start(&drawing.frame) };
        if let (Canvas::Sheet { .. }, Some(bounds)) = (profile.canvas, drawing.ink_bounds()) {
            // A sheet grows only to the right and downward.
            let shift = |start: f64, least: f64| {
                if start + least < 0.0 { ((10.0 - least) / 10.0).ceil() * 10.0 } else { start }
            };
            let shift =
                Point::new(shift(by_start.shift.x, bounds.min.x), shift(by_start.shift.y, bounds.min.y));
            return Placement { scale: 1.0, shift };
        }
        let screen = Rect::spanning(Point::ORIGIN, profile.frame.scale);
        let Some(bounds) = drawing.path_bounds().filter(|_| profile.canvas == Canvas::UnitSquare) else {
            return by_start;
        };
        // The far edges lie just past the last pixel.
        let usable = Rect { max: screen.max - Point::new(1.0, 1.0), ..screen };
        if usable.encloses(Rect { min: by_start.apply(bounds.min), max: by_start.apply(bounds.max) }) {
            return by_start;
        }
        // The whole size of a vast drawing can overflow, and half of it cannot.
        let half = Rect { min: bounds.min * 0.5, max: bounds.max * 0.5 };
        let room = 0.5 * (usable.size().x - 1.0) / half.size().x.max(half.size().y);
        // Two digits keep the numbers short, and leave a margin.
        let unit = 10_f64.powi((0.97 * room).log10().floor() as i32 - 1);
        let scale = if room >= 1.0 { 1.0 } else { tidy((0.97 * room / unit).floor()) * unit };
        let shift = usable.center() - half.center() * (2.0 * scale);
        Placement { scale, shift: Point::new(shift.x.round(), shift.y.round()) }
    }

    #[inline]
    pub fn apply(self, pixel: Point) -> Point {
        pixel * self.scale + self.shift
    }
}
