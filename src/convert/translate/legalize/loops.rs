//! Gives each loop the most natural form that the target has.

use super::breaks::{skip_by_condition, without_breaks};
use super::stepped::{self, Direction};
use crate::ast::types::{Type, Types, Within};
use crate::ast::*;
use crate::convert::translate::analysis::unset::reads_unset;
use crate::convert::translate::edits::declaration;
use crate::convert::translate::{Context, Tree};
use crate::dialect::Feature;
use crate::runtime::Quirk;
use crate::source::Span;

/// What is known where a loop stands.
pub(super) struct Place<'a> {
    types: &'a Types,
    within: Within<'a>,
    /// The variables that a call may change.
    volatile: &'a [Name],
    /// The variables whose values matter outside the C-style loops that set them.
    lasting: Vec<Name>,
    counters: Vec<Name>,
}

impl Place<'_> {
    /// Whether `expr` has the same value in every round.
    pub fn is_steady(&self, expr: &Expr, body: &[Stmt]) -> bool {
        let changes = |part: &Expr| match part.as_variable() {
            Some(name) => scope::assigns(body, name) || self.volatile.contains(name),
            None => matches!(
                part.operation(),
                Some(Builtin::Locate(_) | Builtin::Object(_) | Builtin::Pen(_) | Builtin::Control(_))
            ),
        };
        expr.is_pure() && !expr.contains(&changes)
    }

    pub fn is_whole(&self, expr: &Expr) -> bool {
        self.types.of(expr, self.within).is(Type::WHOLE)
    }

    pub fn is_lasting(&self, variable: &Name) -> bool {
        self.lasting.contains(variable)
    }
}

/// A loop that is being given its form.
struct Site<'s> {
    body: &'s mut Block,
    /// The statements before it, to which those that must come first are added.
    before: &'s mut Block,
    place: &'s Place<'s>,
    span: Span,
}

pub fn adapt_loops(tree: &mut Tree, context: &Context) {
    if !context.has(Feature::Expressions) || !walk::any_statement(&tree.body, |stmt| stmt.as_loop().is_some())
    {
        return;
    }
    let types = context.types(tree);
    let volatile: Vec<Name> = procedures(&tree.body).flat_map(scope::assigned_outside).collect();
    let mut top_level = lasting_counters(&tree.actions());
    top_level.extend(procedures(&tree.body).flat_map(scope::free));
    tree.scopes(&mut |tree, block, within| {
        let lasting = match procedures(block).next() {
            Some(procedure) => lasting_counters(&procedure.body),
            None => top_level.clone(),
        };
        let mut place = Place { types: &types, within, volatile: &volatile, lasting, counters: Vec::new() };
        adapt_loops_in(tree, context, block, &mut place);
    });
    if !context.is_tidying {
        for procedure in tree.body.iter_mut().filter_map(Stmt::as_procedure_mut) {
            drop_idle_declarations(&mut procedure.body);
        }
    }
}

fn adapt_loops_in(tree: &mut Tree, context: &Context, block: &mut Block, place: &mut Place) {
    walk::expand_each(block, &mut |mut stmt, out| {
        let counters = place.counters.len();
        if let StmtKind::Loop(kind, body) = &mut stmt.kind {
            let mut site = Site { body, before: out, place, span: stmt.span };
            while let Some(simpler) = simpler_loop(tree, context, kind, &mut site) {
                **kind = simpler;
            }
            place.counters.extend(counter_of(kind).cloned());
            if context.has(Feature::Break) && !context.has(Feature::Continue) {
                skip_by_condition(body);
            }
        }
        walk::inner_blocks(&mut stmt, &mut |inner| adapt_loops_in(tree, context, inner, place));
        place.counters.truncate(counters);
        out.push(if context.has(Feature::Break) { stmt } else { without_breaks(stmt) });
    });
}

/// One step towards a form that the target has.
fn simpler_loop(tree: &mut Tree, context: &Context, kind: &mut Loop, site: &mut Site) -> Option<Loop> {
    let span = site.span;
    Some(match kind {
        Loop::Forever if !context.has(Feature::ForeverLoop) => Loop::While(Expr::truth(true, span)),
        Loop::Count(count) if !context.has(Feature::CountLoop) => {
            make_steady(tree, count, "rounds", site);
            stepped::of_count(tree.counter(&site.place.counters, site.body), count.take(), span)
        }
        Loop::Range { .. } if !context.is_tidying => simpler_range(tree, context, kind, site)?,
        Loop::Stepped { .. } if !context.has(Feature::SteppedLoop) => {
            stepped::as_range(kind, site.body, site.place)
                .unwrap_or_else(|| stepped::as_while(kind.clone(), site.body, site.before))
        }
        Loop::DoWhile(condition) if !context.has(Feature::DoWhileLoop) => {
            let leave = vec![Stmt::new(StmtKind::Break, span)];
            site.body.push(Stmt::branch(condition.take().inverted(), leave, vec![]));
            Loop::While(Expr::truth(true, span))
        }
        _ => return None,
    })
}

