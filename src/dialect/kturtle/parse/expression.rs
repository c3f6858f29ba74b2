//! Parses KTurtle's expressions and calls.

use super::token::{Kind, Token};
use super::{Parser, Result, keyword};
use crate::ast::{Arity, Builtin, Colors, Expr, Inert, Logic, Math, Operator, Text, parse_number};
use crate::dialect::kturtle::words::{self, Keyword, Meaning, OPERATORS, TICKS_A_SECOND, WORDS};
use crate::source::{Problem, Span, did_you_mean, never_closed};

/// How tightly products hold, which is the most.
const PRODUCTS: u8 = 2;

impl Parser<'_> {
    /// `and` and `or` rank alike and group from the right, and both their sides are always worked out.
    pub(super) fn expression(&mut self) -> Result<Expr> {
        let mut earlier = Vec::new();
        let mut last = self.operation(0)?;
        while let Kind::Word(Meaning::Keyword(word @ (Keyword::And | Keyword::Or))) = self.peek().kind {
            earlier.push((last, if word == Keyword::And { Logic::And } else { Logic::Or }, self.take().span));
            last = self.operation(0)?;
        }
        let join = |right, (left, logic, span)| Expr::builtin(logic, vec![left, right], span).bounded();
        earlier.into_iter().rev().try_fold(last, join)
    }

    /// An expression whose operators all hold at least as tightly as `level`.
    fn operation(&mut self, level: u8) -> Result<Expr> {
        let level_of = |operator| match operator {
            Operator::Multiply | Operator::Divide | Operator::Power => PRODUCTS,
            _ => u8::from(!operator.is_comparison()),
        };
        let operand =
            |parser: &mut Self| if level == PRODUCTS { parser.factor() } else { parser.operation(level + 1) };
        let mut left = operand(self)?;
        while let Some(&(_, operator)) =
            OPERATORS.iter().find(|row| self.is_at(row.0) && level_of(row.1) == level)
        {
            let span = self.take().span;
            left = binary(operator, left, operand(self)?, span).bounded()?;
        }
        Ok(left)
    }

    fn factor(&mut self) -> Result<Expr> {
        let Token { kind, text, span } = self.peek();
        let value = match kind {
            Kind::Name | Kind::Word(Meaning::Command(..)) => return self.nested(Self::call),
            Kind::Variable => Expr::variable(text[1..].into(), span),
            Kind::Text => Expr::text(&text[1..text.len() - 1].replace("\\\"", "\""), span),
            Kind::Word(Meaning::Keyword(Keyword::Truth(truth))) => Expr::truth(truth, span),
            Kind::Number => {
                let number = parse_number(&text.replace("@(.)", "."));
                Expr::number(number.ok_or_else(|| Problem::error(span, "this number is too large"))?, span)
            }
            _ if kind == keyword(Keyword::Not) || ["+", "-", "("].iter().any(|symbol| self.is_at(symbol)) => {
                return self.nested(Self::prefixed)?.bounded();
            }
            _ => return Err(self.expected("a value")),
        };
        self.take();
        Ok(value)
    }

    fn prefixed(&mut self) -> Result<Expr> {
        let Token { text, span, .. } = self.take();
        match text {
            "+" => self.factor(),
            "-" => self.factor().map(Expr::negated),
            "(" => {
                let inner = self.expression()?;
                match self.take_symbol(")") {
                    Some(_) => Ok(inner),
                    None if self.peek().kind == Kind::Comma => {
                        Err(self.expected("`)`").help("a command's inputs have no parentheses: `go 10, 20`"))
                    }
                    None => Err(never_closed(span, b'(', b')')),
                }
            }
            _ => Ok(Expr::builtin(Logic::Not, vec![self.factor()?], span)),
        }
    }

    /// Whether a value comes next.
    pub(super) fn has_input(&self) -> bool {
        match self.peek().kind {
            Kind::Word(Meaning::Keyword(word)) => matches!(word, Keyword::Not | Keyword::Truth(_)),
            Kind::Symbol => ["+", "-", "("].iter().any(|symbol| self.is_at(symbol)),
            Kind::Comma | Kind::Comment | Kind::LineEnd | Kind::End => false,
            _ => true,
        }
    }

    /// A call that is a statement, and so has all the inputs that follow it.
    pub(super) fn command(&mut self) -> Result<Expr> {
        let call = self.call_with(usize::MAX)?;
        match self.peek().kind {
            Kind::Number | Kind::Text => {
                Err(self.expected("a command").help("put a comma between a command's inputs"))
            }
            _ => Ok(call),
        }
    }

    fn call(&mut self) -> Result<Expr> {
        self.call_with(self.input_count(self.peek()).unwrap_or(usize::MAX))
    }

    /// A call with at most so many inputs. As in KTurtle, a wrong call of a taught command stops the script only if it
    /// gets there.
    fn call_with(&mut self, most: usize) -> Result<Expr> {
        let callee = self.take();
        let (count, mut inputs) = (self.input_count(callee), Vec::new());
        let most = if count == Some(0) { 0 } else { most };
        while inputs.len() < most
            && (inputs.is_empty() || self.take_kind(Kind::Comma).is_some())
            && self.has_input()
        {
            inputs.push(self.expression()?);
        }
        let span = inputs.iter().fold(callee.span, |span, input| span.to(input.span));
        let fault = match count {
            Some(count) if count == inputs.len() => None,
            Some(count) => {
                let help = self.has_input().then(|| "put a comma between its inputs".into());
                Some(
                    Problem::error(span, Arity::exactly(count).complaint(callee.text, inputs.len()))
                        .maybe_help(help),
                )
            }
            None => Some(self.unknown(callee)),
        };
        if let Kind::Word(Meaning::Command(builtin, _)) = callee.kind {
            return fault.map_or_else(|| lowered(builtin, inputs, span).bounded(), Err);
        }
        let call = Expr::call(callee.text.into(), inputs, callee.span);
        self.findings.extend(fault);
        call.bounded()
    }

    fn input_count(&self, callee: Token) -> Option<usize> {
        match callee.kind {
            Kind::Word(Meaning::Command(_, count)) => Some(count),
            _ => self.commands.get(callee.text).map(|command| command.0),
        }
    }

    fn unknown(&self, callee: Token) -> Problem {
        /// Suggestions look at every name, so they stop after this many findings.
        const MOST_SUGGESTIONS: usize = 50;
        let suggest = || {
            let mut names: Vec<&str> = self.commands.keys().copied().collect();
            names.sort_unstable();
            names.extend(WORDS.iter().map(|word| words::written(word.names, self.keywords)));
            did_you_mean(callee.text, names)
        };
        Problem::error(callee.span, format!("there is no command named `{}`", callee.text))
            .maybe_help((self.findings.len() < MOST_SUGGESTIONS).then(suggest).flatten())
    }
}

