//! Dead store elimination for the turtle's settings: drops the set-up that is overwritten before it is used, or
//! that sets what is set already.

use rustc_hash::FxHashMap;

use crate::ast::*;
use crate::convert::translate::analysis::calls::Effect;
use crate::convert::translate::edits::remove_at;
use crate::convert::translate::{Context, Tree, TurtleForm};
use crate::drawing::{Color, normalize_degrees};
use crate::source::Span;

/// How many calls are looked into for each setting.
const MOST_CALLS: usize = 30;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Setting {
    Color,
    Width,
    Heading,
    Position,
    LabelHeight,
    Background,
}

#[derive(Clone, Copy, PartialEq)]
enum Value {
    Color(Color),
    Numbers(f64, f64),
}

/// What happens first to a setting's value.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Used,
    Overwritten,
}

impl Setting {
    fn set_by(builtin: Builtin) -> Option<Setting> {
        Some(match builtin {
            Builtin::Pen(Pen::SetColor) => Setting::Color,
            Builtin::Pen(Pen::SetWidth) => Setting::Width,
            Builtin::Motion(Motion::SetHeading) => Setting::Heading,
            Builtin::Motion(Motion::JumpTo) => Setting::Position,
            Builtin::Pen(Pen::SetLabelHeight) => Setting::LabelHeight,
            Builtin::Screen(Screen::SetBackground) => Setting::Background,
            _ => return None,
        })
    }

    fn is_used_by(self, builtin: Builtin, is_pen_up: bool) -> bool {
        use Motion::{Back, Forward, JumpTo, JumpX, JumpY, Left, MoveTo, MoveToPoint, MoveX, MoveY, Right};
        match (self, builtin) {
            (Setting::Background, _) | (_, Builtin::Turtles(_) | Builtin::Evaluate(_)) => true,
            (_, Builtin::Pen(Pen::Up | Pen::Down | Pen::Hide | Pen::Show | Pen::IsDown)) => false,
            (Setting::LabelHeight, _) => {
                !matches!(builtin, Builtin::Motion(_))
                    && builtin.needs_turtle()
                    && Setting::set_by(builtin).is_none()
            }
            (Setting::Heading, Builtin::Motion(MoveTo | MoveX | MoveY | MoveToPoint | JumpX | JumpY)) => {
                false
            }
            (
                Setting::Heading,
                Builtin::Locate(Locate::X | Locate::Y | Locate::Position) | Builtin::Pen(Pen::Label),
            ) => false,
            (
                Setting::Color | Setting::Width,
                Builtin::Motion(Left | Right | JumpTo | JumpX | JumpY) | Builtin::Locate(_),
            ) => false,
            (Setting::Color | Setting::Width, Builtin::Motion(Forward | Back | MoveTo | MoveX | MoveY)) => {
                !is_pen_up
            }
            _ => builtin.needs_turtle() && Setting::set_by(builtin).is_none(),
        }
    }
}

/// The setting that a command gives a constant value.
fn constant(stmt: &Stmt) -> Option<(Setting, Value)> {
    let (builtin, inputs) = stmt.as_command()?;
    let value = match (inputs.first()?.as_color(), inputs.first()?.as_number(), inputs.last()?.as_number()) {
        (Some(color), ..) => Value::Color(color),
        (_, first, last) => Value::Numbers(first?, last?),
    };
    Some((Setting::set_by(builtin)?, value))
}

pub fn drop_idle_settings(tree: &mut Tree, context: &Context) {
    if context.run.is_none() {
        return;
    }
    let draws = Effect::of(&tree.body, |builtin| {
        builtin.draws() && !matches!(builtin, Builtin::Motion(_))
            || builtin.travels() && builtin != Motion::JumpTo.into()
    });
    let opening = |body: &Block| body.iter().position(|stmt| draws.is_in(stmt.alone())).unwrap_or(body.len());
    join_start_and_turn(&mut tree.body, context.to.frame.heading_sign);
    let acts = Effect::of(&tree.body, |builtin| {
        builtin.needs_turtle()
            || matches!(builtin, Builtin::Turtles(_) | Builtin::Evaluate(_) | Builtin::Screen(_))
    });
    let (finder, end) = (
        Finder { procedures: procedures(&tree.body).map(|each| (&each.name, each)).collect(), acts },
        opening(&tree.body),
    );
    let is_dead = |(at, stmt): (usize, &Stmt)| {
        let (is_ours, rest) = (stmt.span == Span::NONE, &tree.body[at + 1..]);
        constant(stmt).filter(|_| is_ours || at < end).is_some_and(|(setting, _)| {
            finder
                .fate(rest, setting, &mut false, &mut { MOST_CALLS })
                .map_or(is_ours && setting != Setting::Background, |fate| fate == Fate::Overwritten)
        })
    };
    let dead: Vec<bool> = tree.body.iter().enumerate().map(is_dead).collect();
    remove_at(&mut tree.body, |at| dead[at]);
    if matches!(tree.turtles, TurtleForm::One(_)) {
        let end = opening(&tree.body);
        drop_repeats(&mut tree.body, end, context.to);
    }
}

