//! Writes C-like Turtle's expressions.

use super::{Emitter, MADE, Result};
use crate::ast::{
    Builtin, Class, Colors, Expr, ExprKind, Field, Figure, Input, Literal, Locate, Logic, Math, Object,
    Operator, Output, Pen, Text,
};
use crate::dialect::clike::OPERATORS;
use crate::dialect::escapes::quoted;
use crate::dialect::phrase::{Phrase, Precedence};

impl Emitter {
    pub(super) fn field(&mut self, object: &Expr, field: Field) -> Result<Phrase> {
        Ok(Phrase::atom(format!("{}.{}", self.value(object)?.within(Precedence::Atom), field.name())))
    }

    fn values(&mut self, inputs: &[Expr]) -> Result<Vec<Phrase>> {
        inputs.iter().map(|input| self.value(input)).collect()
    }

    pub(super) fn value(&mut self, expr: &Expr) -> Result<Phrase> {
        match &expr.kind {
            ExprKind::Literal(literal) => constant(literal).ok_or_else(|| expr.into()),
            ExprKind::Variable(name) => Ok(Phrase::atom(&**name)),
            ExprKind::Call(name, inputs) => Ok(Phrase::call(name, self.values(inputs)?)),
            ExprKind::Builtin(builtin, _) | ExprKind::Method(builtin, _) => self.builtin(*builtin, expr),
            _ => Err(expr.into()),
        }
    }

    fn builtin(&mut self, builtin: Builtin, expr: &Expr) -> Result<Phrase> {
        let (turtle, inputs) = self.actor(expr)?;
        let own = |path: &str| Phrase::atom(format!("{turtle}.{path}"));
        Ok(match (builtin, inputs) {
            (Builtin::Locate(Locate::X), _) => own("position.x"),
            (Builtin::Locate(Locate::Y), _) => own("position.y"),
            (Builtin::Locate(Locate::Heading), _) => own("angle"),
            (Builtin::Pen(Pen::IsDown), _) => own("pen.enabled"),
            (Builtin::Figure(Figure::PenColor), _) => own("pen.color"),
            (Builtin::Operator(operator), [left, right]) => {
                infix(operator, self.value(left)?, self.value(right)?).ok_or(expr)?
            }
            (Builtin::Text(Text::Join), _) => Phrase::concatenation(self.values(inputs)?),
            (Builtin::Math(Math::Negate), [value]) => self.value(value)?.negated(),
            (Builtin::Logic(Logic::Not), [value]) => {
                Phrase::new(format!("!{}", self.value(value)?.within(Precedence::Atom)), Precedence::Sign)
            }
            (Builtin::Output(Output::Print), [_]) => Phrase::call("print", self.values(inputs)?),
            (Builtin::Input(Input::Ask | Input::ReadInteger | Input::ReadRawLine), []) => {
                Phrase::atom("input(\"\")")
            }
            (Builtin::Input(Input::Ask | Input::ReadInteger | Input::ReadRawLine), _) => {
                Phrase::call("input", self.values(inputs)?)
            }
            (Builtin::Colors(Colors::Rgb), _) => {
                Phrase::call("Color", [Phrase::atom("100")].into_iter().chain(self.values(inputs)?))
            }
            (Builtin::Object(Object::Get(field)), [object]) => self.field(object, field)?,
            (Builtin::Object(Object::New(class)), _) => self.new_object(class, inputs)?,
            _ => return Err(expr.into()),
        })
    }

    fn new_object(&mut self, class: Class, inputs: &[Expr]) -> Result<Phrase> {
        let inputs = self.values(inputs)?;
        if !inputs.is_empty() {
            return Ok(Phrase::call(self.makers.get(&class).map_or(class.name(), |maker| maker), inputs));
        }
        Ok(Phrase::atom(match MADE.iter().find(|made| made.0 == class) {
            Some((_, path)) => format!("Turtle(){path}"),
            None => "Color(100, 0, 0, 0)".into(),
        }))
    }
}

fn infix(operator: Operator, left: Phrase, right: Phrase) -> Option<Phrase> {
    let &(symbol, _, precedence) = OPERATORS.iter().find(|row| row.1 == operator)?;
    Some(Phrase::infix(left, symbol, precedence, right))
}

fn constant(literal: &Literal) -> Option<Phrase> {
    Some(match literal {
        Literal::Large(_) => return None,
        Literal::Null => Phrase::atom("null"),
        Literal::Bool(truth) => Phrase::atom(if *truth { "True" } else { "False" }),
        Literal::Number(number) => Phrase::number(*number),
        Literal::Integer(integer) => Phrase::number(*integer as f64),
        Literal::Text(text) => Phrase::atom(quoted(text)),
        Literal::Color(color) => {
            let [red, green, blue] = color.rgb.map(f64::from);
            Phrase::call("Color", [color.opacity().round(), red, green, blue].map(Phrase::number))
        }
        Literal::Data(_) => return None,
    })
}
