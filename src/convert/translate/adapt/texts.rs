//! Texts that are joined from pieces.

use super::input::numeric_variables;
use crate::ast::types::Type;
use crate::ast::*;
use crate::convert::loss::Loss;
use crate::convert::translate::helpers::helper;
use crate::convert::translate::{Context, Result, Tree, refuse};
use crate::dialect::Cause;
use crate::runtime::Quirk;
use crate::source::Span;

/// One text from pieces, with neighbouring literals run together.
pub(super) fn joined(pieces: Vec<Expr>, span: Span) -> Expr {
    let mut merged: Vec<Expr> = Vec::new();
    for piece in pieces.into_iter().flat_map(pieces_of) {
        if let Some(last) = merged.last_mut()
            && let Some((before, after)) = last.as_text().zip(piece.as_text())
        {
            *last = Expr::text(&format!("{before}{after}"), last.span);
        } else if piece.as_text().is_none_or(|text| !text.is_empty()) {
            merged.push(piece);
        }
    }
    if merged.len() > 1 {
        Expr::builtin(Text::Join, merged, span)
    } else {
        merged.pop().unwrap_or(Expr::text("", span))
    }
}

pub(super) fn pieces_of(text: Expr) -> Vec<Expr> {
    match text.kind {
        ExprKind::Builtin(Builtin::Text(Text::Join), pieces) if text.spread_input().is_none() => {
            pieces.into_iter().flat_map(pieces_of).collect()
        }
        _ => vec![text],
    }
}

/// Numbers become texts by a helper where they cannot be joined to texts as they are.
pub fn join_only_texts(tree: &mut Tree, context: &Context) -> Result {
    let (types, numeric, mut obstacle) = (context.types(tree), numeric_variables(tree), None);
    let has_unused_number = context.quirk(Quirk::NumericLine).is_some() && numeric.is_empty();
    tree.expressions(|tree, expr, within| {
        if !expr.is(Text::Join) {
            return;
        }
        for piece in expr.inputs_mut() {
            let kind = types.of(piece, within);
            let is_numeric_line =
                kind == Type::INPUT && piece.as_variable().is_some_and(|name| numeric.contains(name));
            if kind.is(Type::NUMBER) || is_numeric_line {
                *piece = number_as_text(tree, context, piece.take(), kind);
            } else if !kind.is(Type::TEXT | Type::INPUT) || (kind.may_be(Type::INPUT) && has_unused_number) {
                obstacle.get_or_insert(piece.span);
            }
        }
        *expr = match expr.inputs_mut() {
            [only] => only.take(),
            _ => joined(expr.inputs().to_vec(), expr.span),
        };
    });
    refuse(Cause::Untranslated("joining a value that may or may not be a text"), obstacle)
}

fn number_as_text(tree: &mut Tree, context: &Context, number: Expr, kind: Type) -> Expr {
    let span = number.span;
    if let Some(constant) = number.as_number() {
        return Expr::text(&context.from.notation.number(constant), span);
    } else if kind.is(Type::WHOLE) {
        return Expr::call(helper(tree, context, "digits"), vec![number], span);
    }
    // That helper gives six decimals.
    let is_long = |decimals: &str| decimals.bytes().take_while(u8::is_ascii_digit).count() > 6;
    if context.run.is_some_and(|run| run.output.split('.').skip(1).any(is_long)) {
        tree.losses.add(Loss::Digits, span);
    }
    Expr::call(helper(tree, context, "decimal"), vec![number], span)
}
