//! Moves coordinates, distances and headings from the source's frame to the target's.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Result, Rewrite, retarget};
use crate::ast::walk::Node;
use crate::ast::*;
use crate::convert::expectation::Placement;
use crate::dialect::{Feature, Unsupported};
use crate::drawing::normalize_degrees;

/// What a number is a measure of.
#[derive(Clone, Copy, PartialEq)]
enum Measure {
    X,
    Y,
    Distance,
    Heading,
    /// A list of two coordinates.
    Point,
    /// An angle to turn by, which is the same in every frame.
    Other,
}

/// The measures of an operation's inputs, and of its result.
fn measures(builtin: Builtin) -> (&'static [Measure], Option<Measure>) {
    use Measure::*;
    match builtin {
        Builtin::Motion(motion) => match motion {
            Motion::Forward | Motion::Back => (&[Distance], None),
            Motion::SetHeading => (&[Heading], None),
            Motion::Arc | Motion::ArcAround => (&[Other, Distance], None),
            Motion::MoveTo | Motion::JumpTo | Motion::WalkTo => (&[X, Y], None),
            Motion::MoveX | Motion::JumpX => (&[X], None),
            Motion::MoveY | Motion::JumpY => (&[Y], None),
            Motion::MoveToPoint | Motion::JumpToPoint | Motion::WalkToPoint => (&[Point], None),
            _ => (&[], None),
        },
        Builtin::Locate(question) => match question {
            Locate::X => (&[], Some(X)),
            Locate::Y => (&[], Some(Y)),
            Locate::Heading => (&[], Some(Heading)),
            Locate::Position => (&[], Some(Point)),
            Locate::Towards => (&[X, Y], Some(Heading)),
            Locate::TowardsPoint => (&[Point], Some(Heading)),
            Locate::Distance => (&[X, Y], Some(Distance)),
            Locate::DistanceToPoint => (&[Point], Some(Distance)),
            Locate::Stretch => (&[], None),
        },
        _ => (&[], None),
    }
}

/// The operation that takes two coordinates where `builtin` takes a point.
fn with_coordinates(builtin: Builtin) -> Option<Builtin> {
    Some(match builtin {
        Builtin::Motion(Motion::MoveToPoint) => Motion::MoveTo.into(),
        Builtin::Motion(Motion::JumpToPoint) => Motion::JumpTo.into(),
        Builtin::Motion(Motion::WalkToPoint) => Motion::WalkTo.into(),
        Builtin::Locate(Locate::TowardsPoint) => Locate::Towards.into(),
        Builtin::Locate(Locate::DistanceToPoint) => Locate::Distance.into(),
        _ => return None,
    })
}

/// The inputs of an operation, without the turtle that carries it out.
fn operands(expr: &Expr) -> &[Expr] {
    &expr.inputs()[usize::from(matches!(expr.kind, ExprKind::Method(..)))..]
}

