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

use super::{Result, Rewrite};

pub(super) fn passes(rewrite: &mut Rewrite) -> Result {
    rewrite.refuse_quirks()?;
    rewrite.unify_spellings();
    rewrite.recover_structure();
    rewrite.plain_idioms()?;
    rewrite.drop_empty_arcs();
    rewrite.dissolve_objects()?;
    rewrite.name_repcounts();
    rewrite.settle_scopes()
}
