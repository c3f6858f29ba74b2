//! Supplies helpers until the target has every operation, or has no helper for it.

use super::division::use_known_signs;
use crate::convert::translate::helpers::supply;
use crate::convert::translate::{Context, Tree};

pub fn supply_helpers(tree: &mut Tree, context: &Context) {
    // A helper may need others. Should it come to need itself, the emitter refuses what is left.
    const DEEPEST: usize = 16;
    for _ in 0..DEEPEST {
        if !supply(tree, context, |_| true) {
            break;
        }
        use_known_signs(tree, context);
    }
}
