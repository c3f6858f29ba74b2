//! Builds on an expression as a person would: `x + 1` plus 2 is `x + 3`.

use super::{Expr, ExprKind, Literal, Logic, Math, Operator};
use crate::ast::Builtin;

impl Expr {
    /// The opposite number, without a double negation.
    pub fn negated(mut self) -> Expr {
        let span = self.span;
        match &mut self.kind {
            ExprKind::Literal(Literal::Number(value)) => Expr::number(-*value, span),
            ExprKind::Builtin(Builtin::Math(Math::Negate), inputs) if inputs.len() == 1 => inputs.remove(0),
            _ => Expr::builtin(Math::Negate, vec![self], span),
        }
    }

    /// This number plus a constant, which is merged with one that is already added.
    pub fn plus(mut self, amount: f64) -> Expr {
        let span = self.span;
        let added = self.as_binary().and_then(|(operator, _, right)| match operator {
            Operator::Add => right.as_number(),
            Operator::Subtract => right.as_number().map(|number| -number),
            _ => None,
        });
        match (self.as_number(), added) {
            _ if amount == 0.0 => self,
            (Some(number), _) => Expr::number(tidy(number + amount), span),
            (_, Some(added)) => self.inputs_mut()[0].take().plus(tidy(added + amount)),
            _ => match &mut self.kind {
                ExprKind::Builtin(Builtin::Math(Math::Negate), inputs) => {
                    Expr::binary(Operator::Subtract, Expr::number(amount, span), inputs.remove(0))
                }
                _ if amount < 0.0 => Expr::binary(Operator::Subtract, self, Expr::number(-amount, span)),
                _ => Expr::binary(Operator::Add, self, Expr::number(amount, span)),
            },
        }
    }

    pub fn plus_value(self, other: Expr) -> Expr {
        match other.as_number() {
            Some(amount) => self.plus(amount),
            None => Expr::binary(Operator::Add, self, other),
        }
    }

    pub fn minus(self, other: Expr) -> Expr {
        match other.as_number() {
            Some(amount) => self.plus(-amount),
            None => Expr::binary(Operator::Subtract, self, other),
        }
    }

    pub fn times_value(self, other: Expr) -> Expr {
        match other.as_number() {
            Some(factor) => self.times(factor),
            None => Expr::binary(Operator::Multiply, self, other),
        }
    }

    /// This number times a constant.
    pub fn times(self, factor: f64) -> Expr {
        let span = self.span;
        match self.as_number() {
            _ if factor == 1.0 => self,
            Some(number) => Expr::number(tidy(number * factor), span),
            None if factor < 0.0 => self.negated().times(-factor),
            None if factor < 1.0 && tidy(factor.recip()).fract() == 0.0 => {
                Expr::binary(Operator::Divide, self, Expr::number(tidy(factor.recip()), span))
            }
            None => Expr::binary(Operator::Multiply, self, Expr::number(tidy(factor), span)),
        }
    }

    /// The opposite condition, as a person would write it.
    pub fn inverted(mut self) -> Expr {
        let span = self.span;
        match &mut self.kind {
            ExprKind::Literal(Literal::Bool(value)) => return Expr::truth(!*value, span),
            ExprKind::Builtin(Builtin::Logic(Logic::Not), inputs) if inputs.len() == 1 => {
                return inputs.remove(0);
            }
            ExprKind::Builtin(Builtin::Operator(operator), _) => {
                if let Some(opposite) = operator.opposite() {
                    *operator = opposite;
                    return self;
                }
            }
            _ => {}
        }
        Expr::builtin(Logic::Not, vec![self], span)
    }
}

/// Drops the noise that floating point leaves in the last digits: 0.1 × 500 is 50.
pub(crate) fn tidy(number: f64) -> f64 {
    if number.fract() == 0.0 || !number.is_finite() {
        return number;
    }
    let decimals = (11 - number.abs().log10().floor() as i32).clamp(0, 13) as usize;
    format!("{number:.decimals$}").parse().unwrap_or(number)
}
