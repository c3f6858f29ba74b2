//! The move that a turtle has just made, so that a watcher can see it on its way.

use super::Scene;
use crate::drawing::{Ink, Point};

/// A built-in that calls the program's code holds pauses back, and its walk is not shown beyond so many strides.
const MOST_STRIDES: usize = 10_000;

/// A straight step, a turn, or both.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "workbench"), expect(dead_code))]
pub(crate) struct Stride {
    pub from: Point,
    pub to: Point,
    /// In degrees, clockwise on the screen.
    pub turn: f64,
    pub seconds: f64,
    pub ink: Option<Ink>,
}

#[derive(Clone, Default)]
pub(crate) struct Walk {
    /// The serial number of the first mark that it left.
    first_serial: Option<u64>,
    strides: Vec<Stride>,
}

impl Scene {
    #[inline(always)]
    pub fn is_watched(&self) -> bool {
        self.walk.is_some()
    }

    /// Makes the marks that follow part of the walk.
    pub fn begin_walk(&mut self) {
        if let Some(walk) = &mut self.walk {
            walk.first_serial.get_or_insert(self.next_serial);
        }
    }

    /// Notes a stride, before its mark is drawn.
    pub fn add_stride(&mut self, stride: Stride) {
        self.begin_walk();
        if let Some(walk) = self.walk.as_mut().filter(|walk| walk.strides.len() < MOST_STRIDES) {
            walk.strides.push(stride);
        }
    }

    pub fn forget_walk(&mut self) {
        if let Some(walk) = &mut self.walk {
            walk.first_serial = None;
            walk.strides.clear();
        }
    }

    /// How long the walk takes, if there is one.
    pub fn walk_seconds(&self) -> Option<f64> {
        self.walk.as_ref()?.strides.iter().map(|stride| stride.seconds).reduce(|a, b| a + b)
    }

    /// The screen as it was with so many seconds of the walk still to go.
    #[cfg(feature = "workbench")]
    pub fn snapshot_during_walk(&self, mut left: f64) -> crate::drawing::Drawing {
        use crate::drawing::{Mark, Shape};

        let Some(Walk { first_serial: Some(first), strides }) = &self.walk else { return self.snapshot() };
        let unseen = (self.next_serial - first) as usize;
        let mut drawing = self.snapshot_of(self.drawing.marks.len().saturating_sub(unseen));
        let (mut done, mut turn_left) = (strides.clone(), 0.0);
        while let Some(stride) = done.pop_if(|stride| stride.seconds < left) {
            (left, turn_left) = (left - stride.seconds, turn_left + stride.turn);
        }
        let Some(Stride { from, to, turn, seconds, .. }) = done.last_mut() else { return drawing };
        (*to, turn_left) = (to.towards(*from, left / *seconds), turn_left + *turn * left / *seconds);
        let (frame, place) = (drawing.frame, *to);
        let line = |&Stride { from, to, ink, .. }| Some(Mark { shape: Shape::Line { from, to }, ink: ink? });
        drawing.marks.extend(done.iter().filter_map(line));
        if let Some(sprite) = drawing.stage.sprites.iter_mut().find(|sprite| sprite.is_active) {
            let moved =
                |point| place + frame.to_units(frame.to_screen(point - sprite.at).rotated(-turn_left));
            sprite.marks = sprite.marks.iter().map(|mark| mark.mapped(moved)).collect();
            sprite.at = place;
        }
        drawing
    }
}
