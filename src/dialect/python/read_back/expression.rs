//! Reads Python's expressions back.

use std::sync::LazyLock;

use pest::iterators::Pairs;
use pest::pratt_parser::{Assoc, Op, PrattParser};

use super::{Node, Reader, Result, Rule, unknown};
use crate::ast::*;
use crate::dialect::escapes::unescaped;
use crate::dialect::python::{FUNCTIONS, METHODS, OPERATORS};

static PRECEDENCE: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    let left = |rule| Op::infix(rule, Assoc::Left);
    let subscripts = Op::postfix(Rule::member)
        | Op::postfix(Rule::arguments)
        | Op::postfix(Rule::slice)
        | Op::postfix(Rule::index);
    let logic = PrattParser::new()
        .op(left(Rule::or))
        .op(left(Rule::and))
        .op(Op::prefix(Rule::not))
        .op(left(Rule::comparison));
    logic
        .op(left(Rule::sum))
        .op(left(Rule::product))
        .op(Op::prefix(Rule::negate))
        .op(Op::infix(Rule::power, Assoc::Right))
        .op(subscripts)
});

/// Calls that only set up the window or the interpreter.
const IGNORED: [&str; 8] = [
    "turtle.speed",
    "turtle.tracer",
    "turtle.update",
    "turtle.done",
    "turtle.setup",
    "turtle.colormode",
    "turtle.begin_fill",
    "sys.setrecursionlimit",
];

impl Reader {
    pub(super) fn number(&self, number: f64) -> Expr {
        Expr::number(number, self.span)
    }

    pub(super) fn apply(&self, builtin: impl Into<Builtin>, inputs: Vec<Expr>) -> Expr {
        Expr::builtin(builtin, inputs, self.span)
    }

    fn expressions(&self, pairs: Pairs<Rule>) -> Result<Vec<Expr>> {
        pairs.filter(|pair| pair.as_rule() != Rule::no_line_end).map(|pair| self.expression(pair)).collect()
    }

    pub(super) fn expression(&self, pair: Node) -> Result<Expr> {
        let (rule, text) = (pair.as_rule(), pair.as_str());
        Ok(match rule {
            Rule::operation => self.operation(pair.into_inner())?,
            Rule::number => self.number(text.parse().map_err(|_| unknown(self.span))?),
            Rule::text => Expr::text(&unescaped(&text[1..text.len() - 1]), self.span),
            Rule::format_text => {
                Expr::text(&unescaped(text).replace("{{", "{").replace("}}", "}"), self.span)
            }
            Rule::name if text == "None" => Expr::literal(Literal::Null, self.span),
            Rule::name if text == "True" || text == "False" => Expr::truth(text == "True", self.span),
            Rule::name => Expr::variable(text.into(), self.span),
            Rule::list => self.list(pair.into_inner().collect())?,
            _ => match (rule, self.expressions(pair.into_inner())?) {
                (Rule::format, pieces) => self.apply(Text::Join, pieces),
                (_, mut only) if only.len() == 1 => only.remove(0),
                (Rule::group, parts) => self.apply(Colors::Rgb, parts),
                (_, mut parts) => {
                    parts.swap(0, 1);
                    self.apply(Logic::Choose, parts)
                }
            },
        })
    }

    fn list(&self, parts: Vec<Node>) -> Result<Expr> {
        if let [value, each] = &parts[..]
            && each.as_rule() == Rule::each
        {
            return self.comprehension(self.expression(value.clone())?, each.clone().into_inner());
        }
        let element = |pair: Node| {
            let is_spread = pair.as_rule() == Rule::spread;
            let value = self.expression(pair)?;
            Ok(if is_spread { value } else { self.apply(Lists::List, vec![value]) })
        };
        Ok(self.apply(Lists::Sentence, parts.into_iter().map(element).collect::<Result<_>>()?))
    }

    /// `[value for name in list if test]`
    fn comprehension(&self, value: Expr, mut each: Pairs<Rule>) -> Result<Expr> {
        let name: Name = each.next().ok_or_else(|| unknown(self.span))?.as_str().into();
        let iterate = |operation: Iterate, body: Expr, list| {
            self.apply(
                operation,
                vec![Expr::template(vec![name.clone()], vec![body.into()], self.span), list],
            )
        };
        let list =
            self.expressions(each)?.into_iter().reduce(|list, test| iterate(Iterate::Filter, test, list));
        Ok(iterate(Iterate::Map, value, list.ok_or_else(|| unknown(self.span))?))
    }