impl Rewrite<'_> {
    pub(super) fn reframe(&mut self) -> Result {
        // Turtle Tracks' own HOME differs from its manual's.
        self.expressions(|rewrite, expr, _| {
            if expr.inputs_of(Motion::Home).is_some() {
                let start = rewrite.from.frame.start;
                *expr = Expr::builtin(
                    Motion::MoveTo,
                    [start.x, start.y].map(|at| Expr::number(at, expr.span)).into(),
                    expr.span,
                );
            }
        });
        if self.from.frame != self.to.frame || self.placement != Placement::IDENTITY {
            self.split_points()?;
            let saved = self.saved_measures();
            self.scopes(|rewrite, block, _| rewrite.reframe_block(block, &saved));
        }
        for (jump, procedure) in std::mem::take(&mut self.pending_jumps) {
            let call = |expr: &Expr| Expr::call(procedure.name.clone(), expr.inputs().to_vec(), expr.span);
            self.replace(|_, expr| (expr.operation() == Some(jump.into())).then(|| call(expr)));
            self.prepend(vec![Stmt::define(procedure, crate::source::Span::NONE)]);
        }
        Ok(())
    }

    /// The variables that only ever hold what the turtle said, and give it back to the turtle. Those
    /// can just as well be in the target's frame.
    fn saved_measures(&self) -> FxHashMap<Name, Measure> {
        let (mut saved, mut spoilt) = (FxHashMap::default(), FxHashSet::default());
        let mut balance: FxHashMap<&Name, isize> = FxHashMap::default();
        let mut claim = |name: &Name, measure: Option<Measure>| {
            if measure.is_none_or(|measure| *saved.entry(name.clone()).or_insert(measure) != measure) {
                spoilt.insert(name.clone());
            }
        };
        walk::nodes(&self.body, &mut |node| match node {
            Node::Stmt(Stmt {
                kind: StmtKind::Assign(name, value) | StmtKind::Local(name, Some(value)),
                ..
            }) => {
                claim(
                    name,
                    value
                        .operation()
                        .filter(|_| operands(value).is_empty())
                        .and_then(|builtin| measures(builtin).1),
                );
            }
            Node::Stmt(Stmt { kind: StmtKind::Local(..), .. }) => {}
            Node::Stmt(Stmt { kind: StmtKind::Define(procedure), .. }) => {
                procedure.parameter_names().for_each(|name| claim(name, None))
            }
            Node::Stmt(_) => node.binds().iter().for_each(|name| claim(name, None)),
            Node::Expr(expr) => {
                node.binds().iter().for_each(|name| claim(name, None));
                expr.as_variable().into_iter().for_each(|name| *balance.entry(name).or_default() += 1);
                for (input, &measure) in
                    operands(expr).iter().zip(expr.operation().map_or(&[][..], |builtin| measures(builtin).0))
                {
                    if let Some(name) = input.as_variable() {
                        claim(name, Some(measure));
                        *balance.entry(name).or_default() -= 1;
                    }
                }
            }
        });
        saved.retain(|name, _| !spoilt.contains(name) && balance.get(name).is_none_or(|&uses| uses == 0));
        saved
    }

    /// Makes each saved point two variables.
    fn split_points(&mut self) -> Result {
        let mut points: Vec<Name> = self
            .saved_measures()
            .into_iter()
            .filter(|(_, measure)| *measure == Measure::Point)
            .map(|(name, _)| name)
            .collect();
        points.sort();
        let pairs: FxHashMap<Name, [Name; 2]> = points
            .into_iter()
            .map(|name| (name.clone(), ["x", "y"].map(|axis| self.fresh(&format!("{name}_{axis}")))))
            .collect();
        if self.has(Feature::Expressions) {
            self.statements(|_, stmt, out| match stmt.assigned().and_then(|name| pairs.get(name)) {
                Some(pair) => out.extend(pair.iter().zip([Locate::X, Locate::Y]).map(|(name, axis)| {
                    let value = Expr::builtin(axis, vec![], stmt.span);
                    match &stmt.kind {
                        StmtKind::Local(_, old) => {
                            Stmt::new(StmtKind::Local(name.clone(), old.as_ref().map(|_| value)), stmt.span)
                        }
                        _ => Stmt::assign(name.clone(), value),
                    }
                })),
                None => out.push(stmt),
            });
            self.expressions(|_, expr, _| {
                let pair = expr.inputs().first().and_then(Expr::as_variable).and_then(|name| pairs.get(name));
                if let Some((builtin, pair)) = expr.operation().and_then(with_coordinates).zip(pair) {
                    *expr = Expr::builtin(
                        builtin,
                        pair.iter().map(|name| Expr::variable(name.clone(), expr.span)).collect(),
                        expr.span,
                    );
                }
            });
        }
        let has_point = |expr: &Expr| {
            expr.operation().map(measures).is_some_and(|(inputs, result)| {
                inputs.contains(&Measure::Point) || result == Some(Measure::Point)
            })
        };
        walk::find(&self.body, &has_point)
            .map_or(Ok(()), |expr| Err(Unsupported::new("this use of a point", expr.span)))
    }

    fn reframe_block(&self, block: &mut Block, saved: &FxHashMap<Name, Measure>) {
        let mut untouched = FxHashSet::default();
        walk::statements(block, |stmt| {
            if let StmtKind::Assign(name, value) | StmtKind::Local(name, Some(value)) = &stmt.kind
                && saved.contains_key(name)
            {
                untouched.insert(std::ptr::from_ref(value));
            }
        });
        walk::rewrite_expressions(block, &mut |expr| {
            let Some((inputs, result)) = expr.operation().map(measures) else { return };
            let skipped = expr.inputs().len() - operands(expr).len();
            for (input, &measure) in expr.inputs_mut()[skipped..].iter_mut().zip(inputs) {
                if !input.as_variable().is_some_and(|name| saved.contains_key(name)) {
                    *input = self.to_target(input.take(), measure);
                }
            }
            if let Some(measure) = result.filter(|_| !untouched.contains(&std::ptr::from_ref(expr))) {
                *expr = self.to_source(expr.take(), measure);
            }
            // Without its sign, a distance reads better.
            if expr
                .inputs_of(Motion::Back)
                .is_some_and(|inputs| inputs[0].as_number().is_some_and(|distance| distance < 0.0))
            {
                expr.inputs_mut()[0] = expr.inputs_mut()[0].take().negated();
                retarget(expr, Motion::Forward);
            }
        });
    }

    /// The factor and the addend that take a measure to the target's frame.
    fn conversion(&self, measure: Measure) -> (f64, f64) {
        let (from, to, Placement { scale, shift }) = (self.from.frame, self.to.frame, self.placement);
        match measure {
            Measure::X => (from.scale.x * scale / to.scale.x, shift.x / to.scale.x),
            Measure::Y => (from.scale.y * scale / to.scale.y, shift.y / to.scale.y),
            Measure::Distance => (from.scale.x * scale / to.scale.x, 0.0),
            Measure::Heading => (from.heading_sign * to.heading_sign, to.heading(from.bearing(0.0))),
            Measure::Point | Measure::Other => (1.0, 0.0),
        }
    }

    fn to_target(&self, value: Expr, measure: Measure) -> Expr {
        let (factor, addend) = self.conversion(measure);
        match (measure, value.as_number()) {
            (Measure::Heading, Some(heading)) => {
                Expr::number(tidy(normalize_degrees(heading * factor + addend)), value.span)
            }
            (Measure::Heading, None) => unwrapped(value).times(factor).plus(addend),
            (_, Some(number)) => Expr::number(tidy(tidy(number * factor) + addend), value.span),
            _ => value.times(factor).plus(tidy(addend)),
        }
    }

    fn to_source(&self, value: Expr, measure: Measure) -> Expr {
        let (factor, addend) = self.conversion(measure);
        let span = value.span;
        match measure {
            // The sum is kept positive, so that every language's remainder will do.
            Measure::Heading if (factor, addend) != (1.0, 0.0) => {
                let turned = value
                    .times(factor)
                    .plus(normalize_degrees(-addend * factor) + if factor < 0.0 { 360.0 } else { 0.0 });
                Expr::builtin(Operator::Remainder, vec![turned, Expr::number(360.0, span)], span)
            }
            _ => value.plus(tidy(-addend)).times(factor.recip()),
        }
    }
}

/// A heading that is about to be set need not be brought below 360 first.
fn unwrapped(mut heading: Expr) -> Expr {
    match heading.as_binary() {
        Some((Operator::Remainder | Operator::Modulo, _, circle)) if circle.as_number() == Some(360.0) => {
            heading.inputs_mut()[0].take()
        }
        Some((Operator::Add | Operator::Subtract, ..)) => {
            heading.inputs_mut().iter_mut().for_each(|term| *term = unwrapped(term.take()));
            heading
        }
        _ => heading,
    }
}
