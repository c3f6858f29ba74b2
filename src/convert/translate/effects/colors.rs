//! Makes the target show the source's colours, or the nearest that it has.

use crate::ast::types::Within;
use crate::ast::*;
use crate::convert::translate::edits::returning;
use crate::convert::translate::{Result, Rewrite};
use crate::dialect::{Feature, Limitation};
use crate::drawing::Color;
use crate::runtime::Quirk;
use crate::source::Span;

impl Rewrite<'_> {
    pub(super) fn adapt_colors(&mut self) -> Result {
        if self.is_tidying {
            self.respell_borrowed_colors();
        } else if self.can(Motion::Forward) {
            self.resolve_colors()?;
            self.set_background();
            self.set_first_pen();
            self.map_inks();
        }
        Ok(())
    }

    /// Lets `change` alter each value that is taken as a colour.
    pub(super) fn each_color(&mut self, mut change: impl FnMut(&mut Self, &mut Expr, Within)) {
        self.expressions(|rewrite, expr, within| {
            if let Some(
                Builtin::Pen(Pen::SetColor) | Builtin::Screen(Screen::SetBackground | Screen::Repaint),
            ) = expr.operation()
                && let Some(color) = expr.inputs_mut().last_mut()
            {
                change(rewrite, color, within);
            }
        });
        self.scopes(|rewrite, block, within| {
            walk::rewrite_blocks(block, &mut |block| {
                for stmt in block {
                    if let StmtKind::Fill(color, _) = &mut stmt.kind {
                        change(rewrite, color, within);
                    }
                }
            });
        });
    }

    /// Only the last background shows, so where that is known it is set once, at the start.
    fn set_background(&mut self) {
        self.substitute(Screen::Repaint, Screen::SetBackground);
        let varies = walk::any(&self.body, |expr| {
            expr.is(Screen::SetBackground) && expr.inputs()[0].as_color().is_none()
        });
        let stays_in_place = self.can(Screen::SetBackground)
            && self.ink_map.exchange.is_none()
            && self.has(Feature::Expressions)
            && (varies || self.may_rely_on(Quirk::Erased));
        if !stays_in_place {
            self.drop_commands(|builtin| builtin == Screen::SetBackground.into(), None);
        }
        let first = match self.run {
            Some(run) if !stays_in_place => run.execution.drawing.background,
            _ => self.from.background,
        };
        let draws =
            !self.expected.drawing.marks.is_empty() || (!self.is_fully_known() && self.uses(Motion::Forward));
        if draws
            && self.can(Screen::SetBackground)
            && self.ink_map.color(first, &mut |_| {}) != self.to.background
        {
            let mut set_up = vec![setting(Screen::SetBackground, first)];
            if self.target.writer().is_limited_by(Limitation::LateBackground) && self.can(Screen::Clean) {
                set_up.push(Stmt::command(Screen::Clean, vec![], Span::NONE));
            }
            self.prepend(set_up);
        }
    }

    fn set_first_pen(&mut self) {
        let first = self.ink_map.color(self.from.pen, &mut |_| {});
        let draws =
            |expr: &Expr| matches!(expr.as_builtin(), Some((Builtin::Motion(_) | Builtin::Pen(_), _)));
        if first != self.to.pen && self.may_show(first) && walk::any(&self.body, draws) {
            self.prepend(vec![setting(Pen::SetColor, self.from.pen)]);
        }
    }

    fn may_show(&self, color: Color) -> bool {
        !self.is_fully_known() || self.expected.drawing.marks.iter().any(|mark| mark.ink.color == color)
    }

    fn map_inks(&mut self) {
        self.replace(|rewrite, expr| {
            let shown =
                rewrite.ink_map.color(expr.as_color()?, &mut |loss| rewrite.losses.add(loss, expr.span));
            Some(Expr::color(shown, expr.span))
        });
        // A computed colour can be exchanged only when the program runs.
        if let Some((ours, theirs)) = self.ink_map.exchange
            && let Some(span) = self.place_of(|expr| expr.is(Colors::Rgb))
            && (self.may_show(ours) || self.may_show(theirs))
        {
            let name = self.fresh("pen_color");
            self.replace(|_, expr| {
                Some(Expr::call(name.clone(), expr.inputs_of(Colors::Rgb)?.to_vec(), expr.span))
            });
            self.prepend(vec![exchanging(name, ours, theirs, span)]);
        }
    }
}

fn setting(command: impl Into<Builtin>, color: Color) -> Stmt {
    Stmt::command(command, vec![Expr::color(color, Span::NONE)], Span::NONE)
}

/// A procedure that mixes a colour, with two colours exchanged.
fn exchanging(name: Name, ours: Color, theirs: Color, span: Span) -> Stmt {
    let parts = ["red", "green", "blue"].map(Name::from);
    let values = parts.clone().map(|part| Expr::variable(part, span));
    let exchange =
        |from, to| Stmt::branch(rounds_to(&values, from), vec![returning(Expr::color(to, span))], vec![]);
    let body = vec![
        Stmt::comment(
            &format!(" The background is {theirs} here, so it changes places with {ours}."),
            false,
            span,
        ),
        exchange(ours, theirs),
        exchange(theirs, ours),
        returning(Expr::builtin(Colors::Rgb, values.to_vec(), span)),
    ];
    Stmt::define(Procedure::new(name, parts, body), span)
}

/// The condition that three values round to the parts of `color`.
fn rounds_to(values: &[Expr; 3], color: Color) -> Expr {
    let mut tests = Vec::new();
    for (value, part) in values.iter().zip(color.rgb) {
        let test = |operator, margin| {
            Expr::binary(operator, value.clone(), Expr::number(f64::from(part) + margin, value.span))
        };
        if part > 0 {
            tests.push(test(Operator::GreaterOrEqual, -0.5));
        }
        if part < 255 {
            tests.push(test(Operator::Less, 0.5));
        }
    }
    let all = tests.into_iter().reduce(|all, next| Expr::binary(Operator::AndThen, all, next));
    all.unwrap_or(Expr::truth(true, Span::NONE))
}
