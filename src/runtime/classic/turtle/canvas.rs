//! The surface that is drawn on: its edges, its background and its marks.

use super::Graphics;
use super::grid::Grid;
use super::inset::OpenInset;
use super::motion::Turtle;
use crate::ast;
use crate::ast::Profile;
use crate::drawing::{Color, Drawing, Ink, Lettering, Mark, Pile, Point, Rect, Shape};
use crate::runtime::RunOptions;
use crate::runtime::fault::Result;
use crate::runtime::journal::{Hint, Quirk};
use crate::source::{Limit, Span};

/// What happens when the turtle gets to the window's edge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edge {
    Wrap,
    Open,
    Fence,
}

pub struct Canvas {
    pub drawing: Drawing,
    pub edge: Edge,
    /// Whether the program asked for a window or for wrapping.
    pub edge_was_chosen: bool,
    /// Whether it asked for no edges.
    pub was_opened_up: bool,
    /// Whether a window of single pixels is open.
    pub has_pixels: bool,
    /// The window's size in pixels.
    pub size: Point,
    pub default_size: Point,
    kind: ast::Canvas,
    /// The size that the user gave.
    pub asked_size: Option<Point>,
    /// Whether the program set the background.
    pub has_own_background: bool,
    /// The colour of a flood that spread without end, which takes the background's place in the picture.
    pub backdrop: Option<Color>,
    /// The marks as pixels, once something has asked for those.
    pub grid: Option<Grid>,
    /// The place of each mark that has the background's colour, or another than the mark before it.
    places: Vec<(usize, Span)>,
    lettering: Lettering,
    /// With `--fit`, edges have no effect.
    is_unbounded: bool,
    initial_background: Color,
    initial_pen: Color,
    pub insets: Vec<OpenInset>,
}

impl Canvas {
    pub fn new(profile: &Profile, options: &RunOptions) -> Canvas {
        let background = options.background.unwrap_or(profile.background);
        // A background in the default pen's colour would hide the whole drawing.
        let pen = options.foreground.unwrap_or(if background == profile.pen {
            profile.background
        } else {
            profile.pen
        });
        let user_size = options.size.map(|(width, height)| Point::new(width.into(), height.into()));
        let mut drawing = Drawing::blank(profile.frame, background);
        let size = match profile.canvas {
            ast::Canvas::Window { size } | ast::Canvas::WindowOnRequest { size } => user_size.unwrap_or(size),
            ast::Canvas::Fitted | ast::Canvas::UnitSquare => profile.frame.scale,
        };
        if profile.canvas == ast::Canvas::UnitSquare && !options.fit {
            drawing.frame.scale = user_size.unwrap_or(size);
            drawing.canvas = Some(Rect::UNIT);
        }
        let mut canvas = Canvas {
            drawing,
            edge: Edge::Open,
            edge_was_chosen: false,
            was_opened_up: false,
            has_pixels: false,
            size,
            default_size: size,
            kind: profile.canvas,
            asked_size: user_size,
            has_own_background: false,
            backdrop: None,
            grid: None,
            places: Vec::new(),
            lettering: profile.lettering,
            is_unbounded: options.fit,
            initial_background: background,
            initial_pen: pen,
            insets: Vec::new(),
        };
        canvas.reset(size);
        canvas
    }

    /// Returns to the initial background and edge, in a window of `size`.
    pub fn reset(&mut self, size: Point) {
        (self.size, self.drawing.background) = (size, self.initial_background);
        self.set_edge(if self.has_window() { Edge::Wrap } else { Edge::Open });
    }

    fn has_window(&self) -> bool {
        match self.kind {
            ast::Canvas::Window { .. } => true,
            ast::Canvas::WindowOnRequest { .. } => self.asked_size.is_some(),
            _ => false,
        }
    }

    pub fn set_edge(&mut self, edge: Edge) {
        if !self.is_unbounded && self.kind != ast::Canvas::UnitSquare {
            self.edge = edge;
            self.drawing.canvas = (edge != Edge::Open || self.has_window()).then(|| self.window());
        }
    }

    /// Shows only this part.
    pub fn frame_with(&mut self, window: Rect) {
        self.drawing.canvas = Some(window).filter(|_| !self.is_unbounded);
    }

    pub fn open_pixels(&mut self, size: Point) {
        let corner = Point::new(-0.5, -0.5);
        self.has_pixels = true;
        self.frame_with(Rect::spanning(corner, corner + size));
    }

    /// Whether coordinates name the centres of pixels, so that the window is half a pixel off centre.
    pub fn has_pixel_grid(&self) -> bool {
        matches!(self.kind, ast::Canvas::Window { .. })
    }

    /// The edges at which the turtle wraps.
    pub fn window(&self) -> Rect {
        let offset = if self.has_pixel_grid() { Point::new(0.5, 0.5) } else { Point::ORIGIN };
        Rect { min: self.size * -0.5 - offset, max: self.size * 0.5 - offset }
    }

