//! Lowers expressions, and calls of the script's functions and of the library's.

use super::{Lowering, Meaning, Result};
use crate::ast::*;
use crate::dialect::python::FUNCTIONS;
use crate::dialect::{Cause, Unsupported};
use crate::source::Span;

/// The arguments of a call, one for each of `parameters` that is given.
pub(super) fn bind<'e>(arguments: &'e [Expr], parameters: &[&str]) -> Option<Vec<Option<&'e Expr>>> {
    let mut bound = vec![None; parameters.len()];
    for (index, argument) in arguments.iter().enumerate() {
        match argument.inputs_of(Access::Keyword) {
            Some([name, value]) => {
                bound[parameters
                    .iter()
                    .position(|parameter| name.as_text().is_some_and(|name| **name == **parameter))?] =
                    Some(value);
            }
            _ => *bound.get_mut(index)? = Some(argument),
        }
    }
    Some(bound)
}

fn list(items: Vec<Expr>, span: Span) -> Expr {
    let words = items
        .iter()
        .map(|item| {
            Some(Datum { kind: DatumKind::Word(item.as_number()?.to_string().into()), span: item.span })
        })
        .collect();
    match words {
        Some(words) => {
            Expr::literal(Literal::Data(Datum { kind: DatumKind::List(words), span }.into()), span)
        }
        None => Expr::builtin(Lists::List, items, span),
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn values(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) -> Result<Vec<Expr>> {
        exprs.into_iter().map(|expr| self.value(expr)).collect()
    }

    /// A number holds unless it is 0.
    pub(super) fn condition(&mut self, expr: &'a Expr) -> Result {
        let value = self.value(expr)?;
        Ok(match (value.as_number(), value.as_binary()) {
            (Some(number), _) => Expr::truth(number != 0.0, value.span),
            (_, Some((operator, ..))) if operator.divides() || operator == Operator::Subtract => {
                Expr::binary(Operator::NotEqual, value, Expr::number(0.0, expr.span))
            }
            _ => value,
        })
    }

    /// For a place where a string is never a colour.
    pub(super) fn text(&mut self, expr: &'a Expr) -> Result {
        if expr.as_text().is_some() { Ok(expr.clone()) } else { self.value(expr) }
    }

    pub(super) fn value(&mut self, expr: &'a Expr) -> Result {
        let span = expr.span;
        if let Some(color) = self.color_value(expr)? {
            return Ok(color);
        }
        if self.bindings.meaning(expr) == Meaning::Member("math", "pi") {
            return Ok(Expr::builtin(Math::Pi, vec![], span));
        }
        Ok(match (&expr.kind, expr.as_builtin()) {
            (ExprKind::Literal(Literal::Integer(integer)), _) if integer.unsigned_abs() <= 1 << 53 => {
                Expr::number(*integer as f64, span)
            }
            (ExprKind::Literal(Literal::Number(number)), _) if number.is_finite() => {
                Expr::number(*number, span)
            }
            (ExprKind::Literal(Literal::Text(_) | Literal::Bool(_)), _) => expr.clone(),
            (ExprKind::Variable(name), _)
                if !self.functions.contains_key(name)
                    && matches!(self.bindings.meaning(expr), Meaning::Unknown | Meaning::Turtle) =>
            {
                expr.clone()
            }
            (_, Some((Builtin::Access(Access::Call), [callee, arguments @ ..]))) => {
                self.call(callee, arguments, expr)?
            }
            (_, Some((Builtin::Access(Access::Item), [of, index]))) => {
                match (self.value(of)?, self.value(index)?) {
                    (of, index) if index.as_number() == Some(-1.0) => {
                        Expr::builtin(Lists::Last, vec![of], span)
                    }
                    (of, index) => Expr::builtin(Lists::Item, vec![index.plus(1.0), of], span),
                }
            }
            (_, Some((Builtin::Access(Access::Format), [value, _, format])))
                if format.as_text().is_some_and(|format| format.is_empty()) =>
            {
                self.value(value)?
            }
            (_, Some((Builtin::Display(Display::List | Display::Tuple), items))) => {
                list(self.values(items)?, span)
            }
            (_, Some((Builtin::Math(Math::Plus), [value]))) => self.value(value)?,
            (_, Some((Builtin::Text(join), pieces))) => {
                Expr::builtin(join, pieces.iter().map(|piece| self.text(piece)).collect::<Result<_>>()?, span)
            }
            (_, Some((Builtin::Operator(Operator::In), inputs))) => {
                Expr::builtin(Lists::IsMember, self.values(inputs)?, span)
            }
            (
                _,
                Some((
                    builtin @ (Builtin::Operator(Operator::AndThen | Operator::OrElse)
                    | Builtin::Logic(Logic::Not)),
                    inputs,
                )),
            ) => Expr::builtin(
                builtin,
                inputs.iter().map(|input| self.condition(input)).collect::<Result<_>>()?,
                span,
            ),
            (
                _,
                Some((
                    builtin @ (Builtin::Operator(_) | Builtin::Math(Math::Negate) | Builtin::Logic(_)),
                    inputs,
                )),
            ) => Expr::builtin(builtin, self.values(inputs)?, span),
            _ => return Err(expr.into()),
        })
    }

    fn call(&mut self, callee: &'a Expr, arguments: &'a [Expr], expr: &'a Expr) -> Result {
        if let Some(function) = callee.as_variable().and_then(|name| self.functions.get(name)).copied() {
            let names: Vec<&str> = function.parameters.iter().map(|parameter| &*parameter.name).collect();
            let given = bind(arguments, &names).ok_or(expr)?.into_iter().zip(&function.parameters);
            let inputs: Option<Vec<&Expr>> = given
                .map(|(given, parameter)| {
                    given.or(parameter
                        .default
                        .as_ref()
                        .filter(|default| !default.contains(&|part| part.as_variable().is_some())))
                })
                .collect();
            return Ok(Expr::call(function.name.clone(), self.values(inputs.ok_or(expr)?)?, expr.span));
        }
        if let Some(answer) = self.question(callee, arguments, expr)? {
            return Ok(answer);
        }
        let Meaning::Member(module, name) = self.bindings.meaning(callee) else { return Err(expr.into()) };
        let inputs = self.values(arguments)?;
        self.library_call(&format!("{module}.{name}"), inputs, expr.span)
            .ok_or_else(|| Unsupported::from(expr))
    }

    fn library_call(&mut self, name: &str, mut inputs: Vec<Expr>, span: Span) -> Option<Expr> {
        let (name, pi) = (name.trim_start_matches("builtins."), Expr::builtin(Math::Pi, vec![], span));
        let builtin = match (name, &mut inputs[..]) {
            ("colorsys.hsv_to_rgb", [_, _, _]) => {
                self.uses_hues = true;
                return Some(Expr::call("hsv_to_rgb".into(), inputs, span));
            }
            ("float", [number]) => return Some(number.take()),
            ("math.radians", [angle]) => {
                return Some(Expr::binary(
                    Operator::Divide,
                    Expr::binary(Operator::Multiply, angle.take(), pi),
                    Expr::number(180.0, span),
                ));
            }
            ("math.degrees", [angle]) => {
                return Some(Expr::binary(Operator::Divide, angle.take().times(180.0), pi));
            }
            ("math.floor", [number]) => {
                return Some(Expr::binary(Operator::FloorDivide, number.take(), Expr::number(1.0, span)));
            }
            ("min" | "max", [a, b]) if a.is_pure() && b.is_pure() => {
                let keeps_first = Expr::binary(
                    if name == "min" { Operator::LessOrEqual } else { Operator::GreaterOrEqual },
                    a.clone(),
                    b.clone(),
                );
                inputs.insert(0, keeps_first);
                Logic::Choose.into()
            }
            ("random.randrange", [_, stop]) => {
                *stop = stop.take().plus(-1.0);
                Math::Random.into()
            }
            ("str", [_]) => Text::Join.into(),
            ("round", [_]) => Math::Round.into(),
            ("pow" | "math.pow", [_, _]) => Operator::Power.into(),
            ("input", [] | [_]) => Input::Ask.into(),
            ("random.randint" | "math.atan2", [_, _]) | (_, [_]) => {
                FUNCTIONS.iter().find(|row| row.0 == name)?.1
            }
            _ => return None,
        };
        Some(Expr::builtin(builtin, inputs, span))
    }

    pub(super) fn command(&mut self, expr: &'a Expr, out: &mut Block) -> Result<()> {
        let Some([callee, arguments @ ..]) = expr.inputs_of(Access::Call) else {
            return if expr.is(Access::ImportAll) || expr.is_leaf() { Ok(()) } else { Err(expr.into()) };
        };
        let stmt = match (self.bindings.meaning(callee), callee.inputs_of(Access::Attribute), arguments) {
            (Meaning::Member("time", "sleep") | Meaning::Member("sys", "setrecursionlimit"), ..) => {
                return Ok(());
            }
            (Meaning::Member("builtins" | "sys", "exit" | "quit"), _, []) => {
                Stmt::new(StmtKind::Exit, expr.span)
            }
            (Meaning::Member("builtins", "print"), ..) => self.print(arguments, expr.span)?,
            (
                Meaning::Unknown,
                Some([list @ Expr { kind: ExprKind::Variable(name), .. }, method]),
                [item],
            ) if method.as_text().is_some_and(|method| &**method == "append") => Stmt::assign(
                name.clone(),
                Expr::builtin(Lists::Append, vec![self.value(item)?, list.clone()], expr.span),
            ),
            _ if self.turtle_command(callee, arguments, expr, out)? => return Ok(()),
            _ => self.value(expr)?.into(),
        };
        out.push(stmt);
        Ok(())
    }

    fn print(&mut self, arguments: &'a [Expr], span: Span) -> Result<Stmt> {
        let (values, named) =
            arguments.split_at(arguments.iter().take_while(|argument| !argument.is(Access::Keyword)).count());
        let options = bind(named, &["sep", "end"])
            .ok_or(Unsupported::new(Cause::Untranslated("this way of printing"), span))?;
        let mut pieces = Vec::new();
        for value in values {
            if !pieces.is_empty() {
                pieces.push(options[0].map_or(Ok(Expr::text(" ", span)), |between| self.text(between))?);
            }
            pieces.push(self.text(value)?);
        }
        pieces.extend(
            options[1]
                .filter(|end| end.as_text().is_none_or(|end| !end.is_empty()))
                .map(|end| self.text(end))
                .transpose()?,
        );
        let text = if pieces.len() > 1 {
            Expr::builtin(Text::Join, pieces, span)
        } else {
            pieces.pop().unwrap_or(Expr::text("", span))
        };
        Ok(Stmt::command(if options[1].is_some() { Output::Write } else { Output::Print }, vec![text], span))
    }
}
