//! Writes Python's statements, and the imports and set-up around them.

use std::collections::BTreeSet;

use super::HELPERS;
use crate::ast::types::{Type, Types};
use crate::ast::*;
use crate::dialect::definition::{Emission, Unsupported};
use crate::dialect::layout::{Lines, Phrase, listed};

pub(super) type Result<T = ()> = std::result::Result<T, Unsupported>;

/// Up to this many marks it is pleasant to watch the turtle draw.
const MOST_ANIMATED_MARKS: usize = 500;

/// Python refuses more than 20 nested loops, and by default 1000 nested calls.
const DEEPEST_BLOCK: usize = 20;
const DEEPEST_CALL: usize = 900;

pub(super) fn emit(emission: &Emission) -> Result<String> {
    let (header, body) = emission.body.split_at(header_length(emission.body));
    let mut emitter =
        Emitter { out: Lines::new("    "), types: emission.types, within: None, needs: BTreeSet::new() };
    emitter.block(body)?;
    let Emitter { out: program, mut needs, .. } = emitter;
    needs.extend((emission.call_depth > DEEPEST_CALL).then_some("sys"));
    needs.extend(needs.contains("arc").then_some("turtle"));
    let (draws, is_quick) = (needs.contains("turtle"), emission.marks > MOST_ANIMATED_MARKS);

    let mut out = Lines::new("    ");
    for stmt in header {
        out.trivia(stmt, "#");
    }
    ["math", "random", "sys", "turtle"]
        .iter()
        .filter(|module| needs.contains(*module))
        .for_each(|module| out.line(format!("import {module}")));
    let show = usize::from(emission.digits.is_some());
    for (_, text) in
        [show, 2, 3].map(|index| HELPERS[index]).into_iter().filter(|helper| needs.contains(helper.0))
    {
        out.space(2);
        out.line(definition_in(text));
        out.space(2);
    }
    out.blank();
    let set_up = [
        (
            needs.contains("sys"),
            format!("sys.setrecursionlimit({})", emission.call_depth.next_multiple_of(1000) + 1000),
        ),
        (draws, if is_quick { "turtle.tracer(0)" } else { "turtle.speed(0)" }.into()),
        (draws && needs.contains("colormode"), "turtle.colormode(255)".into()),
    ];
    set_up.into_iter().filter(|(is_needed, _)| *is_needed).for_each(|(_, line)| out.line(line));
    let is_definition = |stmt: Option<&Stmt>| stmt.is_some_and(|stmt| !stmt.is_action());
    out.space(if is_definition(body.iter().find(|stmt| stmt.is_code())) { 2 } else { 0 });
    Some(program.finish())
        .filter(|text| !text.is_empty())
        .into_iter()
        .for_each(|text| out.line(text.trim_end()));
    out.space(if is_definition(body.iter().rfind(|stmt| stmt.is_code())) { 2 } else { 0 });
    if draws {
        out.line(if is_quick { "turtle.update()\nturtle.done()" } else { "turtle.done()" });
    }
    Ok(out.finish())
}

/// A helper's file without its imports.
pub(super) fn definition_in(file: &str) -> &str {
    file[file.find("def ").unwrap_or(0)..].trim_end()
}

pub(super) struct Emitter<'a> {
    out: Lines,
    types: &'a Types,
    within: Option<&'a Name>,
    /// The modules, helpers and settings that the code so far relies on.
    pub needs: BTreeSet<&'static str>,
}

impl<'a> Emitter<'a> {
    pub fn type_of(&self, expr: &Expr) -> Type {
        self.types.of(expr, self.within)
    }

