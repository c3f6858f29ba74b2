//! In a language whose loops assign to ordinary variables, gives each loop one that lasts only as long as the loop.

use std::collections::BTreeSet;

use crate::ast::types::{Type, Types, Within};
use crate::ast::walk::Part;
use crate::ast::*;
use crate::convert::translate::analysis::calls::reaching;
use crate::convert::translate::analysis::loop_exits::LoopExit;
use crate::convert::translate::{Context, Tree};
use crate::dialect::Feature;

pub fn confine_loop_variables(tree: &mut Tree, context: &Context) {
    let mut names = BTreeSet::new();
    walk::statements(&tree.body, |stmt| names.extend(stmt.as_loop().and(stmt.assigned()).cloned()));
    if context.from.scope != Scope::Function || names.is_empty() {
        return;
    }
    for name in names {
        let is_own = |procedure: &Procedure| {
            scope::locals(procedure, Scope::Function).contains(&name) && !tree.globals.contains(&name)
        };
        let readers =
            reaching(&tree.body, |procedure| !is_own(procedure) && scope::reads(&procedure.body, &name));
        let owners: Vec<Name> =
            procedures(&tree.body).filter(|each| is_own(each)).map(|each| each.name.clone()).collect();
        tree.detached(|tree, body| {
            for procedure in body.iter_mut().filter_map(Stmt::as_procedure_mut) {
                let is_own = owners.contains(&procedure.name);
                let readers = if is_own { &BTreeSet::new() } else { &readers };
                Liveness { name: &name, readers, context }.confine(tree, &mut procedure.body, !is_own, false);
            }
            Liveness { name: &name, readers: &readers, context }.confine(tree, body, false, false);
        });
    }
    let types = context.types(tree);
    tree.scopes(&mut |tree, block, within| {
        walk::rewrite_statements(block, &mut |stmt, out| {
            spell_each(tree, context, stmt, (&types, within), out);
        });
    });
}

/// Where one variable's value may still be read.
struct Liveness<'a> {
    name: &'a Name,
    /// The procedures that read it as a variable of the top level.
    readers: &'a BTreeSet<Name>,
    context: &'a Context<'a>,
}

