//! Restates a script of functions, loops, numbers and turtle calls with the operations that all dialects
//! share, so that it can be translated. What is left of Python's objects stops it.

mod expression;
mod turtle;

use rustc_hash::FxHashMap;

use super::bindings::{Bindings, Meaning};
use crate::ast::*;
use crate::dialect::{Cause, Lowered, Unsupported};
use crate::source::{File, SourceMap, Span};

type Result<T = Expr> = std::result::Result<T, Unsupported>;

pub(super) fn lower(script: &Script) -> Result<Lowered> {
    let (body, bindings) = (&script.body, Bindings::of(&script.body));
    let taken = scope::all_names(body);
    let mut lowering = Lowering {
        functions: procedures(body).map(|function| (&function.name, function)).collect(),
        turtles: turtle::Usage::of(body, &bindings, &taken),
        bindings,
        globals: Vec::new(),
        uses_hues: false,
    };
    let mut body = lowering.block(body)?;
    if lowering.uses_hues {
        body.splice(header_length(&body)..header_length(&body), hue_function());
    }
    lowering.turtles.finish(&mut body, &mut lowering.globals);
    Ok(Lowered { body, globals: lowering.globals })
}

/// `colorsys.hsv_to_rgb`, giving a colour.
fn hue_function() -> Block {
    let file =
        File { name: "".into(), text: include_str!("hsv_to_rgb.py").into(), offset: super::parse::NOWHERE };
    let script = super::parse::parse(&file, &mut SourceMap::new(None, Default::default())).ok();
    script.and_then(|script| lower(&script).ok()).map(|lowered| lowered.body).unwrap_or_default()
}

struct Lowering<'a> {
    bindings: Bindings<'a>,
    functions: FxHashMap<&'a Name, &'a Procedure>,
    turtles: turtle::Usage,
    globals: Vec<Name>,
    uses_hues: bool,
}

fn is_main_guard(condition: &Expr) -> bool {
    let Some((Operator::Equal, name, _)) = condition.as_binary() else { return false };
    name.as_variable().is_some_and(|name| &**name == "__name__")
}

impl<'a> Lowering<'a> {
    fn block(&mut self, block: &'a [Stmt]) -> Result<Block> {
        let mut lowered = Block::new();
        for stmt in block {
            self.statement(stmt, &mut lowered)?;
        }
        self.turtles.enclose_fills(lowered)
    }

    fn statement(&mut self, stmt: &'a Stmt, out: &mut Block) -> Result<()> {
        let kind = match &stmt.kind {
            StmtKind::Blank => {
                add_blank(out);
                return Ok(());
            }
            StmtKind::Comment { .. } | StmtKind::Break | StmtKind::Continue | StmtKind::Return(None) => {
                stmt.kind.clone()
            }
            StmtKind::Do(expr) => return self.command(expr, out),
            StmtKind::Assign(_, value)
                if matches!(self.bindings.meaning(value), Meaning::Module(_) | Meaning::Screen)
                    || (value.is(Access::Attribute) && self.bindings.meaning(value) != Meaning::Unknown) =>
            {
                return Ok(());
            }
            StmtKind::Assign(name, value) => StmtKind::Assign(name.clone(), self.value(value)?),
            StmtKind::Store(targets, value) => return self.store(targets, value, out),
            StmtKind::Update(target, operator, value) => StmtKind::Assign(
                variable_of(target)?,
                Expr::builtin(*operator, vec![Expr::clone(target), self.value(value)?], stmt.span),
            ),
            StmtKind::Outer { names, is_global: true } => {
                self.globals.extend_from_slice(names);
                return Ok(());
            }
            StmtKind::If(branches, _) if is_main_guard(&branches[0].condition) => {
                return self.block(&branches[0].body).map(|body| out.extend(body));
            }
            StmtKind::If(branches, otherwise) => {
                let branches = branches
                    .iter()
                    .map(|branch| {
                        Ok(Branch {
                            condition: self.condition(&branch.condition)?,
                            body: self.block(&branch.body)?,
                        })
                    })
                    .collect::<Result<_>>()?;
                StmtKind::If(branches, self.block(otherwise)?)
            }
            StmtKind::Loop(kind, body) => self.looping(kind, body, stmt)?,
            StmtKind::Return(Some(value)) => StmtKind::Return(Some(self.value(value)?)),
            StmtKind::Define(function) if self.is_plain(function) => {
                let body = self.block(&function.body)?;
                StmtKind::Define(Box::new(Procedure {
                    extent: function.extent,
                    ..Procedure::new(function.name.clone(), function.parameter_names().cloned(), body)
                }))
            }
            _ => return Err(stmt.into()),
        };
        out.push(Stmt::new(kind, stmt.span));
        Ok(())
    }

