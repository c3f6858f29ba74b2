//! Gives each loop the most natural form that the target has.

use super::breaks::{has_own, replace_own, skip_by_condition, without_breaks};
use super::scopes::reads_unset;
use super::{Rewrite, declaration};
use crate::ast::types::{Type, Types, Within};
use crate::ast::*;
use crate::dialect::Feature;
use crate::runtime::Quirk;
use crate::source::Span;

/// What is known where a loop stands.
struct Place<'a> {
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
    fn is_steady(&self, expr: &Expr, body: &[Stmt]) -> bool {
        let changes = |part: &Expr| match part.as_variable() {
            Some(name) => scope::assigns(body, name) || self.volatile.contains(name),
            None => matches!(
                part.operation(),
                Some(Builtin::Locate(_) | Builtin::Object(_) | Builtin::Pen(_) | Builtin::Control(_))
            ),
        };
        expr.is_pure() && !expr.contains(&changes)
    }

    fn is_whole(&self, expr: &Expr) -> bool {
        self.types.of(expr, self.within).is(Type::WHOLE)
    }
}

impl Rewrite<'_> {
    /// A short name for a counter, which neither the program nor the loops around or inside this one use.
    pub(super) fn counter(&mut self, outer: &[Name], body: &[Stmt]) -> Name {
        let is_free = |name: &&str| {
            !self.taken.contains(*name)
                && !outer.iter().any(|used| **used == **name)
                && !scope::assigns(body, name)
        };
        let short = ["i", "j", "k", "m", "n"].into_iter().find(is_free);
        short.map(Name::from).unwrap_or_else(|| self.fresh("count"))
    }

    pub(super) fn adapt_loops(&mut self) {
        if !self.has(Feature::Expressions)
            || walk::find_statement(&self.body, |stmt| matches!(stmt.kind, StmtKind::Loop(..))).is_none()
        {
            return;
        }
        let types = self.types();
        let shared: Vec<Name> = procedures(&self.body).flat_map(scope::free).collect();
        let volatile: Vec<Name> = procedures(&self.body)
            .flat_map(|each| scope::free(each).into_iter().filter(|name| scope::assigns(&each.body, name)))
            .collect();
        let actions: Block = self.body.iter().filter(|stmt| stmt.is_action()).cloned().collect();
        let top_level = [lasting_counters(&actions), shared].concat();
        self.scopes(|rewrite, block, within| {
            let lasting = block
                .first()
                .and_then(Stmt::as_procedure)
                .map_or_else(|| top_level.clone(), |procedure| lasting_counters(&procedure.body));
            rewrite.adapt_loops_in(
                block,
                &mut Place { types: &types, within, volatile: &volatile, lasting, counters: Vec::new() },
            );
        });
        // A loop's variable needs no declaration of its own.
        let is_tidying = self.is_tidying;
        for procedure in self.body.iter_mut().filter_map(Stmt::as_procedure_mut).filter(|_| !is_tidying) {
            let is_assigned = |name: &Name| {
                walk::find_statement(
                    &procedure.body,
                    |stmt| matches!(&stmt.kind, StmtKind::Assign(own, _) if own == name),
                )
                .is_some()
            };
            let idle: Vec<bool> = procedure
                .body
                .iter()
                .map(|stmt| {
                    stmt.span == Span::NONE
                        && matches!(&stmt.kind, StmtKind::Local(name, None) if !is_assigned(name))
                })
                .collect();
            let mut idle = idle.into_iter();
            procedure.body.retain(|_| idle.next() != Some(true));
        }
    }

    fn adapt_loops_in(&mut self, block: &mut Block, place: &mut Place) {
        for mut stmt in std::mem::take(block) {
            let counters = place.counters.len();
            if let StmtKind::Loop(kind, body) = &mut stmt.kind {
                while let Some(simpler) = self.simpler_loop(kind, body, place, block, stmt.span) {
                    **kind = simpler;
                }
                place.counters.extend(counter_of(kind).cloned());
            }
            walk::inner_blocks(&mut stmt, &mut |inner| self.adapt_loops_in(inner, place));
            place.counters.truncate(counters);
            block.push(if self.has(Feature::Break) { stmt } else { without_breaks(stmt) });
        }
    }

    /// One step towards a form that the target has. What must come first is added to `before`.
    fn simpler_loop(
        &mut self,
        kind: &mut Loop,
        body: &mut Block,
        place: &Place,
        before: &mut Block,
        span: Span,
    ) -> Option<Loop> {
        let mut steady = |rewrite: &mut Self, expr: &mut Expr, wish: &str| {
            if !place.is_steady(expr, body) {
                let name = rewrite.fresh(wish);
                before.push(declaration(name.clone(), std::mem::replace(expr, Expr::variable(name, span))));
            }
        };
        Some(match kind {
            Loop::Forever if !self.has(Feature::ForeverLoop) => Loop::While(Expr::truth(true, span)),
            Loop::Count(count) if !self.has(Feature::CountLoop) => {
                steady(self, count, "rounds");
                stepped(
                    self.counter(&place.counters, body),
                    Expr::number(0.0, span),
                    Operator::Less,
                    count.take(),
                    Expr::number(1.0, span),
                )
            }
            Loop::Range { variable, from, to, step } if !self.is_tidying => {
                let direction = self.direction(from, to, step.as_ref());
                let is_whole =
                    [&*from, &*to].into_iter().chain(step.as_ref()).all(|bound| place.is_whole(bound));
                let follows_body = self.to.reader.is_some()
                    || (direction.is_some()
                        && step.as_ref().is_none_or(Expr::is_leaf)
                        && !scope::assigns(body, variable));
                if self.has(Feature::RangeLoop)
                    && (is_whole || !self.to.whole_ranges)
                    && follows_body
                    && step.as_ref().is_none_or(|step| step.as_number().is_some() || self.to.reader.is_some())
                    && to.as_number() != Some(ENDLESS)
                {
                    *step = step.take().or(direction
                        .filter(|_| self.to.reader.is_none())
                        .map(|sign| Expr::number(sign, span)));
                    return None;
                }
                steady(self, to, "limit");
                let mut by =
                    step.take().or(direction.map(|sign| Expr::number(sign, span))).unwrap_or_else(|| {
                        steady(self, from, "start");
                        let signs = [-1.0, 1.0].map(|sign| Expr::number(sign, span));
                        Expr::builtin(
                            Logic::Choose,
                            [Expr::binary(Operator::Less, to.clone(), from.clone())]
                                .into_iter()
                                .chain(signs)
                                .collect(),
                            span,
                        )
                    });
                if !by.is_leaf() {
                    let name = self.fresh("step");
                    before.push(declaration(
                        name.clone(),
                        std::mem::replace(&mut by, Expr::variable(name, span)),
                    ));
                }
                let stepped = range_as_stepped(variable.clone(), from.take(), to.take(), by, direction);
                if self.has(Feature::SteppedLoop) { stepped } else { as_while(stepped, body, before) }
            }
            Loop::Stepped { .. } if !self.has(Feature::SteppedLoop) => {
                as_range(kind, body, place).unwrap_or_else(|| as_while(kind.clone(), body, before))
            }
            Loop::DoWhile(condition) if !self.has(Feature::DoWhileLoop) => {
                body.push(Stmt::branch(
                    condition.take().inverted(),
                    vec![Stmt::new(StmtKind::Break, span)],
                    vec![],
                ));
                Loop::While(Expr::truth(true, span))
            }
            _ => return None,
        })
    }

    /// 1 if the range surely goes up, and −1 if it surely goes down.
    fn direction(&self, from: &Expr, to: &Expr, step: Option<&Expr>) -> Option<f64> {
        match (step, from.as_number().zip(to.as_number())) {
            (Some(step), _) => step.as_number().map(|step| if step < 0.0 { -1.0 } else { 1.0 }),
            (None, Some((from, to))) => Some(if to < from { -1.0 } else { 1.0 }),
            (None, None) => (!self.may_rely_on(Quirk::CountedDown)).then_some(1.0),
        }
    }
}

