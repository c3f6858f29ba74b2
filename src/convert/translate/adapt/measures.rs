//! What each input and result of a turtle's operation is a measure of.

use rustc_hash::FxHashMap;

use crate::ast::walk::Node;
use crate::ast::*;

/// What a number is a measure of.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Measure {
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
pub(super) fn measures(builtin: Builtin) -> (&'static [Measure], Option<Measure>) {
    use Measure::*;
    match builtin {
        Builtin::Motion(motion) => match motion {
            Motion::Forward | Motion::Back => (&[Distance], None),
            Motion::SetHeading => (&[Heading], None),
            Motion::Arc | Motion::ArcAround | Motion::ArcRight => (&[Other, Distance], None),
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
        Builtin::Figure(Figure::Circle | Figure::CircleArc | Figure::Polygon) => (&[Distance], None),
        _ => (&[], None),
    }
}

/// The variables that only ever hold what the turtle said, and give it back to the turtle. Those
/// can just as well be in the target's frame.
pub(super) fn saved_measures(body: &[Stmt]) -> FxHashMap<Name, Measure> {
    // `None` for a variable that holds anything else, or more than one measure.
    let mut held: FxHashMap<&Name, Option<Measure>> = FxHashMap::default();
    let mut claim = |name, measure| {
        let known = held.entry(name).or_insert(measure);
        *known = known.filter(|_| *known == measure);
    };
    let mut other_reads: FxHashMap<&Name, isize> = FxHashMap::default();
    walk::nodes(body, &mut |node| match node {
        Node::Stmt(Stmt {
            kind: StmtKind::Assign(name, value) | StmtKind::Local(name, Some(value)), ..
        }) => {
            claim(
                name,
                value
                    .operation()
                    .filter(|_| value.operands().is_empty())
                    .and_then(|builtin| measures(builtin).1),
            );
        }
        Node::Stmt(Stmt { kind: StmtKind::Local(..), .. }) => {}
        Node::Expr(Expr { kind: ExprKind::Variable(name), .. }) => *other_reads.entry(name).or_default() += 1,
        Node::Expr(expr) if expr.operation().is_some() => {
            let wanted = expr.operation().map_or(&[][..], |builtin| measures(builtin).0);
            for (name, &measure) in expr
                .operands()
                .iter()
                .zip(wanted)
                .filter_map(|(input, measure)| Some((input.as_variable()?, measure)))
            {
                claim(name, Some(measure));
                *other_reads.entry(name).or_default() -= 1;
            }
        }
        _ => {
            for name in node.introduces() {
                claim(name, None);
            }
        }
    });
    held.retain(|name, _| other_reads.get(name).is_none_or(|&reads| reads == 0));
    held.into_iter().filter_map(|(name, measure)| Some((name.clone(), measure?))).collect()
}
