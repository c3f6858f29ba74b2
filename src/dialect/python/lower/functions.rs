//! Lowers the script's functions, and calls of them.

use super::{Lowering, Result, lacking, untranslated};
use crate::ast::lexical::Names;
use crate::ast::*;
use crate::dialect::python::bindings::Meaning;
use crate::source::Span;

/// The arguments of a call, one for each of `parameters` that is given.
pub(super) fn bind<'e>(
    arguments: &'e [Expr],
    parameters: &[&str],
    span: Span,
) -> Result<Vec<Option<&'e Expr>>> {
    let mut bound = vec![None; parameters.len()];
    for (index, argument) in arguments.iter().enumerate() {
        let (at, value) = match argument.inputs_of(Access::Keyword) {
            Some([name, value]) => {
                let is_it = |parameter: &&str| name.as_text().is_some_and(|name| **name == **parameter);
                (parameters.iter().position(is_it), value)
            }
            _ => (Some(index), argument),
        };
        match at.and_then(|at| bound.get_mut(at)) {
            Some(slot) => *slot = Some(value),
            None => return untranslated("a call with these arguments", span),
        }
    }
    Ok(bound)
}

impl<'a> Lowering<'a> {
    /// Its name in the result, where two functions cannot share one.
    fn name_of(&mut self, function: &'a Procedure) -> Name {
        if let Some((_, name)) = self.defined.iter().find(|(known, _)| std::ptr::eq(*known, function)) {
            return name.clone();
        }
        let is_taken = self.defined.iter().any(|(_, name)| *name == function.name);
        let name = if is_taken { self.fresh(&function.name) } else { function.name.clone() };
        self.defined.push((function, name.clone()));
        name
    }

    pub(super) fn definition(&mut self, function: &'a Procedure, span: Span) -> Result<Stmt> {
        let before = std::mem::take(&mut self.before);
        let (name, body) = (self.name_of(function), self.body_of(function, span));
        self.before = before;
        let body = match body {
            Err(why) if self.is_importing => {
                self.left_out.push((name.clone(), why));
                Block::new()
            }
            body => body?,
        };
        let lowered = Procedure::new(name, function.parameter_names().cloned(), body);
        Ok(Stmt::define(Procedure { extent: function.extent, ..lowered }, span))
    }

    fn body_of(&mut self, function: &'a Procedure, span: Span) -> Result<Block> {
        if function.is_class {
            return lacking("classes", span);
        } else if function.rest.is_some() || function.named_rest.is_some() {
            return untranslated("a function that takes any number of arguments", span);
        }
        let own: Vec<&Name> = Names::of(function).locals.into_iter().collect();
        let is_captured = |name: &Name| !own.contains(&name) && scope::reads(&function.body, name);
        if self
            .function
            .as_ref()
            .is_some_and(|(_, outer)| outer.iter().any(|name| is_captured(name) && !self.is_fixed(name)))
        {
            return lacking("functions that keep another function's variables", span);
        }
        // It runs later, when the whole file may have been run. A function that is defined by now stays.
        let mut names = if self.function.is_some() { self.names.clone() } else { self.module.clone() };
        names.functions.extend(&self.names.functions);
        for name in own.iter() {
            names.bind(name, Meaning::Unknown);
        }
        procedures(&function.body).for_each(|inner| names.define(&inner.name, inner));
        let outer = (
            std::mem::replace(&mut self.names, names),
            self.function.replace((function, own.into_iter().cloned().collect())),
        );
        let body = self.block(&function.body);
        (self.names, self.function) = outer;
        body
    }

    /// Whether the name stands for a function or a module, and so for no variable of the result.
    fn is_fixed(&self, name: &Name) -> bool {
        self.names.functions.contains_key(&**name) || self.names.bindings.is_module(name)
    }

    pub(super) fn call_own(&mut self, function: &'a Procedure, arguments: &'a [Expr], span: Span) -> Result {
        if function.is_class {
            return lacking("classes", span);
        }
        let names: Vec<&str> = function.parameters.iter().map(|parameter| &*parameter.name).collect();
        if let [spread] = arguments
            && let Some([whole]) = spread.inputs_of(Access::Spread)
        {
            let inputs = self.value(whole).map(|whole| self.unpacked(whole, names.len()))?;
            return Ok(Expr::call(self.name_of(function), inputs, span));
        }
        let mut inputs = Vec::new();
        for (given, parameter) in bind(arguments, &names, span)?.into_iter().zip(&function.parameters) {
            let is_constant = |default: &&Expr| !default.contains(&|part| part.as_variable().is_some());
            match given.or(parameter.default.as_ref().filter(is_constant)) {
                Some(input) => inputs.push(self.value(input)?),
                None => return untranslated("a default that is computed", span),
            }
        }
        Ok(Expr::call(self.name_of(function), inputs, span))
    }
}