/// The end of a range that has none.
pub(super) const ENDLESS: f64 = f64::MAX;

fn counter_of(kind: &Loop) -> Option<&Name> {
    match kind {
        Loop::Range { variable, .. } => Some(variable),
        Loop::Stepped { start, .. } => start.first()?.assigned(),
        _ => None,
    }
}

/// The counters of C-style loops that are read outside those loops.
fn lasting_counters(body: &[Stmt]) -> Vec<Name> {
    let mut counters = Vec::new();
    walk::statements(body, |stmt| {
        if let StmtKind::Loop(kind, _) = &stmt.kind {
            counters.extend(counter_of(kind).cloned())
        }
    });
    counters.sort();
    counters.dedup();
    counters.retain(|name| {
        let mut rest = body.to_vec();
        walk::rewrite_blocks(&mut rest, &mut |block| {
            block.retain(
                |stmt| !matches!(&stmt.kind, StmtKind::Loop(kind, _) if counter_of(kind) == Some(name)),
            )
        });
        scope::reads(&rest, name) || reads_unset(body, name)
    });
    counters
}

fn stepped(variable: Name, from: Expr, comparison: Operator, to: Expr, by: Expr) -> Loop {
    let current = || Expr::variable(variable.clone(), from.span);
    let next = by
        .as_number()
        .map_or_else(|| Expr::binary(Operator::Add, current(), by.clone()), |by| current().plus(by));
    let condition = if to.as_number() == Some(ENDLESS) {
        Expr::truth(true, to.span)
    } else {
        Expr::binary(comparison, current(), to)
    };
    Loop::Stepped {
        step: vec![Stmt::assign(variable.clone(), next)],
        condition,
        start: vec![declaration(variable.clone(), from.clone())],
    }
}

