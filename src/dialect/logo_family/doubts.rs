//! The forms of input that tell one Logo from another.

use super::{Syntax, Vocabulary};
use crate::ast::{Builtin, ColorScale, Datum, Expr, Lists, Loop, Math, Pen, Screen, Stmt, unmasked, walk};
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
        let is_byte = palette.scale.factor() == 1.0;
        let greatest = greatest_part(&colors, body);
        let is_berkeleys = palette.scale == ColorScale::Percent;
        let is_plain = self.syntax == Syntax::Plain;
        let doubts = [
            // Turtle Tracks has no turtle until `DRAW`.
            (is_plain && draws && !walk::any(body, |expr| expr.is(Screen::Open)), DECISIVE),
            (is_plain && walk::any_statement(body, has_fractional_range), 1),
            (is_plain && walk::any(body, |expr| self.applies_stranger(expr, body)), 1),
            (is_unseen, 2),
            (!is_byte && greatest > Some(100.0), 1),
            (is_byte && !is_plain && greatest.is_some_and(|part| part > 0.0 && part <= 100.0), 1),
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

    /// Whether it leaves the background to its Logo, and has no pen that only a dark one would show.
    pub(super) fn suits_any_screen(&self, body: &[Stmt]) -> bool {
        const LIGHT: u8 = 200;
        let (mut pens, mut concerns_colors) = (Vec::new(), false);
        walk::expressions(body, |expr| {
            concerns_colors |= matches!(
                expr.operation(),
                Some(
                    Builtin::Screen(Screen::SetBackground | Screen::Background)
                        | Builtin::Pen(Pen::Color | Pen::State)
                )
            );
            pens.extend(expr.inputs_of(Pen::SetColor).map(|inputs| self.constant_color(&inputs[0])));
        });
        let are_light =
            !pens.is_empty() && pens.iter().all(|pen| pen.is_some_and(|color| color.luma() > LIGHT));
        !concerns_colors && !are_light && !pens.contains(&Some(Color::WHITE))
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
            self.read(&name.to_lowercase()).is_none()
                && crate::ast::procedures(body).all(|own| !own.name.eq_ignore_ascii_case(name))
        })
    }
}

/// The greatest part that the colour lists of a program have, where its text shows that. A computed part is taken to be
/// as great as a random number of the program's that has a colour's range.
fn greatest_part(colors: &[&Expr], body: &[Stmt]) -> Option<f64> {
    let is_computed =
        |color: &Expr| color.as_literal().is_none() && !color.is(Math::Random) && !color.is(Lists::Pick);
    let is_written = |color: &Expr| !parts(color).is_empty() && !parts(color).contains(&None);
    let written = colors.iter().flat_map(|color| parts(color)).flatten().reduce(f64::max);
    if written > Some(100.0) || !colors.iter().any(|color| is_computed(color) && !is_written(color)) {
        return written;
    }
    let is_random_byte = |expr: &Expr| {
        let bound = expr.inputs_of(Math::Random).and_then(|inputs| inputs.last()?.as_number());
        bound.is_some_and(|bound| (250.0..=256.0).contains(&bound))
    };
    walk::any(body, is_random_byte).then_some(255.0)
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
