//! One turtle: where it is, its pen and its fill.

use std::cell::OnceCell;
use std::rc::Rc;

use super::fill::OpenFill;
use super::history::{History, Snapshot};
use super::pen::Pen;
use super::screen::Mode;
use super::sheet::{Books, Sheet};
use crate::drawing::{Color, Ink, Mark, Point, Shape};
use crate::runtime::fault::Result;
use crate::runtime::journal::{Hint, Quirk};
use crate::runtime::python::protocols::exceptions::exception;
use crate::runtime::value::{Text, Value};
use crate::scene::{Item, Origin, Scene};
use crate::source::Limit;

/// A prime, so that round angles fall on different places.
pub const RECENT_TURNS: usize = 7;

/// The item of a line that has been deleted from the canvas, in which nothing shows.
pub const DELETED: Item = 0;

#[derive(Clone, Copy, Default)]
pub struct Pose {
    pub position: Point,
    /// One step forward. Turns are made on this vector, with Python's own rounding.
    pub direction: Point,
    /// Whether each coordinate was given as an integer, and so is told as one.
    pub is_whole: [bool; 2],
}

#[derive(Clone)]
pub struct Turtle {
    pub pose: Pose,
    pub pen: Rc<Pen>,
    pub shape: Text,
    /// If the program chose that shape, the item that was the highest then.
    pub shaped: Option<Item>,
    /// Whether it has left ink other than a label's.
    pub has_drawn: bool,
    /// Whether the screen was cleared after it was made, so that it is seen no more.
    pub is_retired: bool,
    pub mode: Mode,
    /// How many of its units of angle make a turn, and its heading when it faces east.
    pub full_circle: f64,
    pub east: f64,
    /// The item of the line that it is drawing, and how many points that has.
    pub line: (Item, usize),
    pub fill: Option<OpenFill>,
    pub polygon: Option<Vec<Point>>,
    pub is_tracing: bool,
    /// Each stamp's item, and the number that Tk would give it.
    pub stamps: Vec<(Item, u64)>,
    pub history: History,
    /// The angle of some recent turns, with its sine and cosine. Most drawings make do with a few.
    pub turns: [(f64, (f64, f64)); RECENT_TURNS],
    /// No mark of its own has a lower serial number.
    first_serial: Option<u64>,
    /// The journal's number for it.
    number: OnceCell<usize>,
}

impl Turtle {
    pub fn new(mode: Mode, color: Color) -> Turtle {
        let direction = if mode == Mode::Logo { Point::new(0.0, 1.0) } else { Point::new(1.0, 0.0) };
        Turtle {
            pose: Pose { position: Point::ORIGIN, direction, is_whole: [false; 2] },
            pen: Rc::new(Pen::new(color)),
            shape: Text::new("classic"),
            shaped: None,
            has_drawn: false,
            is_retired: false,
            mode,
            full_circle: 360.0,
            east: if mode == Mode::Logo { 90.0 } else { 0.0 },
            line: (0, 1),
            fill: None,
            polygon: None,
            is_tracing: false,
            stamps: Vec::new(),
            history: History::new(0),
            turns: [(f64::NAN, (0.0, 1.0)); RECENT_TURNS],
            first_serial: None,
            number: OnceCell::new(),
        }
    }

    pub fn has_marks(&self) -> bool {
        self.first_serial.is_some()
    }

    pub fn coordinates(&self) -> [Value; 2] {
        let Pose { position, is_whole, .. } = self.pose;
        [(position.x, is_whole[0]), (position.y, is_whole[1])]
            .map(|(part, is_whole)| if is_whole { Value::Integer(part as i64) } else { part.into() })
    }
}

/// Tk draws no line thinner than a pixel.
#[inline(always)]
pub fn ink(color: Color, width: f64) -> Ink {
    let near = width.clamp(1.0, 1e9) as f32;
    // It must still round to the same whole number.
    Ink {
        color,
        width: if f64::from(near) > width && near - (near as u32) as f32 == 0.5 {
            near.next_down()
        } else {
            near
        },
    }
}

/// A turtle, with what it needs in order to draw.
pub struct Artist<'a> {
    pub turtle: &'a mut Turtle,
    pub index: usize,
    pub(super) sheet: &'a mut Sheet,
    pub(super) books: Books<'a>,
}

