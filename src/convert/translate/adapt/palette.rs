//! Turns the source's numbers, names and lists for colours into the colours themselves.

use std::collections::BTreeSet;

use super::colors::each_color;
use crate::ast::types::Type;
use crate::ast::*;
use crate::convert::translate::edits::returning;
use crate::convert::translate::{Context, Result, Tree, refuse};
use crate::dialect::{Cause, Feature};
use crate::drawing::Color;
use crate::runtime::Quirk;
use crate::source::Span;

/// What the colours that are not constant call for.
#[derive(Default)]
struct Computed {
    /// A procedure that looks colours up, and the types that it is given.
    lookup: Option<(Name, Type)>,
    /// A list of the numbered colours.
    list: Option<Name>,
    /// Whether lists must become colours where they are made.
    has_lists: bool,
    obstacle: Option<Span>,
}

/// An open palette reads names and lists that its original does not.
pub fn respell_borrowed_colors(tree: &mut Tree, context: &Context) {
    if context.from.palette.scale != ColorScale::Percent || tree.uses(Colors::Set) {
        return;
    }
    each_color(tree, |_, expr, _| {
        let is_out_of_range = listed_parts(expr).is_some_and(|parts| parts.iter().any(|&part| part > 100.0));
        if (expr.as_text().is_some() || is_out_of_range)
            && let Some(color) = constant_color(context, expr)
        {
            *expr = color;
        }
    });
}

pub fn resolve_colors(tree: &mut Tree, context: &Context) -> Result {
    let uses_palette =
        |expr: &Expr| matches!(expr.operation(), Some(Builtin::Colors(_))) && !expr.is(Colors::Rgb);
    refuse(
        Cause::Untranslated("a palette that the program changes or asks about"),
        tree.place_of(uses_palette),
    )?;
    if context.from.palette == Palette::NONE {
        return Ok(());
    }
    let (types, words, mut computed) =
        (context.types(tree), words_for_colors(tree, context), Computed::default());
    each_color(tree, |tree, expr, within| {
        resolve(tree, context, expr, types.of(expr, within), &mut computed);
    });
    if computed.has_lists {
        // The target has no lists, so any that is not a colour stops the translation anyway.
        tree.replace(|_, expr| match expr.inputs_of(Lists::List) {
            Some(parts @ [_, _, _]) => Some(mixed(context, parts.to_vec(), expr.span)),
            _ => expr.as_data().and_then(|_| constant_color(context, expr)),
        });
    }
    if let Some((name, kind)) = computed.lookup {
        tree.prepend(vec![lookup(context, name, kind, words, computed.list.as_ref())]);
    }
    if let Some(name) = computed.list {
        let colors = context.from.palette.numbered.iter().map(|&color| Expr::color(color, Span::NONE));
        tree.prepend(vec![Stmt::assign(name, Expr::list(colors.collect(), Span::NONE))]);
    }
    // A computed list with a part over 100 is on another scale, which cannot be told beforehand.
    let wide_list = context.quirk(Quirk::WideColorList).filter(|_| tree.uses(Colors::Rgb));
    refuse(
        Cause::Untranslated("a colour that may be either a list or a name"),
        computed.obstacle.or(wide_list),
    )
}

fn resolve(tree: &mut Tree, context: &Context, expr: &mut Expr, kind: Type, computed: &mut Computed) {
    let span = expr.span;
    let shares_numbers = context.to.palette.numbered.starts_with(context.from.palette.numbered);
    if let Some(color) = constant_color(context, expr) {
        *expr = color;
    } else if let Some((Builtin::Lists(Lists::List | Lists::Sentence), parts @ [_, _, _])) = expr.as_builtin()
    {
        *expr = mixed(context, parts.to_vec(), span);
    } else if !context.has(Feature::Expressions) || (kind.is(Type::NUMBER) && shares_numbers) {
        // It stays as it is, for the emitter to refuse or to write.
    } else if kind.is(Type::NUMBER | Type::TEXT) {
        if kind.may_be(Type::NUMBER) && context.can(Lists::Item) {
            let list = computed.list.get_or_insert_with(|| tree.fresh("palette"));
            if kind.is(Type::NUMBER) {
                return *expr = numbered(context, list, expr.take());
            }
        }
        let (name, keys) = computed.lookup.get_or_insert_with(|| (tree.fresh("palette_color"), Type::NONE));
        *keys = *keys | kind;
        *expr = Expr::call(name.clone(), vec![expr.take()], span);
    } else if kind.is(Type::LIST) && !context.can(Lists::Item) {
        computed.has_lists = true;
    } else if kind.is(Type::LIST) && expr.is_pure() {
        let item = |index| Expr::builtin(Lists::Item, vec![Expr::number(index, span), expr.clone()], span);
        *expr = mixed(context, [1.0, 2.0, 3.0].map(item).into(), span);
    } else {
        computed.obstacle.get_or_insert(span);
    }
}

