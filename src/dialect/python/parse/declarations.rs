//! Rejects the `global` and `nonlocal` statements that Python does.

use rustc_hash::FxHashSet;

use super::Result;
use crate::ast::lexical::Names;
use crate::ast::walk::{self, Part};
use crate::ast::*;
use crate::source::Problem;

pub(super) fn check(module: &[Stmt]) -> Result<()> {
    Body { names: &Names::at_top_level(module), function: None, outer: None }.check(module)
}

/// That of a module, a class or a function.
struct Body<'a> {
    names: &'a Names<'a>,
    function: Option<&'a Procedure>,
    outer: Option<&'a Body<'a>>,
}

impl Body<'_> {
    fn check(&self, block: &[Stmt]) -> Result<()> {
        if !self.names.globals.is_empty() || !self.names.nonlocals.is_empty() {
            self.check_in_order(block, &mut FxHashSet::default())?;
        }
        self.names.inner.iter().try_for_each(|&inner| {
            Body { names: &Names::of(inner), function: Some(inner), outer: Some(self) }.check(&inner.body)
        })
    }

    fn check_in_order<'b>(&self, block: &'b [Stmt], seen: &mut FxHashSet<&'b Name>) -> Result<()> {
        for stmt in block {
            match &stmt.kind {
                StmtKind::Outer { names, is_global } => {
                    let fault =
                        names.iter().find_map(|name| self.fault(name, *is_global, seen.contains(name)));
                    fault.map_or(Ok(()), |(message, help)| {
                        Err(Problem::error(stmt.span, message).help(help))
                    })?;
                }
                StmtKind::Define(function) => seen.extend([&function.name]),
                // Python lets an import come first.
                StmtKind::Assign(_, value) if value.contains(&|part| part.is(Access::Import)) => {}
                _ => {
                    seen.extend(stmt.assigned());
                    let mut outcome = Ok(());
                    walk::parts(stmt, &mut |part| match part {
                        Part::Expr(expr) => add_variables(expr, seen),
                        Part::Block(block) if outcome.is_ok() => outcome = self.check_in_order(block, seen),
                        Part::Block(_) => {}
                    });
                    outcome?;
                }
            }
        }
        Ok(())
    }

    /// What is wrong with declaring this name, and what to do.
    fn fault(&self, name: &Name, is_global: bool, is_seen: bool) -> Option<(String, &'static str)> {
        let word = if is_global { "global" } else { "nonlocal" };
        Some(if self.function.is_some_and(|function| function.parameter_names().any(|own| own == name)) {
            (format!("`{name}` is a parameter, and so cannot be `{word}`"), "give the parameter another name")
        } else if self.names.globals.contains(name) && self.names.nonlocals.contains(name) {
            (format!("`{name}` is both `global` and `nonlocal`"), "keep one of the two lines")
        } else if is_seen && self.function.is_none() {
            (format!("`{name}` is used before this `{word}`"), "this line is needed only inside a function")
        } else if is_seen {
            (format!("`{name}` is used before this `{word}`"), "move this line to the start of the function")
        } else if !is_global && !self.is_inside_owner_of(name) {
            (
                format!("no function around this has a variable `{name}`"),
                "`global` is for those of the top level",
            )
        } else {
            return None;
        })
    }

    fn is_inside_owner_of(&self, name: &Name) -> bool {
        std::iter::successors(self.outer, |body| body.outer).any(|body| {
            body.function.is_some_and(|function| !function.is_class) && body.names.locals.contains(name)
        })
    }
}

/// It leaves out comprehensions and lambdas, which are scopes of their own.
fn add_variables<'a>(expr: &'a Expr, seen: &mut FxHashSet<&'a Name>) {
    seen.extend(expr.as_variable());
    for input in expr.inputs() {
        add_variables(input, seen);
    }
}
