//! The second phase: the source's own ways of saying things become plain ones.

mod coercions;
mod dispatch;
mod empty_arcs;
mod fields;
mod globals;
mod graph;
mod jumps;
mod objects;
mod repcount;
mod scopes;
mod set_up;
mod shared;
mod walker;

use super::{Context, Result, Tree};
use crate::ast::Name;

pub(super) fn passes(tree: &mut Tree, context: &Context, mut globals: Vec<Name>) -> Result {
    // Afterwards there are jumps only if the target has them.
    jumps::recover_structure(tree, context);

    // Afterwards a constant arc has an angle and a radius, and is of the target's kind if it can be.
    empty_arcs::drop_empty_arcs(tree, context);
    // Afterwards a turtle has no fields, and is an object only if there are several.
    globals.extend(objects::dissolve_objects(tree, context)?);
    // Needs all code in the tree. Afterwards a loop's round is a variable, unless the target can ask for it.
    repcount::name_repcounts(tree, context);
    // Needs every variable to be there. Afterwards the tree means the same under either rule of scope.
    scopes::settle_scopes(tree, context, &globals)?;
    // Needs those scopes, for its types. Afterwards no word stands for a number, nor a number for a word.
    coercions::spell_coercions(tree, context);
    Ok(())
}
