//! Writes conditions in Python's own ways: `not in`, `a < b < c`, `min` and `max`.

use super::{Emitter, Result};
use crate::ast::*;
use crate::dialect::phrase::{Phrase, Precedence};

/// An ordering as the lesser side, the sign between them, and the greater side.
fn ascending(condition: &Expr) -> Option<(&Expr, &'static str, &Expr)> {
    match condition.as_binary()? {
        (Operator::Less, a, b) => Some((a, "<", b)),
        (Operator::LessOrEqual, a, b) => Some((a, "<=", b)),
        (Operator::Greater, a, b) => Some((b, "<", a)),
        (Operator::GreaterOrEqual, a, b) => Some((b, "<=", a)),
        _ => None,
    }
}

impl Emitter<'_> {
    pub(super) fn negation(&mut self, truth: &Expr) -> Result<Phrase> {
        match truth.as_builtin() {
            Some((Builtin::Lists(Lists::IsEmpty), [of])) => self.length_test(of, ">"),
            Some((Builtin::Lists(Lists::IsMember), [item, of])) => self.membership(item, "not in", of),
            Some((Builtin::Text(Text::IsWord), inputs)) => {
                self.by_pattern(Lists::IsList.into(), inputs, truth)
            }
            _ => Ok(Phrase::new(
                format!("not {}", self.value(truth)?.within(Precedence::Sum)),
                Precedence::Not,
            )),
        }
    }

    pub(super) fn choice(&mut self, condition: &Expr, a: &Expr, b: &Expr) -> Result<Phrase> {
        if let Some(extreme) = self.extreme(condition, a, b)? {
            return Ok(extreme);
        }
        let [condition, a] =
            [self.value(condition)?, self.value(a)?].map(|part| part.above(Precedence::Open));
        Ok(Phrase::new(format!("{a} if {condition} else {}", self.value(b)?.text), Precedence::Open))
    }

    /// `min` or `max`, if the condition only orders the two values.
    pub(super) fn extreme(
        &mut self,
        condition: &Expr,
        chosen: &Expr,
        other: &Expr,
    ) -> Result<Option<Phrase>> {
        let Some((lesser, _, greater)) = ascending(condition).filter(|_| condition.is_pure()) else {
            return Ok(None);
        };
        let sides = [self.value(lesser)?.text, self.value(greater)?.text];
        let [chosen, other] = [self.value(chosen)?, self.value(other)?];
        Ok(match &sides {
            [lesser, greater] if *lesser == chosen.text && *greater == other.text => {
                Some(Phrase::call("min", [other, chosen]))
            }
            [lesser, greater] if *greater == chosen.text && *lesser == other.text => {
                Some(Phrase::call("max", [other, chosen]))
            }
            _ => None,
        })
    }

    /// Two orderings that must both hold as one, if a variable is between their other sides.
    pub(super) fn chain(&mut self, first: &Expr, second: &Expr) -> Result<Option<Phrase>> {
        let is_plain = |side: &Expr| side.inputs().iter().all(Expr::is_leaf);
        let Some((first, second)) =
            ascending(first).zip(ascending(second)).filter(|_| is_plain(first) && is_plain(second))
        else {
            return Ok(None);
        };
        for ((low, below, middle), (same, above, high)) in [(first, second), (second, first)] {
            if let Some(name) = middle.as_variable().filter(|&name| same.as_variable() == Some(name)) {
                let text =
                    format!("{} {below} {name} {above} {}", self.value(low)?.text, self.value(high)?.text);
                return Ok(Some(Phrase::new(text, Precedence::Comparison)));
            }
        }
        Ok(None)
    }
}
