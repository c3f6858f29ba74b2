//! The first phase: the source's own ways of saying things become plain ones.

mod dispatch;
mod empty_arcs;
mod fields;
mod globals;
mod graph;
mod idioms;
mod iterations;
mod jumps;
mod letter_case;
mod objects;
mod refusals;
mod repcount;
mod scopes;
mod set_up;
mod templates;
mod walker;

use super::{Context, Result, Tree};
use crate::ast::Name;

pub(super) fn passes(tree: &mut Tree, context: &Context, mut globals: Vec<Name>) -> Result {
    // On the tree as parsed. Afterwards, what the run relied on is something that the passes can keep.
    refusals::refuse_quirks(tree, context)?;
    // Afterwards names can be compared as they are spelt.
    letter_case::unify_spellings(tree, context);
    // Afterwards there are jumps only if the target has them.
    jumps::recover_structure(tree, context);
    // Needs one spelling for a name. Afterwards all code is in the tree, and templates name their inputs.
    idioms::plain_idioms(tree, context)?;
    // Afterwards a constant arc has an angle and a radius, and is of the target's kind if it can be.
    empty_arcs::drop_empty_arcs(tree, context);
    // Afterwards a turtle has no fields, and is an object only if there are several.
    globals.extend(objects::dissolve_objects(tree, context)?);
    // Needs all code in the tree. Afterwards a loop's round is a variable, unless the target can ask for it.
    repcount::name_repcounts(tree, context);
    // Needs every variable to be there. Afterwards the tree means the same under either rule of scope.
    scopes::settle_scopes(tree, context, &globals)
}
