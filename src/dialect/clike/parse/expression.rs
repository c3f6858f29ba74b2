//! Parses C-like Turtle's expressions, by precedence climbing.

use std::iter::Peekable;

use super::{Node, Parser, Rule};
use crate::ast::{Arity, Expr, ExprKind, Input, Literal, Logic, Math, Object, Output, parse_number};
use crate::dialect::clike::{CLASSES, FUNCTIONS, Function, METHODS, OPERATORS};
use crate::dialect::escapes::unescaped;
use crate::dialect::phrase::Precedence;
use crate::source::{Limit, MAX_EXPRESSION_DEPTH, Problem, Span, did_you_mean};

type Tokens<'i> = Peekable<std::vec::IntoIter<Node<'i>>>;

impl Parser<'_> {
    pub(super) fn expression(&mut self, pair: Node) -> Result<Expr, Problem> {
        let span = self.span(&pair);
        let parts = self.parts(pair);
        // Each operator can add a level to our own recursion, before there is a tree to measure.
        let operators =
            parts.iter().filter(|part| matches!(part.as_rule(), Rule::operator | Rule::prefix)).count();
        self.operators += operators;
        if self.operators > MAX_EXPRESSION_DEPTH {
            return Err(Limit::ExpressionDepth.fixed(span));
        }
        let expr = self.climb(&mut parts.into_iter().peekable(), Precedence::Open, span)?;
        self.operators -= operators;
        Ok(expr)
    }

    /// An expression whose operators all hold more tightly than `floor`.
    fn climb(&mut self, tokens: &mut Tokens, floor: Precedence, whole: Span) -> Result<Expr, Problem> {
        let mut left = self.operand(tokens, whole)?;
        let mut has_compared = false;
        while let Some(&(_, operator, precedence)) =
            tokens.peek().and_then(|next| OPERATORS.iter().find(|row| row.0 == next.as_str()))
        {
            let Some(span) = tokens.next_if(|_| precedence > floor).map(|symbol| self.span(&symbol)) else {
                break;
            };
            if std::mem::replace(&mut has_compared, operator.is_comparison()) && operator.is_comparison() {
                return Err(
                    Problem::error(span, "comparisons cannot be chained").help("write `a < b && b < c`")
                );
            }
            // A power groups from the right, and its exponent may have a sign.
            let floor = if precedence == Precedence::Power { Precedence::Sign } else { precedence };
            let right = self.climb(tokens, floor, whole)?;
            left = Expr::builtin(operator, vec![left, right], span).bounded()?;
        }
        Ok(left)
    }

    fn operand(&mut self, tokens: &mut Tokens, whole: Span) -> Result<Expr, Problem> {
        let first = tokens.next().ok_or_else(|| Problem::error(whole, "expected a value"))?;
        let (span, text) = (self.span(&first), first.as_str());
        let mut value = match first.as_rule() {
            Rule::prefix => {
                let inner = self.climb(tokens, Precedence::Sign, whole)?;
                let result = match (text, inner.as_number()) {
                    ("-", Some(number)) => Expr::number(-number, span.to(inner.span)),
                    ("-", None) => Expr::builtin(Math::Negate, vec![inner], span),
                    _ => Expr::builtin(Logic::Not, vec![inner], span),
                };
                return result.bounded();
            }
            Rule::number => {
                let number =
                    parse_number(text).ok_or_else(|| Problem::error(span, "this number is too large"))?;
                Expr::number(number, span)
            }
            Rule::text => Expr::text(&unescaped(&text[1..text.len() - 1]), span),
            Rule::reference => self.reference(first)?,
            _ => self.expression(first)?,
        };
        while let Some(member) = tokens.next_if(|next| next.as_rule() == Rule::member) {
            value = self.member(value, member)?.bounded()?;
        }
        Ok(value)
    }

    /// A name, and its arguments if it is called. `room` is for what will go in front of them.
    fn named<'i>(&mut self, pair: Node<'i>, room: usize) -> Result<(&'i str, Option<Vec<Expr>>), Problem> {
        let mut parts = pair.into_inner();
        let name = parts.next().map_or("", |name| name.as_str());
        let Some(arguments) = parts.next().map(|arguments| self.parts(arguments)) else {
            return Ok((name, None));
        };
        let mut inputs = Vec::with_capacity(arguments.len() + room);
        for argument in arguments {
            inputs.push(self.expression(argument)?);
        }
        Ok((name, Some(inputs)))
    }

    fn reference(&mut self, pair: Node) -> Result<Expr, Problem> {
        let span = self.span(&pair);
        let (name, inputs) = self.named(pair, 0)?;
        let Some(inputs) = inputs else {
            return Ok(match name {
                "True" | "true" => Expr::truth(true, span),
                "False" | "false" => Expr::truth(false, span),
                "null" => Expr::literal(Literal::Null, span),
                name => Expr::variable(name.into(), span),
            });
        };
        let wrong_count = |arity: Arity| Problem::error(span, arity.complaint(name, inputs.len()));
        match FUNCTIONS.iter().find(|row| row.0 == name).map(|row| row.1) {
            Some(Function::Print | Function::Input) if inputs.len() > 1 => {
                Err(wrong_count(Arity::exactly(1)))
            }
            Some(Function::Print) if inputs.is_empty() => {
                Ok(Expr::builtin(Output::Print, vec![Expr::text("", span)], span))
            }
            Some(Function::Print) => Expr::builtin(Output::Print, inputs, span).bounded(),
            Some(Function::Input) => Expr::builtin(Input::Ask, inputs, span).bounded(),
            Some(Function::New(class)) if ![0, class.fields().len()].contains(&inputs.len()) => {
                let fields: Vec<&str> = class.fields().iter().map(|field| field.name()).collect();
                Err(wrong_count(Arity::exactly(fields.len()))
                    .help(format!("write `{name}({})` or `{name}()`", fields.join(", "))))
            }
            Some(Function::New(class)) => Expr::builtin(Object::New(class), inputs, span).bounded(),
            None => Expr::call(name.into(), inputs, span).bounded(),
        }
    }

    fn member(&mut self, object: Expr, pair: Node) -> Result<Expr, Problem> {
        let span = self.span(&pair);
        let (name, inputs) = self.named(pair, 1)?;
        let method = METHODS.iter().find(|row| row.0 == name);
        let fields = || CLASSES.iter().flat_map(|class| class.fields());
        let Some(mut inputs) = inputs else {
            let field = fields().find(|field| field.name() == name).ok_or_else(|| {
                let help = method.map(|_| format!("to call the method, write `{name}()`"));
                let help = help.or_else(|| did_you_mean(name, fields().map(|field| field.name())));
                Problem::error(span, format!("no object has an attribute named `{name}`")).maybe_help(help)
            })?;
            return Ok(Expr::builtin(Object::Get(*field), vec![object], span));
        };
        let &(_, motion, amount) = method.ok_or_else(|| {
            let problem = Problem::error(span, format!("a turtle has no method named `{name}`"));
            problem
                .help("its methods are `forward`, `rotate`, `right` and `left`")
                .maybe_help(did_you_mean(name, METHODS.iter().map(|row| row.0)))
        })?;
        let arity = Arity::exactly(usize::from(amount.is_none()));
        if !arity.allows(inputs.len()) {
            let help = amount.map(|_| {
                format!("`{name}()` turns by 90 degrees; `rotate(angle)` turns clockwise by any angle")
            });
            return Err(Problem::error(span, arity.complaint(name, inputs.len())).maybe_help(help));
        }
        inputs.insert(0, object);
        inputs.extend(amount.map(|amount| Expr::number(amount, span)));
        Ok(Expr::new(ExprKind::Method(motion.into(), inputs), span))
    }
}
