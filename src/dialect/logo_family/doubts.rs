//! The forms of input that tell one Logo from another.

use super::{Syntax, Vocabulary};
use crate::ast::{Builtin, ColorScale, Datum, Expr, Lists, Loop, Pen, Screen, Stmt, unmasked, walk};
use crate::drawing::Color;

/// What a doubt counts for if it settles the matter.
const DECISIVE: usize = 100;

impl Vocabulary {
    /// How much in `body` speaks against this Logo.
    pub(super) fn doubts(&self, body: &[Stmt]) -> usize {
        let palette = &self.profile.palette;
        let (mut colors, mut pens, mut has_background, mut draws) = (Vec::new(), Vec::new(), false, false);
        walk::expressions(body, |expr| {
            let Some((builtin, inputs)) = expr.as_builtin() else { return };
            draws |= builtin.draws()
                || matches!(builtin, Builtin::Locate(_) | Builtin::Pen(_) | Builtin::Screen(_));
            has_background |= builtin == Screen::SetBackground.into();
            if let (Builtin::Pen(Pen::SetColor) | Builtin::Screen(Screen::SetBackground), [color]) =
                (builtin, inputs)
            {
                colors.push(color);
                pens.extend((builtin == Pen::SetColor.into()).then(|| self.constant_color(color)));
            }
        });
        let is_on_background = |pen: &Option<Color>| *pen == Some(self.profile.background);
        // On a white screen, a white pen among others is as likely to be an eraser.
        let is_unseen = !has_background
            && if self.profile.background == Color::BLACK {
                pens.iter().any(is_on_background)
            } else {
                !pens.is_empty() && pens.iter().all(is_on_background)
            };
        let is_byte = matches!(palette.scale, ColorScale::Byte | ColorScale::LooseByte);
        let is_berkeleys = palette.scale == ColorScale::Percent;
        let is_plain = self.syntax == Syntax::Plain;
        let doubts = [
            // Turtle Tracks has no turtle until `DRAW`.
            (is_plain && draws && !walk::any(body, |expr| expr.is(Screen::Open)), DECISIVE),
            (is_plain && walk::any_statement(body, has_fractional_range), 1),
            (is_plain && walk::any(body, |expr| self.applies_stranger(expr, body)), 1),
            (is_unseen, 2),
            (
                !is_byte
                    && colors.iter().any(|color| parts(color).into_iter().flatten().any(|part| part > 100.0)),
                1,
            ),
            (
                !palette.has_names
                    && colors
                        .iter()
                        .any(|color| color.as_text().is_some_and(|name| name.parse::<u32>().is_err())),
                1,
            ),
            (
                is_berkeleys
                    && walk::any(body, |expr| {
                        expr.is(Pen::SetLabelHeight)
                            || expr.inputs_of(Pen::SetWidth).is_some_and(|width| !parts(&width[0]).is_empty())
                    }),
                1,
            ),
        ];
        doubts.into_iter().filter(|doubt| doubt.0).map(|doubt| doubt.1).sum()
    }

    fn constant_color(&self, color: &Expr) -> Option<Color> {
        let name = color.as_text().map(|name| unmasked(name).to_lowercase());
        match name.or_else(|| color.as_number().map(|number| number.to_string())) {
            Some(name) => self.profile.palette.lookup(&name),
            None => self
                .profile
                .palette
                .mix(parts(color).into_iter().collect::<Option<Vec<f64>>>()?.try_into().ok()?),
        }
    }

    /// Whether `expr` runs a procedure by a name that neither this Logo nor the program has.
    fn applies_stranger(&self, expr: &Expr, body: &[Stmt]) -> bool {
        let name = expr
            .as_builtin()
            .filter(|(builtin, _)| builtin.runs_code())
            .and_then(|(_, inputs)| inputs.first()?.as_text());
        name.is_some_and(|name| {
            self.find(&name.to_lowercase()).is_none()
                && crate::ast::procedures(body).all(|own| !own.name.eq_ignore_ascii_case(name))
        })
    }
}

/// The items of a list that is written out, each as a number if it is one.
fn parts(list: &Expr) -> Vec<Option<f64>> {
    match (
        list.as_data().and_then(Datum::as_list),
        list.inputs_of(Lists::List).or(list.inputs_of(Lists::Sentence)),
    ) {
        (Some(items), _) => items.iter().map(Datum::as_number).collect(),
        (_, items) => items.unwrap_or_default().iter().map(Expr::as_number).collect(),
    }
}

fn has_fractional_range(stmt: &Stmt) -> bool {
    let Some((Loop::Range { from, to, step, .. }, _)) = stmt.as_loop() else { return false };
    [from, to].into_iter().chain(step).filter_map(Expr::as_number).any(|bound| bound.fract() != 0.0)
}
