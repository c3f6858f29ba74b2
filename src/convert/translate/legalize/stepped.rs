//! C's `for` loop: made from a range, and made into a range or a `while`.

use super::breaks::{replace_exits, skip_by_condition};
use super::loops::Place;
use crate::ast::*;
use crate::convert::translate::analysis::loop_exits::LoopExit;
use crate::convert::translate::edits::declaration;
use crate::source::Span;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Up,
    Down,
}

impl Direction {
    pub fn of(step: f64) -> Direction {
        if step < 0.0 { Direction::Down } else { Direction::Up }
    }

    pub fn unit(self, span: Span) -> Expr {
        Expr::number(if self == Direction::Down { -1.0 } else { 1.0 }, span)
    }
}

/// Counts from 0 to just below `count`.
pub(super) fn of_count(variable: Name, count: Expr, span: Span) -> Loop {
    let condition = Expr::binary(Operator::Less, Expr::variable(variable.clone(), span), count);
    stepped(variable, Expr::number(0.0, span), condition, Expr::number(1.0, span))
}

pub(super) fn of_range(
    variable: Name,
    from: Expr,
    to: Expr,
    by: Expr,
    direction: Option<Direction>,
    has_whole_bounds: bool,
) -> Loop {
    let (current, span) = (Expr::variable(variable.clone(), from.span), to.span);
    let is_less_one = to.inputs_of(Operator::Subtract).is_some_and(|sides| sides[1].as_number() == Some(1.0));
    let is_whole = has_whole_bounds && (is_less_one || to.as_number().is_some());
    let condition = match direction {
        _ if to.as_number() == Some(Loop::ENDLESS) => Expr::truth(true, span),
        // Counting from 0, one stops short of the count.
        Some(Direction::Up) if from.as_number() == Some(0.0) && by.as_number() == Some(1.0) && is_whole => {
            Expr::binary(Operator::Less, current, to.plus(1.0))
        }
        Some(Direction::Up) => Expr::binary(Operator::LessOrEqual, current, to),
        Some(Direction::Down) => Expr::binary(Operator::GreaterOrEqual, current, to),
        // What is left has the step's sign, until the end is passed.
        None => {
            let signed =
                Expr::binary(Operator::Multiply, Expr::binary(Operator::Subtract, to, current), by.clone());
            Expr::binary(Operator::GreaterOrEqual, signed, Expr::number(0.0, span))
        }
    };
    stepped(variable, from, condition, by)
}

fn stepped(variable: Name, from: Expr, condition: Expr, by: Expr) -> Loop {
    let current = Expr::variable(variable.clone(), from.span);
    let next = match by.as_number() {
        Some(by) => current.plus(by),
        None => Expr::binary(Operator::Add, current, by),
    };
    Loop::Stepped {
        start: vec![declaration(variable.clone(), from)],
        condition,
        step: vec![Stmt::assign(variable, next)],
    }
}

/// The loop's start is added to `before`.
pub(super) fn as_while(kind: Loop, body: &mut Block, before: &mut Block) -> Loop {
    let Loop::Stepped { start, condition, step } = kind else { return kind };
    before.extend(start);
    skip_by_condition(body);
    // Going on to the next round must take the step first.
    replace_exits(
        body,
        LoopExit::Continue,
        &[&step[..], &[Stmt::new(StmtKind::Continue, Span::NONE)]].concat(),
    );
    body.extend(step);
    Loop::While(condition)
}

/// The counting or ranging loop that a C-style one amounts to, if it does.
pub(super) fn as_range(kind: &Loop, body: &[Stmt], place: &Place) -> Option<Loop> {
    let Loop::Stepped { start, condition, step } = kind else { return None };
    let [start] = &start[..] else { return None };
    let (variable, from) = start.as_assignment()?;
    let by = stride(step, variable).filter(|by| by.fract() == 0.0 && *by != 0.0)?;
    let (comparison, tested, bound) = condition.as_binary()?;
    let to = match (comparison, Direction::of(by)) {
        (Operator::LessOrEqual, Direction::Up) | (Operator::GreaterOrEqual, Direction::Down) => bound.clone(),
        (Operator::Less, Direction::Up) | (Operator::Greater, Direction::Down) => {
            bound.clone().plus(-by.signum())
        }
        _ => return None,
    };
    let is_own = tested.as_variable() == Some(variable)
        && !place.is_lasting(variable)
        && !scope::assigns(body, variable);
    let is_fixed = place.is_steady(bound, body) && place.is_steady(bound, step);
    if !is_own || !is_fixed || !place.is_whole(from) || !place.is_whole(bound) {
        return None;
    }
    if let Some(first) = from.as_number().filter(|_| by == 1.0 && !scope::reads(body, variable)) {
        return Some(Loop::Count(to.plus(1.0 - first)));
    }
    let ends = from.as_number().zip(to.as_number());
    let is_evident = by.abs() == 1.0 && ends.is_some_and(|(first, last)| (last - first) * by > 0.0);
    let step = (!is_evident).then(|| Expr::number(by, from.span));
    Some(Loop::Range { variable: variable.clone(), from: from.clone(), to, step })
}

/// The constant that `step` adds to `variable`, if that is all it does.
fn stride(step: &[Stmt], variable: &Name) -> Option<f64> {
    let [Stmt { kind: StmtKind::Assign(assigned, next), .. }] = step else { return None };
    match next
        .as_binary()
        .filter(|(_, current, _)| assigned == variable && current.as_variable() == Some(variable))?
    {
        (Operator::Add, _, by) => by.as_number(),
        (Operator::Subtract, _, by) => by.as_number().map(|by| -by),
        _ => None,
    }
}
