//! Writes Python's statements.

use super::{Emitter, Result};
use crate::ast::*;
use crate::dialect::phrase::{Phrase, Precedence, listed};
use crate::dialect::{Cause, Unsupported};

/// Python refuses more than 20 nested loops.
const DEEPEST_BLOCK: usize = 20;

impl<'a> Emitter<'a> {
    pub(super) fn block(&mut self, body: &'a [Stmt]) -> Result {
        for (index, stmt) in body.iter().enumerate() {
            let is_beside_definition = || {
                let neighbours = [
                    body[..index].iter().rfind(|stmt| stmt.is_code()),
                    body[index..].iter().find(|stmt| stmt.is_code()),
                ];
                neighbours.into_iter().flatten().any(|stmt| !stmt.is_action())
            };
            match stmt.kind {
                StmtKind::Blank if is_beside_definition() => self.out.space(2),
                _ if self.out.trivia(stmt, "#") => {}
                _ => self.statement(stmt)?,
            }
        }
        Ok(())
    }

    pub(super) fn suite(&mut self, header: String, first: Option<String>, body: &'a [Stmt]) -> Result {
        self.out.line(header + ":");
        self.out.indent();
        if let Some(deep) = body.first().filter(|_| self.out.depth() >= DEEPEST_BLOCK) {
            return Err(Unsupported::new(Cause::Untranslated("blocks nested so deeply"), deep.span));
        }
        if let Some(line) = &first {
            self.out.line(line);
        }
        self.block(body)?;
        if first.is_none()
            && !body.iter().any(|stmt| stmt.is_code() && !matches!(stmt.kind, StmtKind::Local(_, None)))
        {
            self.out.line("pass");
        }
        self.out.dedent();
        Ok(())
    }

    fn statement(&mut self, stmt: &'a Stmt) -> Result {
        let line = match &stmt.kind {
            StmtKind::Do(Expr { kind: ExprKind::Catch(tag, body), .. }) => {
                return self.catch(tag, body, false);
            }
            StmtKind::Return(Some(Expr { kind: ExprKind::Catch(tag, body), .. })) => {
                return self.catch(tag, body, true);
            }
            StmtKind::Try(parts) => {
                self.suite("try".into(), None, &parts.body)?;
                return self.suite("finally".into(), None, &parts.finally);
            }
            StmtKind::Do(expr) => return self.command(expr),
            StmtKind::If(branches, otherwise) => return self.conditional(branches, otherwise),
            StmtKind::Loop(kind, body) => {
                return self.loop_header(kind, stmt).and_then(|header| self.suite(header, None, body));
            }
            StmtKind::Define(function) => return self.function(function),
            StmtKind::Local(_, None) => return Ok(()),
            StmtKind::Assign(name, value) | StmtKind::Local(name, Some(value)) => {
                self.assignment(name, value)?
            }
            StmtKind::Return(_) if self.within.is_none() => return Err(stmt.into()),
            StmtKind::Return(Some(value)) | StmtKind::MaybeReturn(value) => {
                format!("return {}", self.value(value)?.text)
            }
            StmtKind::Return(None) => "return".into(),
            StmtKind::Break => "break".into(),
            StmtKind::Continue => "continue".into(),
            StmtKind::Exit => self.exit(),
            StmtKind::Fill(color, body) => {
                let color = self.value(color)?.text;
                self.require("turtle");
                self.out.line(format!("turtle.fillcolor({color})\nturtle.begin_fill()"));
                self.block(body)?;
                "turtle.end_fill()".into()
            }
            _ => return Err(stmt.into()),
        };
        self.out.line(line);
        Ok(())
    }

    pub(super) fn exit(&self) -> String {
        if self.draws { "turtle.done()\nraise SystemExit" } else { "raise SystemExit" }.into()
    }

    fn assignment(&mut self, name: &Name, value: &'a Expr) -> Result<String> {
        if self.unread.contains(name) {
            return Ok(format!("_{name} = {}", self.value(value)?.text));
        }
        let (symbol, value) = match value.as_binary().filter(|(_, left, _)| left.as_variable() == Some(name))
        {
            Some((Operator::Add, _, right)) => ("+=", right),
            Some((Operator::Subtract, _, right)) => ("-=", right),
            Some((Operator::Multiply, _, right)) => ("*=", right),
            _ => ("=", value),
        };
        Ok(format!("{name} {symbol} {}", self.value(value)?.text))
    }

