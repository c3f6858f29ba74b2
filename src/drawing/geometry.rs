//! Points, rectangles and angles.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const ORIGIN: Point = Point::new(0.0, 0.0);

    pub const fn new(x: f64, y: f64) -> Point {
        Point { x, y }
    }

    pub fn dot(self, other: Point) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn cross(self, other: Point) -> f64 {
        self.x * other.y - self.y * other.x
    }

    /// Multiplied by a factor along each axis.
    #[inline]
    pub fn scaled(self, by: Point) -> Point {
        Point::new(self.x * by.x, self.y * by.y)
    }

    /// The inverse of that.
    pub fn unscaled(self, by: Point) -> Point {
        Point::new(self.x / by.x, self.y / by.y)
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn distance(self, other: Point) -> f64 {
        (self - other).length()
    }

    /// The point `share` of the way to `other`.
    pub fn towards(self, other: Point, share: f64) -> Point {
        if share == 1.0 { other } else { self + (other - self) * share }
    }

    /// Turned about the origin from the x axis towards the y axis: clockwise on the screen.
    pub fn rotated(self, degrees: f64) -> Point {
        let (sin, cos) = sin_cos_degrees(degrees);
        Point::new(self.x * cos - self.y * sin, self.x * sin + self.y * cos)
    }

    /// A turtle's place and heading, as a debugger shows them.
    #[cfg(feature = "workbench")]
    pub fn with_heading(self, heading: f64) -> String {
        let [x, y, heading] = [self.x, self.y, heading].map(|number| (number * 100.0).round() / 100.0 + 0.0);
        format!("at ({x}, {y}), heading {heading}")
    }

    pub fn is_finite(self) -> bool {
        self.x.is_finite() && self.y.is_finite()
    }
}

impl Add for Point {
    type Output = Point;

    fn add(self, other: Point) -> Point {
        Point::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;

    fn sub(self, other: Point) -> Point {
        Point::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Point;

    fn mul(self, factor: f64) -> Point {
        Point::new(self.x * factor, self.y * factor)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rect {
    pub min: Point,
    pub max: Point,
}

impl Rect {
    pub const UNIT: Rect = Rect { min: Point::ORIGIN, max: Point::new(1.0, 1.0) };

    /// The rectangle with these opposite corners.
    pub fn spanning(a: Point, b: Point) -> Rect {
        Rect { min: Point::new(a.x.min(b.x), a.y.min(b.y)), max: Point::new(a.x.max(b.x), a.y.max(b.y)) }
    }

    pub fn at(point: Point) -> Rect {
        Rect { min: point, max: point }
    }

    pub fn around(points: impl IntoIterator<Item = Point>) -> Option<Rect> {
        points.into_iter().map(Rect::at).reduce(Rect::union)
    }

    pub fn union(self, other: Rect) -> Rect {
        // No coordinate is NaN, and `f64::min` would take several instructions to allow for it.
        let (least, most) = (|a: f64, b| if a < b { a } else { b }, |a: f64, b| if a > b { a } else { b });
        Rect {
            min: Point::new(least(self.min.x, other.min.x), least(self.min.y, other.min.y)),
            max: Point::new(most(self.max.x, other.max.x), most(self.max.y, other.max.y)),
        }
    }

    pub fn grown(self, margin: f64) -> Rect {
        let margin = Point::new(margin, margin);
        Rect { min: self.min - margin, max: self.max + margin }
    }

    pub fn size(self) -> Point {
        self.max - self.min
    }

    pub fn center(self) -> Point {
        self.min.towards(self.max, 0.5)
    }

    pub fn corners(self) -> [Point; 4] {
        [self.min, Point::new(self.max.x, self.min.y), self.max, Point::new(self.min.x, self.max.y)]
    }

    pub fn contains(self, point: Point) -> bool {
        (self.min.x..=self.max.x).contains(&point.x) && (self.min.y..=self.max.y).contains(&point.y)
    }

    pub fn encloses(self, other: Rect) -> bool {
        self.contains(other.min) && self.contains(other.max)
    }

    /// The nearest point inside.
    pub fn clamp(self, point: Point) -> Point {
        Point::new(point.x.max(self.min.x).min(self.max.x), point.y.max(self.min.y).min(self.max.y))
    }

    /// The part of the line from `from` to `to` that lies inside.
    pub fn clip(self, from: Point, to: Point) -> Option<(Point, Point)> {
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        let step = to - from;
        for (start, step, min, max) in
            [(from.x, step.x, self.min.x, self.max.x), (from.y, step.y, self.min.y, self.max.y)]
        {
            if step != 0.0 {
                let (a, b) = ((min - start) / step, (max - start) / step);
                (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
            } else if start < min || start > max {
                return None;
            }
        }
        (enter <= leave).then(|| (self.clamp(from.towards(to, enter)), self.clamp(from.towards(to, leave))))
    }
}

/// The sides of the polygon with these corners.
pub(crate) fn edges(corners: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    corners.iter().copied().zip(corners.iter().copied().cycle().skip(1))
}

/// Each x at which that polygon's sides cross the level `y`.
pub(crate) fn crossings(corners: &[Point], y: f64) -> impl Iterator<Item = f64> {
    let crossing = edges(corners).filter(move |(a, b)| (a.y > y) != (b.y > y));
    crossing.map(move |(a, b)| a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x))
}

/// The same direction, from 0 up to 360.
#[inline]
pub(crate) fn normalize_degrees(degrees: f64) -> f64 {
    // A turn rarely passes a full circle, and the general remainder is slow.
    let near = if degrees < 0.0 {
        degrees + 360.0
    } else if degrees >= 360.0 {
        degrees - 360.0
    } else {
        degrees
    };
    if (0.0..360.0).contains(&near) {
        near + 0.0
    } else if (0.0..1e15).contains(&degrees) {
        // The whole laps are exact, and so is what is left, unless the quotient was rounded up to one more.
        let rest = degrees - (degrees / 360.0) as i64 as f64 * 360.0;
        if rest < 0.0 { rest + 360.0 } else { rest }
    } else {
        degrees.rem_euclid(360.0) % 360.0
    }
}

/// Sine and cosine, exact wherever they are 0, ½ or 1.
#[inline]
pub(crate) fn sin_cos_degrees(degrees: f64) -> (f64, f64) {
    let degrees = normalize_degrees(degrees);
    let quadrant = u8::from(degrees >= 90.0) + u8::from(degrees >= 180.0) + u8::from(degrees >= 270.0);
    let root = 0.75_f64.sqrt();
    let (sin, cos) = match degrees - 90.0 * f64::from(quadrant) {
        0.0 => (0.0, 1.0),
        30.0 => (0.5, root),
        60.0 => (root, 0.5),
        rest => rest.to_radians().sin_cos(),
    };
    // Subtracting from zero, unlike negating, never gives −0.
    match quadrant {
        0 => (sin, cos),
        1 => (cos, 0.0 - sin),
        2 => (0.0 - sin, 0.0 - cos),
        _ => (0.0 - cos, sin),
    }
}
