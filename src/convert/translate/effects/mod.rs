//! The second phase: what the program draws, prints and reads is put in the target's terms.

mod arcs;
mod canvas;
mod colors;
mod constants;
mod copies;
mod input;
mod lines;
mod measures;
mod palette;
mod pen;
mod printing;
mod reframe;
mod spelling;
mod start;
mod texts;

use super::{Result, Rewrite};

pub(super) fn passes(rewrite: &mut Rewrite) -> Result {
    rewrite.adapt_canvas()?;
    rewrite.adapt_colors()?;
    rewrite.adapt_input()?;
    rewrite.adapt_printing()?;
    rewrite.fold_constants();
    rewrite.write_arcs_as_chords();
    rewrite.copy_blocks()?;
    rewrite.reframe()?;
    rewrite.adapt_pen()
}
