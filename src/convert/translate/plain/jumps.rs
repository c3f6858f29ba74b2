//! Recovers loops and conditions from jumps. Where they are too tangled, one loop dispatches on a
//! variable that says which stretch of code comes next.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Rewrite;
use crate::ast::{Block, Control, Expr, Loop, Name, Operator, Stmt, StmtKind, header_length, walk};
use crate::dialect::Feature;
use crate::source::Span;

/// Conditions nested deeper than this read worse than a dispatch loop.
const DEEPEST: usize = 40;

impl Rewrite<'_> {
    pub(super) fn recover_structure(&mut self) {
        let is_jump = |stmt: &Stmt| matches!(stmt.kind, StmtKind::Label(_) | StmtKind::Goto(_));
        if self.has(Feature::Goto) || !self.body.iter().any(is_jump) || self.uses(Control::Goto) {
            return;
        }
        let graph = Graph::new(self.body.split_off(header_length(&self.body)));
        let mut walker =
            Walker { graph: &graph, loops: Vec::new(), budget: 3 * graph.nodes.len() + 30, depth: 0 };
        let mut body =
            walker.path(0, graph.nodes.len(), false).unwrap_or_else(|| graph.dispatch(self.fresh("next")));
        walk::rewrite_statements(&mut body, &mut |stmt, out| out.push(with_plain_loop(stmt)));
        walk::rewrite_blocks(&mut body, &mut super::idioms::join_copies);
        self.body.append(&mut body);
        self.body.extend(graph.last_comments);
    }
}

/// One statement, with the comments around it.
struct Node {
    before: Block,
    action: Action,
    after: Block,
}

enum Action {
    Plain(Stmt),
    Goto(usize),
    GotoIf(Expr, usize),
    Exit,
}

struct Graph {
    nodes: Vec<Node>,
    /// For each node that a later one jumps back to, the last that does.
    loop_ends: FxHashMap<usize, usize>,
    last_comments: Block,
}