    fn operation(&self, pairs: Pairs<Rule>) -> Result<Expr> {
        PRECEDENCE
            .map_primary(|pair| self.expression(pair))
            .map_prefix(|sign, inner| {
                Ok(if sign.as_rule() == Rule::not {
                    self.apply(Logic::Not, vec![inner?])
                } else {
                    inner?.negated()
                })
            })
            .map_postfix(|inner, suffix| self.suffix(inner?, suffix))
            .map_infix(|left, symbol, right| {
                let operator = OPERATORS.iter().find(|row| row.0 == symbol.as_str().trim());
                Ok(self.apply(
                    operator.map_or(Lists::IsMember.into(), |row| Builtin::from(row.1)),
                    vec![left?, right?],
                ))
            })
            .parse(pairs)
    }

    /// A dotted name is kept as a variable until it is called.
    fn suffix(&self, inner: Expr, suffix: Node) -> Result<Expr> {
        let text = suffix.as_str();
        Ok(match (suffix.as_rule(), inner.as_variable()) {
            (Rule::member, Some(module)) if &**module == "math" && text == ".pi" => {
                self.apply(Math::Pi, vec![])
            }
            (Rule::member, Some(owner)) => Expr::variable(format!("{owner}{text}").into(), self.span),
            (Rule::arguments, Some(name)) => {
                self.call(name, self.expressions(suffix.into_inner())?, text.ends_with(", end=\"\")"))?
            }
            (Rule::slice, _) if text == "[1:]" => self.apply(Lists::ButFirst, vec![inner]),
            (Rule::slice, _) if text == "[:-1]" => self.apply(Lists::ButLast, vec![inner]),
            (Rule::slice, _) => self.apply(Lists::Reverse, vec![inner]),
            (Rule::index, _) if text == "[-1]" => self.apply(Lists::Last, vec![inner]),
            (Rule::index, _) => self.apply(Lists::Item, vec![self.expression(suffix)?.plus(1.0), inner]),
            _ => return Err(unknown(self.span)),
        })
    }

    fn call(&self, name: &Name, mut inputs: Vec<Expr>, has_no_line_end: bool) -> Result<Expr> {
        let scaled = |inputs: &mut Vec<Expr>, by: f64| {
            Expr::binary(Operator::Multiply, inputs.remove(0), self.number(by))
        };
        if let Some(&(_, builtin)) = FUNCTIONS.iter().find(|row| row.0 == &**name) {
            return Ok(self.apply(builtin, inputs));
        }
        Ok(match (&**name, name.split_once('.'), inputs.len()) {
            ("print", ..) => self.apply(if has_no_line_end { Output::Write } else { Output::Print }, inputs),
            ("show", _, 1) => inputs.remove(0),
            ("str", _, 1) => self.apply(Text::Join, inputs),
            ("round", _, 1) => self.apply(Math::Round, inputs),
            ("math.radians", _, 1) => scaled(&mut inputs, std::f64::consts::PI / 180.0),
            ("math.degrees", _, 1) => scaled(&mut inputs, 180.0 / std::f64::consts::PI),
            ("turtle.circle", _, 2) => {
                let (radius, extent) =
                    inputs[0].as_number().zip(inputs[1].as_number()).ok_or_else(|| unknown(self.span))?;
                self.apply(
                    Motion::Arc,
                    vec![self.number(if radius < 0.0 { extent } else { -extent }), self.number(radius.abs())],
                )
            }
            (ignored, ..) if IGNORED.contains(&ignored) => Expr::literal(Literal::Null, self.span),
            (_, Some((owner, method)), _) => {
                let builtin = METHODS.iter().find(|row| row.0 == method).ok_or_else(|| unknown(self.span))?.1;
                if owner == "turtle" {
                    return Ok(self.apply(builtin, inputs));
                }
                inputs.insert(0, Expr::variable(owner.into(), self.span));
                Expr::new(ExprKind::Method(builtin, inputs), self.span)
            }
            _ => Expr::call(name.clone(), inputs, self.span),
        })
    }
}
