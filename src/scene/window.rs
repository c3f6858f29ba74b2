//! The window: its size, and what its edges do.

use super::{Scene, Settings};
use crate::ast::{Canvas, Profile};
use crate::drawing::{Point, Rect};

/// What happens when the turtle gets to the window's edge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Edge {
    Wrap,
    Open,
    Fence,
}

#[derive(Clone)]
pub(crate) struct Window {
    pub edge: Edge,
    /// Whether the program asked for a window or for wrapping.
    pub edge_was_chosen: bool,
    /// Whether it asked for no edges.
    pub was_opened_up: bool,
    /// Whether a window of single pixels is open.
    pub has_pixels: bool,
    /// Whether the program gave the picture its size.
    is_sized: bool,
    /// In pixels.
    pub size: Point,
    pub default_size: Point,
    /// The size that the user gave.
    pub asked_size: Option<Point>,
    kind: Canvas,
    is_unbounded: bool,
}

impl Window {
    pub(super) fn new(profile: &Profile, settings: Settings) -> Window {
        let size = match profile.canvas {
            Canvas::Window { size } | Canvas::WindowOnRequest { size } | Canvas::Sheet { size } => {
                settings.size.unwrap_or(size)
            }
            Canvas::Fitted | Canvas::UnitSquare => profile.frame.scale,
        };
        Window {
            edge: Edge::Open,
            edge_was_chosen: false,
            was_opened_up: false,
            has_pixels: false,
            is_sized: false,
            size,
            default_size: size,
            asked_size: settings.size,
            kind: profile.canvas,
            is_unbounded: settings.is_unbounded,
        }
    }

    /// Whether it bounds the picture even while its edges are open.
    fn is_fixed(&self) -> bool {
        match self.kind {
            Canvas::Window { .. } | Canvas::Sheet { .. } => true,
            Canvas::WindowOnRequest { .. } => self.asked_size.is_some() || self.is_sized,
            _ => false,
        }
    }

    /// Whether coordinates name the centres of pixels, so that the window is half a pixel off centre.
    pub fn has_pixel_grid(&self) -> bool {
        matches!(self.kind, Canvas::Window { .. })
    }

    /// The edges at which the turtle wraps.
    pub fn bounds(&self) -> Rect {
        if matches!(self.kind, Canvas::Sheet { .. }) {
            return Rect::spanning(Point::ORIGIN, self.size);
        }
        let offset = if self.has_pixel_grid() { Point::new(0.5, 0.5) } else { Point::ORIGIN };
        Rect { min: self.size * -0.5 - offset, max: self.size * 0.5 - offset }
    }

    /// What the original shows, if it has a window of this kind.
    pub fn original(&self) -> Option<Rect> {
        (!matches!(self.kind, Canvas::Fitted | Canvas::UnitSquare)).then(|| self.bounds())
    }

    /// Where a fenced turtle may be.
    pub fn fenced(&self) -> Rect {
        self.bounds().grown(if self.has_pixel_grid() { -0.5 } else { 0.0 })
    }
}

impl Scene {
    /// Returns to the initial background and edge, in a window of `size`.
    pub fn reset(&mut self, size: Point) {
        (self.window.size, self.drawing.background) = (size, self.initial_background);
        self.window.is_sized = false;
        let wraps = self.window.is_fixed() && !matches!(self.window.kind, Canvas::Sheet { .. });
        self.set_edge(if wraps { Edge::Wrap } else { Edge::Open });
    }

    /// Bounds the picture, and leaves the edges as they are.
    pub fn resize(&mut self, size: Point) {
        (self.window.size, self.window.is_sized, self.grid) = (size, true, None);
        self.set_edge(self.window.edge);
    }

    pub fn set_edge(&mut self, edge: Edge) {
        let window = &mut self.window;
        if !window.is_unbounded && window.kind != Canvas::UnitSquare {
            window.edge = edge;
            self.drawing.canvas = (edge != Edge::Open || window.is_fixed()).then(|| window.bounds());
        }
    }

    /// Shows only this part, or with `None` all that is drawn.
    pub fn frame_with(&mut self, part: Option<Rect>) {
        self.drawing.canvas = part.filter(|_| !self.window.is_unbounded);
    }

    pub fn open_pixels(&mut self, size: Point) {
        let corner = Point::new(-0.5, -0.5);
        self.window.has_pixels = true;
        self.frame_with(Some(Rect::spanning(corner, corner + size)));
    }
}
