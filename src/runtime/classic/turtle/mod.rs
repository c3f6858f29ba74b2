//! The turtle and its canvas. They know nothing of values, primitives or the machine.

mod canvas;
mod flood;
mod grid;
mod inset;
mod motion;

pub use canvas::{Canvas, Edge};
pub use motion::{Outline, PenMode, Turtle};

use crate::ast::Profile;
use crate::runtime::journal::{Journal, Quirk};
use crate::runtime::meter::Meter;
use crate::source::Span;

/// All that drawing needs, borrowed for one operation.
pub struct Graphics<'a> {
    pub profile: &'static Profile,
    pub turtle: &'a mut Turtle,
    pub canvas: &'a mut Canvas,
    pub journal: &'a mut Journal,
    pub meter: &'a mut Meter,
    pub most_marks: u64,
    /// The place of the running primitive.
    pub span: Span,
}

impl Graphics<'_> {
    fn relies_on(&mut self, quirk: Quirk, it_does: bool) -> bool {
        self.journal.note_if(it_does, quirk, self.span)
    }
}
