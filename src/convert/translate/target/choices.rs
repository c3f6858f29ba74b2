//! Bridges how languages evaluate: `and` with and without a short cut, conditional expressions, and
//! whether a call must, may or cannot give a value.

use super::calls::reaching;
use super::{Rewrite, declaration};
use crate::ast::types::Type;
use crate::ast::walk::Part;
use crate::ast::*;
use crate::dialect::Feature;
use crate::source::Span;

impl Rewrite<'_> {
    pub(super) fn adapt_connectives(&mut self) {
        if self.can(Logic::And) || !self.has(Feature::Expressions) {
            return;
        }
        let is_action = |expr: &Expr| expr.operation().is_some_and(|builtin| !builtin.is_pure());
        let active = reaching(&self.body, |procedure| {
            walk::find(&procedure.body, &is_action).is_some()
                || scope::free(procedure).iter().any(|name| scope::assigns(&procedure.body, name))
        });
        self.expressions(|_, expr, _| {
            let Some((connective @ Builtin::Logic(Logic::And | Logic::Or), inputs)) = expr.as_builtin()
            else {
                return;
            };
            let (is_and, span) = (connective == Logic::And.into(), expr.span);
            let has_effect = |input: &Expr| {
                input.contains(&|part| {
                    is_action(part) || part.callee().is_some_and(|callee| active.contains(callee))
                })
            };
            let join = |left, right| match (has_effect(&right), is_and) {
                (true, _) => Expr::builtin(connective, vec![left, right], span),
                (false, true) => Expr::binary(Operator::AndThen, left, right),
                (false, false) => Expr::binary(Operator::OrElse, left, right),
            };
            *expr = inputs.iter().cloned().reduce(join).unwrap_or(Expr::truth(is_and, span));
        });
    }

    /// A strict language's functions give null if nothing else, and their values may be left unused.
    pub(super) fn adapt_results(&mut self) {
        if self.from.typing != Typing::Strict || self.is_tidying {
            return;
        }
        let mut balance: rustc_hash::FxHashMap<Name, isize> = Default::default();
        walk::nodes(&self.body, &mut |node| match node {
            walk::Node::Expr(expr) => {
                expr.callee().into_iter().for_each(|name| *balance.entry(name.clone()).or_default() += 1)
            }
            walk::Node::Stmt(Stmt { kind: StmtKind::Do(expr), .. }) => {
                expr.callee().into_iter().for_each(|name| *balance.entry(name.clone()).or_default() -= 1)
            }
            walk::Node::Stmt(_) => {}
        });
        let returns_value = |procedure: &&Procedure| {
            walk::find_statement(&procedure.body, |stmt| matches!(stmt.kind, StmtKind::Return(Some(_))))
                .is_some()
        };
        let is_used = |procedure: &&Procedure| balance.get(&procedure.name) > Some(&0);
        let valued: Vec<Name> = procedures(&self.body)
            .filter(|each| returns_value(each) || is_used(each))
            .map(|each| each.name.clone())
            .collect();
        if self.to.typing == Typing::Strict {
            return;
        }
        let null = |span| Stmt::new(StmtKind::Return(Some(Expr::literal(Literal::Null, span))), span);
        for procedure in self
            .body
            .iter_mut()
            .filter_map(Stmt::as_procedure_mut)
            .filter(|procedure| valued.contains(&procedure.name))
        {
            walk::rewrite_statements(&mut procedure.body, &mut |stmt, out| {
                out.push(if matches!(stmt.kind, StmtKind::Return(None)) { null(stmt.span) } else { stmt })
            });
            if !procedure.body.iter().rfind(|stmt| stmt.is_code()).is_some_and(Stmt::leaves) {
                procedure.body.push(null(Span::NONE));
            }
        }
        self.statements(|_, mut stmt, out| {
            if let StmtKind::Do(expr) = &mut stmt.kind
                && (expr.callee().is_some_and(|name| valued.contains(name))
                    || expr.operation().is_some_and(Builtin::reads_input)
                    || expr.as_binary().is_some())
            {
                *expr = Expr::builtin(Control::Ignore, vec![expr.take()], stmt.span);
            }
            out.push(stmt);
        });
    }

    pub(super) fn adapt_choices(&mut self) {
        if self.can(Logic::And) {
            self.drop_short_cuts();
        }
        if !self.can(Logic::Choose) && self.has(Feature::Expressions) {
            self.statements(Rewrite::choose_beforehand);
        }
    }

    /// Logo's `AND` works out both sides, which is harmless if the second cannot fail or act.
    fn drop_short_cuts(&mut self) {
        let types = self.types();
        self.expressions(|rewrite, expr, within| {
            let Some((operator @ (Operator::AndThen | Operator::OrElse), left, right)) = expr.as_binary()
            else {
                return;
            };
            let may_fail = |part: &Expr| match part.as_builtin() {
                Some((Builtin::Operator(operator), [_, by])) if operator.divides() => {
                    by.as_number().is_none_or(|by| by == 0.0)
                }
                Some((
                    Builtin::Operator(Operator::Equal | Operator::NotEqual)
                    | Builtin::Logic(_)
                    | Builtin::Locate(_),
                    _,
                )) => false,
                Some((Builtin::Operator(operator), inputs)) => {
                    operator == Operator::Power
                        || inputs.iter().any(|input| !types.of(input, within).is(Type::NUMBER | Type::TRUTH))
                }
                _ => !part.is_leaf(),
            };
            let (span, is_and, [left, right]) =
                (expr.span, operator == Operator::AndThen, [left, right].map(Expr::clone));
            if !right.contains(&may_fail) {
                *expr = Expr::builtin(if is_and { Logic::And } else { Logic::Or }, vec![left, right], span);
            } else if !rewrite.can(operator) {
                let decided = Expr::truth(!is_and, span);
                *expr = Expr::builtin(
                    Logic::Choose,
                    if is_and { vec![left, right, decided] } else { vec![left, decided, right] },
                    span,
                );
            }
        });
    }

    /// Makes the choices in a statement's own expressions into statements.
    fn choose_beforehand(&mut self, mut stmt: Stmt, out: &mut Block) {
        let mut count = 0;
        each_first_evaluated(&mut stmt, &mut |expr| {
            walk::rewrite_expression(expr, &mut |part| {
                count += usize::from(part.inputs_of(Logic::Choose).is_some())
            })
        });
        let is_simple = !matches!(stmt.kind, StmtKind::If(..) | StmtKind::Loop(..));
        let Some(choice) = replace_choice(&mut stmt, Expr::clone) else { return out.push(stmt) };
        let [condition, first, second] = [0, 1, 2].map(|index| choice.inputs()[index].clone());
        let is_only_one = choice.inputs().iter().fold(1, |all, input| all + choices_in(input)) == count;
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
        rest.into_iter().for_each(|rest| self.choose_beforehand(rest, out));
    }
}

fn choices_in(expr: &Expr) -> usize {
    usize::from(expr.inputs_of(Logic::Choose).is_some()) + expr.inputs().iter().map(choices_in).sum::<usize>()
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
        if expr.inputs_of(Logic::Choose).is_some() {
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
