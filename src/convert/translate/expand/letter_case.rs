//! Where letter case does not count, gives each name one spelling.

use rustc_hash::FxHashMap;

use crate::ast::{Name, procedures, rename};
use crate::convert::translate::{Context, Tree};

pub fn unify_spellings(tree: &mut Tree, _: &Context) {
    let defined: FxHashMap<String, Name> =
        procedures(&tree.body).rev().map(|each| (each.name.to_lowercase(), each.name.clone())).collect();
    rename::rename_procedures(&mut tree.body, &mut |name| defined.get(&name.to_lowercase()).cloned());
    let mut first: FxHashMap<String, Name> = FxHashMap::default();
    rename::rename_variables(&mut tree.body, &mut |name| {
        Some(first.entry(name.to_lowercase()).or_insert_with(|| name.clone()).clone())
    });
}
