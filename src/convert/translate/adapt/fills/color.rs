//! The colour of each fill. Constant propagation finds it where it can, and else a variable keeps it.

use crate::ast::walk::Part;
use crate::ast::*;
use crate::convert::translate::analysis::calls::Effect;
use crate::convert::translate::analysis::outer_variables::outer_assignments;
use crate::convert::translate::edits::drop_command;
use crate::convert::translate::{Context, Tree, TurtleForm};
use crate::source::Span;

pub(super) fn changes_color(builtin: Builtin) -> bool {
    matches!(
        builtin,
        Builtin::Figure(Figure::SetFillColor | Figure::UseTurtle) | Builtin::Turtles(Turtles::Select)
    )
}

fn is_read(expr: &Expr) -> bool {
    expr.operation() == Some(Figure::FillColor.into())
}

/// The colour that a command gives to fills.
fn set_by(stmt: &Stmt) -> Option<&Expr> {
    stmt.as_expr().filter(|expr| expr.operation() == Some(Figure::SetFillColor.into()))?.operands().first()
}

/// Whether it gives the pen the colour of fills, as the second half of a command that sets both.
fn is_copy(stmt: &Stmt) -> bool {
    stmt.as_expr().is_some_and(|expr| {
        expr.operation() == Some(Pen::SetColor.into()) && expr.operands().iter().all(is_read)
    })
}

/// Gives each end of a fill its colour as an input: a literal, a variable, or else the question for it.
pub(super) fn resolve_colors(tree: &mut Tree, context: &Context) {
    let first = Expr::color(context.from.pen, Span::NONE);
    let volatile = outer_assignments(&tree.body).into_values().flatten().collect();
    let is_fixed = !tree.uses(Figure::SetFillColor);
    let resolver = Resolver {
        changes: Effect::of(&tree.body, changes_color),
        volatile,
        fixed: is_fixed.then(|| first.clone()),
    };
    resolver.block(&mut tree.body, Some(first));
}

struct Resolver {
    changes: Effect,
    /// The variables that calls may change.
    volatile: Vec<Name>,
    /// The colour, if the program never changes it.
    fixed: Option<Expr>,
}

impl Resolver {
    fn block(&self, block: &mut Block, mut known: Option<Expr>) {
        for stmt in block.iter_mut().filter(|stmt| stmt.is_code()) {
            let is_stale = |color: &mut Expr| {
                color
                    .as_variable()
                    .is_some_and(|name| self.volatile.contains(name) || scope::assigns(stmt.alone(), name))
            };
            let before = known.clone().filter(|_| matches!(stmt.kind, StmtKind::If(..)));
            if stmt.is_action() && (self.changes.is_in(stmt.alone()) || known.as_mut().is_some_and(is_stale))
            {
                known = set_by(stmt).filter(|color| color.is_leaf()).cloned();
            }
            let here = if stmt.is_action() { known.clone() } else { None }.or(self.fixed.clone());
            if stmt.is_command(Figure::EndFill) {
                let color = here.unwrap_or(Expr::builtin(Figure::FillColor, vec![], stmt.span));
                *stmt = Stmt::command(Figure::EndFill, vec![color], stmt.span);
                continue;
            }
            walk::parts_mut(stmt, &mut |part| match part {
                Part::Expr(color) if is_read(color) && here.is_some() => {
                    *color = here.clone().unwrap_or(color.clone());
                }
                Part::Expr(expr) => expr
                    .inputs_mut()
                    .iter_mut()
                    .filter_map(Expr::block_mut)
                    .for_each(|body| self.block(body, here.clone())),
                Part::Block(inner) => self.block(inner, here.clone().or(before.clone())),
            });
        }
    }
}

/// Makes each setting of the colour an assignment, or drops it if nothing asks for it.
pub(super) fn store_colors(tree: &mut Tree, context: &Context) {
    let mut copies = 0;
    walk::statements(&tree.body, |stmt| copies += usize::from(is_copy(stmt)));
    let is_needed = walk::count(&tree.body, is_read) > copies;
    if matches!(tree.turtles, TurtleForm::One(_)) {
        tree.prepend(vec![Stmt::command(
            Figure::SetFillColor,
            vec![Expr::color(context.from.pen, Span::NONE)],
            Span::NONE,
        )]);
    }
    let reads = Effect::of(&tree.body, |builtin| {
        matches!(builtin, Builtin::Figure(Figure::FillColor | Figure::UseTurtle) | Builtin::Turtles(_))
    });
    let is_overwritten = |rest: &[Stmt]| {
        let rest = &rest[usize::from(rest.first().is_some_and(is_copy))..];
        let leaves = |stmt: &Stmt| stmt.is_action() && walk::any_statement(stmt.alone(), Stmt::leaves);
        let next =
            rest.iter().find(|stmt| set_by(stmt).is_some() || reads.is_in(stmt.alone()) || leaves(stmt));
        next.is_some_and(|next| set_by(next).is_some() && !reads.is_in(next.alone()))
    };
    walk::rewrite_blocks(&mut tree.body, &mut |block| {
        let dead: Vec<bool> = (0..block.len())
            .map(|at| set_by(&block[at]).is_some() && (!is_needed || is_overwritten(&block[at + 1..])))
            .collect();
        let mut rest = std::mem::take(block).into_iter().zip(dead).peekable();
        while let Some((stmt, is_dead)) = rest.next() {
            match set_by(&stmt)
                .filter(|_| is_dead)
                .map(|color| (color, rest.next_if(|next| is_copy(&next.0))))
            {
                Some((color, Some((mut copy, _)))) => {
                    walk::rewrite_expressions(std::slice::from_mut(&mut copy), &mut |expr| {
                        if is_read(expr) {
                            *expr = color.clone();
                        }
                    });
                    block.push(copy);
                }
                Some(_) => drop_command(context, stmt, block),
                None => block.push(stmt),
            }
        }
    });
    if is_needed && context.to.scope == Scope::Dynamic {
        keep_in_variable(tree);
    }
}

/// Each of several turtles has its own, in a property list.
fn keep_in_variable(tree: &mut Tree) {
    let (name, has_several) = (tree.fresh("fill_color"), tree.turtles == TurtleForm::Selected);
    let key = |span| vec![Expr::text(&name, span), Expr::builtin(Turtles::Selected, vec![], span)];
    tree.replace(|_, expr| {
        let span = Some(expr.span).filter(|_| is_read(expr))?;
        Some(if has_several {
            Expr::builtin(Properties::Get, key(span), span)
        } else {
            Expr::variable(name.clone(), span)
        })
    });
    tree.statements(|_, stmt, out| {
        out.push(match set_by(&stmt).cloned() {
            Some(color) if has_several => {
                Stmt::command(Properties::Put, [key(stmt.span), vec![color]].concat(), stmt.span)
            }
            Some(color) => Stmt::assign(name.clone(), color),
            None => stmt,
        });
    });
}
