//! Writes Python's expressions.

use super::patterns::has_pattern;
use super::{Emitter, Result};
use crate::ast::types::Type;
use crate::ast::*;
use crate::dialect::phrase::{Phrase, Precedence, listed};
use crate::dialect::python::{FUNCTIONS, METHODS, OPERATORS, name_in};

impl Emitter<'_> {
    pub(super) fn values(&mut self, inputs: &[Expr]) -> Result<Vec<Phrase>> {
        inputs.iter().map(|input| self.value(input)).collect()
    }

    /// A call of a function that may need a module or a helper.
    pub(super) fn call(&mut self, name: &'static str, inputs: impl IntoIterator<Item = Phrase>) -> Phrase {
        self.require(name);
        Phrase::call(name, inputs)
    }

    /// The value as an `int`, which a whole `float` is not.
    pub(super) fn whole(&mut self, expr: &Expr) -> Result<Phrase> {
        let value = self.value(expr)?;
        Ok(if self.type_of(expr).is(Type::WHOLE) { value } else { Phrase::call("int", [value]) })
    }

    fn rounded(&mut self, expr: &Expr) -> Result<Phrase> {
        if let Some(number) = expr.as_number() {
            return Ok(Phrase::number(number.round()));
        }
        let value = self.value(expr)?;
        Ok(if self.type_of(expr).is(Type::WHOLE) { value } else { Phrase::call("round", [value]) })
    }

    pub(super) fn value(&mut self, expr: &Expr) -> Result<Phrase> {
        match &expr.kind {
            ExprKind::Literal(literal) => self.constant(literal).ok_or_else(|| expr.into()),
            ExprKind::Variable(name) => Ok(Phrase::atom(&**name)),
            ExprKind::Call(name, inputs) => Ok(Phrase::call(name, self.values(inputs)?)),
            ExprKind::Method(builtin, inputs) => {
                self.method(inputs[0].as_variable().ok_or(expr)?, *builtin, &inputs[1..], expr)
            }
            ExprKind::Template(_) => {
                let (names, value) = expr.as_function().ok_or(expr)?;
                let (names, value) = (names.join(", "), self.value(value)?.text);
                let is_name =
                    |function: &&str| function.chars().all(|c| c.is_alphanumeric() || "_.".contains(c));
                Ok(
                    match value
                        .strip_suffix(&format!("({names})"))
                        .filter(|function| is_name(function) && !names.contains(function))
                    {
                        Some(function) if !function.contains('.') || function.starts_with("math.") => {
                            Phrase::atom(function)
                        }
                        _ => Phrase::new(
                            format!("{}: {value}", format!("lambda {names}").trim_end()),
                            Precedence::Open,
                        ),
                    },
                )
            }
            ExprKind::Builtin(builtin, _)
                if expr.spread_input().is_some() && *builtin != Lists::Sentence.into() =>
            {
                let list = expr.spread_input().ok_or(expr)?;
                match builtin {
                    Builtin::Operator(Operator::Add) => Ok(Phrase::call("sum", [self.iterable(list)?])),
                    Builtin::Operator(Operator::Multiply) => {
                        self.iterable(list).map(|list| self.call("math.prod", [list]))
                    }
                    _ => self.all_joined(list),
                }
            }
            ExprKind::Builtin(Builtin::Arrays(operation), inputs) => {
                self.array_operation(*operation, inputs, expr)
            }
            ExprKind::Builtin(Builtin::Operator(operator), inputs)
                if inputs.len() == 2 && *operator != Operator::Is =>
            {
                self.infix(*operator, &inputs[0], &inputs[1], expr)
            }
            ExprKind::Builtin(Builtin::Lists(operation), inputs) => {
                self.list_operation(*operation, inputs, expr)
            }
            ExprKind::Builtin(Builtin::Math(operation), inputs) => self.math(*operation, inputs, expr),
            ExprKind::Builtin(builtin, inputs) => self.builtin(*builtin, inputs, expr),
            _ => Err(expr.into()),
        }
    }

    /// A list that is the only input of a call and is gone through once, so that it need not be built.
    pub(super) fn iterable(&mut self, list: &Expr) -> Result<Phrase> {
        match list.as_builtin() {
            Some((Builtin::Iterate(operation @ (Iterate::Map | Iterate::Filter)), inputs)) => {
                self.generator(operation, inputs, list).map(Phrase::atom)
            }
            _ => self.value(list),
        }
    }

    fn infix(&mut self, operator: Operator, left: &Expr, right: &Expr, expr: &Expr) -> Result<Phrase> {
        if operator == Operator::AndThen
            && let Some(chain) = self.chain(left, right)?
        {
            return Ok(chain);
        }
        let &(symbol, _, precedence) = OPERATORS.iter().find(|row| row.1 == operator).ok_or(expr)?;
        // Python's own `//` goes by the exact quotient, so that `1 // 0.1` is 9.
        if operator == Operator::FloorDivide && !self.type_of(right).is(Type::WHOLE) {
            let quotient = self.infix(Operator::Divide, left, right, expr)?;
            return Ok(self.call("math.floor", [quotient]));
        }
        // Python's turtle is a little off after each turn.
        let mut side = |side: &Expr| {
            let is_measured = operator.is_comparison()
                && side.contains(&|part| {
                    matches!(
                        part.operation(),
                        Some(Builtin::Locate(Locate::X | Locate::Y | Locate::Distance))
                    )
                });
            self.value(side).map(|value| {
                if is_measured { Phrase::call("round", [value, Phrase::number(6.0)]) } else { value }
            })
        };
        let phrase = Phrase::infix(side(left)?, symbol, precedence, side(right)?);
        let gives_float = operator == Operator::FloorDivide && !self.type_of(left).is(Type::WHOLE);
        Ok(if gives_float { Phrase::call("int", [phrase]) } else { phrase })
    }

    fn builtin(&mut self, builtin: Builtin, inputs: &[Expr], expr: &Expr) -> Result<Phrase> {
        Ok(match (builtin, inputs) {
            (Builtin::Logic(Logic::Not), [truth]) => self.negation(truth)?,
            (Builtin::Logic(Logic::Choose), [condition, a, b]) => self.choice(condition, a, b)?,
            (Builtin::Access(Access::Spread), [list]) => {
                Phrase::atom(format!("*{}", self.value(list)?.within(Precedence::Atom)))
            }
            (
                Builtin::Evaluate(run @ (Evaluate::Run | Evaluate::Invoke | Evaluate::Apply)),
                [function, rest @ ..],
            ) => {
                let inputs = if run == Evaluate::Apply {
                    vec![self.value(&rest[0].clone().spread())?]
                } else {
                    self.values(rest)?
                };
                Phrase::call(&self.value(function)?.within(Precedence::Atom), inputs)
            }
            (Builtin::Implicit(Implicit::Caseless), [thing]) => self.caseless(thing)?,
            (Builtin::Implicit(Implicit::Word), [number]) if self.type_of(number).is(Type::WHOLE) => {
                match self.value(number)? {
                    digits if number.as_literal().is_some() => Phrase::atom(format!("\"{}\"", digits.text)),
                    value => Phrase::call("str", [value]),
                }
            }
            (Builtin::Implicit(Implicit::Float), [number]) if number.as_number().is_some() => {
                let constant = number.as_number().unwrap_or_default();
                Phrase { text: format!("{constant:?}"), ..Phrase::number(constant) }
            }
            _ if has_pattern(builtin) => self.by_pattern(builtin, inputs, expr)?,
            (Builtin::Text(Text::Join), _) => self.joined(inputs)?,
            (Builtin::Text(Text::Spaced | Text::Bracketed), [list, padding])
                if padding.as_text().is_some_and(|padding| padding.is_empty()) =>
            {
                self.builtin(builtin, std::slice::from_ref(list), expr)?
            }
            (Builtin::Iterate(operation), _) => self.comprehension(operation, inputs, expr)?,
            (Builtin::Input(Input::ReadInteger), _) => {
                Phrase::call("int", [Phrase::call("input", self.values(inputs)?)])
            }
            (Builtin::Colors(Colors::Rgb), _) => {
                self.mixes_colors = true;
                let parts = inputs.iter().map(|part| self.rounded(part)).collect::<Result<Vec<_>>>()?;
                Phrase::atom(format!("({})", listed(parts)))
            }
            _ => match name_in(FUNCTIONS, builtin) {
                Some(name) => self.values(inputs).map(|inputs| self.call(name, inputs))?,
                None => self.method(
                    self.turtle.filter(|_| builtin.needs_turtle()).map_or("turtle", |name| name),
                    builtin,
                    inputs,
                    expr,
                )?,
            },
        })
    }

    fn method(&mut self, turtle: &str, builtin: Builtin, inputs: &[Expr], expr: &Expr) -> Result<Phrase> {
        self.require("turtle");
        let numbers: Option<Vec<f64>> = inputs.iter().map(Expr::as_number).collect();
        let (name, inputs) = match (builtin, numbers.as_deref()) {
            (Builtin::Motion(Motion::Arc), Some(&[angle, radius])) => {
                ("circle", [-radius * angle.signum(), angle.abs()].map(Phrase::number).into())
            }
            (Builtin::Screen(Screen::Open), Some(&[x, y])) => {
                ("setup", [2.0 * x, 2.0 * y].map(Phrase::number).into())
            }
            (Builtin::Pen(Pen::Label), _) => ("write", vec![self.shown(&inputs[0])?]),
            _ => (name_in(METHODS, builtin).ok_or(expr)?, self.values(inputs)?),
        };
        Ok(Phrase::call(&format!("{turtle}.{name}"), inputs))
    }

    fn math(&mut self, operation: Math, inputs: &[Expr], expr: &Expr) -> Result<Phrase> {
        let function = |operation: Math| name_in(FUNCTIONS, operation.into()).ok_or(expr);
        Ok(match (operation, inputs) {
            (Math::Negate, [number]) => self.value(number)?.negated(),
            (Math::Truncate, [number]) => self.whole(number)?,
            (Math::BitAnd | Math::BitOr | Math::BitXor | Math::ShiftSigned | Math::ShiftUnsigned, _) => {
                self.bits(operation, inputs, expr)?
            }
            (Math::Format, _) => self.formatted(inputs.try_into().map_err(|_| expr)?)?,
            (Math::Integers, [from, to]) => match self.range(expr)? {
                Some(range) => Phrase::call("list", [range]),
                None => [self.whole(from), self.whole(to)]
                    .into_iter()
                    .collect::<Result<Vec<_>>>()
                    .map(|ends| self.call("whole_range", ends))?,
            },
            _ if has_pattern(operation.into()) => self.by_pattern(operation.into(), inputs, expr)?,
            (Math::Pi, _) => {
                self.require("math");
                Phrase::atom("math.pi")
            }
            (Math::Degrees(trig @ (Trig::Sin | Trig::Cos | Trig::Tan)), _) => {
                let radians = Phrase::call("math.radians", self.values(inputs)?);
                self.call(function(Math::Radians(trig))?, [radians])
            }
            (Math::Degrees(trig), _) => {
                Phrase::call("math.degrees", [self.math(Math::Radians(trig), inputs, expr)?])
            }
            (Math::Random, _) => {
                let bounds = inputs.iter().map(|bound| self.whole(bound)).collect::<Result<Vec<_>>>()?;
                self.call(if bounds.len() == 1 { "random.randrange" } else { "random.randint" }, bounds)
            }
            _ => self.values(inputs).and_then(|inputs| Ok(self.call(function(operation)?, inputs)))?,
        })
    }

    /// Operators on bits take only an `int`.
    fn bits(&mut self, operation: Math, inputs: &[Expr], expr: &Expr) -> Result<Phrase> {
        let mut operands: Vec<Phrase> =
            inputs.iter().map(|input| self.whole(input)).collect::<Result<_>>()?;
        let places = inputs.last().and_then(Expr::as_number);
        let symbol = match (operation, places) {
            (Math::BitAnd, _) => "&",
            (Math::BitOr, _) => "|",
            (Math::BitXor, _) => "^",
            (_, Some(0.0..)) => "<<",
            (Math::ShiftSigned, Some(places)) => {
                operands[1] = Phrase::number(-places);
                ">>"
            }
            (Math::ShiftSigned, None) => return Ok(self.call("shifted", operands)),
            _ => return Ok(self.call("shifted_unsigned", operands)),
        };
        Ok(operands
            .into_iter()
            .reduce(|left, right| Phrase::infix(left, symbol, Precedence::Bits, right))
            .ok_or(expr)?)
    }
}
