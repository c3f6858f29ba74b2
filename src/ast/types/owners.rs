//! Which variables of one name may be the same variable.

use rustc_hash::FxHashSet;

use crate::ast::{Name, Scope, Stmt, procedures, scope};

/// The procedure in which an expression stands, or `None` at the top level.
pub(crate) type Within<'a> = Option<&'a Name>;

/// Each procedure with each variable that only it can reach.
#[derive(Default)]
pub(crate) struct Owners(FxHashSet<(Name, Name)>);

impl Owners {
    /// A name that some procedure uses without declaring it may be anyone's, so it is not kept apart.
    pub fn of(body: &[Stmt]) -> Owners {
        let free: FxHashSet<Name> = procedures(body).flat_map(scope::free).collect();
        let mut owned = FxHashSet::default();
        for procedure in procedures(body) {
            let own =
                scope::locals(procedure, Scope::Dynamic).into_iter().filter(|name| !free.contains(name));
            owned.extend(own.map(|name| (procedure.name.clone(), name)));
        }
        Owners(owned)
    }

    /// The variable's owner, if it has one, and its name.
    pub fn key(&self, name: &Name, within: Within) -> (Option<Name>, Name) {
        let owner = within.filter(|&procedure| self.0.contains(&(procedure.clone(), name.clone())));
        (owner.cloned(), name.clone())
    }
}
