//! The marks that the turtles have made, as Tk's canvas holds them.

use crate::drawing::{Color, Ink, Mark, Point, Shape};
use crate::runtime::fault::Result;
use crate::runtime::journal::{Hint, Journal, Quirk};
use crate::runtime::meter::Meter;
use crate::runtime::world::World;
use crate::source::{Limit, Span};

/// Something on Tk's canvas, which may hold many marks. One with a higher number lies on top.
pub(super) type Item = u64;

/// What is known of a mark besides its looks.
#[derive(Clone, Copy)]
pub(super) struct Drawn {
    pub item: Item,
    pub turtle: usize,
    /// Grows with each mark that is drawn.
    pub serial: u64,
    span: Span,
}

/// The parts of the world in which drawing is counted and noted.
pub(super) struct Books<'a> {
    pub journal: &'a mut Journal,
    pub meter: &'a mut Meter,
    pub most_marks: u64,
    pub span: Span,
    /// The colour with which a pen starts.
    pub first_color: Color,
}

impl Books<'_> {
    pub fn relies_on(&mut self, quirk: Quirk, it_does: bool) -> bool {
        self.journal.note_if(it_does, quirk, self.span)
    }
}

pub(super) struct Sheet {
    marks: Vec<Mark>,
    /// For each of those.
    drawn: Vec<Drawn>,
    last_item: Item,
    /// How many of the items were only an empty one that was raised to the top.
    pub raised: u64,
    pub next_serial: u64,
    /// Pixels for each unit of the turtles' coordinates.
    pub scale: Point,
}

impl Sheet {
    pub const BLANK: Sheet = Sheet {
        marks: Vec::new(),
        drawn: Vec::new(),
        last_item: 1,
        raised: 0,
        next_serial: 0,
        scale: Point::new(1.0, 1.0),
    };

    pub fn new_item(&mut self) -> Item {
        self.last_item += 1;
        self.last_item
    }

    /// The shape is in pixels.
    #[inline]
    pub fn draw(
        &mut self,
        shape: Shape,
        ink: Ink,
        item: Item,
        turtle: usize,
        books: &mut Books,
    ) -> Result<()> {
        if self.marks.len() as u64 >= books.most_marks {
            return Err(Limit::Marks.into());
        }
        self.marks.push(Mark { shape, ink });
        self.drawn.push(Drawn { item, turtle, serial: self.next_serial, span: books.span });
        self.next_serial += 1;
        books.journal.hint(Hint::Drew);
        Ok(())
    }

    /// Removes the doomed among those that were drawn `since`.
    pub fn erase(&mut self, since: u64, books: &mut Books, is_doomed: impl Fn(&Drawn) -> bool) -> Result<()> {
        let first = self.drawn.partition_point(|drawn| drawn.serial < since);
        books.meter.steps((self.marks.len() - first) / 2)?;
        let mut verdicts = self.drawn[first..].iter().map(&is_doomed);
        self.marks.extract_if(first.., |_| verdicts.next() == Some(true)).for_each(drop);
        let has_erased = self.drawn.extract_if(first.., |drawn| is_doomed(drawn)).count() > 0;
        if books.relies_on(Quirk::Redrawn, has_erased) {
            books.journal.hints.clear();
        }
        Ok(())
    }

    pub fn rescale(&mut self, scale: Point, books: &mut Books) -> Result<()> {
        let factor = scale.unscaled(std::mem::replace(&mut self.scale, scale));
        for mark in &mut self.marks {
            *mark = mark.mapped(|point| point.scaled(factor));
        }
        books.meter.items(self.marks.len())
    }

    pub fn finish(mut self, world: &mut World) {
        if !self.drawn.is_sorted_by_key(|drawn| drawn.item) {
            let mut pairs: Vec<(Drawn, Mark)> = self.drawn.into_iter().zip(self.marks).collect();
            pairs.sort_by_cached_key(|(drawn, _)| drawn.item);
            (self.drawn, self.marks) = pairs.into_iter().unzip();
        }
        let hints = std::mem::take(&mut world.journal.hints);
        world.graphics().take_over(self.marks, self.drawn.iter().map(|drawn| drawn.span));
        world.journal.hints = hints;
    }
}
