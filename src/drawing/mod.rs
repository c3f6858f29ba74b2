//! What a program drew: marks in the dialect's own coordinates, and how those map to the screen.

mod bitmap;
mod color;
mod color_names;
pub(crate) mod compare;
mod frame;
mod geometry;
mod mark;
mod metrics;
mod pile;
mod stage;
pub(crate) mod trace;
pub(crate) mod winding;

pub(crate) use bitmap::Bitmap;
pub use color::Color;
pub(crate) use color_names::misspelt_color;
pub(crate) use frame::Frame;
pub(crate) use geometry::{Point, Rect, crossings, edges, normalize_degrees, sin_cos_degrees};
pub(crate) use mark::{
    Align, Anchor, Face, Ink, LABEL_HEIGHT, Label, Lettering, Mark, Shape, arc_points, decimal_width,
};
pub(crate) use metrics::LABEL_ADVANCE;
pub use stage::ShownTurtles;
pub(crate) use stage::{Film, History, Sprite, Stage};

pub(crate) use pile::{Pile, Trail};

/// The picture that a program drew.
#[derive(Clone, Debug)]
pub struct Drawing {
    pub(crate) marks: Pile,
    pub(crate) background: Color,
    pub(crate) frame: Frame,
    /// The part that is shown, in the dialect's coordinates. Without one the picture fits the marks.
    pub(crate) canvas: Option<Rect>,
    pub(crate) title: Option<String>,
    pub(crate) stage: Stage,
}

impl Drawing {
    /// How many marks it has: lines, arcs, dots, labels and polygons.
    pub fn mark_count(&self) -> usize {
        self.marks.len()
    }

    /// The colour behind the marks.
    pub fn background(&self) -> Color {
        self.background
    }

    pub(crate) fn blank(frame: Frame, background: Color) -> Drawing {
        Drawing {
            marks: Pile::default(),
            background,
            frame,
            canvas: None,
            title: None,
            stage: Stage::default(),
        }
    }

    /// The marks in pixels, with y down.
    pub(crate) fn screen_marks(&self) -> impl Iterator<Item = Mark> {
        self.marks.iter().map(|mark| mark.mapped(|point| self.frame.to_screen(point)))
    }

    /// The smallest rectangle on the screen that holds all ink.
    pub(crate) fn ink_bounds(&self) -> Option<Rect> {
        self.bounds(Mark::ink_bounds)
    }

    /// The smallest rectangle on the screen that holds the path of the pen's centre.
    pub(crate) fn path_bounds(&self) -> Option<Rect> {
        self.bounds(Mark::path_bounds)
    }

    fn bounds(&self, of_mark: impl Fn(&Mark) -> Rect) -> Option<Rect> {
        let of_mark = |mark: &Mark| of_mark(&mark.mapped(|point| self.frame.to_screen(point)));
        let of_trail = |Trail { head, ends }| {
            // The further lines reach as far as the diagonal of the box around their ends.
            let diagonal =
                |Rect { min, max }| Mark { shape: Shape::Line { from: min, to: max }, ink: head.ink };
            let further = Rect::around(ends.iter().copied()).map(|around| of_mark(&diagonal(around)));
            further.into_iter().fold(of_mark(head), Rect::union)
        };
        self.marks.trails().map(of_trail).reduce(Rect::union)
    }

    /// The index of the first mark whose path leaves the canvas.
    pub(crate) fn first_clipped(&self) -> Option<usize> {
        let canvas = self.screen_canvas()?.grown(0.5);
        self.screen_marks().position(|mark| !canvas.encloses(mark.path_bounds()))
    }

    pub(crate) fn screen_canvas(&self) -> Option<Rect> {
        self.canvas.map(|canvas| self.on_screen(canvas))
    }

    fn on_screen(&self, area: Rect) -> Rect {
        Rect::spanning(self.frame.to_screen(area.min), self.frame.to_screen(area.max))
    }
}
