//! Supplies helpers until the target has every operation, or has no helper for it.

use super::division::use_known_signs;
use crate::convert::translate::helpers::supply;
use crate::convert::translate::{Context, Tree};

pub fn supply_helpers(tree: &mut Tree, context: &Context) {
    // A helper may need others, but never itself again.
    while supply(tree, context, |_| true) {
        use_known_signs(tree, context);
    }
}