impl Liveness<'_> {
    fn is_read_by(&self, expr: &Expr) -> bool {
        expr.contains(&|part| {
            part.as_variable() == Some(self.name)
                || part.callee().is_some_and(|name| self.readers.contains(name))
        })
    }

    /// Whether it is live before `stmt`.
    fn before(&self, stmt: &Stmt, is_live_after: bool) -> bool {
        let (binds, mut is_read) = (stmt.assigned() == Some(self.name), false);
        let target = stmt
            .as_loop()
            .and_then(|(kind, _)| if let Loop::Each { target, .. } = kind { Some(target) } else { None });
        walk::parts(stmt, &mut |part| match part {
            Part::Expr(expr) => {
                is_read |= self.is_read_by(expr) && !target.is_some_and(|target| std::ptr::eq(target, expr));
            }
            Part::Block(inner) => is_read |= !binds && stmt.is_action() && self.is_exposed_in(inner),
        });
        is_read || (is_live_after && !(binds && stmt.as_loop().is_none()))
    }

    /// Whether `block` may read the value that it finds.
    fn is_exposed_in(&self, block: &[Stmt]) -> bool {
        block.iter().rfold(false, |is_live, stmt| self.before(stmt, is_live))
    }

    /// It is live at the end of `block` if `is_live`, and where a `break` or `continue` leads if `is_live_at_exits`.
    fn confine(&self, tree: &mut Tree, block: &mut Block, mut is_live: bool, is_live_at_exits: bool) {
        for stmt in block.iter_mut().rev().filter(|stmt| stmt.is_action()) {
            let (binds, is_loop) = (stmt.assigned() == Some(self.name), stmt.as_loop().is_some());
            let has_exit =
                !is_loop && [LoopExit::Break, LoopExit::Continue].iter().any(|exit| exit.is_in(stmt.alone()));
            let is_live_before = self.before(stmt, is_live) || (has_exit && is_live_at_exits);
            let at_end = is_live || (is_loop && !binds && is_live_before);
            walk::inner_blocks(stmt, &mut |inner| {
                self.confine(tree, inner, at_end, if is_loop { at_end } else { is_live_at_exits });
            });
            if let StmtKind::Loop(kind, body) = &mut stmt.kind
                && binds
            {
                self.confine_loop(tree, kind, body, is_live);
            }
            is_live = is_live_before;
        }
    }

    fn confine_loop(&self, tree: &mut Tree, kind: &mut Loop, body: &mut Block, is_lasting: bool) {
        let is_used = is_lasting || self.is_exposed_in(body);
        let is_shared = is_lasting || scope::assigns(body, self.name);
        let keeps_name = !self.context.has(Feature::CountLoop) && !is_shared && &**self.name != "_";
        match kind {
            Loop::Range { from, to, step: Some(step), .. }
                if !is_used && !keeps_name && step.as_number() == Some(1.0) && from.as_number().is_some() =>
            {
                *kind = Loop::Count(to.take().minus(from.take()).plus(1.0));
            }
            Loop::Range { variable, .. }
            | Loop::Each { target: Expr { kind: ExprKind::Variable(variable), .. }, .. }
                if is_shared =>
            {
                *variable = tree.fresh(&format!("each_{}", self.name));
                let copy = Stmt::assign(
                    self.name.clone(),
                    Expr::variable(variable.clone(), crate::source::Span::NONE),
                );
                body.splice(..0, is_used.then_some(copy));
            }
            _ => {}
        }
    }
}

/// Makes a loop over a list a `foreach`, or else a loop over its positions.
fn spell_each(
    tree: &mut Tree,
    context: &Context,
    stmt: Stmt,
    (types, within): (&Types, Within),
    out: &mut Block,
) {
    let (Some(variable), Some((Loop::Each { source, .. }, body))) = (stmt.assigned(), stmt.as_loop()) else {
        return out.push(stmt);
    };
    let (span, mut source, mut body) = (stmt.span, source.clone(), body.clone());
    let leaves = walk::any_statement(&body, |stmt| matches!(stmt.kind, StmtKind::Return(_)))
        || [LoopExit::Break, LoopExit::Continue].iter().any(|exit| exit.is_in(&body));
    let takes_it = context.has(Feature::WordsAsLists) || types.of(&source, within) == Type::LIST;
    if context.has(Feature::Templates) && takes_it && !leaves {
        return out.push(Stmt::command(
            Iterate::ForEach,
            vec![source, Expr::template(vec![variable.clone()], body, span)],
            span,
        ));
    }
    if source.as_variable().is_none_or(|name| scope::assigns(&body, name)) {
        let is_colors = source.inputs().first().is_some_and(|first| first.as_color().is_some());
        let name = tree.fresh(&if is_colors { "colors".to_owned() } else { format!("{variable}_values") });
        out.push(Stmt::assign(name.clone(), std::mem::replace(&mut source, Expr::variable(name, span))));
    }
    // Positions are counted as the target's own lists or tables are.
    let (index, first) = (tree.fresh("index"), f64::from(context.can(Lists::Item)));
    let position = Expr::variable(index.clone(), span).plus(1.0 - first);
    body.insert(
        0,
        Stmt::assign(variable.clone(), Expr::builtin(Lists::Item, vec![position, source.clone()], span)),
    );
    let (from, to) =
        (Expr::number(first, span), Expr::builtin(Lists::Count, vec![source], span).plus(first - 1.0));
    out.push(Stmt::looping(
        Loop::Range { variable: index, from, to, step: Some(Expr::number(1.0, span)) },
        body,
        span,
    ));
}