    /// Where a fenced turtle may be.
    pub fn fenced(&self) -> Rect {
        self.window().grown(if self.has_pixel_grid() { -0.5 } else { 0.0 })
    }

    pub fn fresh_turtle(&self) -> Turtle {
        Turtle { lettering: self.lettering, ..Turtle::new(&self.drawing.frame, self.initial_pen) }
    }

    /// Where a mark was drawn, or else the first of its colour before it.
    pub fn place_of(&self, mark: usize) -> Span {
        self.places.iter().rfind(|(index, _)| *index <= mark).map_or(Span::NONE, |place| place.1)
    }

    /// Moves the last mark down the pile, to `index`.
    pub fn lower_last(&mut self, index: usize) {
        let last = self.drawing.marks.len() - 1;
        self.drawing.marks.lower_last(index);
        self.places.pop_if(|place| place.0 == last);
        for place in self.places.iter_mut().rev().take_while(|place| place.0 >= index) {
            place.0 += 1;
        }
    }

    pub fn background(&self) -> Color {
        self.insets.last().map_or(self.drawing.background, |inset| inset.background)
    }

    pub fn set_background(&mut self, color: Color) {
        (self.has_own_background, self.backdrop, self.grid) = (true, None, None);
        *self.insets.last_mut().map_or(&mut self.drawing.background, |inset| &mut inset.background) = color;
    }
}

impl Graphics<'_> {
    pub fn draw(&mut self, shape: Shape, ink: Ink) -> Result<()> {
        let mark = Mark { shape, ink };
        let shown = match self.canvas.insets.last() {
            Some(inset) => self.canvas.inset_mark(&mark, inset.shown),
            None => Some(mark),
        };
        shown.map_or(Ok(()), |mark| self.add(mark.ink, |marks| marks.push(mark)))
    }

    /// The same for a line, whose ends can then stay in the processor's registers.
    #[inline(always)]
    pub fn draw_line(&mut self, from: Point, to: Point, ink: Ink) -> Result<()> {
        if !self.canvas.insets.is_empty() {
            return self.draw(Shape::Line { from, to }, ink);
        }
        self.add(ink, |marks| marks.push_line(from, to, ink))
    }

    #[inline(always)]
    fn add(&mut self, ink: Ink, push: impl FnOnce(&mut Pile)) -> Result<()> {
        let marks = &mut self.canvas.drawing.marks;
        let (index, below) = (marks.len(), marks.last_ink());
        if index as u64 >= self.most_marks {
            return Err(Limit::Marks.into());
        }
        push(marks);
        self.note_mark(index, ink, below);
        Ok(())
    }

    /// Gives a blank canvas marks that were drawn and counted elsewhere, with the place of each.
    pub fn take_over(&mut self, marks: Pile, spans: impl Iterator<Item = Span>) {
        let inks = marks.trails().flat_map(|trail| std::iter::repeat_n(trail.head.ink, 1 + trail.ends.len()));
        let mut below = None;
        for (index, (ink, span)) in inks.zip(spans).enumerate() {
            self.span = span;
            self.note_mark(index, ink, below.replace(ink));
        }
        self.canvas.drawing.marks = marks;
    }

    /// Notes that the running instruction drew the mark with this index, on one whose ink is `below`.
    #[inline(always)]
    fn note_mark(&mut self, index: usize, Ink { color, .. }: Ink, below: Option<Ink>) {
        let Canvas { drawing, places, .. } = self.canvas;
        let is_notable = color == drawing.background || below.is_none_or(|below| below.color != color);
        if is_notable && places.last().is_none_or(|last| last.1 != self.span) {
            places.push((index, self.span));
        }
        self.journal.drew(self.span);
    }

    /// Checks that `count` more marks are allowed.
    #[inline]
    pub fn make_room(&self, count: f64) -> Result<()> {
        if self.canvas.drawing.marks.len() as f64 + count > self.most_marks as f64 {
            Err(Limit::Marks.into())
        } else {
            Ok(())
        }
    }

    pub fn clean(&mut self) {
        self.relies_on(Quirk::Redrawn, !self.canvas.drawing.marks.is_empty());
        self.canvas.drawing.marks = Pile::default();
        self.canvas.places.clear();
        (self.canvas.backdrop, self.canvas.grid) = (None, None);
        self.journal.forget_marks();
        self.journal.hint(Hint::Faced(self.turtle.heading));
    }

    /// Sets the background, and recolours the marks that have the old one's colour.
    pub fn repaint(&mut self, color: Color) -> Result<()> {
        let old = self.canvas.background();
        let first = self.canvas.insets.last().map_or(0, |inset| inset.first_mark);
        self.meter.steps(self.canvas.drawing.marks.len() - first)?;
        let heads = self.canvas.drawing.marks.heads_mut(first);
        let recolored = heads.filter(|mark| mark.ink.color == old).map(|mark| mark.ink.color = color).count();
        self.relies_on(Quirk::Redrawn, recolored > 0);
        self.canvas.set_background(color);
        Ok(())
    }
}