    /// Whether it is at the top level, is the only one of its name, and takes a fixed number of arguments.
    fn is_plain(&self, function: &Procedure) -> bool {
        self.functions.get(&function.name).is_some_and(|known| std::ptr::eq(*known, function))
            && !function.is_class
            && function.rest.is_none()
            && function.named_rest.is_none()
    }

    /// `a = b = 0`, or `a, b = 1, 2` where no value depends on a target before it.
    fn store(&mut self, targets: &'a [Expr], value: &'a Expr, out: &mut Block) -> Result<()> {
        let pairs: Vec<(&Expr, &Expr)> = match (targets, value.inputs_of(Display::Tuple)) {
            ([target], Some(values))
                if target.inputs().len() == values.len() && target.is(Display::Tuple) =>
            {
                target.inputs().iter().zip(values).collect()
            }
            _ => targets.iter().zip(std::iter::once(value).chain(targets)).collect(),
        };
        let start = out.len();
        for (target, value) in pairs {
            let is_changed =
                |part: &Expr| part.as_variable().is_some_and(|name| scope::assigns(&out[start..], name));
            if targets.len() == 1 && value.contains(&is_changed) {
                return Err(Unsupported::new(
                    Cause::Untranslated("assigning to several variables at once"),
                    target.span,
                ));
            }
            out.push(Stmt::assign(variable_of(target)?, self.value(value)?));
        }
        Ok(())
    }

    fn looping(&mut self, kind: &'a Loop, body: &'a [Stmt], stmt: &Stmt) -> Result<StmtKind> {
        let (body, span) = (self.block(body)?, stmt.span);
        let kind = match kind {
            Loop::While(condition) => Loop::While(self.condition(condition)?),
            Loop::Each { target, source } => match source.inputs_of(Access::Call) {
                Some([callee, bounds @ ..])
                    if self.bindings.meaning(callee) == Meaning::Member("builtins", "range") =>
                {
                    range(variable_of(target)?, self.values(bounds)?, &body).ok_or(stmt)?
                }
                _ => {
                    return Ok(Stmt::command(
                        Iterate::ForEach,
                        vec![self.value(source)?, Expr::template(vec![variable_of(target)?], body, span)],
                        span,
                    )
                    .kind);
                }
            },
            _ => return Err(stmt.into()),
        };
        Ok(Stmt::looping(kind, body, span).kind)
    }
}

fn variable_of(target: &Expr) -> Result<Name> {
    target.as_variable().cloned().ok_or(Unsupported::new(
        Cause::Untranslated("assigning to an item, an attribute or a tuple"),
        target.span,
    ))
}

fn range(variable: Name, mut bounds: Vec<Expr>, body: &[Stmt]) -> Option<Loop> {
    let step = if bounds.len() == 3 { bounds.pop()?.as_number()? } else { 1.0 };
    let (stop, from) = (bounds.pop()?, bounds.pop().unwrap_or(Expr::number(0.0, Span::NONE)));
    Some(match from.as_number() {
        _ if scope::assigns(body, &variable) => return None,
        Some(start) if step == 1.0 && !scope::reads(body, &variable) => Loop::Count(stop.plus(-start)),
        _ => Loop::Range {
            variable,
            from,
            to: stop.plus(-step.signum()),
            step: Some(Expr::number(step, Span::NONE)),
        },
    })
}
