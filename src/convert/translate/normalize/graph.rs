//! A program of labels and jumps, as a graph of its statements.

use rustc_hash::FxHashMap;

use crate::ast::{Block, Expr, Name, Stmt, StmtKind};

/// Conditions nested deeper than this read worse than a dispatch loop.
pub(super) const DEEPEST: usize = 40;

/// One statement, with the comments around it.
pub(super) struct Node {
    pub before: Block,
    pub action: Action,
    pub after: Block,
}

pub(super) enum Action {
    Plain(Stmt),
    Goto(usize),
    GotoIf(Expr, usize),
    Exit,
}

pub(super) struct Graph {
    pub nodes: Vec<Node>,
    /// For each node that a later one jumps back to, the last that does.
    pub loop_ends: FxHashMap<usize, usize>,
    pub last_comments: Block,
}

impl Graph {
    pub(super) fn new(body: Block) -> Graph {
        let (mut labels, mut jumps): (FxHashMap<Name, usize>, Vec<(usize, Name)>) = Default::default();
        let (mut nodes, mut before): (Vec<Node>, Block) = Default::default();
        for stmt in body.into_iter().flat_map(single_jumps) {
            let (action, label) = match stmt.kind {
                StmtKind::Label(name) => {
                    labels.insert(name, nodes.len());
                    continue;
                }
                StmtKind::Comment { trailing: true, .. } if before.is_empty() && !nodes.is_empty() => {
                    let last = nodes.len() - 1;
                    nodes[last].after.push(stmt);
                    continue;
                }
                StmtKind::Comment { .. } | StmtKind::Blank => {
                    before.push(stmt);
                    continue;
                }
                StmtKind::Goto(label) => (Action::Goto(0), Some(label)),
                StmtKind::If(mut branches, _) if branches.len() == 1 && goto(&branches[0].body).is_some() => {
                    (Action::GotoIf(branches[0].condition.take(), 0), goto(&branches[0].body))
                }
                StmtKind::Exit => (Action::Exit, None),
                _ => (Action::Plain(stmt), None),
            };
            jumps.extend(label.map(|label| (nodes.len(), label)));
            nodes.push(Node { before: std::mem::take(&mut before), action, after: Vec::new() });
        }
        let mut loop_ends = FxHashMap::default();
        for (from, label) in jumps {
            let to = labels.get(&label).copied().unwrap_or(nodes.len());
            if let Action::Goto(target) | Action::GotoIf(_, target) = &mut nodes[from].action {
                *target = to;
            }
            if to <= from {
                loop_ends.insert(to, from);
            }
        }
        Graph { nodes, loop_ends, last_comments: before }
    }

    /// Where control really goes from `at`, past any plain jumps. An exit counts as the end.
    pub(super) fn destination(&self, mut at: usize) -> usize {
        for _ in 0..DEEPEST {
            match self.nodes.get(at).map(|node| &node.action) {
                Some(Action::Goto(to)) if !self.loop_ends.contains_key(&at) => at = *to,
                Some(Action::Exit) => return self.nodes.len(),
                _ => break,
            }
        }
        at
    }

    pub(super) fn successors(&self, at: usize) -> Vec<usize> {
        let next = match self.nodes.get(at).map(|node| &node.action) {
            Some(Action::Plain(_)) => vec![at + 1],
            Some(Action::Goto(to)) => vec![*to],
            Some(Action::GotoIf(_, to)) => vec![at + 1, *to],
            Some(Action::Exit) | None => vec![],
        };
        next.into_iter().map(|next| self.destination(next)).collect()
    }
}

/// The label, if `block` just jumps to one.
fn goto(block: &[Stmt]) -> Option<Name> {
    match block {
        [Stmt { kind: StmtKind::Goto(label), .. }] => Some(label.clone()),
        _ => None,
    }
}

/// A choice between two jumps, as a conditional jump and a plain one.
fn single_jumps(mut stmt: Stmt) -> Block {
    let otherwise = match &mut stmt.kind {
        StmtKind::If(branches, otherwise) if branches[0].body.last().is_some_and(Stmt::leaves) => {
            std::mem::take(otherwise)
        }
        StmtKind::If(branches, otherwise) if otherwise.last().is_some_and(Stmt::leaves) => {
            std::mem::swap(&mut branches[0].body, otherwise);
            branches[0].condition = branches[0].condition.take().inverted();
            std::mem::take(otherwise)
        }
        _ => Vec::new(),
    };
    std::iter::once(stmt).chain(otherwise).collect()
}
