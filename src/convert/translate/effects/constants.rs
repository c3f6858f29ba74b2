//! For targets without expressions or procedures: works out constant arithmetic, and writes blocks
//! and arcs out in full.

use rustc_hash::FxHashMap;

use super::{Result, Rewrite};
use crate::ast::*;
use crate::dialect::{Feature, Unsupported};
use crate::source::{MAX_NESTING, Span};

/// Past this many statements, copies of blocks are better found by running the program.
const MOST_COPIED: usize = 200_000;

impl Rewrite<'_> {
    pub(super) fn fold_constants(&mut self) -> Result {
        if self.has(Feature::Expressions) {
            return Ok(());
        }
        self.replace(|_, expr| {
            let value = expr
                .as_binary()
                .and_then(|(operator, a, b)| operator.on_numbers(a.as_number()?, b.as_number()?));
            let value =
                value.or_else(|| expr.inputs_of(Math::Negate)?.first()?.as_number().map(|number| -number));
            value.filter(|value| value.is_finite()).map(|value| Expr::number(tidy(value), expr.span))
        });
        let pixels = self.from.frame.scale.x * self.placement.scale;
        let makes_chords = !self.can(Motion::Arc) && self.uses(Motion::Arc);
        self.statements(|_, stmt, out| match (stmt.as_command(), &stmt.kind) {
            (Some((Builtin::Motion(Motion::Arc), [sweep, radius])), _) if makes_chords => {
                match sweep.as_number().zip(radius.as_number()) {
                    Some((sweep, radius)) => out.extend(chords(sweep, radius, pixels, stmt.span)),
                    None => out.push(stmt),
                }
            }
            (_, StmtKind::Loop(kind, _)) if never_runs(kind) => {}
            _ => out.push(stmt),
        });
        if makes_chords {
            walk::rewrite_blocks(&mut self.body, &mut super::turns::join_turns);
        }
        if self.has(Feature::Procedures) { Ok(()) } else { self.copy_blocks() }
    }

    fn copy_blocks(&mut self) -> Result {
        let (definitions, mut actions): (Block, Block) =
            std::mem::take(&mut self.body).into_iter().partition(|stmt| stmt.as_procedure().is_some());
        let blocks = procedures(&definitions).map(|block| (&block.name, block)).collect();
        Copier { blocks, room: MOST_COPIED }.copy(&mut actions, 0)?;
        self.body = actions;
        Ok(())
    }
}

fn never_runs(kind: &Loop) -> bool {
    matches!(kind, Loop::Count(count) if count.as_number().is_some_and(|count| count < 0.0))
}

struct Copier<'a> {
    blocks: FxHashMap<&'a Name, &'a Procedure>,
    room: usize,
}

impl Copier<'_> {
    fn copy(&mut self, block: &mut Block, depth: usize) -> Result {
        for mut stmt in std::mem::take(block) {
            let callee = if let StmtKind::Do(call) = &stmt.kind {
                call.callee().and_then(|name| self.blocks.get(name))
            } else {
                None
            };
            match (callee.copied().filter(|callee| callee.parameters.is_empty()), &mut stmt.kind) {
                (Some(_), _) | (_, StmtKind::Loop(..)) if depth >= MAX_NESTING => {
                    return Err(Unsupported::new("recursion", stmt.span));
                }
                (Some(callee), _) => {
                    let mut size = 1;
                    walk::statements(&callee.body, |_| size += 1);
                    self.room =
                        self.room.checked_sub(size).ok_or(Unsupported::new("so many calls", stmt.span))?;
                    let mut body = callee.body.clone();
                    self.copy(&mut body, depth + 1)?;
                    block.push(Stmt::comment(&format!(" {}", callee.name), false, stmt.span));
                    block.append(&mut body);
                }
                (_, StmtKind::Loop(_, body)) => self.copy(body, depth + 1).map(|()| block.push(stmt))?,
                _ => block.push(stmt),
            }
        }
        Ok(())
    }
}

/// An arc as a loop of chords, which stray from it by less than a tenth of a pixel.
fn chords(sweep: f64, radius: f64, pixels_per_unit: f64, span: Span) -> Block {
    let command = |motion, number| Stmt::numeric(motion, &[tidy(number)], span);
    let widest = 40.0 / (radius * pixels_per_unit).sqrt();
    let round_step =
        [15.0, 10.0, 5.0, 3.0, 2.0, 1.0, 0.5].into_iter().find(|&step| step <= widest && sweep % step == 0.0);
    let count = (sweep.abs() / round_step.unwrap_or(widest.min(15.0))).ceil().max(1.0);
    let (turn, unit) = (sweep / count, 1e4 * count.sqrt().ceil().max(10.0));
    let unit = 10_f64.powf(unit.log10().ceil());
    let chord = (2.0 * radius * (turn.abs() / 2.0).to_radians().sin() * unit).round() / unit;
    let body = vec![command(Motion::Forward, chord), command(Motion::Right, turn)];
    vec![
        command(Motion::Right, turn / 2.0),
        Stmt::looping(Loop::Count(Expr::number(count, span)), body, span),
        command(Motion::Right, -turn / 2.0),
    ]
}
