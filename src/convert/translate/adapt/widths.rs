//! Makes the widths of pens and the heights of labels what the target takes.

use crate::ast::types::Type;
use crate::ast::*;
use crate::convert::loss::Loss;
use crate::convert::translate::edits::{drop_command, for_its_turtle, keep_width_in};
use crate::convert::translate::helpers::call_helper;
use crate::convert::translate::{Context, Tree};
use crate::dialect::Feature;
use crate::runtime::Quirk;
use crate::source::Span;

/// The diameter of a dot that goes with a pen of one pixel.
const USUAL_DOT: f64 = 5.0;

pub fn adapt_widths(tree: &mut Tree, context: &Context) {
    let has_size = |expr: &Expr| {
        matches!(
            expr.operation(),
            Some(
                Builtin::Pen(Pen::SetWidth | Pen::SetLabelHeight)
                    | Builtin::Figure(Figure::Disc | Figure::ColoredDisc)
            )
        )
    };
    if !walk::any(&tree.body, has_size) {
        return;
    }
    if !tree.uses(Pen::SetWidth) || !context.can(Pen::SetWidth) {
        tree.replace(|_, expr| {
            (expr.operation()? == Figure::DiscSize.into()).then(|| Expr::number(USUAL_DOT, expr.span))
        });
    } else if tree.uses(Figure::DiscSize) && alters_widths(context) {
        size_dots_by_given_width(tree, context);
    }
    let types = context.types(tree);
    tree.expressions(|tree, expr, within| {
        let (is_label, at) = (expr.is(Pen::SetLabelHeight), expr.inputs().len() - expr.operands().len());
        // What we save and restore ourselves is right already.
        if has_size(expr) && (is_label || expr.span != Span::NONE || expr.inputs()[at].as_number().is_some())
        {
            let (span, size) = (expr.span, &mut expr.inputs_mut()[at]);
            let kind = types.of(size, within);
            *size = if is_label {
                whole(size.take(), kind)
            } else {
                width(tree, context, size.take(), kind, span)
            };
        }
    });
    if !context.can(Pen::SetWidth) {
        tree.statements(|_, stmt, out| {
            for_its_turtle(stmt, out, |stmt, out| {
                if stmt.is_command(Pen::SetWidth) { drop_command(context, stmt, out) } else { out.push(stmt) }
            });
        });
    }
}

/// Whether the program's one turtle has a width that the target cannot take as it is.
fn alters_widths(context: &Context) -> bool {
    let is_rounded =
        context.quirk(Quirk::FractionalWidth).is_some() && !context.has(Feature::FractionalWidth);
    let is_widened = context.quirk(Quirk::ThinPen).is_some() && !keeps_thin(context);
    (is_rounded || is_widened) && context.journal().is_some_and(|journal| journal.turtles <= 1)
}

fn keeps_thin(context: &Context) -> bool {
    context.to.least_width >= 1.0 || (context.has(Feature::ThinLines) && context.from.least_width < 1.0)
}

/// A dot goes with the width that the program gave, which the pen then does not have.
fn size_dots_by_given_width(tree: &mut Tree, context: &Context) {
    let name = tree.fresh("given_width");
    let given = Expr::variable(name.clone(), Span::NONE);
    let sizes = [given.clone().plus(USUAL_DOT - 1.0), given.times(2.0)];
    tree.replace(|tree, expr| {
        expr.is(Figure::DiscSize).then(|| call_helper(tree, context, "maximum", sizes.to_vec()))
    });
    keep_width_in(tree, name);
}

fn whole(size: Expr, kind: Type) -> Expr {
    let span = size.span;
    match size.as_number() {
        Some(constant) => Expr::number(constant.round(), span),
        None if kind.may_be(Type::FRACTION) => Expr::builtin(Math::Round, vec![size], span),
        None => size,
    }
}

fn width(tree: &mut Tree, context: &Context, given: Expr, kind: Type, span: Span) -> Expr {
    // A pen's height, where there is one, is ignored.
    let listed = given.as_data().and_then(|list| list.as_list()?.first()?.as_number());
    if let Some(constant) = listed.or(given.as_number()) {
        let drawn = if constant == 0.0 && context.from.has_words() {
            1.0
        } else {
            constant.max(context.from.least_width)
        };
        let shown = context.ink_map.width(drawn as f32, &mut |loss| {
            tree.losses.add_at(loss, Some(span).filter(|&span| span != Span::NONE));
        });
        return Expr::number(if shown == drawn as f32 { drawn } else { shown.into() }, given.span);
    } else if !context.can(Pen::SetWidth) {
        tree.losses.add(Loss::Width, span);
        return given;
    }
    let mut width = given.inputs_of(Lists::List).and_then(<[Expr]>::first).cloned().unwrap_or(given);
    let may_be_list =
        context.from.has_words() && !kind.is(Type::WORD) && context.quirk(Quirk::FractionalWidth).is_none();
    if context.quirk(Quirk::ThinPen).is_some() && !keeps_thin(context) && !may_be_list {
        width = call_helper(tree, context, "maximum", vec![width, Expr::number(1.0, span)]);
    }
    if context.has(Feature::FractionalWidth) || may_be_list {
        width
    } else {
        whole(width, if kind == Type::NONE { Type::NUMBER } else { kind })
    }
}