    fn block(&mut self, body: &'a [Stmt]) -> Result {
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

    fn suite(&mut self, header: String, first: Option<String>, body: &'a [Stmt]) -> Result {
        self.out.line(header + ":");
        self.out.indent();
        if let Some(deep) = body.first().filter(|_| self.out.depth() >= DEEPEST_BLOCK) {
            return Err(Unsupported::new("blocks nested so deeply", deep.span));
        }
        first.into_iter().for_each(|line| self.out.line(line));
        self.block(body)?;
        if !body.iter().any(|stmt| stmt.is_code() && !matches!(stmt.kind, StmtKind::Local(_, None))) {
            self.out.line("pass");
        }
        self.out.dedent();
        Ok(())
    }

    fn statement(&mut self, stmt: &'a Stmt) -> Result {
        let line = match &stmt.kind {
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
            StmtKind::Return(Some(value)) => format!("return {}", self.value(value)?.text),
            StmtKind::Return(None) => "return".into(),
            StmtKind::Break => "break".into(),
            StmtKind::Continue => "continue".into(),
            StmtKind::Exit if self.needs.contains("turtle") => "turtle.done()\nraise SystemExit".into(),
            StmtKind::Exit => "raise SystemExit".into(),
            StmtKind::Fill(color, body) => {
                let color = self.value(color)?.text;
                self.needs.insert("turtle");
                self.out.line(format!("turtle.fillcolor({color})\nturtle.begin_fill()"));
                self.block(body).map(|()| "turtle.end_fill()".into())?
            }
            _ => return Err(stmt.into()),
        };
        self.out.line(line);
        Ok(())
    }

    fn assignment(&mut self, name: &Name, value: &'a Expr) -> Result<String> {
        let shortened = |operator| {
            [(Operator::Add, "+="), (Operator::Subtract, "-="), (Operator::Multiply, "*=")]
                .into_iter()
                .find(|row| row.0 == operator)
        };
        match value
            .as_binary()
            .filter(|(_, left, _)| left.as_variable() == Some(name))
            .and_then(|(operator, _, right)| shortened(operator).zip(Some(right)))
        {
            Some(((_, symbol), right)) => Ok(format!("{name} {symbol} {}", self.value(right)?.text)),
            None => Ok(format!("{name} = {}", self.value(value)?.text)),
        }
    }

    fn function(&mut self, function: &'a Procedure) -> Result {
        let names = |names: Vec<&Name>| listed(names.into_iter().map(|name| Phrase::atom(&**name)));
        let free = scope::free(function);
        let assigned: Vec<&Name> = free.iter().filter(|name| scope::assigns(&function.body, name)).collect();
        let global = (!assigned.is_empty()).then(|| format!("global {}", names(assigned)));
        self.within = Some(&function.name);
        self.suite(
            format!("def {}({})", function.name, names(function.parameter_names().collect())),
            global,
            &function.body,
        )?;
        self.within = None;
        Ok(())
    }

    fn conditional(&mut self, branches: &'a [Branch], otherwise: &'a [Stmt]) -> Result {
        for (index, Branch { condition, body }) in branches.iter().enumerate() {
            let header =
                format!("{} {}", if index == 0 { "if" } else { "elif" }, self.value(condition)?.text);
            self.suite(header, None, body)?;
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
                let from =
                    (from.as_number() != Some(0.0) || step != 1.0).then(|| self.whole(from)).transpose()?;
                format!(
                    "for {variable} in range({})",
                    listed(from.into_iter().chain([end]).chain((step != 1.0).then(|| Phrase::number(step))))
                )
            }
            _ => return Err(stmt.into()),
        })
    }

    fn command(&mut self, expr: &'a Expr) -> Result {
        let line = match expr.as_builtin() {
            Some((Builtin::Io(Io::Print), [text])) if text.as_text().is_some_and(|text| text.is_empty()) => {
                "print()".into()
            }
            Some((Builtin::Io(Io::Print), [text])) => format!("print({})", self.shown(text)?.text),
            Some((Builtin::Io(Io::Write), [text])) => format!("print({}, end=\"\")", self.shown(text)?.text),
            Some((
                Builtin::Iterate(Iterate::ForEach),
                [data, Expr { kind: ExprKind::Template(template), .. }],
            )) => {
                let Some([name]) = template.parameters.as_deref() else { return Err(expr.into()) };
                let header = format!("for {name} in {}", self.sequence(data)?.text);
                return self.suite(header, None, &template.body);
            }
            _ => self.value(expr)?.text,
        };
        self.out.line(line);
        Ok(())
    }
}
