//! Operands, infix operators and parentheses.

use super::cursor::Cursor;
use super::token::{Kind, Token};
use super::{Parser, Result, error, name_of};
use crate::ast::*;
use crate::dialect::logo_family::Syntax;
use crate::source::{Limit, MAX_EXPRESSION_DEPTH, MAX_NESTING, Problem, Span};

impl<'a> Parser<'a> {
    /// A statement comes as a block expression of its own.
    pub fn expression(&mut self, cursor: &mut Cursor) -> Result<Expr> {
        self.operation(cursor, 0)
    }

    /// An expression whose operators all hold at least as tightly as `floor`.
    fn operation(&mut self, cursor: &mut Cursor, floor: u8) -> Result<Expr> {
        let tightness = |operator| match operator {
            Operator::Power => 4,
            Operator::Multiply | Operator::Divide | Operator::Remainder => 3,
            Operator::Add | Operator::Subtract => 2,
            Operator::AndThen | Operator::OrElse => 0,
            _ => 1,
        };
        let mut left = self.operand(cursor)?;
        while let Some(Token { kind: Kind::Infix(operator), span, text, .. }) =
            cursor.take_if(|next| matches!(next.kind, Kind::Infix(operator) if tightness(operator) >= floor))
        {
            if operator == Operator::NotEqual && !self.is_berkeley() {
                return Err(Problem::error(span, "Turtle Tracks has no `<>`")
                    .help("write `not :a = :b`")
                    .into());
            } else if !cursor.has_operand() {
                return error(span, format!("`{text}` needs a value after it"));
            }
            let right = self.operation(cursor, tightness(operator) + 1)?;
            // XLogo's `&` and `|` work out both sides.
            let operation = match operator {
                Operator::AndThen => Logic::And.into(),
                Operator::OrElse => Logic::Or.into(),
                _ => Builtin::from(operator),
            };
            left = Expr::builtin(operation, vec![left, right], span).bounded()?;
        }
        Ok(left)
    }

    pub(super) fn operand(&mut self, cursor: &mut Cursor) -> Result<Expr> {
        let Some(token) = cursor.take() else { return error(Span::NONE, "expected a value") };
        // Reading a call takes several frames of our own stack, so calls count double.
        if self.depth * 2 >= MAX_EXPRESSION_DEPTH + MAX_NESTING {
            return Err(Limit::ExpressionDepth.fixed(token.span).into());
        }
        self.depth += 1;
        let operand = self.operand_from(token, cursor);
        self.depth -= 1;
        Ok(operand?.bounded()?)
    }

    fn operand_from(&mut self, token: Token, cursor: &mut Cursor) -> Result<Expr> {
        let Token { text, span, .. } = token;
        match token.kind {
            Kind::Number(number) => Ok(Expr::number(number, span)),
            Kind::Quoted if text.contains('|') => {
                Ok(Expr::text(&word_text(&text[1..], Escapes::Spent), span))
            }
            Kind::Quoted => Ok(self.quoted(&word_text(&text[1..], Escapes::Spent), span)),
            Kind::Variable if text.len() == 1 => Err(Problem::error(span, "`:` needs a name after it")
                .help("write no space after the colon")
                .into()),
            Kind::Variable => Ok(Expr::variable(name_of(&text[1..]), span)),
            Kind::Sign | Kind::Infix(Operator::Subtract) if cursor.has_operand() => {
                let mut negated = self.operand(cursor)?.negated();
                negated.span = span.to(negated.span);
                Ok(negated)
            }
            Kind::Infix(Operator::Add) if self.vocabulary.syntax == Syntax::XLogo && cursor.has_operand() => {
                self.operand(cursor)
            }
            Kind::Sign | Kind::Infix(_) => error(span, format!("`{text}` needs a value on each side")),
            Kind::Close => error(span, "this `)` closes nothing"),
            Kind::Open => self.nested(span, |parser| parser.parenthesized(span, cursor)),
            Kind::Datum(Datum { kind: DatumKind::Array { .. }, .. }) if !self.is_berkeley() => {
                error(span, "Turtle Tracks has no arrays")
            }
            Kind::Datum(datum) => Ok(Expr::literal(Literal::Data(datum.clone().into()), span)),
            Kind::Name => self.call(token, cursor, false),
        }
    }

    /// A word is held as a truth value if it prints the same that way. A numeral stays a word: `"1` is not
    /// `"1.0`.
    pub fn quoted(&self, word: &str, span: Span) -> Expr {
        let truths = self.vocabulary.profile.notation.truth;
        parse_truth(self.vocabulary.english(word))
            .filter(|_| truths.contains(&word))
            .map_or_else(|| Expr::text(word, span), |truth| Expr::truth(truth, span))
    }

    fn parenthesized(&mut self, open: Span, cursor: &mut Cursor) -> Result<Expr> {
        let is_operator_next = matches!(cursor.after_next(), Some(Kind::Infix(_)));
        let takes_inputs =
            |name: &Token| match self.callee(&name_of(name.text).to_lowercase()).map(|callee| callee.1) {
                Some(arity) => arity.max > 0 && !(arity.min == 0 && is_operator_next),
                None => false,
            };
        let inner = match cursor.take_if(|next| matches!(next.kind, Kind::Name) && takes_inputs(next)) {
            Some(name) => self.call(name, cursor, true)?,
            None if cursor.has_operand() => self.expression(cursor)?,
            None => return error(open, "these parentheses hold nothing"),
        };
        match cursor.take() {
            Some(Token { kind: Kind::Close, .. }) => Ok(inner),
            Some(extra) => error(extra.span, "there is too much inside these parentheses"),
            None => error(open, "this `(` is never closed"),
        }
    }
}