fn range_as_stepped(variable: Name, from: Expr, to: Expr, by: Expr, direction: Option<f64>) -> Loop {
    let left = Expr::binary(Operator::Subtract, to.clone(), Expr::variable(variable.clone(), to.span));
    let is_not_past = Expr::binary(
        Operator::GreaterOrEqual,
        Expr::binary(Operator::Multiply, left, by.clone()),
        Expr::number(0.0, to.span),
    );
    let mut kind = stepped(
        variable,
        from,
        if direction == Some(-1.0) { Operator::GreaterOrEqual } else { Operator::LessOrEqual },
        to,
        by,
    );
    if let (Loop::Stepped { condition, .. }, None) = (&mut kind, direction) {
        *condition = is_not_past;
    }
    kind
}

fn as_while(kind: Loop, body: &mut Block, before: &mut Block) -> Loop {
    let Loop::Stepped { start, condition, step } = kind else { return kind };
    before.extend(start);
    // Going on to the next round must take the step first.
    if has_own(body, true) {
        skip_by_condition(body);
    }
    replace_own(body, true, &[step.clone(), vec![Stmt::new(StmtKind::Continue, Span::NONE)]].concat());
    body.extend(step);
    Loop::While(condition)
}

/// The counting or ranging loop that a C-style one amounts to, if it does.
fn as_range(kind: &Loop, body: &[Stmt], place: &Place) -> Option<Loop> {
    let Loop::Stepped { start, condition, step } = kind else { return None };
    let (
        [Stmt { kind: StmtKind::Assign(variable, from) | StmtKind::Local(variable, Some(from)), .. }],
        [Stmt { kind: StmtKind::Assign(stepping, next), .. }],
    ) = (&start[..], &step[..])
    else {
        return None;
    };
    let ((comparison, tested, bound), (operator, current, by)) = (condition.as_binary()?, next.as_binary()?);
    let by = by.as_number()?
        * [(Operator::Add, 1.0), (Operator::Subtract, -1.0)].into_iter().find(|row| row.0 == operator)?.1;
    let is_plain = stepping == variable
        && [tested, current].iter().all(|each| each.as_variable() == Some(variable))
        && by.fract() == 0.0;
    let is_contained = !place.lasting.contains(variable)
        && !scope::assigns(body, variable)
        && place.is_steady(bound, body)
        && place.is_steady(bound, step);
    let to = match (comparison, by.partial_cmp(&0.0)?.is_gt(), by != 0.0) {
        (Operator::LessOrEqual, true, _) | (Operator::GreaterOrEqual, false, true) => bound.clone(),
        (Operator::Less, true, _) | (Operator::Greater, false, true) => bound.clone().plus(-by.signum()),
        _ => return None,
    };
    (is_plain && is_contained && place.is_whole(from) && place.is_whole(bound)).then(|| {
        match from.as_number() {
            Some(first) if by == 1.0 && !scope::reads(body, variable) => Loop::Count(to.plus(1.0 - first)),
            first => {
                let is_evident = by.abs() == 1.0
                    && first.zip(to.as_number()).is_some_and(|(first, last)| (last - first) * by > 0.0);
                Loop::Range {
                    variable: variable.clone(),
                    from: from.clone(),
                    to,
                    step: (!is_evident).then(|| Expr::number(by, from.span)),
                }
            }
        }
    })
}
