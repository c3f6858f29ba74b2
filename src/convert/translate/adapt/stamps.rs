//! Makes a procedure that draws each shape that the run stamped.

use crate::ast::*;
use crate::convert::translate::edits::declaration;
use crate::convert::translate::helpers::give_turtle;
use crate::convert::translate::{Context, Result, Tree, TurtleForm, refuse};
use crate::dialect::Cause;
use crate::drawing::{Point, edges, normalize_degrees};
use crate::runtime::Stamp;
use crate::source::Span;

const NOWHERE: Span = Span::NONE;

pub fn draw_stamps(tree: &mut Tree, context: &Context) -> Result {
    let Some(journal) = context.journal().filter(|_| tree.uses(Figure::Stamp)) else { return Ok(()) };
    let changing = journal.stamps.iter().find(|site| site.1.is_none());
    refuse(
        Cause::Untranslated("a stamp whose shape changes or has several parts"),
        changing.map(|site| site.0),
    )?;
    let sets_width = tree.uses(Pen::SetWidth);
    let mut procedures: Vec<(&Stamp, Name)> = Vec::new();
    tree.replace(|tree, expr| {
        // One that the run did not get to is taken to be like the first.
        let own = journal.stamps.iter().find(|site| site.0 == expr.span);
        let stamp = own
            .or(journal.stamps.first())
            .filter(|_| expr.operation() == Some(Figure::Stamp.into()))?
            .1
            .as_ref()?;
        let known = procedures.iter().find(|known| known.0 == stamp).map(|known| known.1.clone());
        let name = known.unwrap_or_else(|| {
            let has_width = context.can(Pen::SetWidth) && (sets_width || stamp.outline_width != 1.0);
            let mut procedure = Procedure::new(tree.fresh("stamp"), [], drawing(tree, stamp, has_width));
            if tree.turtles == TurtleForm::Objects {
                give_turtle(&mut procedure, context);
            }
            procedures.push((stamp, procedure.name.clone()));
            tree.body.push(Stmt::define(procedure.clone(), NOWHERE));
            procedure.name
        });
        Some(Expr::call(name, expr.inputs().to_vec(), expr.span))
    });
    Ok(())
}

fn drawing(tree: &mut Tree, stamp: &Stamp, has_width: bool) -> Block {
    let mut body = vec![Stmt::comment(" Draws the turtle's shape where it stands.", false, NOWHERE)];
    let Some(&first) = stamp.corners.first() else { return body };
    let mut saved = |wish: &str, question: Builtin| {
        let name = tree.reusable(wish, &[]);
        body.push(declaration(name.clone(), Expr::builtin(question, vec![], NOWHERE)));
        Expr::variable(name, NOWHERE)
    };
    let place = vec![saved("stamp_x", Locate::X.into()), saved("stamp_y", Locate::Y.into())];
    let (heading, was_down) =
        (saved("facing", Locate::Heading.into()), saved("was_down", Pen::IsDown.into()));
    let width = has_width.then(|| saved("old_size", Pen::Width.into()));
    let command = |builtin: Builtin, inputs| Stmt::command(builtin, inputs, NOWHERE);
    body.extend(has_width.then(|| Stmt::numeric(Pen::SetWidth, &[stamp.outline_width.round()], NOWHERE)));
    body.push(command(Pen::Up.into(), vec![]));
    body.extend(turn(bearing(first)).into_iter().chain(walk(first.length())));
    body.push(command(Pen::Down.into(), vec![]));
    body.push(Stmt::new(
        StmtKind::Fill(Expr::builtin(Figure::FillColor, vec![], NOWHERE), outline(&stamp.corners)),
        NOWHERE,
    ));
    body.extend([
        command(Pen::Up.into(), vec![]),
        command(Motion::MoveTo.into(), place),
        command(Motion::SetHeading.into(), vec![heading]),
    ]);
    body.extend(width.map(|width| command(Pen::SetWidth.into(), vec![width])));
    body.push(Stmt::branch(was_down, vec![command(Pen::Down.into(), vec![])], vec![]));
    body
}

/// Walks round from the first corner, which the turtle has just walked to. A regular polygon is a loop.
fn outline(corners: &[Point]) -> Block {
    let (mut facing, mut sides) = (bearing(corners[0]), Vec::new());
    for (from, to) in edges(corners).filter(|(from, to)| from != to) {
        sides.push((bearing(to - from) - facing, from.distance(to)));
        facing = bearing(to - from);
    }
    let count = sides.len() as f64;
    let length = sides.iter().map(|side| side.1).sum::<f64>() / count;
    let is_regular = |angle: &f64| {
        sides.iter().all(|side| (side.1 - length).abs() < 0.005 * length)
            && sides.iter().skip(1).all(|side| least_turn(side.0 - angle).abs() < 0.5)
    };
    match [360.0 / count, -360.0 / count].into_iter().find(is_regular).zip(sides.first()) {
        Some((angle, first)) => {
            let round = walk(length).into_iter().chain(turn(angle)).collect();
            turn(first.0)
                .into_iter()
                .chain([Stmt::looping(Loop::Count(Expr::number(count, NOWHERE)), round, NOWHERE)])
                .collect()
        }
        None => sides
            .into_iter()
            .flat_map(|(angle, length)| turn(angle).into_iter().chain(walk(length)))
            .collect(),
    }
}

/// Clockwise from straight ahead.
fn bearing(step: Point) -> f64 {
    step.x.atan2(step.y).to_degrees()
}

fn least_turn(angle: f64) -> f64 {
    180.0 - normalize_degrees(180.0 - angle)
}

fn turn(angle: f64) -> Option<Stmt> {
    let angle = least_turn(angle);
    rounded(if angle < 0.0 { Motion::Left } else { Motion::Right }, angle.abs())
}

fn walk(distance: f64) -> Option<Stmt> {
    rounded(Motion::Forward, distance)
}

fn rounded(motion: Motion, amount: f64) -> Option<Stmt> {
    Some((amount * 100.0).round() / 100.0)
        .filter(|&amount| amount != 0.0)
        .map(|amount| Stmt::numeric(motion, &[amount], NOWHERE))
}
