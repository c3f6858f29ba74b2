//! Compiles statements.

use super::{Compiler, Home, Use};
use crate::ast::{Branch, Expr, ExprKind, Literal, Name, Pen, Scope, Stmt, StmtKind};
use crate::runtime::bytecode::{Op, Want};
use crate::source::Span;

impl Compiler<'_> {
    pub(super) fn statement(&mut self, stmt: &Stmt, usage: Use) {
        self.scoped(|compiler| match &stmt.kind {
            StmtKind::Do(expr) => compiler.expression(expr, usage),
            StmtKind::If(branches, otherwise) => compiler.branches(branches, otherwise, usage, stmt.span),
            StmtKind::Unread(data) => {
                compiler.code.unread.push(data.clone());
                let line = compiler.code.unread.len() as u32 - 1;
                compiler.call(&[], usage, stmt.span, |inputs| Op::Read(line, inputs));
            }
            _ => {
                compiler.command(stmt);
                compiler.give_nothing(usage, stmt.span);
            }
        });
    }

    /// A statement that never has a value.
    fn command(&mut self, stmt: &Stmt) {
        let span = stmt.span;
        match &stmt.kind {
            StmtKind::Assign(name, value) => self.assign(name, value),
            StmtKind::Store(targets, value) => self.store_all(targets, value),
            StmtKind::Update(target, operator, value) => self.update(target, *operator, value, span),
            StmtKind::Try(parts) => self.attempt(parts, span),
            StmtKind::Define(function) if self.context.profile.scope == Scope::Lexical => {
                let closure = self.closure(function, span);
                self.set_variable(&function.name, closure.into(), span);
            }
            StmtKind::Local(name, value) => self.local(name, value.as_ref(), span),
            StmtKind::Loop(kind, body) => self.looping(kind, body, span),
            StmtKind::Break | StmtKind::Continue => {
                self.clean_up(self.loops.last().map_or(0, |exits| exits.cleanups), span);
                let jump = self.emit(Op::Jump(self.here() + 1), span);
                if let Some(exits) = self.loops.last_mut() {
                    match stmt.kind {
                        StmtKind::Break => exits.breaks.push(jump),
                        _ => exits.continues.push(jump),
                    }
                }
            }
            StmtKind::Return(value) => self.returning(value.as_ref(), span),
            StmtKind::MaybeReturn(value) => {
                let result = self.reserve();
                self.expression(value, Use { is_tail: true, ..Use::into(result, Want::Either) });
                self.emit(Op::Forward(result), span);
            }
            StmtKind::Exit => drop(self.emit(Op::Exit, span)),
            StmtKind::Label(name) => {
                let label = (self.symbols.intern(name), self.here());
                self.code.labels.push(label);
            }
            StmtKind::Goto(name) => {
                let goto = (self.emit(Op::Jump(0), span), self.symbols.intern(name));
                self.gotos.push(goto);
            }
            StmtKind::Define(procedure) => {
                let (code, slot) = (self.nested().procedure(procedure), self.symbols.intern(&procedure.name));
                self.define(slot, code, span);
            }
            StmtKind::Fill(color, body) => {
                self.statement(&Stmt::command(Pen::BeginFill, vec![color.clone()], span), Use::effect(false));
                self.block(body, Use::effect(false));
                self.statement(&Stmt::command(Pen::EndFill, vec![], span), Use::effect(false));
            }
            StmtKind::Inset(inset) => {
                self.emit(Op::BeginInset(self.code.insets.len() as u32), span);
                self.code.insets.push((**inset).clone());
                self.block(&inset.body, Use::effect(false));
                self.emit(Op::EndInset, span);
            }
            StmtKind::Comment { .. }
            | StmtKind::Blank
            | StmtKind::Outer { .. }
            | StmtKind::Do(_)
            | StmtKind::If(..)
            | StmtKind::Unread(_) => {}
        }
    }

    fn local(&mut self, name: &Name, value: Option<&Expr>, span: Span) {
        let slot = self.symbols.intern(name);
        match (self.locals.get(&slot).copied(), value) {
            (Some(_), Some(value)) => self.assign(name, value),
            (Some(Home::At(place)), None) => drop(self.emit(Op::Clear(place), span)),
            _ => {
                // The value may refer to the variable that is about to be hidden.
                let value = value.map(|value| self.in_register(value));
                self.emit(Op::Local(slot), span);
                if let Some(value) = value {
                    self.set_variable(name, value.into(), span);
                }
            }
        }
    }

    fn returning(&mut self, value: Option<&Expr>, span: Span) {
        self.code.gives_value |=
            value.is_some_and(|value| !matches!(value.kind, ExprKind::Literal(Literal::Null)));
        let op = match value {
            None => self.bare_return(),
            Some(value) if value.is_leaf() && self.code.tail_cons.is_none() => {
                Op::Return(self.operand(value))
            }
            Some(value) => {
                let result = self.reserve();
                self.expression(value, Use { is_tail: true, ..Use::into(result, Want::Value) });
                if let Some((pending, span)) = self.code.tail_cons {
                    self.emit(Op::Settle { pending, result }, span);
                }
                Op::Return(result.into())
            }
        };
        let op = if let Op::Return(result) = op { Op::Return(self.clean_up_with(result, span)) } else { op };
        self.emit(op, value.filter(|value| value.is_leaf()).map_or(span, |value| value.span));
    }

    fn branches(&mut self, branches: &[Branch], otherwise: &[Stmt], usage: Use, span: Span) {
        let mut ends = Vec::new();
        for (index, branch) in branches.iter().enumerate() {
            if let [Stmt { kind: StmtKind::Goto(label), .. }] = &branch.body[..] {
                let label = self.symbols.intern(label);
                let jumps = self.jumps_if(&branch.condition, true);
                self.gotos.extend(jumps.into_iter().map(|jump| (jump, label)));
                continue;
            }
            let skips = self.jumps_if(&branch.condition, false);
            self.block(&branch.body, usage);
            if index + 1 < branches.len() || !otherwise.is_empty() || usage.result.is_some() {
                ends.push(self.emit(Op::Jump(0), span));
            }
            self.land_all(skips);
        }
        self.block(otherwise, usage);
        self.land_all(ends);
    }
}
