//! The third phase: what the target lacks is built from what it has, and the result is put in order.

mod breaks;
mod choices;
mod connectives;
mod exits;
mod helpers;
mod loops;
mod modulo;
mod names;
mod order;
mod pen;
mod results;
mod stepped;
mod window;

use super::Rewrite;

pub(super) fn passes(rewrite: &mut Rewrite) {
    rewrite.adapt_connectives();
    rewrite.prefer_modulo();
    rewrite.supply_helpers();
    rewrite.spell_pen_operations();
    rewrite.spell_turns();
    rewrite.adapt_results();
    rewrite.adapt_loops();
    rewrite.make_connectives_eager();
    rewrite.adapt_choices();
    rewrite.arrange();
    rewrite.legalize_names();
}
