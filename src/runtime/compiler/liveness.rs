//! Liveness analysis: finds where a procedure reads a variable for the last time, so that an accumulator can grow in place.

use rustc_hash::FxHashSet;

use crate::ast::{Expr, ExprKind, Variables};

/// The places in the tree of such reads.
#[derive(Default)]
pub(super) struct Liveness {
    all: Vec<*const Expr>,
    /// Those after which nothing can look a variable up before the procedure calls itself, and so hides its own inputs.
    before_hiding: Vec<*const Expr>,
}

impl Liveness {
    /// Those in the expression with which the procedure ends, and whose inputs are evaluated from the left.
    pub fn of(last: &Expr, procedure: &str) -> Liveness {
        let (mut uses, mut read_later) = (Liveness::default(), FxHashSet::default());
        let has_statements =
            last.contains(&|part| part.block().is_some() || matches!(part.kind, ExprKind::Template(_)));
        if !has_statements {
            uses.search(last, &mut read_later);
        }
        if let ExprKind::Call(callee, inputs) = &last.kind
            && callee.eq_ignore_ascii_case(procedure)
        {
            let may_look =
                |input: &Expr| !input.is_pure() || input.contains(&|part| part.is(Variables::Thing));
            let first = inputs.iter().rposition(may_look).unwrap_or(0);
            uses.before_hiding.extend(inputs[first..].iter().flat_map(Expr::inputs).map(std::ptr::from_ref));
        }
        uses
    }

    /// An operation reads a variable that is its own input only after its other inputs have been worked out.
    fn search(&mut self, expr: &Expr, read_later: &mut FxHashSet<String>) {
        for input in expr.inputs() {
            if input.as_variable().is_some_and(|name| read_later.insert(name.to_lowercase())) {
                self.all.push(input);
            }
        }
        for input in expr.inputs().iter().rev() {
            self.search(input, read_later);
        }
    }

    /// `is_exposed` says whether the variable is an input that other procedures can see.
    pub fn has(&self, read: &Expr, is_exposed: bool) -> bool {
        let read = std::ptr::from_ref(read);
        self.all.contains(&read) && (!is_exposed || self.before_hiding.contains(&read))
    }
}
