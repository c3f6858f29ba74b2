//! Adds and removes marks, and keeps for each whose it is and where it lies in the stacking order.

use std::borrow::Cow;

use super::Scene;
use crate::drawing::{Color, Drawing, Ink, Mark, Pile, Point, Shape};
use crate::source::{Limit, Span};

/// Something on the screen, which may hold many marks. One with a higher number lies on top, as on Tk's canvas.
pub(crate) type Item = u64;

/// What is known of a mark besides its looks.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    pub item: Item,
    /// The number of the turtle that drew it.
    pub owner: usize,
    pub span: Span,
}

/// Marks of one item and one owner that were drawn in a row.
#[derive(Clone, Copy)]
pub(super) struct Run {
    /// That of the first.
    pub origin: Origin,
    /// The first one's number, which grows with each mark that is drawn.
    pub serial: u64,
    pub count: usize,
}

impl Run {
    /// The serial number after its last mark's.
    pub fn end(&self) -> u64 {
        self.serial + self.count as u64
    }

    /// Keeps so many of its marks, and gives the others.
    fn split_off(&mut self, count: usize) -> Run {
        let rest = Run { serial: self.serial + count as u64, count: self.count - count, ..*self };
        self.count = count;
        rest
    }
}

/// Says for each turtle how many of the marks in these runs lie under it.
pub(super) fn place_sprites(sprites: &mut [crate::drawing::Sprite], runs: &[Run]) {
    let mut shown: Vec<_> = sprites.iter_mut().filter(|sprite| sprite.is_visible).collect();
    shown.sort_by_key(|sprite| sprite.level);
    // For each turtle, the marks between it and the one below.
    let mut between = vec![0; shown.len() + 1];
    for run in runs.iter().take_while(|_| !shown.is_empty()) {
        between[shown.partition_point(|sprite| sprite.level.0 < run.origin.item)] += run.count;
    }
    let mut above = 0;
    for (sprite, count) in shown.into_iter().zip(between) {
        above += count;
        sprite.above = above;
    }
}

impl Scene {
    /// An empty item on top of all others.
    pub fn new_item(&mut self) -> Item {
        self.last_item += 1;
        self.last_item
    }

    pub fn top_item(&self) -> Item {
        self.last_item
    }

    pub fn last_drawn_item(&self) -> Item {
        self.runs.last().map_or(0, |run| run.origin.item)
    }

    /// The serial number that the next mark gets.
    pub fn next_serial(&self) -> u64 {
        self.next_serial
    }

    /// Checks that `count` more marks are allowed.
    pub fn make_room(&self, count: f64) -> Result<(), Limit> {
        if self.drawing.marks.len() as f64 + count > self.most_marks as f64 {
            Err(Limit::Marks)
        } else {
            Ok(())
        }
    }

    /// Adds a mark, or as much of it as shows in an open inset.
    pub fn draw(&mut self, origin: Origin, mark: Mark) -> Result<(), Limit> {
        self.clipped(mark).map_or(Ok(()), |mark| self.add(origin, mark.ink.color, |marks| marks.push(mark)))
    }

    /// Adds a line, whose ends can stay in the processor's registers.
    #[inline(always)]
    pub fn draw_line(&mut self, origin: Origin, from: Point, to: Point, ink: Ink) -> Result<(), Limit> {
        if !self.insets.is_empty() {
            return self.draw(origin, Mark { shape: Shape::Line { from, to }, ink });
        }
        self.add(origin, ink.color, |marks| marks.push_line(from, to, ink))
    }

    #[inline(always)]
    fn add(&mut self, origin: Origin, color: Color, push: impl FnOnce(&mut Pile)) -> Result<(), Limit> {
        let Drawing { marks, background, .. } = &mut self.drawing;
        if marks.len() as u64 >= self.most_marks {
            return Err(Limit::Marks);
        }
        let needs_place = self.keeps_places
            || color == *background
            || marks.last_ink().is_none_or(|below| below.color != color);
        push(marks);
        match self.runs.last_mut() {
            Some(last)
                if (last.origin.item, last.origin.owner, last.end())
                    == (origin.item, origin.owner, self.next_serial)
                    && (last.origin.span == origin.span || !needs_place) =>
            {
                last.count += 1;
            }
            _ => self.runs.push(Run { origin, serial: self.next_serial, count: 1 }),
        }
        self.next_serial += 1;
        Ok(())
    }

