//! Makes a loop of a generator expression that a built-in function uses up on the spot.

use rustc_hash::FxHashSet;

use super::expression::{attribute, call, giving};
use crate::ast::lexical::Names;
use crate::ast::*;

pub(super) fn inline_generators(script: &mut Script) {
    let mut bound: FxHashSet<Name> = FxHashSet::default();
    for body in script.modules.iter().map(|module| &module.1).chain([&script.body]) {
        bound.extend(Names::at_top_level(body).locals.into_iter().cloned());
        walk::statements(body, |stmt| {
            let names = stmt.as_procedure().map(Names::of).unwrap_or_default();
            bound.extend(names.locals.into_iter().chain(names.globals).cloned());
        });
    }
    let mut inline = |expr: &mut Expr| {
        let Some([callee, argument]) = expr.inputs_of(Access::Call) else { return };
        let consumer = match callee.inputs_of(Access::Attribute) {
            Some([separator, method]) => {
                method.as_text().filter(|&name| separator.as_text().is_some() && &**name == "join")
            }
            _ => callee.as_variable().filter(|&name| !bound.contains(name) && &**name != "join"),
        };
        if let Some(inlined) = consumer
            .zip(Generator::of(argument))
            .and_then(|(name, generator)| generator.consumed(name, callee))
        {
            *expr = inlined;
        }
    };
    for body in script.modules.iter_mut().map(|module| &mut module.1).chain([&mut script.body]) {
        walk::rewrite_expressions(body, &mut inline);
    }
}

/// A generator expression, as the parser wrote it.
struct Generator<'e> {
    function: &'e Procedure,
    source: &'e Expr,
}

impl<'e> Generator<'e> {
    fn of(expr: &'e Expr) -> Option<Generator<'e>> {
        let [definition, start] = &expr.block()?[..] else { return None };
        Some(Generator {
            function: definition.as_procedure()?,
            source: start.as_expr()?.inputs_of(Access::Call)?.get(1)?,
        })
    }

    fn consumed(&self, consumer: &str, callee: &Expr) -> Option<Expr> {
        let (name, span) = (&self.function.name, callee.span);
        let (result, set) = (Expr::variable(name.clone(), span), |value| Stmt::assign(name.clone(), value));
        let is_nested =
            walk::any_statement(self.function.body.first()?.as_loop()?.1, |stmt| stmt.as_loop().is_some());
        Some(match consumer {
            "sum" => self.looped(Expr::literal(Literal::Integer(0), span), |value| {
                set(Expr::binary(Operator::Add, result.clone(), value))
            }),
            "any" | "all" if !is_nested => self.looped(Expr::truth(consumer == "all", span), |value| {
                let decides =
                    if consumer == "any" { value } else { Expr::builtin(Logic::Not, vec![value], span) };
                Stmt::branch(
                    decides,
                    vec![set(Expr::truth(consumer == "any", span)), Stmt::new(StmtKind::Break, span)],
                    vec![],
                )
            }),
            "list" | "tuple" | "set" | "sorted" | "join" => {
                let add = |value| call(attribute(result.clone(), "append", span), [value], span).into();
                call(callee.clone(), [self.looped(Expr::builtin(Display::List, vec![], span), add)], span)
            }
            _ => return None,
        })
    }

    /// Its loops, which change a variable with `take` in place of each `yield`.
    fn looped(&self, start: Expr, take: impl Fn(Expr) -> Stmt) -> Expr {
        let (name, span, mut body) = (self.function.name.clone(), start.span, self.function.body.clone());
        let mut innermost = &mut body[0];
        if let StmtKind::Loop(kind, _) = &mut innermost.kind
            && let Loop::Each { source, .. } = &mut **kind
        {
            *source = self.source.clone();
        }
        while innermost.as_expr().is_none() {
            innermost = match &mut innermost.kind {
                StmtKind::Loop(_, inner) => &mut inner[0],
                StmtKind::If(branches, _) => &mut branches[0].body[0],
                _ => return start,
            };
        }
        *innermost = take(innermost.as_expr().map_or(start.clone(), |given| given.inputs()[0].clone()));
        body.insert(0, Stmt::assign(name.clone(), start));
        giving(body, name, span)
    }
}
