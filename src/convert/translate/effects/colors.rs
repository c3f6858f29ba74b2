//! Turns each dialect's way of naming a colour into the colour itself, as the target will show it.

use super::{Result, Rewrite, inputs_of};
use crate::ast::types::{Type, Within};
use crate::ast::*;
use crate::dialect::{Feature, Unsupported};
use crate::drawing::Color;
use crate::runtime::Quirk;
use crate::source::Span;

fn takes_color(expr: &Expr) -> bool {
    matches!(
        expr.operation(),
        Some(Builtin::Pen(Pen::SetColor) | Builtin::Screen(Screen::SetBackground | Screen::Repaint))
    )
}

impl Rewrite<'_> {
    pub(super) fn adapt_colors(&mut self) -> Result {
        if self.is_tidying {
            self.respell_borrowed_colors();
            return Ok(());
        } else if !self.can(Motion::Forward) {
            return Ok(());
        }
        let is_palette_use =
            |expr: &Expr| matches!(expr.operation(), Some(Builtin::Colors(use_of)) if use_of != Colors::Rgb);
        if let Some(expr) = walk::find(&self.body, &is_palette_use) {
            return Err(Unsupported::new("this palette", expr.span));
        }
        if self.from.palette != Palette::NONE {
            self.resolve_colors()?;
        }
        self.set_background()?;
        let first_pen = self.look.color(self.from.pen, &mut |_| {});
        let is_seen = !self.is_fully_known()
            || self.expected.drawing.marks.iter().any(|mark| mark.ink.color == first_pen);
        let draws = walk::find(&self.body, &|expr| {
            matches!(expr.as_builtin(), Some((Builtin::Motion(_) | Builtin::Pen(_), _)))
        })
        .is_some();
        if first_pen != self.to.pen && is_seen && draws {
            self.prepend(vec![Stmt::command(
                Pen::SetColor,
                vec![Expr::color(self.from.pen, Span::NONE)],
                Span::NONE,
            )]);
        }
        self.apply_look()
    }

    /// Lets `change` alter each value that is taken as a colour.
    fn each_color(&mut self, mut change: impl FnMut(&mut Self, &mut Expr, Within)) {
        self.expressions(|rewrite, expr, within| {
            if takes_color(expr) {
                expr.inputs_mut().last_mut().into_iter().for_each(|color| change(rewrite, color, within));
            }
        });
        self.scopes(|rewrite, block, within| {
            walk::rewrite_blocks(block, &mut |block| {
                block.iter_mut().for_each(|stmt| {
                    if let StmtKind::Fill(color, _) = &mut stmt.kind {
                        change(rewrite, color, within)
                    }
                });
            });
        });
    }

    /// The colour that a literal stands for.
    fn constant_color(&self, expr: &Expr) -> Option<Color> {
        let palette = &self.from.palette;
        match expr.as_literal()? {
            Literal::Color(color) => Some(*color),
            Literal::Number(number) => palette.lookup(&number.to_string()),
            Literal::Text(name) => palette.lookup(&unmasked(name).to_lowercase()),
            Literal::Data(list) => {
                let parts: Option<Vec<f64>> =
                    list.as_list()?.iter().map(|part| parse_number(part.as_word()?)).collect();
                palette.mix(parts?.try_into().ok()?)
            }
            _ => None,
        }
    }

    /// An open palette reads names and lists that its original does not.
    fn respell_borrowed_colors(&mut self) {
        if self.from.palette.open && !self.uses(Colors::Set) {
            self.each_color(|rewrite, expr, _| {
                let is_out_of_range = |list: &Datum| {
                    list.as_list()
                        .into_iter()
                        .flatten()
                        .any(|part| part.as_word().and_then(parse_number) > Some(100.0))
                };
                let is_borrowed = expr.as_text().is_some()
                    || matches!(expr.as_literal(), Some(Literal::Data(list)) if is_out_of_range(list));
                *expr = rewrite
                    .constant_color(expr)
                    .filter(|_| is_borrowed)
                    .map_or_else(|| expr.clone(), |color| Expr::color(color, expr.span));
            });
        }
    }

    fn resolve_colors(&mut self) -> Result {
        let (types, mut obstacle) = (self.types(), None);
        let (mut lookup, mut lists_are_colors) = (None, false);
        let known = self.words_for_colors();
        self.each_color(|rewrite, expr, within| {
            let (span, kind) = (expr.span, types.of(expr, within));
            let shares_numbers = rewrite.to.palette.numbered.starts_with(rewrite.from.palette.numbered);
            if let Some(color) = rewrite.constant_color(expr) {
                *expr = Expr::color(color, span);
            } else if let Some((Builtin::Lists(Lists::List | Lists::Sentence), parts @ [_, _, _])) =
                expr.as_builtin()
            {
                *expr = rewrite.mixed(parts.to_vec(), span);
            } else if !rewrite.has(Feature::Expressions) || (kind.is(Type::NUMBER) && shares_numbers) {
            } else if kind.is(Type::NUMBER | Type::TEXT) {
                let name = lookup.get_or_insert_with(|| (rewrite.fresh("palette_color"), Type::NONE));
                name.1 = name.1 | kind;
                *expr = Expr::call(name.0.clone(), vec![expr.take()], span);
            } else if kind.is(Type::LIST) && rewrite.can(Lists::Item) && expr.is_pure() {
                let item = |index: u8| {
                    Expr::builtin(Lists::Item, vec![Expr::number(index.into(), span), expr.clone()], span)
                };
                *expr = rewrite.mixed((1..=3).map(item).collect(), span);
            } else if kind.is(Type::LIST) && !rewrite.can(Lists::Item) {
                lists_are_colors = true;
            } else {
                obstacle = obstacle.or(Some(span));
            }
        });
        if lists_are_colors {
            // The target has no lists, so any that is not a colour stops the translation anyway.
            self.replace(|rewrite, expr| match expr.as_literal() {
                Some(Literal::Data(_)) => {
                    rewrite.constant_color(expr).map(|color| Expr::color(color, expr.span))
                }
                _ => expr
                    .inputs_of(Lists::List)
                    .filter(|parts| parts.len() == 3)
                    .map(|parts| rewrite.mixed(parts.to_vec(), expr.span)),
            });
        }
        if let Some((name, kind)) = lookup {
            let lookup = self.palette_function(name, kind, known);
            self.prepend(vec![lookup]);
        }
        // A computed list with a part over 100 is on another scale, which cannot be told beforehand.
        let span = obstacle.or(self.quirk(Quirk::WideColorList).filter(|_| self.uses(Colors::Rgb)));
        span.map_or(Ok(()), |span| Err(Unsupported::new("this way of computing a colour", span)))
    }

    /// A colour from three parts on the source's scale.
    fn mixed(&self, parts: Vec<Expr>, span: Span) -> Expr {
        let scaled =
            |part: Expr| if self.from.palette.scale == ColorScale::Percent { part.times(2.55) } else { part };
        Expr::builtin(Colors::Rgb, parts.into_iter().map(scaled).collect(), span)
    }

    /// The words in the program that name colours.
    fn words_for_colors(&self) -> Vec<(Name, Color)> {
        fn words(datum: &Datum) -> Vec<Name> {
            datum
                .as_word()
                .map(Name::from)
                .into_iter()
                .chain(datum.as_list().into_iter().flatten().flat_map(words))
                .collect()
        }
        let mut all = Vec::new();
        walk::expressions(&self.body, |expr| match expr.as_literal() {
            Some(Literal::Text(word)) => all.push(word.clone()),
            Some(Literal::Data(list)) => all.extend(words(list)),
            _ => {}
        });
        all.sort();
        all.dedup();
        all.into_iter()
            .filter(|word| parse_number(word).is_none())
            .filter_map(|word| self.from.palette.lookup(&word.to_lowercase()).map(|color| (word, color)))
            .collect()
    }

    /// A procedure that gives the colour for a number or a name.
    fn palette_function(&self, name: Name, kind: Type, words: Vec<(Name, Color)>) -> Stmt {
        let (span, palette) = (Span::NONE, &self.from.palette);
        let key = || Expr::variable("key".into(), span);
        let give = |color| Stmt::new(StmtKind::Return(Some(Expr::color(color, span))), span);
        let numbers = palette
            .numbered
            .iter()
            .enumerate()
            .filter(|_| kind.may_be(Type::NUMBER))
            .map(|(number, &color)| (Expr::number(number as f64, span), color));
        let cases = numbers.chain(
            words
                .into_iter()
                .filter(|_| kind.may_be(Type::TEXT))
                .map(|(word, color)| (Expr::text(&word, span), color)),
        );
        let mut body = vec![Stmt::comment(" The colour that a number or a name stands for.", false, span)];
        if palette.open && kind.is(Type::NUMBER) {
            body.push(Stmt::assign(
                "key".into(),
                Expr::binary(Operator::Remainder, key(), Expr::number(palette.numbered.len() as f64, span)),
            ));
        }
        body.extend(cases.map(|(value, color)| {
            Stmt::branch(Expr::binary(Operator::Equal, key(), value), vec![give(color)], vec![])
        }));
        body.push(give(self.from.pen));
        Stmt::define(Procedure::new(name, ["key".into()], body), span)
    }

    /// Only the last background shows, so where that is known it is set once, at the start.
    fn set_background(&mut self) -> Result {
        self.substitute(Screen::Repaint, Screen::SetBackground);
        let varies = walk::find(&self.body, &|expr| {
            expr.inputs_of(Screen::SetBackground).is_some_and(|inputs| inputs[0].as_color().is_none())
        })
        .is_some();
        let stays_in_place = self.can(Screen::SetBackground)
            && self.has(Feature::Expressions)
            && (varies || self.may_rely_on(Quirk::Erased));
        if !stays_in_place {
            self.statements(|rewrite, mut stmt, out| {
                if inputs_of(&mut stmt, Screen::SetBackground).is_some() {
                    rewrite.drop_command(stmt, None, out)
                } else {
                    out.push(stmt)
                }
            });
        }
        let last = self.run.map_or(self.from.background, |run| run.execution.drawing.background);
        let first = if stays_in_place { self.from.background } else { last };
        let draws =
            !self.expected.drawing.marks.is_empty() || (!self.is_fully_known() && self.uses(Motion::Forward));
        if self.can(Screen::SetBackground)
            && self.look.color(first, &mut |_| {}) != self.to.background
            && draws
        {
            let set = Stmt::command(Screen::SetBackground, vec![Expr::color(first, Span::NONE)], Span::NONE);
            // Turtle Tracks shows a new background only when the window is cleaned.
            let clean = matches!(self.to.canvas, Canvas::Window { .. })
                .then(|| Stmt::command(Screen::Clean, vec![], Span::NONE));
            self.prepend([set].into_iter().chain(clean).collect());
        }
        Ok(())
    }

    fn apply_look(&mut self) -> Result {
        let is_computed = walk::find_use(&self.body, Colors::Rgb).map(|expr| expr.span);
        self.expressions(|rewrite, expr, _| {
            if let Some(color) = expr.as_color() {
                let span = expr.span;
                *expr =
                    Expr::color(rewrite.look.color(color, &mut |loss| rewrite.losses.add(loss, span)), span);
            }
        });
        let (Some(span), Some((ours, theirs))) = (is_computed, self.look.exchange) else { return Ok(()) };
        if self.is_fully_known()
            && !self.expected.drawing.marks.iter().any(|mark| [ours, theirs].contains(&mark.ink.color))
        {
            return Ok(());
        }
        let name = self.fresh("pen_color");
        self.replace(|_, expr| {
            expr.inputs_of(Colors::Rgb).map(|parts| Expr::call(name.clone(), parts.to_vec(), expr.span))
        });
        self.prepend(vec![exchanging(name, ours, theirs, span)]);
        Ok(())
    }
}

