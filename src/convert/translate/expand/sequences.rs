//! Where an operation on lists was given a word, takes the word apart for it and joins the result again.

use super::lifting::define;
use crate::ast::types::Type;
use crate::ast::*;
use crate::convert::translate::edits::returning;
use crate::convert::translate::{Context, Tree};
use crate::dialect::Feature;
use crate::runtime::Quirk;

pub fn spell_words_as_lists(tree: &mut Tree, context: &Context) {
    let takes_words = context.has(Feature::WordsAsLists);
    if !context.can(Lists::List) || (takes_words && context.to.has_words()) {
        return;
    }
    let (types, has_happened) = (context.types(tree), context.quirk(Quirk::WordAsList).is_some());
    let has_origin = |expr: &Expr| match expr.as_builtin() {
        Some((builtin, inputs)) => {
            matches!(builtin, Builtin::Arrays(Arrays::New | Arrays::NewNested | Arrays::FromList))
                && inputs.len() > 1
        }
        None => expr
            .as_data()
            .is_some_and(|data| matches!(data.kind, DatumKind::Array { origin, .. } if origin != 1)),
    };
    let starts_at_one = !walk::any(&tree.body, has_origin);
    tree.expressions(|tree, expr, within| {
        if starts_at_one
            && let Some([array]) = expr.inputs_of(Lists::First)
            && types.of(array, within) == Type::ARRAY
        {
            // The first of an array is its origin.
            return *expr = Expr::number(1.0, expr.span);
        }
        let Some((at, is_rebuilt)) = expr.operation().and_then(sequence_input) else { return };
        let (data, span) = (expr.inputs()[at].clone(), expr.span);
        let kind = types.of(&data, within);
        let is_word = kind.may_be(Type::WORD) && !kind.may_be(Type::LIST | Type::ARRAY);
        if !(is_word || has_happened && kind.may_be(Type::WORD)) {
            return;
        }
        let members =
            |word: Expr| if takes_words { word } else { Expr::builtin(Implicit::Members, vec![word], span) };
        *expr = match expr.as_builtin() {
            Some((Builtin::Lists(Lists::Prepend), inputs)) => Expr::builtin(
                if is_word { Builtin::from(Text::Join) } else { Lists::Combine.into() },
                inputs.to_vec(),
                span,
            ),
            Some((Builtin::Lists(Lists::Append), [last, _])) if is_word => {
                Expr::builtin(Text::Join, vec![data, last.clone()], span)
            }
            _ if !is_rebuilt => return expr.inputs_mut()[at] = members(data),
            _ if is_word => {
                expr.inputs_mut()[at] = members(data);
                Expr::builtin(Text::Join, vec![expr.take().spread()], span)
            }
            _ if data.is_pure() => {
                expr.inputs_mut()[at] = members(data.clone());
                Expr::builtin(Lists::Assemble, vec![expr.take(), data], span)
            }
            _ => {
                let name = tree.reusable("whole", &[expr.clone().into()]);
                let whole = Expr::variable(name.clone(), span);
                expr.inputs_mut()[at] = members(whole.clone());
                let body = vec![returning(Expr::builtin(Lists::Assemble, vec![expr.take(), whole], span))];
                Expr::call(define(tree, "rebuilt", vec![name], body), vec![data], span)
            }
        };
    });
}

/// Which input of an operation is the list, and whether the result is of that input's kind.
fn sequence_input(builtin: Builtin) -> Option<(usize, bool)> {
    Some(match builtin {
        Builtin::Lists(Lists::Prepend | Lists::Append) | Builtin::Iterate(Iterate::Map | Iterate::Filter) => {
            (1, true)
        }
        Builtin::Lists(Lists::IsMember)
        | Builtin::Iterate(Iterate::MapSentence | Iterate::Find | Iterate::Reduce) => (1, false),
        Builtin::Iterate(Iterate::ForEach) => (0, false),
        _ => return None,
    })
}