    /// Moves the last mark down to `index`, within its item.
    pub fn lower_last(&mut self, index: usize) {
        let Some(last) = self.runs.last_mut() else { return };
        let lowered = last.split_off(last.count - 1);
        self.runs.pop_if(|run| run.count == 0);
        let (mut at, mut start) = (self.runs.len(), self.drawing.marks.len() - 1);
        while start > index {
            at -= 1;
            start -= self.runs[at].count;
        }
        if start < index {
            let rest = self.runs[at].split_off(index - start);
            at += 1;
            self.runs.insert(at, rest);
        }
        self.runs.insert(at, lowered);
        self.drawing.marks.lower_last(index);
        self.shown = None;
    }

    pub fn clear(&mut self) {
        let mut marks = std::mem::take(&mut self.drawing.marks).into_marks();
        for run in self.runs.drain(..).filter(|_| self.erased.is_some()).collect::<Vec<_>>() {
            super::history::discard(&mut self.erased, run, marks.by_ref().take(run.count), self.next_serial);
        }
        (self.backdrop, self.grid, self.shown) = (None, None, None);
    }

    /// Removes the doomed among the marks whose serial numbers are `since` or later, none of which may have been
    /// lowered. Says how much it had to look at.
    pub fn erase(&mut self, since: u64, is_doomed: impl Fn(Origin) -> bool) -> usize {
        let later = &self.runs[self.runs.partition_point(|run| run.end() <= since)..];
        let (searched, spared) = (later.len(), later.iter().take_while(|run| !is_doomed(run.origin)).count());
        let mut suspects = self.runs.split_off(self.runs.len() - searched + spared);
        if let Some(first) = suspects.first_mut().filter(|first| first.serial < since) {
            let rest = first.split_off((since - first.serial) as usize);
            self.runs.push(std::mem::replace(first, rest));
        }
        let (pile, count) = (&mut self.drawing.marks, suspects.iter().map(|run| run.count).sum::<usize>());
        let mut marks = pile.split_off(pile.len() - count).into_marks();
        for run in suspects {
            let own = marks.by_ref().take(run.count);
            if is_doomed(run.origin) {
                super::history::discard(&mut self.erased, run, own, self.next_serial);
                self.shown = None;
            } else {
                pile.extend(own);
                self.runs.push(run);
            }
        }
        searched / 2 + count
    }

    /// Keeps the first `count` marks, as if no others had been drawn.
    pub(super) fn truncate(&mut self, count: usize) {
        let mut left = count;
        self.runs.retain_mut(|run| {
            run.count = run.count.min(left);
            left -= run.count;
            run.count > 0
        });
        self.drawing.marks.split_off(count);
    }

    pub fn rescale(&mut self, factor: Point) {
        self.drawing.marks =
            self.drawing.marks.iter().map(|mark| mark.mapped(|point| point.scaled(factor))).collect();
        self.shown = None;
    }

    /// The runs of these marks, with the marks, in stacking order.
    pub(super) fn stacked(&self, range: std::ops::Range<usize>) -> (Vec<Run>, Pile) {
        let (first, mut start) = (range.start, self.drawing.marks.len());
        let from_top = self.runs.iter().rev().map_while(|&run| {
            let count = Some(run.count.min(start - first)).filter(|&count| count > 0)?;
            start -= count;
            Some((Run { count: count.min(range.end.saturating_sub(start)), ..run }, start))
        });
        let mut placed: Vec<(Run, usize)> = from_top.collect();
        placed.sort_unstable_by_key(|(run, start)| (run.origin.item, *start));
        let marks = placed.iter().flat_map(|(run, start)| self.drawing.marks.since(*start).take(run.count));
        (placed.iter().map(|(run, _)| *run).collect(), marks.map(Cow::into_owned).collect())
    }

    /// Puts the marks in stacking order, once nothing more is drawn.
    pub fn stack(&mut self) {
        if !self.runs.is_sorted_by_key(|run| run.origin.item) {
            (self.runs, self.drawing.marks) = self.stacked(0..self.drawing.marks.len());
        }
        self.drawing.background = self.ground();
        place_sprites(&mut self.drawing.stage.sprites, &self.runs);
        self.drawing.stage.history = self.take_history().map(Into::into);
    }

    /// Each mark's serial number.
    pub fn serials(&self) -> impl Iterator<Item = u64> {
        self.runs.iter().flat_map(|run| run.serial..run.end())
    }

    /// Where each mark was drawn. Unless all places are kept, that may be where the first of its colour before it was.
    pub fn places(&self) -> impl Iterator<Item = Span> {
        self.runs.iter().flat_map(|run| std::iter::repeat_n(run.origin.span, run.count))
    }
}