fn simpler_range(tree: &mut Tree, context: &Context, kind: &mut Loop, site: &mut Site) -> Option<Loop> {
    let Loop::Range { variable, from, to, step } = kind else { return None };
    let direction = direction(context, from, to, step.as_ref());
    let unit = direction.map(|direction| direction.unit(site.span));
    let is_whole = [&*from, &*to].into_iter().chain(step.as_ref()).all(|bound| site.place.is_whole(bound));
    if context.has(Feature::RangeLoop)
        && (is_whole || !context.to.whole_ranges)
        && to.as_number() != Some(Loop::ENDLESS)
    {
        // A range of whole numbers goes only upward unless it is told otherwise.
        let is_evident = from.as_number().zip(to.as_number()).is_some_and(|(from, to)| from < to);
        if context.to.has_words() && is_evident {
            step.take_if(|step| step.as_number() == Some(1.0));
        }
        if context.to.has_words()
            && (context.has(Feature::EitherWayRanges) || step.is_some() || direction == Some(Direction::Up))
        {
            return None;
        } else if direction.is_some() && !scope::assigns(site.body, variable) {
            *step = step.take().or(unit);
            return None;
        }
    }
    make_steady(tree, to, "limit", site);
    let mut by = step.take().or(unit).unwrap_or_else(|| {
        make_steady(tree, from, "start", site);
        let goes_down = Expr::binary(Operator::Less, to.clone(), from.clone());
        let inputs = vec![goes_down, Direction::Down.unit(site.span), Direction::Up.unit(site.span)];
        Expr::builtin(Logic::Choose, inputs, site.span)
    });
    if !by.is_leaf() {
        work_out_before(tree, &mut by, "step", site);
    }
    let kind = stepped::of_range(variable.clone(), from.take(), to.take(), by, direction, is_whole);
    Some(if context.has(Feature::SteppedLoop) {
        kind
    } else {
        stepped::as_while(kind, site.body, site.before)
    })
}

/// Which way a range surely goes.
fn direction(context: &Context, from: &Expr, to: &Expr, step: Option<&Expr>) -> Option<Direction> {
    match (step, from.as_number().zip(to.as_number())) {
        (Some(step), _) => step.as_number().map(Direction::of),
        (None, Some((from, to))) => Some(Direction::of(to - from)),
        (None, None) => (!context.may_rely_on(Quirk::CountedDown)).then_some(Direction::Up),
    }
}

fn make_steady(tree: &mut Tree, expr: &mut Expr, wish: &str, site: &mut Site) {
    if !site.place.is_steady(expr, site.body) {
        work_out_before(tree, expr, wish, site);
    }
}

/// Replaces `expr` with a variable that gets its value before the loop.
fn work_out_before(tree: &mut Tree, expr: &mut Expr, wish: &str, site: &mut Site) {
    let name = tree.fresh(wish);
    let value = std::mem::replace(expr, Expr::variable(name.clone(), site.span));
    site.before.push(declaration(name, value));
}

fn counter_of(kind: &Loop) -> Option<&Name> {
    match kind {
        Loop::Range { variable, .. } => Some(variable),
        Loop::Stepped { start, .. } => start.first()?.assigned(),
        _ => None,
    }
}

/// The counters of C-style loops that are read outside those loops.
fn lasting_counters(body: &[Stmt]) -> Vec<Name> {
    let counter = |stmt: &Stmt| counter_of(stmt.as_loop()?.0).cloned();
    let mut counters = Vec::new();
    walk::statements(body, |stmt| counters.extend(counter(stmt)));
    counters.sort();
    counters.dedup();
    counters.retain(|name| {
        let mut rest = body.to_vec();
        walk::rewrite_blocks(&mut rest, &mut |block| {
            block.retain(|stmt| counter(stmt).as_ref() != Some(name));
        });
        scope::reads(&rest, name) || reads_unset(body, name)
    });
    counters
}

/// A variable that we declared needs no declaration once it is a loop's own.
fn drop_idle_declarations(body: &mut Block) {
    let mut assigned = Vec::new();
    walk::statements(body, |stmt| {
        if let StmtKind::Assign(name, _) = &stmt.kind {
            assigned.push(name.clone());
        }
    });
    body.retain(|stmt| match &stmt.kind {
        StmtKind::Local(name, None) if stmt.span == Span::NONE => assigned.contains(name),
        _ => true,
    });
}
