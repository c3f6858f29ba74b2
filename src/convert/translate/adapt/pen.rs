//! Bridges jumps and moves, dots and labels, by knowing where the pen is up and where it is down.

use crate::ast::*;
use crate::convert::translate::analysis::pen_state;
use crate::convert::translate::analysis::pen_state::State;
use crate::convert::translate::edits::{merge_neighbours, remove_at, retarget};
use crate::convert::translate::{Context, Result, Tree, refuse};
use crate::dialect::Cause;
use crate::runtime::Quirk;
use crate::source::Span;

/// Each motion that draws if the pen is down, with the one that never does.
const MOVES_AND_JUMPS: [(Motion, Motion); 3] =
    [(Motion::MoveTo, Motion::JumpTo), (Motion::MoveX, Motion::JumpX), (Motion::MoveY, Motion::JumpY)];

fn pen(operation: Pen) -> Stmt {
    Stmt::command(operation, vec![], Span::NONE)
}

fn draws(stmt: &Stmt) -> bool {
    matches!(
        stmt.as_command(),
        Some((
            Builtin::Motion(Motion::Forward | Motion::Back | Motion::WalkToPoint) | Builtin::Pen(Pen::Dot),
            _
        ))
    )
}

pub fn adapt_pen(tree: &mut Tree, context: &Context) -> Result {
    if !tree.uses(Pen::Erase) && !tree.uses(Pen::Reverse) {
        tree.substitute(Pen::Paint, Pen::Down);
    }
    let lowers_with_dot = !context.can(Pen::Down) && !context.can(Pen::Paint);
    walk::rewrite_blocks(&mut tree.body, &mut |block| {
        drop_covered_dots(block);
        join_jumps(block);
        if has_jumps(context) {
            jump_with_pen_up(block);
        } else {
            lift_pen_for_jumps(block);
        }
    });
    let mut obstacle = None;
    tree.detached(|_, body| {
        pen_state::rewrite(body, &mut |stmt, state, out| {
            let (from, to) = (context.from, context.to);
            if stmt.is_command(Pen::Label) || stmt.is_command(Pen::LabelAlong) {
                adapt_mark([from.labels_with_pen_up, to.labels_with_pen_up], stmt, state, out);
            } else if stmt.is_command(Motion::ArcAround) {
                let relies =
                    from.arcs_with_pen_up && (state == State::UP || context.may_rely_on(Quirk::ArcWithPenUp));
                let is_known =
                    from.arcs_with_pen_up == to.arcs_with_pen_up || (from.arcs_with_pen_up && !relies);
                adapt_mark([relies && !is_known, to.arcs_with_pen_up && !is_known], stmt, state, out);
            } else {
                adapt_motion(context, stmt, state, out);
            }
        });
    });
    if lowers_with_dot {
        lower_only_to_draw(tree, &mut obstacle);
    }
    drop_needless_changes(tree, context);
    refuse(Cause::Lacks("way to ask whether the pen is down"), obstacle)
}

/// Whether the target can place its turtle without drawing, whatever the pen's state.
fn has_jumps(context: &Context) -> bool {
    context.can(Motion::JumpTo) || context.can(Motion::JumpX)
}

/// Makes a move a jump or the reverse, where the pen's state allows and the target has only that.
fn adapt_motion(context: &Context, mut stmt: Stmt, state: State, out: &mut Block) {
    let StmtKind::Do(expr) = &mut stmt.kind else { return out.push(stmt) };
    let has_jumps = has_jumps(context);
    for (motion, jump) in MOVES_AND_JUMPS {
        if expr.is(motion) && has_jumps && state == State::UP {
            retarget(expr, jump);
        } else if expr.is(jump) && !has_jumps && state == State::UP {
            retarget(expr, motion);
        } else if expr.is(jump) && !has_jumps && state == State::DOWN {
            retarget(expr, motion);
            return out.extend([pen(Pen::Up), stmt, pen(Pen::Down)]);
        }
    }
    let is_independent =
        |y: &Expr| y.is_pure() && !y.contains(&|part| matches!(part.operation(), Some(Builtin::Locate(_))));
    match expr.inputs_of(Motion::JumpTo) {
        Some([x, y]) if has_jumps && !context.can(Motion::JumpTo) && is_independent(y) => {
            out.push(Stmt::command(Motion::JumpX, vec![x.clone()], stmt.span));
            out.push(Stmt::command(Motion::JumpY, vec![y.clone()], stmt.span));
        }
        _ => out.push(stmt),
    }
}

