//! Lowers statements and loops.

use super::functions::bind;
use super::{Lowering, Result, helper, inert, lacking, untranslated};
use crate::ast::*;
use crate::dialect::python::bindings::Meaning;
use crate::source::Span;

/// Whether it is `if __name__ == "__main__":`.
pub(super) fn is_main_guard(stmt: &Stmt) -> bool {
    let StmtKind::If(branches, _) = &stmt.kind else { return false };
    let is_name = |side: &Expr| side.as_variable().is_some_and(|name| &**name == "__name__");
    branches[0].condition.inputs_of(Operator::Equal).is_some_and(|sides| sides.iter().any(is_name))
}

fn is_import(stmt: &Stmt) -> bool {
    stmt.is_action() && walk::find_use(stmt.alone(), Access::Import).is_some()
}

/// Whether it is a comment for the shell or the editor.
fn is_directive(stmt: &Stmt) -> bool {
    matches!(&stmt.kind, StmtKind::Comment { text, .. } if text.starts_with("!/") || text.contains("coding:") || text.contains("coding="))
}

impl<'a> Lowering<'a> {
    pub(super) fn top_level(&mut self, body: &'a [Stmt]) -> Result<Block> {
        let directives = body.iter().take(2).take_while(|stmt| is_directive(stmt)).count();
        let (mut out, first) = (Block::new(), body.iter().position(Stmt::is_code));
        for (at, stmt) in body.iter().enumerate().skip(directives) {
            // What comes before the imports is about the whole file.
            if Some(at) == first && is_import(stmt) {
                add_blank(&mut out);
            }
            let start =
                out.iter().rposition(|stmt| stmt.is_code() || stmt.is_blank()).map_or(0, |last| last + 1);
            self.statement(stmt, &mut out)?;
            out.splice(start..start, std::mem::take(&mut self.definitions));
        }
        Ok(out)
    }

    pub(super) fn block(&mut self, block: &'a [Stmt]) -> Result<Block> {
        let (outer, mut out) = (std::mem::take(&mut self.before), Block::new());
        for stmt in block {
            self.statement(stmt, &mut out)?;
            if let Some(definition) = out.pop_if(|last| last.as_procedure().is_some()) {
                self.definitions.push(definition);
            }
        }
        self.before = outer;
        Ok(out)
    }

    fn statement(&mut self, stmt: &'a Stmt, out: &mut Block) -> Result<()> {
        let mut lowered = Block::new();
        match &stmt.kind {
            StmtKind::Blank => add_blank(out),
            StmtKind::Comment { .. } | StmtKind::Break | StmtKind::Continue => out.push(stmt.clone()),
            StmtKind::Do(expr) => self.command(expr, &mut lowered)?,
            StmtKind::Assign(name, value) => self.assignment(name, value, stmt.span, &mut lowered)?,
            StmtKind::Store(targets, value) => self.store(targets, value, &mut lowered)?,
            StmtKind::Update(target, operator, value) => {
                let value = Expr::builtin(*operator, self.values([&**target, value])?, stmt.span);
                self.put(target, value, &mut lowered)?;
            }
            StmtKind::Outer { names, is_global: true } => self.globals.extend_from_slice(names),
            StmtKind::If(branches, otherwise) if is_main_guard(stmt) => {
                lowered = self.block(if self.is_importing { otherwise } else { &branches[0].body })?;
            }
            StmtKind::If(branches, otherwise) => lowered.push(self.choice(branches, otherwise, stmt.span)?),
            StmtKind::Loop(kind, body) => {
                self.note_bindings(stmt);
                lowered.push(self.looping(kind, body, stmt.span)?);
            }
            StmtKind::Return(value) => {
                let value = value.as_ref().filter(|value| !matches!(value.as_literal(), Some(Literal::Null)));
                lowered.push(Stmt::new(StmtKind::Return(self.values(value)?.pop()), stmt.span));
            }
            StmtKind::Define(function) => {
                self.note_bindings(stmt);
                lowered.push(self.definition(function, stmt.span)?);
            }
            StmtKind::Try(_) => return untranslated("exceptions", stmt.span),
            _ => return lacking("functions that keep another function's variables", stmt.span),
        }
        if stmt.as_loop().is_none() {
            self.note_bindings(stmt);
        }
        out.append(&mut self.before);
        out.append(&mut lowered);
        Ok(())
    }

