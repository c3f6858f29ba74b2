//! Works out expressions one step a line, in temporary variables.

use super::{Emitter, Result};
use crate::ast::types::Type;
use crate::ast::*;
use crate::dialect::turtel::{Kind, Meaning, keyword_for};
use crate::dialect::{Cause, Unsupported};

impl<'a> Emitter<'a> {
    pub(super) fn number(&mut self, expr: &'a Expr) -> Result<String> {
        if self.kind(expr)? == Kind::Str {
            Err(Unsupported::new(Cause::Lacks("way to compare strings"), expr.span))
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
            _ => self.held(expr),
        }
    }

    pub(super) fn assign(&mut self, target: &Name, value: &'a Expr) -> Result {
        let kind = self.kind(value)?.name();
        let line = match &value.kind {
            ExprKind::Literal(Literal::Text(text)) => return self.declare(target, text, value),
            ExprKind::Literal(_) => format!("{target}:num:{}:", self.operand(value)?),
            ExprKind::Variable(name) if self.variable(name) == *target => return Ok(()),
            ExprKind::Variable(name) => format!("nowequ:{kind}:{target}:{kind}:{}:", self.variable(name)),
            ExprKind::Call(name, inputs) => return self.call(name, inputs, Some(target), value),
            _ => return self.compute(target, kind, value),
        };
        self.out.line(line);
        Ok(())
    }

    /// Assigns the result of a built-in operation, which is of the type that `kind` names.
    fn compute(&mut self, target: &Name, kind: &str, value: &'a Expr) -> Result {
        let line = match value.as_builtin().ok_or(value)? {
            // The original keeps the line's end with the number, and would print it, until a sum replaces both.
            (Builtin::Input(Input::ReadInteger), []) if !self.is_tidying => {
                format!("read:{kind}:{target}:\nadd:{target}:0:")
            }
            (Builtin::Input(Input::ReadLine | Input::ReadInteger), []) => format!("read:{kind}:{target}:"),
            (Builtin::Text(Text::Join), [code]) if code.is(Text::FirstCode) => {
                self.assign(target, &code.inputs()[0])?;
                format!("_str_fc:{target}:")
            }
            (Builtin::Lists(Lists::ButFirst), [text]) => {
                self.assign(target, text)?;
                format!("_str_mv:{target}:")
            }
            (Builtin::Text(Text::Join | Text::LeadingInteger), [from]) => {
                format!("nowequ:{kind}:{target}:{}:{}:", self.kind(from)?.name(), self.operand(from)?)
            }
            (Builtin::Math(Math::Negate), [number]) => {
                self.assign(target, number)?;
                format!("mul:{target}:-1:")
            }
            (Builtin::Logic(Logic::Choose), [condition, a, b]) => {
                return self
                    .choose(condition, |emitter, holds| emitter.assign(target, if holds { a } else { b }));
            }
            (Builtin::Logic(Logic::Not) | Builtin::Operator(_), _) if self.type_of(value) == Type::TRUTH => {
                return self.choose(value, |emitter, holds| {
                    emitter.out.line(format!("{target}:num:{}:", u8::from(holds)));
                    Ok(())
                });
            }
            (Builtin::Operator(operator), [left, right]) => {
                let keyword = keyword_for(Meaning::Arithmetic(operator)).ok_or(value)?;
                format!("{keyword}:{target}:{}:", self.operands(target, left, right)?)
            }
            _ => return Err(value.into()),
        };
        self.out.line(line);
        Ok(())
    }

    /// Puts the left operand in `target`, and gives the right one.
    fn operands(&mut self, target: &Name, left: &'a Expr, right: &'a Expr) -> Result<String> {
        // The right side must be worked out before the target changes, unless that would reorder effects.
        let first = if right.is_pure() { None } else { Some(self.held(left)?) };
        let is_target = right.as_variable().is_some_and(|name| self.variable(name) == *target);
        let operand = if is_target { self.held(right)? } else { self.number(right)? };
        match first {
            Some(first) => self.out.line(format!("nowequ:num:{target}:num:{first}:")),
            None => self.assign(target, left)?,
        }
        Ok(operand)
    }

    /// Lets `arm` write what happens if the condition holds, and if it does not.
    fn choose(&mut self, condition: &'a Expr, arm: impl Fn(&mut Self, bool) -> Result) -> Result {
        let [otherwise, end] = ["else", "endif"].map(|wish| self.fresh(wish));
        self.jump(condition, false, &otherwise)?;
        arm(self, true)?;
        self.goto(&end);
        self.land(&otherwise);
        arm(self, false)?;
        self.land(&end);
        Ok(())
    }

    /// A variable of its own that has the value of `expr`.
    fn held(&mut self, expr: &'a Expr) -> Result<String> {
        let holder = self.temporary();
        self.assign(&holder, expr)?;
        Ok(holder.to_string())
    }
}
