//! Expressions: operators by their precedence, calls, subscripts and displays.

use std::iter::Peekable;

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use super::{Pair, Pairs, Parser, Result, Rule, next};
use crate::ast::*;
use crate::source::{Limit, MAX_NESTING, Problem, Span};

type Chain<'a> = Peekable<Pairs<'a>>;

const NOT: u8 = 3;
const COMPARISON: u8 = 4;
const SIGN: u8 = 11;

/// An operator, and how tightly it binds.
pub(super) fn operator(sign: &str) -> (Operator, u8) {
    use Operator::*;
    match sign {
        "or" => (OrElse, 1),
        "and" => (AndThen, 2),
        "==" => (Equal, COMPARISON),
        "!=" => (NotEqual, COMPARISON),
        "<" => (Less, COMPARISON),
        "<=" => (LessOrEqual, COMPARISON),
        ">" => (Greater, COMPARISON),
        ">=" => (GreaterOrEqual, COMPARISON),
        "|" => (BitOr, 5),
        "^" => (BitXor, 6),
        "&" => (BitAnd, 7),
        "<<" => (ShiftLeft, 8),
        ">>" => (ShiftRight, 8),
        "+" => (Add, 9),
        "-" => (Subtract, 9),
        "*" => (Multiply, 10),
        "/" => (Divide, 10),
        "//" => (FloorDivide, 10),
        "%" => (Modulo, 10),
        "**" => (Power, 12),
        _ => (if sign.starts_with("is") { Is } else { In }, COMPARISON),
    }
}

pub(super) fn call(callee: Expr, arguments: impl IntoIterator<Item = Expr>, span: Span) -> Expr {
    Expr::builtin(Access::Call, std::iter::once(callee).chain(arguments).collect(), span)
}

pub(super) fn attribute(object: Expr, name: &str, span: Span) -> Expr {
    let whole = object.span.to(span);
    Expr::builtin(Access::Attribute, vec![object, Expr::text(name, span)], whole)
}

/// Runs the statements, and has the value of the variable.
pub(super) fn giving(mut statements: Block, variable: Name, span: Span) -> Expr {
    statements.push(Expr::variable(variable, span).into());
    Expr::new(ExprKind::Block(statements), span)
}

fn refuse_spread(expr: &Expr, spread: Access) -> Result<()> {
    if expr.is(spread) { Err(Problem::error(expr.span, "nothing can be unpacked here")) } else { Ok(()) }
}