/// Our own first heading and a turn that undoes it come to nothing.
fn join_start_and_turn(block: &mut Block, sense: f64) {
    let Some(at) =
        block.iter().position(|stmt| stmt.span == Span::NONE && stmt.is_command(Motion::SetHeading))
    else {
        return;
    };
    let minds = |expr: &Expr| {
        expr.callee().is_some()
            || expr.operation().is_some_and(|builtin| {
                builtin == Motion::SetHeading.into() || Setting::Heading.is_used_by(builtin, false)
            })
    };
    let next =
        (at + 1..block.len()).find(|&next| block[next].is_action() && walk::any(block[next].alone(), minds));
    let turn = next.and_then(|next| match block[next].as_command()? {
        (Builtin::Motion(Motion::Right), [angle]) => angle.as_number(),
        (Builtin::Motion(Motion::Left), [angle]) => angle.as_number().map(|angle| -angle),
        _ => None,
    });

    if let (Some((_, Value::Numbers(heading, _))), Some(turn), Some(next)) =
        (constant(&block[at]), turn, next)
        && normalize_degrees(heading + turn * sense) == 0.0
    {
        block[next] = Stmt::numeric(Motion::SetHeading, &[0.0], block[next].span);
    }
}

/// Drops each setting of the top level that changes nothing, up to `end`, and each such height of labels.
fn drop_repeats(body: &mut Block, end: usize, profile: &Profile) {
    let (frame, twice) = (profile.frame, |number| Value::Numbers(number, number));
    let mut known = FxHashMap::from_iter([
        (Setting::Color, Value::Color(profile.pen)),
        (Setting::Background, Value::Color(profile.background)),
        (Setting::Width, twice(1.0)),
        (Setting::Heading, twice(normalize_degrees(frame.start_heading))),
        (Setting::Position, Value::Numbers(frame.start.x, frame.start.y)),
    ]);
    let heights = Effect::of(body, |builtin| builtin == Pen::SetLabelHeight.into());
    let mut positions = 0..;
    body.retain(|stmt| {
        let is_opening = positions.next().is_some_and(|at| at < end);
        match constant(stmt) {
            Some((setting, value)) if is_opening || setting == Setting::LabelHeight => {
                return known.insert(setting, value) != Some(value);
            }
            _ if heights.is_in(stmt.alone()) => known.clear(),
            _ if is_opening && stmt.is_action() => {
                walk::expressions(stmt.alone(), |expr| match expr.operation() {
                    Some(Builtin::Motion(Motion::Left | Motion::Right)) => {
                        known.remove(&Setting::Heading);
                    }
                    Some(Builtin::Pen(Pen::Up | Pen::Down | Pen::Hide | Pen::Show)) => {}
                    Some(builtin)
                        if Setting::set_by(builtin).is_some()
                            || (builtin.needs_turtle() && !builtin.is_pure()) =>
                    {
                        known.clear();
                    }
                    _ if expr.callee().is_some() => known.clear(),
                    _ => {}
                });
            }
            _ => {}
        }
        true
    });
}

struct Finder<'a> {
    procedures: FxHashMap<&'a Name, &'a Procedure>,
    /// All that concerns a turtle.
    acts: Effect,
}

impl Finder<'_> {
    /// `None` if `block` may end without having decided it. Only so many more `calls` are looked into.
    fn fate(
        &self,
        block: &[Stmt],
        setting: Setting,
        is_pen_up: &mut bool,
        calls: &mut usize,
    ) -> Option<Fate> {
        block.iter().filter(|stmt| stmt.is_action()).find_map(|stmt| {
            let runs_surely = matches!(stmt.kind, StmtKind::Fill(..))
                || stmt.as_loop().is_some_and(|(kind, _)| kind.surely_runs());
            let mut fate = None;
            walk::parts(stmt, &mut |part| match part {
                _ if fate.is_some() => {}
                walk::Part::Expr(expr) => fate = self.fate_in(expr, setting, is_pen_up, calls),
                walk::Part::Block(inner) => {
                    // It may be run again, or not at all.
                    let before = std::mem::replace(
                        is_pen_up,
                        *is_pen_up && walk::find_use(inner, Pen::Down).is_none(),
                    );
                    fate = self
                        .fate(inner, setting, is_pen_up, calls)
                        .filter(|&fate| runs_surely || fate == Fate::Used);
                    *is_pen_up &= before;
                }
            });
            let is_plain = matches!(
                stmt.kind,
                StmtKind::Do(_)
                    | StmtKind::Assign(..)
                    | StmtKind::Local(..)
                    | StmtKind::If(..)
                    | StmtKind::Loop(..)
            );
            fate.or((!is_plain).then_some(Fate::Used))
        })
    }

    fn fate_in(
        &self,
        expr: &Expr,
        setting: Setting,
        is_pen_up: &mut bool,
        calls: &mut usize,
    ) -> Option<Fate> {
        let mut parts =
            expr.inputs().iter().filter_map(|input| self.fate_in(input, setting, is_pen_up, calls));
        if parts.any(|fate| fate == Fate::Used) || expr.block().is_some() {
            return Some(Fate::Used);
        }
        match (expr.operation(), expr.callee()) {
            (Some(builtin), _) if Setting::set_by(builtin) == Some(setting) => Some(Fate::Overwritten),
            (Some(builtin), _) => {
                *is_pen_up = builtin == Pen::Up.into()
                    || (*is_pen_up
                        && !matches!(
                            builtin,
                            Builtin::Pen(Pen::Down | Pen::Paint | Pen::Erase | Pen::Reverse)
                        ));
                setting.is_used_by(builtin, *is_pen_up).then_some(Fate::Used)
            }
            (_, Some(_)) if !self.acts.is_at(expr) => None,
            (_, Some(name)) => match self.procedures.get(name).filter(|_| *calls > 0) {
                Some(callee) => {
                    *calls -= 1;
                    self.fate(&callee.body, setting, is_pen_up, calls)
                }
                None => Some(Fate::Used),
            },
            _ => None,
        }
    }
}
