//! The third phase: what the program draws, prints and reads is put in the target's terms.

pub(super) mod arcs;
pub(super) mod canvas;
pub(super) mod colors;
pub(super) mod constants;
pub(super) mod fills;
pub(super) mod headings;
pub(super) mod inline;
pub(super) mod input;
mod lines;
mod measures;
mod palette;
pub(super) mod pen;
pub(super) mod printing;
pub(super) mod reframe;
pub(super) mod settings;
mod spelling;
pub(super) mod stamps;
mod start;
mod texts;
pub(super) mod widths;
