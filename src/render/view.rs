//! Which part of the screen a picture shows, and at what size.

use super::RenderOptions;
use crate::drawing::{Drawing, Point, Rect};

/// The room around a fitted drawing, in pixels.
const MARGIN: f64 = 10.0;

/// The side of a picture that has nothing in it.
const EMPTY_SIDE: f64 = 100.0;

/// Viewers refuse a longer side, so a larger drawing is shown smaller unless a size is asked for.
const LONGEST_SIDE: f64 = 32_000.0;

/// Viewers keep coordinates in single precision, so larger ones are scaled down to this.
const LARGEST_COORDINATE: f64 = 1e7;

pub(super) struct View {
    /// What multiplies screen coordinates to give the picture's own. It is 1 unless the drawing is vast.
    pub unit: f64,
    /// In the picture's own coordinates.
    pub area: Rect,
    /// In pixels.
    pub size: Point,
}

impl View {
    pub fn of(drawing: &Drawing, options: &RenderOptions) -> View {
        let area = drawing.screen_canvas().unwrap_or_else(|| fitted(drawing));
        let farthest =
            [area.min.x, area.min.y, area.max.x, area.max.y].into_iter().map(f64::abs).fold(1.0, f64::max);
        let unit = 10_f64.powi((LARGEST_COORDINATE / farthest).log10().floor().min(0.0) as i32);
        let area = Rect { min: area.min * unit, max: area.max * unit };
        let area = area.union(Rect { min: area.min, max: area.min + Point::new(1.0, 1.0) });
        let natural = area.size() * (LONGEST_SIDE / area.size().x.max(area.size().y)).min(1.0);
        let size = options.size.map_or(natural, |(width, height)| Point::new(width.into(), height.into()));
        let size = match (options.width.map(f64::from), options.height.map(f64::from)) {
            (Some(width), Some(height)) => Point::new(width, height),
            (Some(width), None) => size * (width / size.x),
            (None, Some(height)) => size * (height / size.y),
            (None, None) => size,
        };
        // The area grows to the picture's shape, so that the background fills it.
        let zoom = (size.x / area.size().x).min(size.y / area.size().y);
        let spare = (size * zoom.recip() - area.size()) * 0.5;
        let area =
            if spare.length() < 1e-6 { area } else { Rect { min: area.min - spare, max: area.max + spare } };
        let side = |length: f64| (length * options.scale).round().max(1.0);
        View { unit, area, size: Point::new(side(size.x), side(size.y)) }
    }

    /// An area of the screen, at its own size.
    #[cfg(feature = "workbench")]
    pub fn whole(area: Rect) -> View {
        View { unit: 1.0, area, size: area.size() }
    }

    /// The least width of a stroke: however small the picture is shown, it stays half a pixel wide.
    pub fn thinnest(&self) -> f64 {
        if self.zoom() * self.unit < 1.0 { 0.5 / self.zoom() } else { 0.0 }
    }

    /// Pixels of the picture to one of its own units.
    pub fn zoom(&self) -> f64 {
        (self.size.x / self.area.size().x).min(self.size.y / self.area.size().y)
    }
}

/// Its edges lie between whole coordinates, so that a thin line on one covers a row of pixels exactly.
fn fitted(drawing: &Drawing) -> Rect {
    let ink = drawing.ink_bounds().unwrap_or(Rect::at(Point::ORIGIN).grown(EMPTY_SIDE / 2.0 - MARGIN));
    let room = ink.grown(MARGIN.max((ink.max * 0.01 - ink.min * 0.01).length().min(1e300)));
    let (down, up) =
        (|edge: f64| (edge + 0.5 + 1e-9).floor() - 0.5, |edge: f64| (edge - 0.5 - 1e-9).ceil() + 0.5);
    let within = Rect::at(Point::ORIGIN).grown(f64::MAX);
    Rect {
        min: within.clamp(Point::new(down(room.min.x), down(room.min.y))),
        max: within.clamp(Point::new(up(room.max.x), up(room.max.y))),
    }
}
