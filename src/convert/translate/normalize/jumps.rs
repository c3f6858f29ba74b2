//! Recovers loops and conditions from jumps.

use super::dispatch::dispatch;
use super::graph::Graph;
use super::structurize::structured;
use crate::ast::{Block, Branch, Evaluate, Loop, Stmt, StmtKind, header_length, walk};
use crate::convert::translate::analysis::loop_exits::LoopExit;
use crate::convert::translate::{Context, Tree};
use crate::dialect::Feature;

pub fn recover_structure(tree: &mut Tree, context: &Context) {
    if context.has(Feature::Goto) || (context.can(Evaluate::Goto) && context.from.has_words()) {
        return;
    }
    tree.statements(|_, stmt, out| {
        match stmt.as_expr().and_then(|expr| expr.inputs_of(Evaluate::Goto)?[0].as_text()) {
            Some(label) => out.push(Stmt::new(StmtKind::Goto(label.clone()), stmt.span)),
            None => out.push(stmt),
        }
    });
    if tree.uses(Evaluate::Goto) {
        return;
    }
    tree.detached(|tree, body| {
        let is_exit = |stmt: &Stmt| matches!(stmt.kind, StmtKind::Exit);
        for procedure in body
            .iter_mut()
            .filter_map(Stmt::as_procedure_mut)
            .filter(|each| !walk::any_statement(&each.body, is_exit))
        {
            structure(tree, &mut procedure.body);
            // The graph's end is the procedure's.
            walk::rewrite_statements(&mut procedure.body, &mut |stmt, out| {
                out.push(if is_exit(&stmt) { Stmt::new(StmtKind::Return(None), stmt.span) } else { stmt });
            });
        }
        structure(tree, body);
    });
}

fn structure(tree: &mut Tree, block: &mut Block) {
    if !block.iter().any(|stmt| matches!(stmt.kind, StmtKind::Label(_) | StmtKind::Goto(_))) {
        return;
    }
    let graph = Graph::new(block.split_off(header_length(block)));
    let mut body = structured(&graph).unwrap_or_else(|| dispatch(&graph, tree.fresh("next")));
    walk::rewrite_statements(&mut body, &mut |stmt, out| out.push(with_plain_loop(stmt)));
    walk::rewrite_blocks(&mut body, &mut join_copies);
    block.extend(body.into_iter().chain(graph.last_comments));
}

/// An endless loop that starts or ends by breaking out is one with a test.
fn with_plain_loop(mut stmt: Stmt) -> Stmt {
    let StmtKind::Loop(kind, body) = &mut stmt.kind else { return stmt };
    let breaking = |stmt: &Stmt| {
        let Branch { condition, body } = stmt.as_guarded()?;
        matches!(&body[..], [Stmt { kind: StmtKind::Break, .. }]).then(|| condition.clone().inverted())
    };
    let test_at = |at: Option<usize>| at.and_then(|at| breaking(&body[at]).zip(Some(at)));
    if let Some((condition, at)) = test_at(body.iter().position(Stmt::is_code)) {
        **kind = Loop::While(condition);
        body.remove(at);
    } else if let Some((condition, at)) =
        test_at(body.iter().rposition(Stmt::is_code)).filter(|_| !LoopExit::Continue.is_in(body))
    {
        **kind = Loop::DoWhile(condition);
        body.remove(at);
    }
    stmt
}

/// `x = a` and then `x = x + b`, as a language of one step a line must say it, is `x = a + b`.
pub(super) fn join_copies(block: &mut Block) {
    for mut stmt in std::mem::take(block) {
        if let (Some(StmtKind::Assign(copy, original)), StmtKind::Assign(name, value)) =
            (block.last().map(|last| &last.kind), &mut stmt.kind)
            && copy == name
            && original.as_variable().is_some()
            && value.as_binary().is_some()
            && let [left, right] = value.inputs_mut()
            && left.as_variable() == Some(name)
            && right.is_leaf()
            && right.as_variable() != Some(name)
        {
            *left = original.clone();
            block.pop();
        }
        block.push(stmt);
    }
}
