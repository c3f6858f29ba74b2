//! Makes conditional expressions into statements, for targets that lack them.

use crate::ast::walk::Part;
use crate::ast::*;
use crate::convert::translate::Rewrite;
use crate::convert::translate::edits::declaration;
use crate::dialect::Feature;

impl Rewrite<'_> {
    pub(super) fn adapt_choices(&mut self) {
        if !self.can(Logic::Choose) && self.has(Feature::Expressions) {
            self.statements(Rewrite::choose_beforehand);
        }
    }

    /// Makes the choices in a statement's own expressions into statements.
    fn choose_beforehand(&mut self, mut stmt: Stmt, out: &mut Block) {
        let mut count = 0;
        each_first_evaluated(&mut stmt, &mut |expr| count += choices_in(expr));
        let is_simple = !matches!(stmt.kind, StmtKind::If(..) | StmtKind::Loop(..));
        let Some(choice) = replace_choice(&mut stmt, Expr::clone) else { return out.push(stmt) };
        let [condition, first, second] = [0, 1, 2].map(|index| choice.inputs()[index].clone());
        let is_only_one = choices_in(&choice) == count;
        let (arms, rest) = if is_simple && is_only_one {
            let with = |value: Expr| {
                let mut copy = stmt.clone();
                replace_choice(&mut copy, |_| value.clone());
                copy
            };
            ([with(first), with(second)], None)
        } else {
            let name = self.fresh("chosen");
            replace_choice(&mut stmt, |choice| Expr::variable(name.clone(), choice.span));
            ([first, second].map(|value| declaration(name.clone(), value)), Some(stmt))
        };
        let [body, otherwise] = arms.map(|arm| {
            let mut block = Vec::new();
            self.choose_beforehand(arm, &mut block);
            block
        });
        self.choose_beforehand(Stmt::either(condition, body, otherwise), out);
        if let Some(rest) = rest {
            self.choose_beforehand(rest, out);
        }
    }
}

fn choices_in(expr: &Expr) -> usize {
    usize::from(expr.is(Logic::Choose)) + expr.inputs().iter().map(choices_in).sum::<usize>()
}

/// Visits the expressions of `stmt` that are evaluated once, as soon as it starts.
fn each_first_evaluated(stmt: &mut Stmt, visit: &mut impl FnMut(&mut Expr)) {
    let mut is_first = !matches!(stmt.kind, StmtKind::Loop(..) | StmtKind::Define(_));
    walk::parts_mut(stmt, &mut |part| match part {
        Part::Expr(expr) if is_first => visit(expr),
        _ => is_first = false,
    });
}

/// Replaces the first choice that is sure to be evaluated, and gives it.
fn replace_choice(stmt: &mut Stmt, replacement: impl Fn(&Expr) -> Expr) -> Option<Expr> {
    fn within(expr: &mut Expr, replacement: &impl Fn(&Expr) -> Expr) -> Option<Expr> {
        if expr.is(Logic::Choose) {
            return Some(std::mem::replace(expr, replacement(expr)));
        }
        let sure = if matches!(expr.as_binary(), Some((Operator::AndThen | Operator::OrElse, ..))) {
            1
        } else {
            usize::MAX
        };
        expr.inputs_mut().iter_mut().take(sure).find_map(|input| within(input, replacement))
    }
    let mut found = None;
    each_first_evaluated(stmt, &mut |expr| found = found.take().or_else(|| within(expr, &replacement)));
    found
}
