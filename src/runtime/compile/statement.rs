//! Compiles statements.

use super::{Compiler, LoopExits, Use};
use crate::ast::{Branch, Expr, Loop, Name, Pen, Scope, Stmt, StmtKind};
use crate::runtime::code::{Address, Inputs, Op, Operand, Place, Want};
use crate::runtime::symbols::Slot;
use crate::runtime::value::Value;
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
            StmtKind::Assign(name, value) => {
                let place = self.place(name);
                self.assign(place, value);
            }
            StmtKind::Local(name, value) => self.local(name, value.as_ref(), span),
            StmtKind::Loop(kind, body) => self.looping(kind, body, span),
            StmtKind::Break | StmtKind::Continue => {
                let jump = self.emit(Op::Jump(self.here() + 1), span);
                if let Some(exits) = self.loops.last_mut() {
                    if matches!(stmt.kind, StmtKind::Break) {
                        &mut exits.breaks
                    } else {
                        &mut exits.continues
                    }
                    .push(jump);
                }
            }
            StmtKind::Return(value) => self.returning(value.as_ref(), span),
            StmtKind::Relay(value) => {
                let result = self.reserve();
                self.expression(value, Use { is_tail: true, ..Use::into(result, Want::Either) });
                self.emit(Op::Relay(result), span);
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
                let code = Value::Code(self.nested().procedure(procedure));
                let op = Op::Define(self.symbols.intern(&procedure.name), self.code.constants.len() as u32);
                self.code.constants.push(code);
                self.emit(op, span);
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
            | StmtKind::Do(_)
            | StmtKind::If(..)
            | StmtKind::Unread(_) => {}
        }
    }

    fn local(&mut self, name: &Name, value: Option<&Expr>, span: Span) {
        // The value may refer to the variable that is about to be hidden.
        let value = value.map(|value| self.in_register(value));
        let slot = self.symbols.intern(name);
        self.emit(Op::Local(slot), span);
        if let Some(value) = value {
            self.emit(Op::Move { to: Place::Variable(slot), from: Operand::Register(value) }, span);
        }
    }

    fn returning(&mut self, value: Option<&Expr>, span: Span) {
        let op = match value {
            None => self.bare_return(),
            Some(value) if value.is_leaf() => Op::Return(self.operand(value)),
            Some(value) => {
                let result = self.reserve();
                self.expression(value, Use { is_tail: true, ..Use::into(result, Want::Value) });
                Op::Return(Operand::Register(result))
            }
        };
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

    /// Every loop tests at its foot, so that a round takes one jump.
    fn looping(&mut self, kind: &Loop, body: &[Stmt], span: Span) {
        self.guards += 1;
        match kind {
            Loop::Count(count) => self.counting(count, body, span),
            Loop::Forever => self.counting(&Expr::number(f64::MAX, span), body, span),
            Loop::While(condition) => self.testing(condition, body, &[], true, span),
            Loop::DoWhile(condition) => self.testing(condition, body, &[], false, span),
            Loop::Stepped { start, condition, step } => {
                self.block(start, Use::effect(false));
                self.testing(condition, body, step, true, span);
            }
            Loop::Range { variable, from, to, step } => {
                self.ranging(variable, [Some(from), Some(to), step.as_ref()], body, span)
            }
        }
        self.guards -= 1;
    }

    /// Compiles a loop's body, and gives its address and the jumps of its `break`s.
    fn body(&mut self, body: &[Stmt]) -> (Address, Vec<usize>) {
        let start = self.here();
        self.loops.push(LoopExits::default());
        self.block(body, Use::effect(false));
        let exits = self.loops.pop().unwrap_or_default();
        self.land_all(exits.continues);
        (start, exits.breaks)
    }

    fn testing(&mut self, condition: &Expr, body: &[Stmt], step: &[Stmt], tests_first: bool, span: Span) {
        let entry = tests_first.then(|| self.emit(Op::Jump(0), span));
        let (start, breaks) = self.body(body);
        self.block(step, Use::effect(false));
        self.land_all(entry.into_iter().collect());
        for jump in self.jumps_if(condition, true) {
            self.aim(jump, start);
        }
        self.land_all(breaks);
    }

    fn counting(&mut self, count: &Expr, body: &[Stmt], span: Span) {
        let count = self.in_register(count);
        self.reserve();
        self.emit(Op::BeginCount(count), span);
        self.binding(Slot::ROUND, span, |compiler| {
            let entry = compiler.emit(Op::Jump(0), span);
            let (body, breaks) = compiler.body(body);
            compiler.land(entry);
            compiler.emit(Op::NextCount { count, body }, span);
            compiler.land_all(breaks);
        });
    }

    fn ranging(&mut self, name: &Name, bounds: [Option<&Expr>; 3], body: &[Stmt], span: Span) {
        let [range, ..] = bounds.map(|bound| match bound {
            Some(bound) => self.in_register(bound),
            None => {
                let step = self.reserve();
                self.emit(Op::Clear(step), span);
                step
            }
        });
        self.emit(Op::BeginRange(range), span);
        let (slot, variable) = (self.symbols.intern(name), self.place(name));
        self.binding(slot, span, |compiler| {
            let entry = compiler.emit(Op::Jump(0), span);
            let (body, breaks) = compiler.body(body);
            compiler.emit(Op::StepRange { range, variable }, span);
            compiler.land(entry);
            compiler.emit(Op::NextRange { range, variable, body }, span);
            compiler.land_all(breaks);
        });
    }

    /// Under dynamic scope, a loop's variable lasts only as long as the loop.
    fn binding(&mut self, slot: Slot, span: Span, compile: impl FnOnce(&mut Self)) {
        if self.profile.scope == Scope::Function {
            return compile(self);
        }
        self.emit(Op::Bind(slot), span);
        compile(self);
        self.emit(Op::Unbind(slot), span);
    }

    /// Evaluates `inputs` into consecutive registers, and emits the instruction that takes them.
    pub(super) fn call(&mut self, inputs: &[Expr], usage: Use, span: Span, op: impl FnOnce(Inputs) -> Op) {
        self.scoped(|compiler| {
            // A result register on top can double as the first input, which saves a move.
            if usage
                .result
                .is_some_and(|result| result.0 + 1 == compiler.next_register && compiler.is_temporary(result))
            {
                compiler.next_register -= 1;
            }
            let first = match inputs.first() {
                Some(input) => compiler.in_register(input),
                None => compiler.reserve(),
            };
            for input in inputs.iter().skip(1) {
                compiler.in_register(input);
            }
            compiler.emit(
                op(Inputs { first, count: inputs.len() as u32, want: compiler.checked(usage.want) }),
                span,
            );
            compiler.deliver(first, usage, span);
        });
    }
}
