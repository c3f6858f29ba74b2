//! The marks that the turtles have made, as Tk's canvas holds them.

use std::borrow::Cow;

use crate::drawing::{Color, Pile, Point};
use crate::runtime::fault::Result;
use crate::runtime::journal::{Hint, Journal, Quirk};
use crate::runtime::meter::Meter;
use crate::runtime::world::World;
use crate::source::{Limit, Span};

/// Something on Tk's canvas, which may hold many marks. One with a higher number lies on top.
pub type Item = u64;

/// What is known, besides their looks, of marks that one instruction drew in a row.
#[derive(Clone, Copy)]
pub struct Drawn {
    pub item: Item,
    pub turtle: usize,
    /// The first one's number, which grows with each mark that is drawn.
    serial: u64,
    count: usize,
    span: Span,
}

impl Drawn {
    /// The serial number after its last mark's.
    #[inline]
    fn end(&self) -> u64 {
        self.serial + self.count as u64
    }
}

/// The parts of the world in which drawing is counted and noted.
pub struct Books<'a> {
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

pub struct Sheet {
    marks: Pile,
    /// For all of those, in order.
    drawn: Vec<Drawn>,
    last_item: Item,
    /// How many of the items were only an empty one that was raised to the top.
    pub raised: u64,
    pub next_serial: u64,
    /// Pixels for each unit of the turtles' coordinates.
    pub scale: Point,
}

impl Sheet {
    pub fn blank() -> Sheet {
        Sheet {
            marks: Pile::default(),
            drawn: Vec::new(),
            last_item: 1,
            raised: 0,
            next_serial: 0,
            scale: Point::new(1.0, 1.0),
        }
    }

    pub fn new_item(&mut self) -> Item {
        self.last_item += 1;
        self.last_item
    }

    pub fn last_drawn_item(&self) -> Item {
        self.drawn.last().map_or(0, |drawn| drawn.item)
    }

    /// Lets `push` add one mark, in pixels.
    #[inline(always)]
    pub fn draw(
        &mut self,
        item: Item,
        turtle: usize,
        books: &mut Books,
        push: impl FnOnce(&mut Pile),
    ) -> Result<()> {
        if self.marks.len() as u64 >= books.most_marks {
            return Err(Limit::Marks.into());
        }
        push(&mut self.marks);
        match self.drawn.last_mut() {
            Some(last)
                if (last.item, last.turtle, last.span, last.end())
                    == (item, turtle, books.span, self.next_serial) =>
            {
                last.count += 1;
            }
            _ => {
                self.drawn.push(Drawn { item, turtle, serial: self.next_serial, count: 1, span: books.span });
            }
        }
        self.next_serial += 1;
        books.journal.hint(Hint::Drew);
        Ok(())
    }

    /// Removes the doomed among those that were drawn `since`.
    pub fn erase(&mut self, since: u64, books: &mut Books, is_doomed: impl Fn(&Drawn) -> bool) -> Result<()> {
        let later = &self.drawn[self.drawn.partition_point(|drawn| drawn.end() <= since)..];
        books.meter.steps(later.len() / 2)?;
        let spared = later.iter().position(&is_doomed).unwrap_or(later.len());
        let mut suspects = self.drawn.split_off(self.drawn.len() - later.len() + spared);
        if let Some(first) = suspects.first_mut().filter(|first| first.serial < since) {
            let earlier = (since - first.serial) as usize;
            self.drawn.push(Drawn { count: earlier, ..*first });
            (first.serial, first.count) = (since, first.count - earlier);
        }
        let (before, count) = (self.marks.len(), suspects.iter().map(|drawn| drawn.count).sum::<usize>());
        let mut marks = self.marks.split_off(before - count).into_marks();
        for drawn in suspects {
            let own = marks.by_ref().take(drawn.count);
            if is_doomed(&drawn) {
                own.for_each(drop);
            } else {
                self.marks.extend(own);
                self.drawn.push(drawn);
            }
        }
        books.meter.steps(count)?;
        if books.relies_on(Quirk::Redrawn, self.marks.len() < before) {
            books.journal.hints.clear();
        }
        Ok(())
    }

    pub fn rescale(&mut self, scale: Point, books: &mut Books) -> Result<()> {
        let factor = scale.unscaled(std::mem::replace(&mut self.scale, scale));
        self.marks = self.marks.iter().map(|mark| mark.mapped(|point| point.scaled(factor))).collect();
        books.meter.items(self.marks.len())
    }

    pub fn finish(mut self, world: &mut World) {
        if !self.drawn.is_sorted_by_key(|drawn| drawn.item) {
            let mut end = 0;
            let mut placed: Vec<(Drawn, usize)> = (self.drawn.iter())
                .map(|drawn| {
                    end += drawn.count;
                    (*drawn, end - drawn.count)
                })
                .collect();
            placed.sort_by_cached_key(|(drawn, _)| drawn.item);
            let marks = placed.iter().flat_map(|&(drawn, first)| self.marks.since(first).take(drawn.count));
            self.marks = marks.map(Cow::into_owned).collect();
            self.drawn = placed.into_iter().map(|(drawn, _)| drawn).collect();
        }
        let hints = std::mem::take(&mut world.journal.hints);
        let spans = self.drawn.iter().flat_map(|drawn| std::iter::repeat_n(drawn.span, drawn.count));
        world.graphics().take_over(self.marks, spans);
        world.journal.hints = hints;
    }
}
