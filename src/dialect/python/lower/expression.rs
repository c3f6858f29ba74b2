//! Lowers expressions.

use super::{Lowering, Result, helper, lacking, untranslated};
use crate::ast::*;
use crate::dialect::python::bindings::Meaning;
use crate::dialect::{Cause, Unsupported};
use crate::source::Span;

impl<'a> Lowering<'a> {
    pub(super) fn values(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) -> Result<Vec<Expr>> {
        exprs.into_iter().map(|expr| self.value(expr)).collect()
    }

    /// For an expression that is not always evaluated just once, so that nothing can be done before it.
    pub(super) fn value_in_place(&mut self, expr: &'a Expr) -> Result {
        let (before, value) = (self.before.len(), self.value(expr)?);
        if self.before.len() > before {
            untranslated("a list that is built inside a condition", expr.span)
        } else {
            Ok(value)
        }
    }

    pub(super) fn value(&mut self, expr: &'a Expr) -> Result {
        let span = expr.span;
        if let Some(value) = self.named_value(expr)? {
            return Ok(value);
        }
        match &expr.kind {
            ExprKind::Literal(Literal::Integer(integer)) if integer.unsigned_abs() <= 1 << 53 => {
                Ok(Expr::number(*integer as f64, span))
            }
            ExprKind::Literal(Literal::Number(number)) if number.is_finite() => {
                Ok(Expr::number(*number, span))
            }
            ExprKind::Literal(Literal::Text(_) | Literal::Bool(_) | Literal::Null)
            | ExprKind::Variable(_) => Ok(expr.clone()),
            ExprKind::Literal(_) => lacking("numbers this large", span),
            ExprKind::Builtin(builtin, inputs) => self.operation(*builtin, inputs, span),
            ExprKind::Block(block) => self.block_value(block, span),
            _ => Err(expr.into()),
        }
    }

    /// The value of a name that is no variable of the script's.
    fn named_value(&mut self, expr: &'a Expr) -> Result<Option<Expr>> {
        let span = expr.span;
        let pi = Expr::builtin(Math::Pi, vec![], span);
        Ok(Some(match self.meaning(expr) {
            _ if self.function_named(expr).is_some() => return lacking("functions as values", span),
            Meaning::Unknown | Meaning::Turtle => return Ok(None),
            Meaning::Module("turtle") => self.anonymous_turtle(span),
            // Its methods are known by their names.
            Meaning::Screen => Expr::literal(Literal::Null, span),
            Meaning::Member("math", "pi") => pi,
            Meaning::Member("math", "tau") => pi.times(2.0),
            Meaning::Member("math", "e") => Expr::number(std::f64::consts::E, span),
            Meaning::Member(module, name) if self.own_module(module).is_some() => {
                Expr::variable(name.into(), span)
            }
            // It is assigned later, or by a function.
            Meaning::Member("builtins", name) if self.taken_as_variable(name) => return Ok(None),
            Meaning::Member(..) | Meaning::Module(_) => return lacking("functions as values", span),
        }))
    }

    fn taken_as_variable(&self, name: &str) -> bool {
        python_names::BUILTINS.supported().all(|known| known != name)
            || scope::assigns(&self.script.body, name)
    }

    /// A comprehension, or another expression that the parser wrote as statements.
    fn block_value(&mut self, block: &'a [Stmt], span: Span) -> Result {
        let (Some((last, others)), None) = (block.split_last(), procedures(block).next()) else {
            return lacking("functions as values", span);
        };
        let statements = self.block(others)?;
        self.before.extend(statements);
        last.as_expr().map_or_else(|| untranslated("this expression", span), |value| self.value(value))
    }

    fn operation(&mut self, builtin: Builtin, inputs: &'a [Expr], span: Span) -> Result {
        Ok(match (builtin, inputs) {
            (Builtin::Access(Access::Call), [callee, arguments @ ..]) => {
                self.call(callee, arguments, span)?
            }
            (Builtin::Access(Access::Item), [whole, index]) => self.item(whole, index, span)?,
            (Builtin::Access(Access::Format), [value, conversion, format]) => {
                if [conversion, format].iter().any(|part| part.as_text().is_none_or(|text| !text.is_empty()))
                {
                    return untranslated("a format in an f-string", span);
                }
                Expr::builtin(Text::Join, vec![self.value(value)?], span)
            }
            (Builtin::Access(Access::Yield), _) => return lacking("generators", span),
            (Builtin::Access(Access::Raise), _) => return untranslated("exceptions", span),
            (Builtin::Access(Access::Attribute), _) => {
                return lacking("objects with attributes of their own", span);
            }
            (Builtin::Access(Access::Spread | Access::SpreadNamed), _) => {
                return untranslated("this unpacking", span);
            }
            (Builtin::Display(Display::List | Display::Tuple), items) => {
                Expr::list(self.values(items)?, span)
            }
            (Builtin::Display(Display::Dictionary), _) => return lacking("dictionaries", span),
            (Builtin::Display(Display::Set), _) => return lacking("sets", span),
            (Builtin::Math(Math::Plus), [value]) => self.value(value)?,
            (Builtin::Operator(Operator::In), [member, whole]) => self.membership(member, whole, span)?,
            (Builtin::Operator(Operator::Is), _) => {
                Expr::builtin(Operator::Equal, self.values(inputs)?, span)
            }
            (
                Builtin::Operator(Operator::AndThen | Operator::OrElse) | Builtin::Logic(Logic::Choose),
                [first, others @ ..],
            ) => {
                let mut lowered = vec![self.value(first)?];
                for other in others {
                    lowered.push(self.value_in_place(other)?);
                }
                Expr::builtin(builtin, lowered, span)
            }
            (
                Builtin::Operator(_) | Builtin::Math(Math::Negate) | Builtin::Logic(_) | Builtin::Text(_),
                _,
            ) => Expr::builtin(builtin, self.values(inputs)?, span),
            _ => return Err(Unsupported::new(Cause::Word, span)),
        })
    }

