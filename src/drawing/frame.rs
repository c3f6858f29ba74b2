//! A dialect's coordinates and headings, and how they map to the screen.
//!
//! The screen is in pixels with y down. A *bearing* is in degrees clockwise from up on the screen.

use super::{Point, normalize_degrees, sin_cos_degrees};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Frame {
    /// Pixels per unit along each axis; y's is negative where y grows upward.
    pub scale: Point,
    pub start: Point,
    pub start_heading: f64,
    /// The bearing of heading 0.
    pub zero_bearing: f64,
    /// 1 if headings grow clockwise, −1 if not.
    pub heading_sign: f64,
}

impl Frame {
    /// Pixels with y down, and heading 0 to the right.
    pub const SCREEN: Frame = Frame {
        scale: Point::new(1.0, 1.0),
        start: Point::ORIGIN,
        start_heading: 0.0,
        zero_bearing: 90.0,
        heading_sign: 1.0,
    };

    /// Pixels with y up, and heading 0 upward.
    pub const COMPASS: Frame = Frame { scale: Point::new(1.0, -1.0), zero_bearing: 0.0, ..Frame::SCREEN };

    #[inline]
    pub fn to_screen(self, point: Point) -> Point {
        point.scaled(self.scale)
    }

    pub fn to_units(self, pixel: Point) -> Point {
        pixel.unscaled(self.scale)
    }

    /// A pixel in the dialect's coordinates, for a message.
    pub fn place(self, pixel: Point) -> String {
        let (point, steps) = (self.to_units(pixel), 100.0 * 10_f64.powf(self.scale.x.log10().floor()));
        let short = |value: f64| (value * steps).round() / steps + 0.0;
        format!("({}, {})", short(point.x), short(point.y))
    }

    #[inline]
    pub fn bearing(self, heading: f64) -> f64 {
        self.zero_bearing + self.heading_sign * heading
    }

    pub fn heading(self, bearing: f64) -> f64 {
        (bearing - self.zero_bearing) * self.heading_sign
    }

    /// One unit's step at `heading`.
    #[inline]
    pub fn direction(self, heading: f64) -> Point {
        let (sin, cos) = sin_cos_degrees(self.bearing(heading));
        Point::new(sin, -cos * self.scale.y.signum())
    }

    /// The heading that points along `step`.
    pub fn heading_along(self, step: Point) -> f64 {
        let upward = 0.0 - step.y * self.scale.y.signum();
        normalize_degrees(self.heading(step.x.atan2(upward).to_degrees()))
    }

    /// `step`, turned clockwise on the screen.
    pub fn turned(self, step: Point, degrees: f64) -> Point {
        step.rotated(degrees * self.scale.y.signum())
    }
}
