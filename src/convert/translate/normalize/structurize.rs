//! Writes the paths through a graph as loops and conditions.

use std::collections::BTreeMap;

use super::graph::{Action, DEEPEST, Graph};
use crate::ast::{Block, Expr, Loop, Stmt, StmtKind};
use crate::source::Span;

/// `None` if the jumps are too tangled.
pub(super) fn structured(graph: &Graph) -> Option<Block> {
    let mut structurizer =
        Structurizer { graph, loops: Vec::new(), budget: 3 * graph.nodes.len() + 30, depth: 0 };
    structurizer.path(0, graph.nodes.len(), false)
}

/// Code that two paths share and that does not come after both
/// is written twice, within a budget.
struct Structurizer<'g> {
    graph: &'g Graph,
    /// Each open loop's head, and where leaving it leads.
    loops: Vec<(usize, usize)>,
    budget: usize,
    depth: usize,
}

impl Structurizer<'_> {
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
        // For each place, a bit for each arm that gets there.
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
            for to in onward {
                *frontier.entry(if to <= at { usize::MAX } else { to }).or_default() |= reached_by;
            }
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