    fn choice(&mut self, branches: &'a [Branch], otherwise: &'a [Stmt], span: Span) -> Result<Stmt> {
        let mut lowered = Vec::new();
        for Branch { condition, body } in branches {
            let condition =
                if lowered.is_empty() { self.value(condition)? } else { self.value_in_place(condition)? };
            lowered.push(Branch { condition, body: self.block(body)? });
        }
        Ok(Stmt::new(StmtKind::If(lowered, self.block(otherwise)?), span))
    }

    fn looping(&mut self, kind: &'a Loop, body: &'a [Stmt], span: Span) -> Result<Stmt> {
        let (target, source) = match kind {
            Loop::Each { target, source } => (target, source),
            Loop::While(condition) => {
                return Ok(Stmt::looping(
                    Loop::While(self.value_in_place(condition)?),
                    self.block(body)?,
                    span,
                ));
            }
            _ => return untranslated("this loop", span),
        };
        let reversed = self.built_in_call(source).filter(|call| call.0 == "reversed");
        let reversed = reversed
            .and_then(|call| self.built_in_call(call.1.first()?))
            .filter(|call| call.0 == "range" && call.1.len() < 3);
        let (kind, mut start) =
            match (reversed.or(self.built_in_call(source)), target.as_variable(), target.inputs()) {
                (Some(("range", bounds)), Some(variable), _) => {
                    (self.range(variable, bounds, reversed.is_some(), span)?, Block::new())
                }
                (Some(("enumerate", [whole])), _, [counter, member]) => {
                    self.in_step(counter.as_variable().cloned(), &[(member, whole)], span)?
                }
                (Some(("zip", wholes)), _, members)
                    if members.len() == wholes.len() && !wholes.is_empty() =>
                {
                    self.in_step(None, &members.iter().zip(wholes).collect::<Vec<_>>(), span)?
                }
                _ => self.each(target, source)?,
            };
        start.extend(self.block(body)?);
        Ok(Stmt::looping(kind, start, span))
    }

    /// The name and the arguments, if `expr` calls a built-in function.
    pub(super) fn built_in_call(&self, expr: &'a Expr) -> Option<(&'a str, &'a [Expr])> {
        let (callee, arguments) = expr.inputs_of(Access::Call)?.split_first()?;
        match self.meaning(callee) {
            Meaning::Member("builtins", name) => Some((name, arguments)),
            _ => None,
        }
    }

    fn range(&mut self, variable: &Name, bounds: &'a [Expr], is_reversed: bool, span: Span) -> Result<Loop> {
        let mut bounds = self.values(bounds)?;
        let step = bounds.split_off(bounds.len().min(2)).pop().unwrap_or(Expr::number(1.0, span));
        let Some(stop) = bounds.pop() else { return untranslated("this loop", span) };
        let (from, step) = (bounds.pop().unwrap_or(Expr::number(0.0, span)), self.kept("step", step));
        let to = match step.as_number() {
            Some(step) => stop.plus(-step.signum()),
            None => {
                Expr::binary(Operator::Subtract, stop, Expr::builtin(Math::Sign, vec![step.clone()], span))
            }
        };
        let (from, to, step) = if is_reversed { (to, from, step.negated()) } else { (from, to, step) };
        Ok(Loop::Range { variable: variable.clone(), from, to, step: Some(step) })
    }

    /// A loop over the members of `source`, and the statements that unpack each.
    fn each(&mut self, target: &'a Expr, source: &'a Expr) -> Result<(Loop, Block)> {
        let source = self.value(source)?;
        if target.as_variable().is_some() {
            return Ok((Loop::Each { target: target.clone(), source }, Block::new()));
        }
        let (member, mut start) = (Expr::variable(self.fresh("entry"), target.span), Block::new());
        self.put_in_block(target, member.clone(), &mut start)?;
        Ok((Loop::Each { target: member, source }, start))
    }

