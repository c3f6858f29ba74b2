//! Compiles loops.

use super::{Compiler, LoopExits, Use};
use crate::ast::{Expr, Loop, Name, Scope, Stmt};
use crate::runtime::code::{Address, Op};
use crate::runtime::symbols::Slot;
use crate::source::Span;

impl Compiler<'_> {
    /// Every loop tests at its foot, so that a round takes one jump.
    pub(super) fn looping(&mut self, kind: &Loop, body: &[Stmt], span: Span) {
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
                self.ranging(variable, [Some(from), Some(to), step.as_ref()], body, span);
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
}
