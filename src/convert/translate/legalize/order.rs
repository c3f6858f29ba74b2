//! Puts a finished tree in order: definitions before their use, room around them, and no dead wood.

use std::collections::BTreeSet;

use super::exits::adapt_exits;
use super::window::open_window;
use crate::ast::{Block, Loop, Stmt, StmtKind, header_length, walk};
use crate::convert::loss::Remark;
use crate::convert::translate::analysis::calls::{callees, of_callees, reachable};
use crate::convert::translate::edits::leading_comments;
use crate::convert::translate::{Context, Tree};
use crate::dialect::Feature;
use crate::source::Span;

pub fn arrange(tree: &mut Tree, context: &Context) {
    if !context.is_tidying {
        drop_what_does_nothing(tree, context);
        adapt_exits(tree, context);
        plain_top_level(tree);
        gather_helpers(tree);
    }
    define_before_use(tree);
    open_window(tree, context);
    space_definitions(tree);
}

fn drop_what_does_nothing(tree: &mut Tree, context: &Context) {
    let has_comments = context.has(Feature::Comments);
    tree.statements(|tree, stmt, out| match &stmt.kind {
        StmtKind::Comment { .. } if !has_comments => tree.losses.remark(Remark::Comments, stmt.span),
        StmtKind::Loop(kind, body)
            if body.iter().all(Stmt::is_blank)
                && matches!(&**kind, Loop::Count(count) if count.is_pure()) => {}
        _ => out.push(stmt),
    });
}

/// At the top level there is nothing for a variable to be local to.
fn plain_top_level(tree: &mut Tree) {
    tree.scopes(&mut |_, block, within| {
        if within.is_none() {
            walk::rewrite_statements(block, &mut |stmt, out| match stmt.kind {
                StmtKind::Local(name, Some(value)) => {
                    out.push(Stmt::new(StmtKind::Assign(name, value), stmt.span));
                }
                StmtKind::Local(_, None) => {}
                _ => out.push(stmt),
            });
        }
    });
}

/// The procedures that passes have added go together: before the author's first, or at the start.
fn gather_helpers(tree: &mut Tree) {
    let is_helper = |stmt: &mut Stmt| stmt.as_procedure().is_some() && stmt.span == Span::NONE;
    let helpers: Block = tree.body.extract_if(.., is_helper).collect();
    let first = tree.body.iter().position(|stmt| stmt.as_procedure().is_some());
    let at = first.map_or(0, |first| first - leading_comments(&tree.body[..first]));
    let at = at.max(header_length(&tree.body));
    tree.body.splice(at..at, helpers);
}

/// Our dialects find a definition anywhere in the file, but their originals read from the top.
fn define_before_use(tree: &mut Tree) {
    if !tree.has_procedures() || !has_late_definition(&tree.body) {
        return;
    }
    let (mut definitions, mut actions, mut defined) = (Block::new(), Block::new(), BTreeSet::new());
    for stmt in tree.body.split_off(header_length(&tree.body)) {
        if stmt.as_procedure().is_some_and(|procedure| defined.insert(procedure.name.clone())) {
            definitions.extend(actions.drain(actions.len() - leading_comments(&actions)..).chain([stmt]));
        } else {
            actions.push(stmt);
        }
    }
    tree.body.extend(definitions.into_iter().chain(actions));
}

fn space_definitions(tree: &mut Tree) {
    if !tree.has_procedures() {
        return;
    }
    for stmt in std::mem::take(&mut tree.body) {
        if stmt.as_procedure().is_some() {
            tree.body.insert(tree.body.len() - leading_comments(&tree.body), Stmt::BLANK);
            tree.body.extend([stmt, Stmt::BLANK]);
        } else {
            tree.body.push(stmt);
        }
    }
}

/// Whether some procedure is called before its definition.
fn has_late_definition(body: &[Stmt]) -> bool {
    let reached = reachable(body);
    let (mut needed, mut defined) = (BTreeSet::new(), BTreeSet::new());
    for stmt in body {
        match stmt.as_procedure() {
            Some(procedure) if defined.insert(&procedure.name) && needed.contains(&procedure.name) => {
                return true;
            }
            Some(_) => {}
            None => {
                needed.extend(callees(stmt.alone()).into_iter().chain(of_callees(stmt.alone(), &reached)));
            }
        }
    }
    false
}