    /// A loop over the positions in some lists, and the statements that give each target its list's member.
    fn in_step(
        &mut self,
        counter: Option<Name>,
        walked: &[(&'a Expr, &'a Expr)],
        span: Span,
    ) -> Result<(Loop, Block)> {
        let (variable, mut start, mut counts) =
            (counter.unwrap_or_else(|| self.fresh("index")), Block::new(), Vec::new());
        for &(target, whole) in walked {
            let whole = self.value(whole).map(|whole| self.kept("items", whole))?;
            let position = Expr::variable(variable.clone(), span).plus(1.0);
            counts.push(Expr::builtin(Lists::Count, vec![whole.clone()], span));
            self.put_in_block(target, Expr::builtin(Lists::Item, vec![position, whole], span), &mut start)?;
        }
        let count = counts.into_iter().reduce(|a, b| helper("minimum", vec![a, b], span));
        let [from, step] = [0.0, 1.0].map(|number| Expr::number(number, span));
        let to = count.unwrap_or(from.clone()).plus(-1.0);
        Ok((Loop::Range { variable, from, to, step: Some(step) }, start))
    }

    fn command(&mut self, expr: &'a Expr, out: &mut Block) -> Result<()> {
        let span = expr.span;
        let Some([callee, arguments @ ..]) = expr.inputs_of(Access::Call) else {
            // Such as `turtle.done`, without its brackets.
            let is_idle = expr.is(Access::ImportAll) || expr.is(Access::Attribute) || expr.is_leaf();
            let effects = if is_idle { vec![] } else { vec![self.value(expr)?] };
            out.push(inert(effects, span));
            return Ok(());
        };
        let stmt = match (self.meaning(callee), arguments) {
            _ if self.function_named(callee).is_some() => self.value(expr)?.into(),
            (Meaning::Member("time", "sleep") | Meaning::Member("sys", "setrecursionlimit"), _)
            | (Meaning::Member("random", "seed"), []) => self.without_effect(arguments, span)?,
            (Meaning::Member("builtins" | "sys", "exit" | "quit"), _) => Stmt::new(StmtKind::Exit, span),
            (Meaning::Member("builtins", "print"), _) => self.print(arguments, span)?,
            _ if self.list_command(callee, arguments, span, out)? => return Ok(()),
            _ if self.turtle_command(callee, arguments, span, out)? => return Ok(()),
            _ => match self.value(expr)? {
                value if value.is_pure() || value.is(Object::New(Class::Turtle)) => inert(vec![], span),
                value => value.into(),
            },
        };
        out.push(stmt);
        Ok(())
    }

    /// A call that does nothing itself, though its arguments may.
    pub(super) fn without_effect(&mut self, arguments: &'a [Expr], span: Span) -> Result<Stmt> {
        let active = arguments.iter().filter(|argument| argument.is(Access::Call));
        Ok(inert(self.values(active)?, span))
    }

    fn print(&mut self, arguments: &'a [Expr], span: Span) -> Result<Stmt> {
        let (values, named) =
            arguments.split_at(arguments.iter().take_while(|argument| !argument.is(Access::Keyword)).count());
        let options = bind(named, &["sep", "end", "flush"], span)?;
        let mut pieces = Vec::new();
        for value in values {
            if !pieces.is_empty() {
                pieces.push(options[0].map_or(Ok(Expr::text(" ", span)), |between| self.value(between))?);
            }
            pieces.push(self.value(value)?);
        }
        pieces.extend(self.values(options[1].filter(|end| end.as_text().is_none_or(|end| !end.is_empty())))?);
        let text = if pieces.len() > 1 {
            Expr::builtin(Text::Join, pieces, span)
        } else {
            pieces.pop().unwrap_or(Expr::text("", span))
        };
        Ok(Stmt::command(if options[1].is_some() { Output::Write } else { Output::Print }, vec![text], span))
    }
}