/// A procedure that mixes a colour, with two colours exchanged.
fn exchanging(name: Name, ours: Color, theirs: Color, span: Span) -> Stmt {
    let parts = ["red", "green", "blue"].map(Name::from);
    let values = || parts.iter().map(|part| Expr::variable(part.clone(), span));
    let give = |color| Stmt::new(StmtKind::Return(Some(color)), span);
    let exchange = |from: Color, to| {
        let is_near = |(value, part): (Expr, u8)| {
            let bounds = [(Operator::GreaterOrEqual, -0.5, part > 0), (Operator::Less, 0.5, part < 255)]
                .into_iter()
                .filter(|bound| bound.2);
            bounds.map(move |(operator, margin, _)| {
                Expr::binary(operator, value.clone(), Expr::number(f64::from(part) + margin, span))
            })
        };
        let matches = values()
            .zip(from.rgb)
            .flat_map(is_near)
            .reduce(|all, next| Expr::binary(Operator::AndThen, all, next));
        Stmt::branch(matches.unwrap_or(Expr::truth(true, span)), vec![give(Expr::color(to, span))], vec![])
    };
    let comment = Stmt::comment(
        &format!(" The background is {theirs} here, so it changes places with {ours}."),
        false,
        span,
    );
    let body = vec![
        comment,
        exchange(ours, theirs),
        exchange(theirs, ours),
        give(Expr::builtin(Colors::Rgb, values().collect(), span)),
    ];
    Stmt::define(Procedure::new(name, parts.clone(), body), span)
}