impl<'a> Parser<'a, '_> {
    /// Inside a class, a name that starts with two underscores is the class's own.
    pub(super) fn name(&self, pair: &Pair) -> Name {
        // Python holds a letter such as `º` to be its plain form.
        let name: String =
            if pair.as_str().is_ascii() { pair.as_str().into() } else { pair.as_str().nfkc().collect() };
        match &self.scope.class {
            Some(class) if name.starts_with("__") && !name.ends_with("__") => {
                format!("_{}{name}", class.trim_start_matches('_')).into()
            }
            _ => name.into(),
        }
    }

    fn variable(&self, pair: &Pair) -> Expr {
        let name = self.name(pair);
        Expr::variable(
            self.renames.iter().rfind(|rename| rename.0 == name).map_or(name, |rename| rename.1.clone()),
            self.span(pair),
        )
    }

    pub(super) fn values(&mut self, pairs: impl IntoIterator<Item = Pair<'a>>) -> Result<Vec<Expr>> {
        pairs.into_iter().filter(|pair| pair.as_rule() != Rule::comma).map(|pair| self.value(pair)).collect()
    }

    /// The value of a pair's only part.
    pub(super) fn only(&mut self, pair: Pair<'a>) -> Result {
        let value = self.value(next(&mut pair.into_inner()))?;
        refuse_spread(&value, Access::Spread).and(refuse_spread(&value, Access::SpreadNamed)).map(|()| value)
    }

    pub(super) fn value(&mut self, pair: Pair<'a>) -> Result {
        let (span, mut parts) = (self.span(&pair), pair.clone().into_inner());
        match pair.as_rule() {
            Rule::expression | Rule::condition | Rule::numeral | Rule::literal | Rule::class_of => {
                self.choice(&mut parts.peekable())?
            }
            Rule::name => self.variable(&pair),
            Rule::number | Rule::strings | Rule::constant => self.literal(pair)?,
            Rule::target if !pair.as_str().starts_with('*') => self.primary(&mut parts.peekable())?,
            Rule::starred | Rule::target => {
                let spread =
                    if next(&mut parts).as_str() == "*" { Access::Spread } else { Access::SpreadNamed };
                Expr::builtin(spread, vec![self.primary(&mut parts.peekable())?], span)
            }
            Rule::binding => {
                let name = self.name(&next(&mut parts));
                if self.comprehension_variables().any(|own| *own == name) {
                    return Err(Problem::error(span, "`:=` cannot set a comprehension's own variable"));
                }
                giving(vec![Stmt::assign(name.clone(), self.value(next(&mut parts))?)], name, span)
            }
            Rule::named => Expr::builtin(
                Access::Keyword,
                vec![Expr::text(next(&mut parts).as_str(), span), self.value(next(&mut parts))?],
                span,
            ),
            Rule::yield_ => self.yielding(parts, span)?,
            Rule::index if parts.clone().any(|part| part.as_rule() == Rule::colon) => {
                self.slice(parts, span)?
            }
            Rule::entry if parts.len() == 2 => Expr::builtin(Display::Tuple, self.values(parts)?, span),
            Rule::entry => self.value(next(&mut parts))?,
            Rule::brackets => self.display(Display::List, parts, span)?,
            Rule::braces => {
                let has_pairs = parts
                    .peek()
                    .is_none_or(|entry| entry.as_str().starts_with("**") || entry.into_inner().len() == 2);
                self.display(if has_pairs { Display::Dictionary } else { Display::Set }, parts, span)?
            }
            _ if parts.len() == 1 => self.only(pair)?,
            _ => self.display(Display::Tuple, parts, span)?,
        }
        .bounded()
    }

    fn display(&mut self, display: Display, parts: Pairs<'a>, span: Span) -> Result {
        if parts.clone().nth(1).is_some_and(|part| part.as_rule() == Rule::clause) {
            return self.comprehension(display, parts, span);
        }
        let is_pair = |part: Pair| {
            part.as_rule() == Rule::entry && (part.as_str().starts_with("**") || part.into_inner().len() == 2)
        };
        if let Some(odd) = parts.clone().find(|part| {
            part.as_rule() == Rule::entry && is_pair(part.clone()) != (display == Display::Dictionary)
        }) {
            return Err(Problem::error(
                self.span(&odd),
                "either every entry has a `:` and a value, or none has",
            ));
        }
        let items = self.values(parts)?;
        items.iter().try_for_each(|item| {
            refuse_spread(
                item,
                if display == Display::Dictionary { Access::Spread } else { Access::SpreadNamed },
            )
        })?;
        Ok(Expr::builtin(display, items, span))
    }

    fn slice(&mut self, parts: Pairs<'a>, span: Span) -> Result {
        let (mut bounds, mut at) = (vec![Expr::literal(Literal::Null, span); 3], 0);
        for part in parts {
            if part.as_rule() == Rule::colon {
                at += 1;
            } else {
                bounds[at] = self.value(part)?;
            }
        }
        Ok(Expr::builtin(Display::Slice, bounds, span))
    }

    /// Runs `parse`, which may come back here.
    fn deeper(
        &mut self,
        chain: &mut Chain<'a>,
        parse: impl FnOnce(&mut Self, &mut Chain<'a>) -> Result,
    ) -> Result {
        if self.recursion > 3 * MAX_NESTING {
            return Err(Limit::Nesting.fixed(chain.peek().map_or(Span::NONE, |pair| self.span(pair))));
        }
        self.recursion += 1;
        let parsed = parse(self, chain);
        self.recursion -= 1;
        parsed?.bounded()
    }

    pub(super) fn choice(&mut self, chain: &mut Chain<'a>) -> Result {
        let first = self.operation(chain, 0)?;
        if chain.next().is_none() {
            return Ok(first);
        }
        let (condition, _, span) = (self.operation(chain, 0)?, chain.next(), first.span);
        Ok(Expr::builtin(Logic::Choose, vec![condition, first, self.deeper(chain, Parser::choice)?], span))
    }

    /// An expression whose operators all bind more tightly than `floor`.
    fn operation(&mut self, chain: &mut Chain<'a>, floor: u8) -> Result {
        let mut left = self.deeper(chain, Parser::operand)?;
        let binds_above =
            |floor: u8| move |pair: &Pair| pair.as_rule() == Rule::infix && operator(pair.as_str()).1 > floor;
        // In `a < b < c`, what stands for `b` the second time.
        let mut shared: Option<Expr> = None;
        while let Some(sign) = chain.next_if(binds_above(floor)) {
            let (operator, precedence) = operator(sign.as_str());
            let mut right = self.deeper(chain, |parser, chain| {
                parser.operation(chain, if operator == Operator::Power { SIGN } else { precedence })
            })?;
            let middle = shared.take();
            if precedence == COMPARISON && chain.peek().is_some_and(binds_above(NOT)) {
                shared = Some(self.kept(&mut right));
            }
            let span = self.span(&sign);
            let test = |left| {
                let test = Expr::builtin(operator, vec![left, right], span);
                if sign.as_str().contains("not") { Expr::builtin(Logic::Not, vec![test], span) } else { test }
            };
            left = match middle {
                Some(middle) => Expr::binary(Operator::AndThen, left, test(middle)),
                None => test(left),
            }
            .bounded()?;
        }
        Ok(left)
    }

    /// Makes `expr` keep its value, and gives what reads that again.
    fn kept(&mut self, expr: &mut Expr) -> Expr {
        if expr.is_leaf() {
            return expr.clone();
        }
        let (name, span) = (self.temporary("operand"), expr.span);
        *expr = giving(vec![Stmt::assign(name.clone(), expr.take())], name.clone(), span);
        Expr::variable(name, span)
    }

    fn operand(&mut self, chain: &mut Chain<'a>) -> Result {
        let Some(prefix) = chain.next_if(|pair| matches!(pair.as_rule(), Rule::sign | Rule::lambda)) else {
            return self.primary(chain);
        };
        let span = self.span(&prefix);
        let (builtin, floor): (Builtin, _) = match prefix.as_str() {
            "not" => (Logic::Not.into(), NOT),
            "-" => (Math::Negate.into(), SIGN),
            "+" => (Math::Plus.into(), SIGN),
            "~" => (Math::BitNot.into(), SIGN),
            _ => return self.lambda(prefix, |parser| parser.choice(chain)),
        };
        let operand = self.operation(chain, floor)?;
        Ok(match (prefix.as_str(), operand.as_literal()) {
            ("-", Some(&Literal::Integer(integer))) => {
                Expr::literal(Literal::Integer(-integer), span.to(operand.span))
            }
            ("-", Some(&Literal::Number(number))) => {
                Expr::literal(Literal::Number(-number), span.to(operand.span))
            }
            _ => Expr::builtin(builtin, vec![operand], span),
        })
    }

    fn primary(&mut self, chain: &mut Chain<'a>) -> Result {
        let mut expr = self.value(chain.next().expect("the grammar gives an operand"))?;
        while let Some(suffix) =
            chain.next_if(|pair| matches!(pair.as_rule(), Rule::call | Rule::attribute | Rule::subscript))
        {
            let span = expr.span.to(self.span(&suffix));
            expr = match suffix.as_rule() {
                Rule::attribute => {
                    let name = next(&mut suffix.into_inner());
                    attribute(expr, &self.name(&name), self.span(&name))
                }
                Rule::subscript => Expr::builtin(Access::Item, vec![expr, self.value(suffix)?], span),
                _ => match (self.arguments(suffix)?, &self.scope.class, &self.scope.object) {
                    (none, Some(class), Some(object))
                        if none.is_empty() && expr.as_variable().is_some_and(|name| &**name == "super") =>
                    {
                        call(expr, [class, object].map(|name| Expr::variable(name.clone(), span)), span)
                    }
                    (arguments, ..) => call(expr, arguments, span),
                },
            }
            .bounded()?;
        }
        Ok(expr)
    }

    pub(super) fn arguments(&mut self, pair: Pair<'a>) -> Result<Vec<Expr>> {
        let (span, parts) = (self.span(&pair), pair.into_inner());
        if parts.clone().any(|part| part.as_rule() == Rule::clause) {
            return Ok(vec![self.comprehension(Display::Tuple, parts, span)?]);
        }
        let arguments = self.values(parts)?;
        check_order(&arguments).map(|()| arguments)
    }
}

fn check_order(arguments: &[Expr]) -> Result<()> {
    let (mut names, mut is_past_spread) = (FxHashSet::default(), false);
    for argument in arguments {
        match argument.inputs_of(Access::Keyword).and_then(|parts| parts[0].as_text()) {
            Some(name) if !names.insert(name) => {
                return Err(Problem::error(argument.span, format!("the argument `{name}` is given twice")));
            }
            Some(_) => {}
            None if argument.is(Access::SpreadNamed) => is_past_spread = true,
            None if is_past_spread || !names.is_empty() && !argument.is(Access::Spread) => {
                let problem =
                    Problem::error(argument.span, "this argument has no name, and comes after one that has");
                return Err(problem.help("give it a name, or move it forward"));
            }
            None => {}
        }
    }
    Ok(())
}
