//! The last resort for tangled jumps: one loop, and a variable that says which stretch of code comes next.

use super::graph::{Action, Graph};
use crate::ast::{Block, Expr, Loop, Name, Operator, Stmt};
use crate::source::Span;

pub(super) fn dispatch(graph: &Graph, next: Name) -> Block {
    let end = graph.nodes.len();
    let jumps = (0..end).filter(|&at| !matches!(graph.nodes[at].action, Action::Plain(_)));
    let mut starts: Vec<usize> =
        jumps.flat_map(|at| graph.successors(at)).chain([0]).filter(|&at| at < end).collect();
    starts.sort_unstable();
    starts.dedup();
    let dispatcher = Dispatcher { graph, next, starts };
    let stretches = dispatcher.starts.iter().map(|&start| {
        Stmt::branch(dispatcher.test(Operator::Equal, start), dispatcher.stretch(start), vec![])
    });
    vec![
        Stmt::assign(dispatcher.next.clone(), dispatcher.number(0)),
        Stmt::looping(Loop::While(dispatcher.test(Operator::Greater, end)), stretches.collect(), Span::NONE),
    ]
}

struct Dispatcher<'g> {
    graph: &'g Graph,
    next: Name,
    /// The nodes at which a stretch starts, in order.
    starts: Vec<usize>,
}

impl Dispatcher<'_> {
    /// Stretches are numbered from 1, and the program's end is 0.
    fn number(&self, start: usize) -> Expr {
        Expr::number(self.starts.binary_search(&start).map_or(0.0, |index| index as f64 + 1.0), Span::NONE)
    }

    fn test(&self, comparison: Operator, start: usize) -> Expr {
        Expr::binary(comparison, Expr::variable(self.next.clone(), Span::NONE), self.number(start))
    }

    fn go(&self, to: usize) -> Stmt {
        Stmt::assign(self.next.clone(), self.number(self.graph.destination(to)))
    }

    fn stretch(&self, start: usize) -> Block {
        let (mut body, end) = (Vec::new(), self.graph.nodes.len());
        for (at, node) in self.graph.nodes.iter().enumerate().skip(start) {
            body.extend_from_slice(&node.before);
            body.push(match &node.action {
                Action::Plain(stmt) => stmt.clone(),
                Action::Goto(to) => self.go(*to),
                Action::GotoIf(condition, to) => {
                    Stmt::branch(condition.clone(), vec![self.go(*to)], vec![self.go(at + 1)])
                }
                Action::Exit => self.go(end),
            });
            body.extend_from_slice(&node.after);
            if !matches!(node.action, Action::Plain(_)) {
                break;
            } else if at + 1 == end || self.starts.binary_search(&(at + 1)).is_ok() {
                body.push(self.go(at + 1));
                break;
            }
        }
        body
    }
}
