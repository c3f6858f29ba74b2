//! The third phase: what the program draws, prints and reads is put in the target's terms.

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
mod turtles;

use super::{Context, Result, Tree};
use crate::convert::loss::Losses;

pub(super) fn passes(tree: &mut Tree, context: &Context, losses: &mut Losses) -> Result {
    // Afterwards the turtle starts as the source's does, and nothing concerns the source's window.
    canvas::adapt_canvas(tree, context, losses)?;
    // Needs the resets spelt out. Afterwards each colour is the one that the target is to show.
    colors::adapt_colors(tree, context, losses)?;
    // Afterwards the target has each reading operation. A prompt may have become printing.
    input::adapt_input(tree, context, losses)?;
    // Needs those prompts. Afterwards what is printed is text that the target spells alike.
    printing::adapt_printing(tree, context, losses)?;
    // Afterwards, for a target without expressions, each constant is one number.
    constants::fold_constants(tree, context);
    // Needs those numbers, in the source's frame. Afterwards such a target has no arcs left.
    arcs::write_arcs_as_chords(tree, context);
    // Afterwards there are calls only if the target has procedures.
    copies::copy_blocks(tree, context)?;
    // Needs every motion to be there. Afterwards all measures are in the target's frame.
    reframe::reframe(tree, context)?;
    // Needs the target's frame, which the procedures that it adds are in. Afterwards no turtle object jumps.
    turtles::jump_each_turtle(tree, context);
    // Afterwards moves, jumps and labels have the pen where the target needs it.
    pen::adapt_pen(tree, context)
}
