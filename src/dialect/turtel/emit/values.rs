//! Works out expressions one step a line, in temporary variables.

use super::{Emitter, Result, word};
use crate::ast::types::Type;
use crate::ast::*;
use crate::dialect::definition::Unsupported;
use crate::dialect::turtel::{Kind, Meaning, keyword_for};

impl<'a> Emitter<'a> {
    pub(super) fn number(&mut self, expr: &'a Expr) -> Result<String> {
        if self.kind(expr)? == Kind::Str {
            Err(Unsupported::new("comparing strings", expr.span))
        } else {
            self.operand(expr)
        }
    }

    /// A literal or a variable that has the value of `expr`.
    pub(super) fn operand(&mut self, expr: &'a Expr) -> Result<String> {
        match &expr.kind {
            ExprKind::Variable(name) => Ok(self.variable(name).to_string()),
            ExprKind::Literal(Literal::Integer(integer)) => Ok(integer.to_string()),
            ExprKind::Literal(Literal::Bool(truth)) => Ok(u8::from(*truth).to_string()),
            ExprKind::Literal(Literal::Number(number)) => self.kind(expr).map(|_| number.to_string()),
            _ => {
                let holder = self.temporary();
                self.assign(&holder, expr).map(|()| holder.to_string())
            }
        }
    }

    pub(super) fn assign(&mut self, target: &Name, value: &'a Expr) -> Result {
        let kind = self.kind(value)?;
        let line = match (&value.kind, value.as_builtin()) {
            (ExprKind::Literal(Literal::Text(text)), _) => return self.declare(target, text, value),
            (ExprKind::Literal(_), _) => format!("{target}:num:{}:", self.operand(value)?),
            (ExprKind::Variable(name), _) if self.variable(name) == *target => return Ok(()),
            (ExprKind::Variable(name), _) => {
                format!("nowequ:{0}:{target}:{0}:{1}:", word(kind), self.variable(name))
            }
            (ExprKind::Call(name, inputs), _) => return self.call(name, inputs, Some(target.clone()), value),
            (_, Some((Builtin::Io(Io::ReadLine | Io::ReadInteger), []))) => {
                format!("read:{}:{target}:", word(kind))
            }
            (_, Some((Builtin::Text(Text::Join), [code]))) if code.inputs_of(Text::FirstCode).is_some() => {
                self.assign(target, &code.inputs()[0]).map(|()| format!("_str_fc:{target}:"))?
            }
            (_, Some((Builtin::Lists(Lists::ButFirst), [text]))) => {
                self.assign(target, text).map(|()| format!("_str_mv:{target}:"))?
            }
            (_, Some((Builtin::Text(Text::Join | Text::LeadingInteger), [from]))) => {
                format!("nowequ:{}:{target}:{}:{}:", word(kind), word(self.kind(from)?), self.operand(from)?)
            }
            (_, Some((Builtin::Math(Math::Negate), [number]))) => {
                self.assign(target, number).map(|()| format!("mul:{target}:-1:"))?
            }
            (_, Some((Builtin::Logic(Logic::Choose), [condition, a, b]))) => {
                return self.choose(target, condition, Some((a, b)));
            }
            (_, Some((Builtin::Operator(operator), [left, right])))
                if keyword_for(Meaning::Arithmetic(operator)).is_some() =>
            {
                // The right side must be worked out before the target changes, unless that would reorder effects.
                let first = if right.is_pure() { None } else { Some(self.held(left)?) };
                let operand = if right.as_variable().is_some_and(|name| self.variable(name) == *target) {
                    self.held(right)?
                } else {
                    self.number(right)?
                };
                match first {
                    Some(first) => self.out.line(format!("nowequ:num:{target}:num:{first}:")),
                    None => self.assign(target, left)?,
                }
                format!("{}:{target}:{operand}:", keyword_for(Meaning::Arithmetic(operator)).ok_or(value)?)
            }
            (_, Some((Builtin::Logic(Logic::Not) | Builtin::Operator(_), _))) if self.is_truth(value) => {
                return self.choose(target, value, None);
            }
            _ => return Err(value.into()),
        };
        self.out.line(line);
        Ok(())
    }

    /// Evaluates what a procedure returns, into `result` if the caller wants it.
    pub(super) fn deliver(&mut self, result: Option<&Name>, value: &'a Expr) -> Result {
        match result {
            Some(result) => self.assign(result, value),
            None => self.operand(value).map(drop),
        }
    }

    fn is_truth(&self, expr: &Expr) -> bool {
        self.types.of(expr, self.calls.last().map(|call| call.name)) == Type::TRUTH
    }

    /// A variable of its own that has the value of `expr`.
    fn held(&mut self, expr: &'a Expr) -> Result<String> {
        let holder = self.temporary();
        self.assign(&holder, expr).map(|()| holder.to_string())
    }

    /// Assigns one of two values, or else 1 or 0.
    fn choose(&mut self, target: &Name, condition: &'a Expr, values: Option<(&'a Expr, &'a Expr)>) -> Result {
        let [otherwise, end] = ["else", "endif"].map(|wish| self.fresh(wish));
        self.jump(condition, false, &otherwise)?;
        for is_first in [true, false] {
            match values {
                Some((a, b)) => self.assign(target, if is_first { a } else { b })?,
                None => self.out.line(format!("{target}:num:{}:", u8::from(is_first))),
            }
            if is_first {
                self.goto(&end);
            }
            self.land(if is_first { &otherwise } else { &end });
        }
        Ok(())
    }
}
