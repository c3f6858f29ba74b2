//! The last phase: what the target lacks is built from what it has, and the result is put in order.

mod arrays;
mod breaks;
mod choices;
mod connectives;
mod exits;
mod loops;
mod modulo;
mod names;
mod order;
mod pen;
mod results;
mod stepped;
mod window;

use super::{Context, Tree, helpers};
use crate::convert::loss::Losses;

pub(super) fn passes(tree: &mut Tree, context: &Context, losses: &mut Losses) {
    // Afterwards `and` and `or` have two inputs, and are eager only where that shows, if the target's are not.
    connectives::adapt_connectives(tree, context);
    // Afterwards a remainder is the target's kind wherever the two kinds agree.
    modulo::prefer_modulo(tree, context);
    // Needs arrays to have been printed. Afterwards a target without them finds their items by helpers.
    arrays::store_arrays_as_properties(tree, context);
    // Needs those three, which spare or call helpers. Afterwards each operation is the target's, or has no helper.
    helpers::supply_helpers(tree, context);
    // These need the helpers in the tree. Afterwards the pen and turns are spelt as the target has them.
    pen::spell_pen_operations(tree, context);
    pen::spell_turns(tree, context);
    // Afterwards a procedure gives a value always or never, if the target wants that.
    results::adapt_results(tree, context);
    // Needs the helpers' loops. Afterwards the target has each loop's form; a choice may have been added.
    loops::adapt_loops(tree, context);
    // Afterwards a lazy `and` or `or` is the target's, or eager, or a choice.
    connectives::make_connectives_eager(tree, context);
    // Needs every choice to be there. Afterwards they are statements, unless the target has them.
    choices::adapt_choices(tree, context);
    // Needs every procedure to be there. Afterwards each is defined before its use.
    order::arrange(tree, context, losses);
    // Needs every name to be there. Afterwards the target allows each, and tells them apart.
    names::legalize_names(tree, context);
}