/// Only some languages draw a label or an arc while the pen is up. The pair says whether the source and the target do.
fn adapt_mark([ours, theirs]: [bool; 2], mut stmt: Stmt, state: State, out: &mut Block) {
    if state == State::DOWN || ours == theirs {
        out.push(stmt);
    } else if theirs {
        out.push(Stmt::branch(Expr::builtin(Pen::IsDown, vec![], stmt.span), vec![stmt], vec![]));
    } else if state == State::UP {
        out.extend([pen(Pen::Down), stmt, pen(Pen::Up)]);
    } else if let StmtKind::Do(label) = &mut stmt.kind
        && label.is(Pen::Label)
    {
        retarget(label, Figure::Label);
        out.push(stmt);
    } else {
        let lowered = vec![pen(Pen::Down), stmt.clone(), pen(Pen::Up)];
        out.push(Stmt::branch(Expr::builtin(Pen::IsDown, vec![], stmt.span), vec![stmt], lowered));
    }
}

/// Lifts the pen before jumps that are followed by a change to it, so that nothing needs to know how it was.
fn lift_pen_for_jumps(block: &mut Block) {
    let is_jump = |stmt: &Stmt| {
        MOVES_AND_JUMPS.iter().any(|(_, jump)| {
            stmt.is_command(*jump) && stmt.as_expr().is_some_and(|expr| expr.inputs().iter().all(is_simple))
        })
    };
    let is_change = |stmt: &Stmt| stmt.is_command(Pen::Up) || stmt.is_command(Pen::Down);
    let (mut is_overwritten, mut lifts) = (false, vec![false; block.len()]);
    for (at, stmt) in block.iter().enumerate().rev() {
        lifts[at] = is_overwritten && is_jump(stmt);
        is_overwritten = is_change(stmt)
            || (is_overwritten
                && (lifts[at] || is_turn(stmt) || !stmt.is_code() || stmt.is_command(Pen::SetColor)));
    }
    let mut lifts = lifts.into_iter();
    walk::expand_each(block, &mut |stmt, out| {
        out.extend(lifts.next().filter(|&lifts| lifts).map(|_| pen(Pen::Up)).into_iter().chain([stmt]));
    });
}

/// Makes a jump of each move by a turtle object that has just lifted its pen.
fn jump_with_pen_up(block: &mut Block) {
    let mut lifted: Vec<Name> = Vec::new();
    for stmt in block.iter_mut().filter(|stmt| stmt.is_code()) {
        let turtle = stmt
            .as_expr()
            .filter(|expr| !expr.contains(&|part| part.callee().is_some()))
            .and_then(|expr| expr.receiver()?.as_variable());
        let (Some(turtle), StmtKind::Do(command)) = (turtle.cloned(), &mut stmt.kind) else {
            lifted.clear();
            continue;
        };
        match command.operation() {
            Some(Builtin::Pen(Pen::Up)) => lifted.push(turtle),
            Some(Builtin::Pen(Pen::Down)) => lifted.clear(),
            operation => {
                let jump = MOVES_AND_JUMPS
                    .into_iter()
                    .find(|pair| operation == Some(pair.0.into()) && lifted.contains(&turtle));
                if let Some((_, jump)) = jump {
                    retarget(command, jump);
                }
            }
        }
    }
}

fn is_simple(input: &Expr) -> bool {
    input.is_pure() && !input.contains(&|expr| expr.is(Pen::IsDown))
}