    /// Among a few values that are written out, it is a few comparisons.
    fn membership(&mut self, member: &'a Expr, whole: &'a Expr, span: Span) -> Result {
        const FEW: usize = 4;
        let (member, whole) = (self.value(member)?, self.value(whole)?);
        let few = whole.inputs_of(Lists::List).filter(|items| items.len() <= FEW && member.is_pure());
        let tests =
            few.into_iter().flatten().map(|item| Expr::binary(Operator::Equal, member.clone(), item.clone()));
        let any = tests.reduce(|all, next| Expr::binary(Operator::OrElse, all, next));
        Ok(any.unwrap_or_else(|| Expr::builtin(Lists::IsMember, vec![member, whole], span)))
    }

    fn item(&mut self, whole: &'a Expr, index: &'a Expr, span: Span) -> Result {
        let whole = self.value(whole)?;
        Ok(match (index.inputs_of(Display::Slice), index.as_number()) {
            (Some(bounds), _) => self.slice(whole, bounds, span)?,
            (_, Some(-1.0)) => Expr::builtin(Lists::Last, vec![whole], span),
            (_, Some(at @ (0.0 | 1.0))) if whole.operation() == Some(Locate::Position.into()) => {
                self.unpacked(whole, 2).swap_remove(at as usize)
            }
            _ => Expr::builtin(Lists::Item, vec![self.position(index, &whole)?, whole], span),
        })
    }

    /// The position, counted from 1, that an index stands for. One that subtracts, or is ever set below 0, may count
    /// from the end.
    pub(super) fn position(&mut self, index: &'a Expr, whole: &Expr) -> Result {
        let (index, count) =
            (self.value(index)?, Expr::builtin(Lists::Count, vec![whole.clone()], index.span));
        let makes_negative = |stmt: &Stmt| {
            stmt.as_assignment().is_some_and(|(name, value)| {
                index.as_variable() == Some(name)
                    && (value.is(Math::Negate) || value.as_number().is_some_and(|number| number < 0.0))
            })
        };
        let may_be_negative = index.is(Operator::Subtract)
            || index.is(Math::Negate)
            || (index.as_variable().is_some() && walk::any_statement(&self.script.body, makes_negative));
        Ok(match index.as_number() {
            _ if !whole.is_pure() => index.plus(1.0),
            Some(back @ ..0.0) => count.plus(back + 1.0),
            None if may_be_negative => Expr::binary(Operator::Modulo, index, count).plus(1.0),
            _ => index.plus(1.0),
        })
    }

    fn slice(&mut self, whole: Expr, bounds: &'a [Expr], span: Span) -> Result {
        let given =
            |at: usize| Some(&bounds[at]).filter(|bound| !matches!(bound.as_literal(), Some(Literal::Null)));
        let apply = |operation: Lists| Expr::builtin(operation, vec![whole.clone()], span);
        Ok(match [0, 1, 2].map(|at| given(at).map(Expr::as_number)) {
            [None, None, None] => whole,
            [Some(Some(1.0)), None, None] => apply(Lists::ButFirst),
            [None, Some(Some(-1.0)), None] => apply(Lists::ButLast),
            [None, None, Some(Some(-1.0))] => apply(Lists::Reverse),
            [_, _, None] => {
                let whole = self.kept("whole", whole);
                let start = given(0).map_or(Ok(Expr::number(0.0, span)), |start| self.value(start))?;
                let count = Expr::builtin(Lists::Count, vec![whole.clone()], span);
                helper(
                    "slice",
                    vec![whole, start, given(1).map_or(Ok(count), |stop| self.value(stop))?],
                    span,
                )
            }
            _ => return untranslated("a slice with a step", span),
        })
    }

    fn call(&mut self, callee: &'a Expr, arguments: &'a [Expr], span: Span) -> Result {
        if let Some(function) = self.function_named(callee) {
            return self.call_own(function, arguments, span);
        }
        if let Some(answer) = self.question(callee, arguments, span)? {
            return Ok(answer);
        }
        let word = callee.inputs().last().unwrap_or(callee).span;
        let value = match (self.meaning(callee), self.method_of_value(callee)) {
            (Meaning::Member(module, name), _) => self.library_call(module, name, arguments, span)?,
            (_, Some((object, name))) => self.method_call(object, name, arguments, span)?,
            _ => return lacking("functions as values", span),
        };
        value.ok_or(Unsupported::new(Cause::UntranslatedWord, word))
    }
}
