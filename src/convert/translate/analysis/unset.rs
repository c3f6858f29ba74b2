//! Whether a variable may be read before it has a value.

use crate::ast::walk::{self, Node, Part};
use crate::ast::{Expr, Loop, Name, Stmt, StmtKind};

/// Whether `block` may read the variable before it has given it a value.
pub fn reads_unset(block: &[Stmt], name: &Name) -> bool {
    let mut finder = UnsetReads { name, found: false };
    finder.block(block, false);
    finder.found
}

struct UnsetReads<'a> {
    name: &'a Name,
    found: bool,
}

impl UnsetReads<'_> {
    /// Gives whether the variable surely has a value afterwards.
    fn block(&mut self, block: &[Stmt], is_set: bool) -> bool {
        block.iter().fold(is_set, |is_set, stmt| is_set || self.statement(stmt))
    }

    fn statement(&mut self, stmt: &Stmt) -> bool {
        let binds = stmt.assigned() == Some(self.name);
        let (mut all_set, mut is_started) = (true, false);
        walk::parts(stmt, &mut |part| match part {
            Part::Expr(expr) if !is_started => self.expression(expr),
            Part::Expr(_) => {}
            Part::Block(block) => {
                let starts =
                    |kind: &Loop| matches!(kind, Loop::Stepped { start, .. } if std::ptr::eq(start, block));
                let is_start = matches!(&stmt.kind, StmtKind::Loop(kind, _) if starts(kind));
                let is_set = self.block(block, binds || is_started);
                (all_set, is_started) = (all_set && is_set, is_started || (is_start && is_set));
            }
        });
        match stmt.kind {
            StmtKind::If(..) => all_set,
            StmtKind::Assign(..) | StmtKind::Local(_, Some(_)) => binds,
            _ => is_started || stmt.leaves(),
        }
    }

    fn expression(&mut self, expr: &Expr) {
        self.found |= expr.as_variable() == Some(self.name);
        expr.inputs().iter().for_each(|input| self.expression(input));
        if let Some(block) = expr.block() {
            self.block(block, Node::Expr(expr).binds().contains(self.name));
        }
    }
}