fn drop_needless_changes(tree: &mut Tree, context: &Context) {
    let has_jumps = has_jumps(context);
    let is_jump = |stmt: &Stmt| has_jumps && MOVES_AND_JUMPS.iter().any(|(_, jump)| stmt.is_command(*jump));

    let ignores_pen = |stmt: &Stmt| match stmt.as_command() {
        Some((_, inputs)) => (is_turn(stmt) || is_jump(stmt)) && inputs.iter().all(is_simple),
        None => !stmt.is_code(),
    };
    let is_change = |stmt: &Stmt| stmt.is_command(Pen::Up) || stmt.is_command(Pen::Down);
    // A change is needless if nothing that it matters to comes before the next.
    walk::rewrite_blocks(&mut tree.body, &mut |block| {
        drop_by_what_follows(block, |stmt, rest| {
            is_change(stmt) && rest.iter().find(|next| !ignores_pen(next)).is_some_and(is_change)
        });
    });
    pen_state::rewrite(&mut tree.body, &mut |stmt, state, out| match state {
        State::UP if stmt.is_command(Pen::Up) => {}
        State::DOWN if stmt.is_command(Pen::Down) => {}
        _ => out.push(stmt),
    });
}

/// Where lowering the pen leaves a dot, it is lowered only at the start of a stroke.
fn lower_only_to_draw(tree: &mut Tree, obstacle: &mut Option<Span>) {
    pen_state::rewrite(&mut tree.body, &mut |stmt, state, out| match state {
        _ if stmt.is_command(Pen::Down) => {}
        State::DOWN if draws(&stmt) => out.extend([pen(Pen::Down), stmt]),
        State::UP if stmt.is_command(Pen::Dot) => {}
        _ if draws(&stmt) && state == State::EITHER => *obstacle = obstacle.or(Some(stmt.span)),
        _ => out.push(stmt),
    });
    // Lowering it in every round of a loop that never lifts it is the same as lowering it once before.
    walk::rewrite_statements(&mut tree.body, &mut |mut stmt, out| {
        if let StmtKind::Loop(kind, body) = &mut stmt.kind
            && kind.surely_runs()
            && walk::find_use(body, Pen::Up).is_none()
            && let Some(first) = body
                .iter()
                .position(|stmt| stmt.is_code() && !is_turn(stmt))
                .filter(|&first| body[first].is_command(Pen::Down))
        {
            out.push(body.remove(first));
        }
        out.push(stmt);
    });
}

fn is_turn(stmt: &Stmt) -> bool {
    matches!(stmt.as_command(), Some((Builtin::Motion(Motion::Right | Motion::Left | Motion::SetHeading), _)))
}

/// A dot at the start of a stroke cannot be seen.
fn drop_covered_dots(block: &mut Block) {
    fn starts_with_stroke(rest: &[Stmt]) -> bool {
        match rest.iter().find(|stmt| stmt.is_code() && !is_turn(stmt)) {
            Some(Stmt { kind: StmtKind::Loop(kind, body), .. }) => {
                kind.surely_runs() && starts_with_stroke(body)
            }
            next => next.is_some_and(draws),
        }
    }
    drop_by_what_follows(block, |stmt, rest| stmt.is_command(Pen::Dot) && starts_with_stroke(rest));
}

/// Drops each statement that `is_needless`, given those after it.
fn drop_by_what_follows(block: &mut Block, is_needless: impl Fn(&Stmt, &[Stmt]) -> bool) {
    let needless: Vec<bool> = (0..block.len()).map(|at| is_needless(&block[at], &block[at + 1..])).collect();
    remove_at(block, |at| needless[at]);
}

/// Makes one jump of one to an x and one to a y.
fn join_jumps(block: &mut Block) {
    merge_neighbours(block, |first, second| match (first.as_command()?, second.as_command()?) {
        ((Builtin::Motion(Motion::JumpX), [x]), (Builtin::Motion(Motion::JumpY), [y])) if y.is_leaf() => {
            Some(Stmt::command(Motion::JumpTo, vec![x.clone(), y.clone()], second.span))
        }
        _ => None,
    });
}