/// A `+` with a text on one side is known to join.
fn binary(operator: Operator, left: Expr, right: Expr, span: Span) -> Expr {
    let is_text = |side: &Expr| side.as_text().is_some() || side.is(Text::Join);
    if operator == Operator::Add && (is_text(&left) || is_text(&right)) {
        Expr::builtin(Text::Join, vec![left, right], span)
    } else {
        Expr::builtin(operator, vec![left, right], span)
    }
}

fn lowered(builtin: Builtin, inputs: Vec<Expr>, span: Span) -> Expr {
    let inputs = match builtin {
        _ if builtin.takes_color() => vec![Expr::builtin(Colors::Rgb, inputs, span)],
        Builtin::Operator(Operator::Remainder) => inputs.into_iter().map(rounded).collect(),
        Builtin::Inert(Inert::Wait) => {
            inputs.into_iter().map(|seconds| seconds.times(TICKS_A_SECOND)).collect()
        }
        _ => inputs,
    };
    Expr::builtin(builtin, inputs, span)
}

/// As `repeat` and `mod` take a number.
pub(super) fn rounded(number: Expr) -> Expr {
    let span = number.span;
    match number.as_number() {
        Some(constant) => Expr::number(constant.round(), span),
        None if number.is(Math::Round) => number,
        None => Expr::builtin(Math::Round, vec![number], span),
    }
}
