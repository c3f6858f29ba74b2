//! The backquote: a list with holes, which becomes an expression that builds it.

use super::{Parser, Result, error};
use crate::ast::{Datum, Expr, Lists, Literal, Text};
use crate::source::Span;

impl Parser<'_> {
    pub(super) fn backquote(&mut self, list: Expr) -> Result<Expr> {
        match self.listed(&list) {
            Some(items) => self.filled_in(&items, 0, list.span),
            None => Ok(list),
        }
    }

    /// `depth` counts the backquotes around `items` whose commas are not ours.
    fn filled_in(&mut self, items: &[Datum], depth: usize, span: Span) -> Result<Expr> {
        let single = |value: Expr| Expr::builtin(Lists::List, vec![value], span);
        let literal = |datum: &Datum| Expr::literal(Literal::Data(datum.clone().into()), datum.span);
        let mut pieces = Vec::new();
        let (mut items, mut next_depth) = (items.iter().filter(|item| !item.is_comment()), depth);
        while let Some(item) = items.next() {
            let own_depth = std::mem::replace(&mut next_depth, depth);
            let Some((prefix, rest)) = item.as_word().and_then(hole).filter(|_| own_depth == 0) else {
                match (item.as_word(), self.items(item)) {
                    (Some("`"), _) => next_depth = depth + 1,
                    (Some("," | ",@"), _) => next_depth = depth.saturating_sub(1),
                    _ => {}
                }
                let inner = self
                    .items(item)
                    .map(|inner| self.nested(span, |parser| parser.filled_in(&inner, own_depth, item.span)));
                pieces.push(single(inner.transpose()?.unwrap_or_else(|| literal(item))));
                continue;
            };
            let code = match rest {
                "" => items.next().map(|next| self.as_code(next)),
                _ => Some(vec![Datum::word(rest, item.span)]),
            };
            let Some(code) = code else { return error(item.span, "a comma needs something to run after it") };
            let value = self.value_of(&code, item.span)?;
            pieces.push(match prefix {
                ",@" => value,
                "," => single(value),
                _ => {
                    let first = Expr::builtin(
                        Lists::First,
                        vec![Expr::builtin(Lists::Sentence, vec![value], span)],
                        span,
                    );
                    single(Expr::builtin(Text::Join, vec![Expr::text(&prefix[..1], span), first], span))
                }
            });
        }
        Ok(Expr::builtin(Lists::Sentence, pieces, span))
    }
}

/// The mark with which a hole starts, and the code after it in the same word.
fn hole(word: &str) -> Option<(&'static str, &str)> {
    [",@", ",", "\",", ":,"].into_iter().find_map(|prefix| Some((prefix, word.strip_prefix(prefix)?)))
}