/// The colour that a literal stands for.
fn constant_color(context: &Context, expr: &Expr) -> Option<Expr> {
    let palette = &context.from.palette;
    let color = match expr.as_literal()? {
        Literal::Color(color) => *color,
        Literal::Number(number) => palette.lookup(&number.to_string())?,
        Literal::Text(name) => palette.lookup(&unmasked(name).to_lowercase())?,
        _ => palette.mix(listed_parts(expr)?)?,
    };
    Some(Expr::color(color, expr.span))
}

/// A colour from three parts on the source's scale.
fn mixed(context: &Context, parts: Vec<Expr>, span: Span) -> Expr {
    let factor = context.from.palette.scale.factor();
    Expr::builtin(Colors::Rgb, parts.into_iter().map(|part| part.times(factor)).collect(), span)
}

/// The words in the program that name colours, in alphabetical order.
fn words_for_colors(tree: &Tree, context: &Context) -> Vec<(Name, Color)> {
    let mut words = BTreeSet::new();
    walk::expressions(&tree.body, |expr| expr.each_word(&mut |word| words.extend([Name::from(word)])));
    let names = words.into_iter().filter(|word| parse_number(word).is_none());
    names
        .filter_map(|word| context.from.palette.lookup(&word.to_lowercase()).map(|color| (word, color)))
        .collect()
}

/// The colour in `list` that has a number.
fn numbered(context: &Context, list: &Name, mut number: Expr) -> Expr {
    let (span, palette) = (number.span, &context.from.palette);
    let count = palette.numbered.len() as f64;
    let is_within = matches!(number.as_binary(), Some((Operator::Remainder | Operator::Modulo, _, by)) if by.as_number().is_some_and(|by| by <= count));
    if palette.open && !is_within {
        number = Expr::binary(
            if context.can(Operator::Modulo) { Operator::Modulo } else { Operator::Remainder },
            number,
            Expr::number(count, span),
        );
    }
    Expr::builtin(Lists::Item, vec![number.plus(1.0), Expr::variable(list.clone(), span)], span)
}

/// A procedure that gives the colour for a key of this `kind`: a number, or one of the `words`.
fn lookup(context: &Context, name: Name, kind: Type, words: Vec<(Name, Color)>, list: Option<&Name>) -> Stmt {
    let (span, palette) = (Span::NONE, &context.from.palette);
    let key = || Expr::variable("key".into(), span);
    let give = |color| returning(Expr::color(color, span));
    let case =
        |value, color| Stmt::branch(Expr::binary(Operator::Equal, key(), value), vec![give(color)], vec![]);
    let mut body = vec![Stmt::comment(" The colour that a number or a name stands for.", false, span)];
    if palette.open && kind.is(Type::NUMBER) {
        let count = Expr::number(palette.numbered.len() as f64, span);
        body.push(Stmt::assign("key".into(), Expr::binary(Operator::Remainder, key(), count)));
    }
    if kind.may_be(Type::NUMBER) && list.is_none() {
        let numbered = palette.numbered.iter().enumerate();
        body.extend(numbered.map(|(number, &color)| case(Expr::number(number as f64, span), color)));
    }
    if kind.may_be(Type::TEXT) {
        body.extend(words.into_iter().map(|(word, color)| case(Expr::text(&word, span), color)));
    }
    body.push(match list.filter(|_| kind.may_be(Type::NUMBER)) {
        Some(list) => returning(numbered(context, list, key())),
        None => give(context.from.pen),
    });
    Stmt::define(Procedure::new(name, ["key".into()], body), span)
}

/// The numbers in a literal list of three.
fn listed_parts(expr: &Expr) -> Option<[f64; 3]> {
    let parts: Option<Vec<f64>> = expr.as_data()?.as_list()?.iter().map(Datum::as_number).collect();
    parts?.try_into().ok()
}
