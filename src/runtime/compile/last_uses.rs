//! Finds where a procedure reads a variable for the last time, so that an accumulator can grow in place.

use rustc_hash::FxHashSet;

use crate::ast::{Expr, ExprKind};

/// The places in the tree of such reads.
#[derive(Default)]
pub(super) struct LastUses(Vec<*const Expr>);

impl LastUses {
    /// Those in the expression with which the procedure ends, and whose inputs are evaluated from the left.
    pub fn of(last: &Expr) -> LastUses {
        let (mut uses, mut read_later) = (LastUses::default(), FxHashSet::default());
        let has_statements =
            last.contains(&|part| part.block().is_some() || matches!(part.kind, ExprKind::Template(_)));
        if !has_statements {
            uses.search(last, &mut read_later);
        }
        uses
    }

    /// An operation reads a variable that is its own input only after its other inputs have been worked out.
    fn search(&mut self, expr: &Expr, read_later: &mut FxHashSet<String>) {
        for input in expr.inputs() {
            if input.as_variable().is_some_and(|name| read_later.insert(name.to_lowercase())) {
                self.0.push(input);
            }
        }
        for input in expr.inputs().iter().rev() {
            self.search(input, read_later);
        }
    }

    pub fn has(&self, read: &Expr) -> bool {
        self.0.contains(&std::ptr::from_ref(read))
    }
}
