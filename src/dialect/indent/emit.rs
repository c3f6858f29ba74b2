//! Writes Turtle Drawing.

use super::name_of;
use crate::ast::{Builtin, Expr, ExprKind, Loop, Motion, Pen, Stmt, StmtKind};
use crate::dialect::layout::Lines;
use crate::dialect::phrase::number_text;
use crate::dialect::{Emission, Unsupported};

pub(super) fn emit(emission: &Emission) -> Result<String, Unsupported> {
    let mut out = Lines::new("    ");
    block(&mut out, emission.body, false)?;
    Ok(out.finish())
}

fn block(out: &mut Lines, body: &[Stmt], is_repeated: bool) -> Result<(), Unsupported> {
    for stmt in body {
        match &stmt.kind {
            // A blank line would end the `repeat`.
            StmtKind::Blank if is_repeated => {}
            _ if out.trivia(stmt, "#") => {}
            StmtKind::Do(expr) => out.line(instruction(expr)?),
            StmtKind::Loop(kind, body) => {
                let Loop::Count(count) = &**kind else { return Err(stmt.into()) };
                nested(out, format!("repeat {}", number(count)?), body, true)?;
            }
            StmtKind::Define(procedure) if procedure.parameters.is_empty() => {
                nested(out, format!("block {}", procedure.name), &procedure.body, false)?;
            }
            _ => return Err(stmt.into()),
        }
    }
    Ok(())
}

fn nested(out: &mut Lines, header: String, body: &[Stmt], is_repeated: bool) -> Result<(), Unsupported> {
    out.line(header);
    out.indent();
    block(out, body, is_repeated)?;
    if !body.iter().any(Stmt::is_code) {
        out.line("rotate 0");
    }
    out.dedent();
    Ok(())
}

fn number(expr: &Expr) -> Result<String, Unsupported> {
    expr.as_number().map(number_text).ok_or_else(|| expr.into())
}

fn instruction(expr: &Expr) -> Result<String, Unsupported> {
    Ok(match &expr.kind {
        ExprKind::Call(name, inputs) if inputs.is_empty() => format!("call {name}"),
        ExprKind::Builtin(Builtin::Pen(Pen::Up), _) => "setpen off".into(),
        ExprKind::Builtin(Builtin::Pen(Pen::Down), _) => "setpen on".into(),
        ExprKind::Builtin(Builtin::Pen(Pen::SetColor), inputs) => {
            let [red, green, blue] = inputs[0].as_color().ok_or(&inputs[0])?.rgb;
            format!("setcolor {red} {green} {blue}")
        }
        // These two ignore their angle's sign.
        ExprKind::Builtin(Builtin::Motion(turn @ (Motion::Right | Motion::Left)), inputs) => {
            let angle = inputs[0].as_number().ok_or(&inputs[0])?;
            let name = if (*turn == Motion::Right) == (angle >= 0.0) { "right" } else { "left" };
            [name, " ", &number_text(angle.abs())].concat()
        }
        ExprKind::Builtin(builtin, inputs) => {
            let mut line = String::with_capacity(32) + name_of(*builtin).ok_or(expr)?;
            for input in inputs {
                line = line + " " + &number(input)?;
            }
            line
        }
        _ => return Err(expr.into()),
    })
}