impl Graph {
    fn new(body: Block) -> Graph {
        let (mut labels, mut jumps): (FxHashMap<Name, usize>, Vec<(usize, Name)>) = Default::default();
        let (mut nodes, mut before): (Vec<Node>, Block) = Default::default();
        for stmt in body.into_iter().flat_map(single_jumps) {
            let goto = |block: &Block| {
                if let [Stmt { kind: StmtKind::Goto(label), .. }] = &block[..] {
                    Some(label.clone())
                } else {
                    None
                }
            };
            let (action, label) = match stmt.kind {
                StmtKind::Label(name) => {
                    labels.insert(name, nodes.len());
                    continue;
                }
                StmtKind::Comment { trailing: true, .. } if before.is_empty() && !nodes.is_empty() => {
                    nodes.last_mut().into_iter().for_each(|last| last.after.push(stmt.clone()));
                    continue;
                }
                StmtKind::Comment { .. } | StmtKind::Blank => {
                    before.push(stmt);
                    continue;
                }
                StmtKind::Goto(label) => (Action::Goto(0), Some(label)),
                StmtKind::If(mut branches, _) if goto(&branches[0].body).is_some() => {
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
            loop_ends.extend((to <= from).then_some((to, from)));
        }
        Graph { nodes, loop_ends, last_comments: before }
    }

    /// Where control really goes from `at`, past any plain jumps. An exit counts as the end.
    fn destination(&self, mut at: usize) -> usize {
        for _ in 0..DEEPEST {
            match self.nodes.get(at).map(|node| &node.action) {
                Some(Action::Goto(to)) if !self.loop_ends.contains_key(&at) => at = *to,
                Some(Action::Exit) => return self.nodes.len(),
                _ => break,
            }
        }
        at
    }

    fn successors(&self, at: usize) -> Vec<usize> {
        let next = match self.nodes.get(at).map(|node| &node.action) {
            Some(Action::Plain(_)) => vec![at + 1],
            Some(Action::Goto(to)) => vec![*to],
            Some(Action::GotoIf(_, to)) => vec![at + 1, *to],
            Some(Action::Exit) | None => vec![],
        };
        next.into_iter().map(|next| self.destination(next)).collect()
    }

    fn dispatch(&self, next: Name) -> Block {
        let end = self.nodes.len();
        let mut starts: Vec<usize> = (0..end)
            .filter(|&at| !matches!(self.nodes[at].action, Action::Plain(_)))
            .flat_map(|at| self.successors(at))
            .chain([0])
            .collect();
        starts.retain(|&start| start < end);
        starts.sort_unstable();
        starts.dedup();
        let number = |at: usize| {
            Expr::number(starts.binary_search(&at).map_or(0.0, |index| index as f64 + 1.0), Span::NONE)
        };
        let go = |at: usize| Stmt::assign(next.clone(), number(self.destination(at)));
        let stretch = |&start: &usize| {
            let mut body = Vec::new();
            for (at, node) in self.nodes.iter().enumerate().skip(start) {
                let last = match &node.action {
                    Action::Plain(stmt) => stmt.clone(),
                    Action::Goto(to) => go(*to),
                    Action::GotoIf(condition, to) => {
                        Stmt::branch(condition.clone(), vec![go(*to)], vec![go(at + 1)])
                    }
                    Action::Exit => go(end),
                };
                body.extend(node.before.iter().cloned().chain([last]).chain(node.after.iter().cloned()));
                match node.action {
                    Action::Plain(_) if at + 1 < end && starts.binary_search(&(at + 1)).is_err() => continue,
                    Action::Plain(_) => body.push(go(at + 1)),
                    _ => {}
                }
                break;
            }
            Stmt::branch(
                Expr::binary(Operator::Equal, Expr::variable(next.clone(), Span::NONE), number(start)),
                body,
                vec![],
            )
        };
        let goes_on = Expr::binary(Operator::Greater, Expr::variable(next.clone(), Span::NONE), number(end));
        vec![
            Stmt::assign(next.clone(), number(0)),
            Stmt::looping(Loop::While(goes_on), starts.iter().map(stretch).collect(), Span::NONE),
        ]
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

/// Follows the paths through a graph. Code that two paths share and that does not come after both
/// is written twice, within a budget.
struct Walker<'g> {
    graph: &'g Graph,
    /// Each open loop's head, and where leaving it leads.
    loops: Vec<(usize, usize)>,
    budget: usize,
    depth: usize,
}

impl Walker<'_> {
    /// The code from `at` until control gets to `follow`.
    fn path(&mut self, at: usize, follow: usize, opens_loop: bool) -> Option<Block> {
        self.depth += 1;
        let block = (self.depth <= DEEPEST).then(|| self.follow(at, follow, opens_loop)).flatten();
        self.depth -= 1;
        block
    }

    fn follow(&mut self, mut at: usize, follow: usize, mut opens_loop: bool) -> Option<Block> {
        let (graph, mut out) = (self.graph, Vec::new());
        loop {
            let is_head = std::mem::take(&mut opens_loop);
            if !is_head {
                at = graph.destination(at);
                if at == follow {
                    return Some(out);
                } else if let Some(leaving) = self.leaving(at) {
                    out.push(Stmt::new(leaving, Span::NONE));
                    return Some(out);
                }
                out.extend(graph.nodes[at].before.iter().cloned());
            }
            self.budget = self.budget.checked_sub(1)?;
            let node = &graph.nodes[at];
            at = match &node.action {
                _ if !is_head && graph.loop_ends.contains_key(&at) => self.looping(at, &mut out)?,
                Action::Plain(stmt) => {
                    out.extend(std::iter::once(stmt).chain(&node.after).cloned());
                    at + 1
                }
                Action::GotoIf(condition, to) => {
                    out.extend(node.after.iter().cloned().map(untrailed));
                    self.branching(
                        condition,
                        [graph.destination(*to), graph.destination(at + 1)],
                        follow,
                        &mut out,
                    )?
                }
                Action::Goto(to) => *to,
                Action::Exit => graph.nodes.len(),
            };
            if out.last().is_some_and(Stmt::leaves) {
                return Some(out);
            }
        }
    }

    /// The statement that gets to `at`, if one does.
    fn leaving(&self, at: usize) -> Option<StmtKind> {
        match self.loops.last() {
            Some(&(head, _)) if head == at => Some(StmtKind::Continue),
            Some(&(_, exit)) if exit == at => Some(StmtKind::Break),
            _ => (at == self.graph.nodes.len()).then_some(StmtKind::Exit),
        }
    }

    /// Writes the loop that starts at `head`, and gives where it leads.
    fn looping(&mut self, head: usize, out: &mut Block) -> Option<usize> {
        if self.loops.iter().any(|open| open.0 == head) {
            return None;
        }
        let (end, last) = (self.graph.nodes.len(), self.graph.loop_ends[&head]);
        let exits =
            (head..=last).flat_map(|at| self.graph.successors(at)).filter(|to| !(head..=last).contains(to));
        let mut exits: Vec<usize> = exits.collect();
        // The code after an earlier exit can go inside the loop; an outer loop's own places cannot.
        exits.sort_by_key(|&to| (to != end, self.leaving(to).is_some(), to));
        let exit = exits.pop().unwrap_or(end);
        self.loops.push((head, exit));
        let body = self.path(head, head, true);
        self.loops.pop();
        out.push(Stmt::looping(Loop::While(Expr::truth(true, Span::NONE)), body?, Span::NONE));
        Some(exit)
    }

    /// Writes a choice between two arms, and gives where they meet.
    fn branching(
        &mut self,
        condition: &Expr,
        [taken, passed]: [usize; 2],
        follow: usize,
        out: &mut Block,
    ) -> Option<usize> {
        for (arm, other, condition) in
            [(taken, passed, condition.clone()), (passed, taken, condition.clone().inverted())]
        {
            if let Some(leaving) = self.leaving(arm).filter(|_| arm != follow) {
                out.push(Stmt::branch(condition, vec![Stmt::new(leaving, Span::NONE)], vec![]));
                return Some(other);
            }
        }
        let join = self.join([taken, passed], follow);
        let (jumped, fell) = (self.path(taken, join, false)?, self.path(passed, join, false)?);
        if jumped.is_empty() && !fell.is_empty()
            || fell.last().is_some_and(Stmt::leaves) && !jumped.last().is_some_and(Stmt::leaves)
        {
            out.extend(choice(condition.clone().inverted(), fell, jumped));
        } else {
            out.extend(choice(condition.clone(), jumped, fell));
        }
        Some(join)
    }

    /// The first place that every path from both arms gets to, those that leave aside.
    fn join(&self, arms: [usize; 2], follow: usize) -> usize {
        let mut frontier = BTreeMap::from([(arms[0], 1_u8)]);
        *frontier.entry(arms[1]).or_default() |= 2;
        while let Some((at, reached_by)) = frontier.pop_first() {
            if at == follow || (reached_by == 3 && frontier.is_empty()) {
                return at;
            }
            let onward = self
                .graph
                .successors(at)
                .into_iter()
                .filter(|&to| to == follow || (to > at && self.leaving(to).is_none()));
            // A loop's head lies behind, but it is got to last.
            onward.for_each(|to| {
                *frontier.entry(if to <= at { usize::MAX } else { to }).or_default() |= reached_by
            });
            if frontier.keys().eq([&usize::MAX]) {
                break;
            }
        }
        follow
    }
}

fn untrailed(mut comment: Stmt) -> Stmt {
    if let StmtKind::Comment { trailing, .. } = &mut comment.kind {
        *trailing = false;
    }
    comment
}

/// A branch that leaves needs no `else` after it.
fn choice(condition: Expr, body: Block, otherwise: Block) -> Block {
    if body.last().is_some_and(Stmt::leaves) {
        return std::iter::once(Stmt::branch(condition, body, vec![])).chain(otherwise).collect();
    }
    vec![Stmt::either(condition, body, otherwise)]
}

/// An endless loop that starts or ends by breaking out is one with a test.
fn with_plain_loop(mut stmt: Stmt) -> Stmt {
    let StmtKind::Loop(kind, body) = &mut stmt.kind else { return stmt };
    let breaking = |stmt: &Stmt| match &stmt.kind {
        StmtKind::If(branches, otherwise) if otherwise.is_empty() && branches.len() == 1 => {
            matches!(&branches[0].body[..], [Stmt { kind: StmtKind::Break, .. }])
                .then(|| branches[0].condition.clone().inverted())
        }
        _ => None,
    };
    let test_at = |at: Option<usize>| at.and_then(|at| breaking(&body[at]).zip(Some(at)));
    if let Some((condition, at)) = test_at(body.iter().position(Stmt::is_code)) {
        **kind = Loop::While(condition);
        body.remove(at);
    } else if let Some((condition, at)) =
        test_at(body.iter().rposition(Stmt::is_code)).filter(|_| !super::breaks::has_own(body, true))
    {
        **kind = Loop::DoWhile(condition);
        body.remove(at);
    }
    stmt
}
