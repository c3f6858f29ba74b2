//! Writes tg. The original ignores a negative `F` and runs `R 0` once, so neither is written.

use super::name_of;
use crate::ast::{Builtin, Expr, Inset, Locate, Loop, Motion, Pen, Screen, Stmt, StmtKind};
use crate::dialect::layout::Lines;
use crate::dialect::phrase::number_text;
use crate::dialect::{Emission, Unsupported};

pub(super) fn emit(emission: &Emission) -> Result<String, Unsupported> {
    let mut out = Lines::new("");
    block(&mut out, emission.body)?;
    Ok(out.finish())
}

fn block(out: &mut Lines, body: &[Stmt]) -> Result<(), Unsupported> {
    for (index, stmt) in body.iter().enumerate() {
        match &stmt.kind {
            StmtKind::Blank => out.blank(),
            // A comment is a command here, and has a line of its own.
            StmtKind::Comment { text, .. } => out.comment("#", &spaced(text), false),
            _ if stmt.is_command(Pen::Dot) && index > 0 && body[index - 1].is_command(Pen::Down) => {}
            StmtKind::Do(expr) => command(out, expr)?,
            StmtKind::Assign(name, value) if value.is(Locate::Position) => out.line(format!("STORE ${name}")),
            StmtKind::Loop(kind, body) => {
                let Loop::Count(count) = &**kind else { return Err(stmt.into()) };
                let count = count.as_number().ok_or(count)?;
                if count >= 1.0 {
                    out.line(format!("R {count}"));
                    block(out, body)?;
                    out.line("E");
                }
            }
            StmtKind::Inset(inset) => {
                let Inset { path, size, background, pen, .. } = &**inset;
                out.line(format!(
                    "OVERLAY {} {} {path} {} {}",
                    size.x,
                    size.y,
                    background.luma(),
                    pen.luma()
                ));
            }
            _ => return Err(stmt.into()),
        }
    }
    Ok(())
}

/// Words are separated by spaces, the comment sign included.
fn spaced(comment: &str) -> String {
    if comment.is_empty() || comment.starts_with([' ', '\t']) {
        comment.to_owned()
    } else {
        format!(" {comment}")
    }
}

fn command(out: &mut Lines, expr: &Expr) -> Result<(), Unsupported> {
    let (builtin, inputs) = expr.as_builtin().ok_or(expr)?;
    let number = || inputs[0].as_number().ok_or(&inputs[0]);
    let level = || inputs[0].as_color().map(|color| color.luma()).ok_or(&inputs[0]);
    match builtin {
        Builtin::Motion(Motion::Forward) => walk(out, number()?),
        Builtin::Motion(Motion::Back) => walk(out, -number()?),
        Builtin::Motion(Motion::Left) => out.line(format!("T {}", number_text(-number()?))),
        Builtin::Motion(motion @ (Motion::JumpToPoint | Motion::WalkToPoint)) => {
            out.line(format!(
                "{} ${}",
                name_of(motion).ok_or(expr)?,
                inputs[0].as_variable().ok_or(&inputs[0])?
            ));
        }
        Builtin::Motion(motion) => {
            out.line(format!("{} {}", name_of(motion).ok_or(expr)?, number_text(number()?)));
        }
        Builtin::Pen(Pen::Up) => out.line("U"),
        Builtin::Pen(Pen::Down | Pen::Dot) => out.line("D"),
        Builtin::Pen(Pen::Describe) => out.line("B"),
        Builtin::Pen(Pen::SetColor) => out.line(format!("C {}", level()?)),
        Builtin::Screen(Screen::Repaint | Screen::SetBackground) => out.line(format!("B {}", level()?)),
        _ => return Err(expr.into()),
    }
    Ok(())
}

pub(super) fn walk(out: &mut Lines, distance: f64) {
    let forward = format!("F {}", number_text(distance.abs()));
    if distance < 0.0 {
        out.line(format!("T 180\n{forward}\nT 180"));
    } else {
        out.line(forward);
    }
}