impl Artist<'_> {
    /// Starts an action that can be undone.
    #[inline(always)]
    pub fn recorded(mut self) -> Self {
        self.record();
        self
    }

    #[inline(always)]
    fn record(&mut self) {
        self.sheet.raise(self.index, self.books.scene.top_item());
        let turtle = &mut *self.turtle;
        let corners = turtle.fill.as_ref().map(|fill| fill.corners.len());
        if let Some(snapshot) = turtle.history.next(&turtle.pen, self.books.meter) {
            (snapshot.pose, snapshot.serial, snapshot.corners) =
                (turtle.pose, self.books.scene.next_serial(), corners);
            snapshot.traced = turtle.polygon.as_ref().filter(|_| turtle.is_tracing).map(Vec::len);
            snapshot.stamps = turtle.stamps.last().map_or(0, |stamp| stamp.0);
        }
        if self.books.journal.is_enabled() && self.books.journal.chose(&turtle.number) {
            // Its open line lies under what the others have drawn since that began.
            let is_beneath = turtle.pen.is_down && self.books.scene.last_drawn_item() > turtle.line.0;
            self.books.relies_on(Quirk::Restacked, is_beneath);
            self.hint_heading();
        }
    }

    pub fn hint_heading(&mut self) {
        let Point { x, y } = self.turtle.pose.direction;
        if self.books.journal.is_enabled() {
            self.books.journal.hint(Hint::Faced(crate::runtime::python::types::number::rounded(
                y.atan2(x).to_degrees(),
                10,
            )));
        }
    }

    pub fn undo(&mut self) -> Result<()> {
        let Some(Snapshot { pose, pen, serial, corners, traced, stamps }) = self.turtle.history.pop() else {
            return Ok(());
        };
        (self.turtle.pose, self.turtle.pen) = (pose, pen);
        self.turtle.fill = self.turtle.fill.take().zip(corners).map(|(mut fill, corners)| {
            fill.corners.truncate(corners);
            fill
        });
        self.turtle.stamps.retain(|stamp| stamp.0 <= stamps);
        if let Some((polygon, count)) =
            self.turtle.polygon.as_mut().filter(|_| self.turtle.is_tracing).zip(traced)
        {
            polygon.truncate(count);
        }
        self.books.relies_on(Quirk::Redrawn, true);
        self.books.erase(serial, |drawn| drawn.owner == self.index)
    }

    pub fn set_history(&mut self, longest: i64) -> Result {
        self.turtle.history = History::new(usize::try_from(longest).unwrap_or(0));
        Ok(Value::Null)
    }

    pub fn set_full_circle(&mut self, full_circle: f64) -> Result {
        if full_circle == 0.0 {
            return Err(exception("ZeroDivisionError", "division by zero"));
        }
        (self.turtle.full_circle, self.turtle.east) =
            (full_circle, if self.turtle.mode == Mode::Standard { 0.0 } else { full_circle / 4.0 });
        Ok(Value::Null)
    }

    /// What it draws next lies on top of all that is there.
    pub fn new_line(&mut self) {
        // An empty line is only raised, and one that the screen has deleted stays so.
        if self.turtle.line == (DELETED, 1) {
            return;
        }
        self.sheet.raised += u64::from(self.turtle.line.1 < 2);
        self.turtle.line = (self.books.scene.new_item(), 1);
    }

    /// Without a colour, nothing is drawn.
    pub fn draw(&mut self, shape: Shape, color: Option<Color>, width: f64, item: Item) -> Result<()> {
        self.draw_with(color, width, item, |scene, origin, ink| scene.draw(origin, Mark { shape, ink }))
    }

    #[inline(always)]
    pub fn draw_with(
        &mut self,
        color: Option<Color>,
        width: f64,
        item: Item,
        draw: impl FnOnce(&mut Scene, Origin, Ink) -> std::result::Result<(), Limit>,
    ) -> Result<()> {
        let Some(color) = color.filter(|_| item != DELETED) else { return Ok(()) };
        self.turtle.has_drawn = true;
        let ink = ink(color, width);
        self.turtle.first_serial.get_or_insert(self.books.scene.next_serial());
        draw(self.books.scene, Origin { item, owner: self.index, span: self.books.span }, ink)?;
        self.books.journal.hint(Hint::Drew);
        Ok(())
    }

    pub fn pixel(&self) -> Point {
        self.turtle.pose.position.scaled(self.sheet.scale)
    }

    pub fn begin_fill(&mut self) -> Result {
        // One that is begun again keeps its place in the pile.
        let item = self.turtle.fill.as_ref().map_or_else(|| self.books.scene.new_item(), |fill| fill.item);
        self.books.relies_on(Quirk::Restacked, self.books.scene.last_drawn_item() > item);
        let (corners, next_serial) = (vec![self.pixel()], self.books.scene.next_serial());
        self.turtle.fill =
            Some(OpenFill { item, corners, inks: Vec::new(), begin: self.books.span, next_serial });
        self.new_line();
        Ok(Value::Null)
    }

    pub fn end_fill(self) -> Result<()> {
        let Some(fill) = self.turtle.fill.take() else { return Ok(()) };
        let color = self.turtle.pen.fill.color;
        if let Some(color) = color.filter(|_| self.books.journal.is_enabled()) {
            let is_alone = self.books.scene.next_serial() == fill.next_serial;
            self.books.journal.filled(fill.site(color, self.books.span, is_alone));
            self.books.journal.note_if(!is_alone, Quirk::Restacked, fill.begin);
        }
        if fill.corners.len() < 3 {
            return Ok(());
        }
        self.recorded().draw(Shape::Polygon(fill.corners), color, 1.0, fill.item)
    }

    /// Notes how the turtle got to the corners that its open fill has just been given.
    pub fn note_corners(&mut self) {
        let Turtle { fill: Some(fill), pen, .. } = &mut *self.turtle else { return };
        if self.books.journal.is_enabled() {
            let ink = pen.stroke.color.filter(|_| pen.is_down).map(|color| ink(color, pen.width));
            fill.inks.resize(fill.corners.len() - 1, ink);
            fill.next_serial += u64::from(ink.is_some());
        }
    }

    pub fn begin_polygon(&mut self) -> Result {
        (self.turtle.polygon, self.turtle.is_tracing) = (Some(vec![self.turtle.pose.position]), true);
        Ok(Value::Null)
    }

    pub fn clear(&mut self) -> Result<()> {
        self.turtle.fill = None;
        self.turtle.stamps.clear();
        self.turtle.history.clear();
        self.turtle.line.0 = self.turtle.line.0.max(DELETED + 1);
        self.new_line();
        self.turtle
            .first_serial
            .take()
            .map_or(Ok(()), |since| self.books.erase(since, |drawn| drawn.owner == self.index))
    }

    pub fn reset(&mut self) -> Result<()> {
        let mut fresh = Turtle::new(self.turtle.mode, self.books.scene.initial_pen);
        Rc::make_mut(&mut fresh.pen).resizing = self.turtle.pen.resizing;
        (self.turtle.pose, self.turtle.pen) = (fresh.pose, fresh.pen);
        self.clear().map(|()| self.hint_heading())
    }

    /// Removes the stamps for whose index and number `is_doomed` holds.
    pub fn clear_stamps(&mut self, is_doomed: impl Fn(usize, u64) -> bool) -> Result<()> {
        self.books.meter.steps(self.turtle.stamps.len())?;
        let mut indices = 0..;
        let doomed: Vec<Item> = self
            .turtle
            .stamps
            .extract_if(.., |stamp| indices.next().is_some_and(|index| is_doomed(index, stamp.1)))
            .map(|stamp| stamp.0)
            .collect();
        self.books.erase(self.turtle.first_serial.unwrap_or(u64::MAX), |drawn| {
            doomed.binary_search(&drawn.item).is_ok()
        })
    }

    pub fn twin(&mut self) -> Result<Turtle> {
        self.new_line();

        let twin = Turtle {
            stamps: Vec::new(),
            first_serial: None,
            has_drawn: false,
            number: OnceCell::new(),
            ..self.turtle.clone()
        };

        let corners = twin.fill.as_ref().map_or(0, |fill| fill.corners.len())
            + twin.polygon.as_ref().map_or(0, Vec::len);
        self.books.meter.keep(corners * size_of::<Point>() + twin.history.bytes()).map(|()| twin)
    }
}
