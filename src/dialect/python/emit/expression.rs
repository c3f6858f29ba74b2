//! Writes Python's expressions.

use super::{Emitter, Need, Result};
use crate::ast::types::Type;
use crate::ast::*;
use crate::dialect::escapes::quoted;
use crate::dialect::phrase::{Phrase, Precedence, listed};
use crate::dialect::python::{FUNCTIONS, METHODS, OPERATORS, name_in};
use crate::drawing::Color;

/// The names on which Tk and CSS agree.
const COLOR_NAMES: [&str; 7] = ["black", "white", "red", "blue", "yellow", "cyan", "magenta"];

impl Emitter<'_> {
    pub(super) fn values(&mut self, inputs: &[Expr]) -> Result<Vec<Phrase>> {
        inputs.iter().map(|input| self.value(input)).collect()
    }

    /// A call of a function that may need a module or a helper.
    pub(super) fn call(&mut self, name: &'static str, inputs: impl IntoIterator<Item = Phrase>) -> Phrase {
        self.needs.extend(Need::of(name));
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

    /// The value as the source dialect prints it.
    pub(super) fn shown(&mut self, expr: &Expr) -> Result<Phrase> {
        let value = self.value(expr)?;
        let is_plain =
            !self.type_of(expr).may_be(Type::FRACTION | Type::INPUT) || expr.as_literal().is_some();
        Ok(if is_plain { value } else { self.call("show", [value]) })
    }

    pub(super) fn value(&mut self, expr: &Expr) -> Result<Phrase> {
        match &expr.kind {
            ExprKind::Literal(literal) => constant(literal).ok_or_else(|| expr.into()),
            ExprKind::Variable(name) => Ok(Phrase::atom(&**name)),
            ExprKind::Call(name, inputs) => Ok(Phrase::call(name, self.values(inputs)?)),
            ExprKind::Method(builtin, inputs) => {
                self.method(inputs[0].as_variable().ok_or(expr)?, *builtin, &inputs[1..], expr)
            }
            ExprKind::Builtin(Builtin::Operator(operator), inputs) if inputs.len() == 2 => {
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

    fn infix(&mut self, operator: Operator, left: &Expr, right: &Expr, expr: &Expr) -> Result<Phrase> {
        let &(symbol, _, precedence) = OPERATORS.iter().find(|row| row.1 == operator).ok_or(expr)?;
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
        let gives_float =
            operator == Operator::FloorDivide && !(self.type_of(left) | self.type_of(right)).is(Type::WHOLE);
        Ok(if gives_float { Phrase::call("int", [phrase]) } else { phrase })
    }

    fn builtin(&mut self, builtin: Builtin, inputs: &[Expr], expr: &Expr) -> Result<Phrase> {
        Ok(match (builtin, inputs) {
            (Builtin::Logic(Logic::Not), [truth]) if truth.is(Lists::IsEmpty) => {
                self.length_test(&truth.inputs()[0], ">")?
            }
            (Builtin::Logic(Logic::Not), [truth]) => {
                Phrase::new(format!("not {}", self.value(truth)?.within(Precedence::Sum)), Precedence::Not)
            }
            (Builtin::Logic(Logic::Choose), [condition, a, b]) => {
                let [condition, a] =
                    [self.value(condition)?, self.value(a)?].map(|part| part.above(Precedence::Open));
                Phrase::new(format!("{a} if {condition} else {}", self.value(b)?.text), Precedence::Open)
            }
            (Builtin::Text(Text::Join), _) => self.joined(inputs)?,
            (Builtin::Text(Text::Spaced | Text::Bracketed), [list, padding])
                if padding.as_text().is_some_and(|padding| padding.is_empty()) =>
            {
                self.builtin(builtin, std::slice::from_ref(list), expr)?
            }
            (Builtin::Iterate(operation), [template, list]) => {
                self.comprehension(operation, template, list, expr)?
            }
            (Builtin::Input(Input::ReadInteger), _) => {
                Phrase::call("int", [Phrase::call("input", self.values(inputs)?)])
            }
            (Builtin::Colors(Colors::Rgb), _) => {
                self.needs.insert(Need::ColorMode);
                let parts = inputs.iter().map(|part| self.rounded(part)).collect::<Result<Vec<_>>>()?;
                Phrase::atom(format!("({})", listed(parts)))
            }
            _ => match name_in(FUNCTIONS, builtin) {
                Some(name) => self.values(inputs).map(|inputs| self.call(name, inputs))?,
                None => self.method("turtle", builtin, inputs, expr)?,
            },
        })
    }

    fn method(&mut self, turtle: &str, builtin: Builtin, inputs: &[Expr], expr: &Expr) -> Result<Phrase> {
        self.needs.insert(Need::Turtle);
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
            (Math::Pi, _) => {
                self.needs.insert(Need::Math);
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

    /// An f-string. Before Python 3.12 its fields can hold no quotes, so such a piece is added on.
    fn joined(&mut self, pieces: &[Expr]) -> Result<Phrase> {
        let (mut parts, mut run) = (Vec::new(), String::new());
        let close = |run: &mut String| {
            (!run.is_empty()).then(|| Phrase::atom(format!("f\"{}\"", std::mem::take(run))))
        };
        for piece in pieces {
            let shown = self.shown(piece)?;
            if piece.as_text().is_some() {
                run += &shown.text[1..shown.text.len() - 1].replace('{', "{{").replace('}', "}}");
            } else if shown.text.contains(['"', '\\', ':']) {
                parts.extend(close(&mut run));
                parts.push(if self.type_of(piece).is(Type::TEXT) {
                    shown
                } else {
                    Phrase::call("str", [shown])
                });
            } else {
                run += &format!("{{{}}}", shown.above(Precedence::Open));
            }
        }
        parts.extend(close(&mut run));
        Ok(Phrase::concatenation(parts))
    }
}

fn constant(literal: &Literal) -> Option<Phrase> {
    Some(match literal {
        Literal::Large(large) => Phrase::atom(large.to_string()),
        Literal::Null => Phrase::atom("None"),
        Literal::Bool(truth) => Phrase::atom(if *truth { "True" } else { "False" }),
        Literal::Number(number) => Phrase::number(*number),
        Literal::Integer(integer) if *integer >= 0 => Phrase::atom(integer.to_string()),
        Literal::Integer(integer) => Phrase::atom(integer.unsigned_abs().to_string()).negated(),
        Literal::Text(text) => Phrase::atom(quoted(&unmasked(text))),
        Literal::Color(color) => {
            let name = COLOR_NAMES.into_iter().find(|name| Color::from_css(name) == Some(*color));
            Phrase::atom(quoted(&name.map_or_else(|| color.to_string(), String::from)))
        }
        Literal::Data(datum) => data(datum)?,
    })
}

fn data(datum: &Datum) -> Option<Phrase> {
    if let Some(word) = datum.as_word().map(|word| word_text(word, Escapes::Spent)) {
        let number = parse_number(&word).filter(|number| number.to_string() == word);
        return Some(number.map_or_else(|| Phrase::atom(quoted(&unmasked(&word))), Phrase::number));
    }
    let items: Option<Vec<Phrase>> =
        datum.as_list()?.iter().filter(|item| !item.is_comment()).map(data).collect();
    Some(Phrase::atom(format!("[{}]", listed(items?))))
}