    fn function(&mut self, function: &'a Procedure) -> Result {
        self.within = Some(&function.name);
        let mut parameters = Vec::new();
        for Parameter { name, default } in &function.parameters {
            let default = default.as_ref().map(|default| self.value(default)).transpose()?;
            parameters.push(default.map_or(name.to_string(), |default| format!("{name}={}", default.text)));
        }
        parameters.extend(function.rest.iter().map(|rest| format!("*{rest}")));
        let assigned = scope::assigned_outside(function);
        let global = (!assigned.is_empty()).then(|| format!("global {}", assigned.join(", ")));
        let first =
            global.into_iter().chain(function.rest.iter().map(|rest| format!("{rest} = list({rest})")));
        self.unread = scope::locals(function, Scope::Dynamic);
        self.unread.retain(|name| !scope::reads(&function.body, name));
        let header = format!("def {}({})", function.name, parameters.join(", "));
        self.suite(header, first.reduce(|first, next| format!("{first}\n{next}")), &function.body)?;
        (self.within, self.unread) = (None, Vec::new());
        Ok(())
    }

    fn conditional(&mut self, branches: &'a [Branch], otherwise: &'a [Stmt]) -> Result {
        if let ([Branch { condition, body }], []) = (branches, otherwise)
            && let [Stmt { kind: StmtKind::Assign(name, value), span }] = &body[..]
            && let Some(extreme) = self.extreme(condition, value, &Expr::variable(name.clone(), *span))?
        {
            self.out.line(format!("{name} = {}", extreme.text));
            return Ok(());
        }
        // Neighbours that do the same are one branch.
        let mut merged: Vec<(Phrase, String, &'a [Stmt])> = Vec::new();
        for Branch { condition, body } in branches {
            let is_flat = body.iter().all(|stmt| !matches!(stmt.kind, StmtKind::If(..) | StmtKind::Loop(..)));
            let (mut condition, text) = (
                self.value(condition)?,
                if is_flat && branches.len() > 1 { self.text(body)? } else { String::new() },
            );
            if let Some((earlier, ..)) = merged.pop_if(|last| !text.is_empty() && last.1 == text) {
                condition = Phrase::infix(earlier, "or", Precedence::Or, condition);
            }
            merged.push((condition, text, body));
        }
        for (index, (condition, _, body)) in merged.into_iter().enumerate() {
            self.suite(format!("{} {}", if index == 0 { "if" } else { "elif" }, condition.text), None, body)?;
        }
        if otherwise.is_empty() { Ok(()) } else { self.suite("else".into(), None, otherwise) }
    }

    fn loop_header(&mut self, kind: &'a Loop, stmt: &Stmt) -> Result<String> {
        Ok(match kind {
            Loop::While(condition) => format!("while {}", self.value(condition)?.text),
            Loop::Count(count) => format!("for _ in range({})", self.whole(count)?.text),
            Loop::Range { variable, from, to, step } => {
                let step = step.as_ref().map_or(Some(1.0), Expr::as_number).ok_or(stmt)?;
                let end = self.whole(&to.clone().plus(step.signum()))?;
                let bounds = match (from.as_number(), step) {
                    (Some(0.0), 1.0) => vec![end],
                    (_, 1.0) => vec![self.whole(from)?, end],
                    _ => vec![self.whole(from)?, end, Phrase::number(step)],
                };
                format!("for {variable} in range({})", listed(bounds))
            }
            _ => return Err(stmt.into()),
        })
    }

    fn command(&mut self, expr: &'a Expr) -> Result {
        let line = match expr.as_builtin() {
            Some((Builtin::Output(Output::Print), [text]))
                if text.as_text().is_some_and(|text| text.is_empty()) =>
            {
                "print()".into()
            }
            Some((Builtin::Output(Output::Print), [text])) => format!("print({})", self.shown(text)?.text),
            Some((Builtin::Output(Output::Write), [text])) => {
                format!("print({}, end=\"\")", self.shown(text)?.text)
            }
            Some((
                Builtin::Iterate(Iterate::ForEach),
                [data @ .., Expr { kind: ExprKind::Template(template), .. }],
            )) => {
                let names =
                    template.parameters.as_deref().filter(|names| names.len() == data.len()).ok_or(expr)?;
                return self
                    .for_clause(names, data)
                    .and_then(|header| self.suite(header, None, &template.body));
            }
            Some((Builtin::Control(Control::Throw), [tag, value @ ..])) => self.throw(tag, value)?,
            _ => self.value(expr)?.text,
        };
        self.out.line(line);
        Ok(())
    }
}
