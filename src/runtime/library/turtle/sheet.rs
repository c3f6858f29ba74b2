//! The marks that the turtles have made, as Tk's canvas holds them.

use crate::drawing::{Ink, Mark, Point, Shape};
use crate::runtime::fault::Result;
use crate::runtime::journal::{Hint, Quirk};
use crate::runtime::world::World;
use crate::source::{Limit, Span};

/// Something on Tk's canvas, which may hold many marks. One with a higher number lies on top.
pub(super) type Item = u64;

pub(super) struct Drawn {
    mark: Mark,
    pub item: Item,
    pub turtle: usize,
    /// Grows with each mark that is drawn.
    pub serial: u64,
    span: Span,
}

pub(super) struct Sheet {
    marks: Vec<Drawn>,
    last_item: Item,
    /// How many of the items were only an empty one that was raised to the top.
    pub raised: u64,
    pub next_serial: u64,
    /// Pixels for each unit of the turtles' coordinates.
    pub scale: Point,
}

impl Sheet {
    pub const BLANK: Sheet =
        Sheet { marks: Vec::new(), last_item: 1, raised: 0, next_serial: 0, scale: Point::new(1.0, 1.0) };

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
        world: &mut World,
    ) -> Result<()> {
        if self.marks.len() as u64 >= world.limits.marks {
            return Err(Limit::Marks.into());
        }
        self.marks.push(Drawn {
            mark: Mark { shape, ink },
            item,
            turtle,
            serial: self.next_serial,
            span: world.span,
        });
        self.next_serial += 1;
        world.journal.hint(Hint::Drew);
        Ok(())
    }

    /// Removes the doomed among those that were drawn `since`.
    pub fn erase(&mut self, since: u64, world: &mut World, is_doomed: impl Fn(&Drawn) -> bool) -> Result<()> {
        let first = self.marks.partition_point(|drawn| drawn.serial < since);
        world.meter.steps((self.marks.len() - first) / 2)?;
        let has_erased = self.marks.extract_if(first.., |drawn| is_doomed(drawn)).count() > 0;
        if world.relies_on(Quirk::Redrawn, has_erased) {
            world.journal.hints.clear();
        }
        Ok(())
    }

    pub fn rescale(&mut self, scale: Point, world: &mut World) -> Result<()> {
        let factor = scale.unscaled(std::mem::replace(&mut self.scale, scale));
        for drawn in &mut self.marks {
            drawn.mark = drawn.mark.mapped(|point| point.scaled(factor));
        }
        world.meter.items(self.marks.len())
    }

    pub fn finish(mut self, world: &mut World) {
        if !self.marks.is_sorted_by_key(|drawn| drawn.item) {
            self.marks.sort_by_cached_key(|drawn| drawn.item);
        }
        let hints = std::mem::take(&mut world.journal.hints);
        world.canvas.drawing.marks.reserve_exact(self.marks.len());
        for Drawn { mark, span, .. } in self.marks {
            world.span = span;
            // They were counted as they were drawn.
            let _ = world.graphics().draw(mark.shape, mark.ink);
        }
        world.journal.hints = hints;
    }
}
