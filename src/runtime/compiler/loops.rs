//! Compiles loops.

use super::escape::loop_locals;
use super::{Compiler, Context, Home, LoopExits, Use, endless};
use crate::ast::{Expr, Loop, Name, Scope, Stmt};
use crate::runtime::bytecode::{Address, EndlessLoop, Op, Operand, Register};
use crate::runtime::symbols::Slot;
use crate::source::Span;

impl Compiler<'_> {
    /// Every loop tests at its foot, so that a round takes one jump.
    pub(super) fn looping(&mut self, kind: &Loop, body: &[Stmt], span: Span) {
        let start = self.code.ops.len();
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
            Loop::Each { target, source } => self.over_members(target, source, body),
        }
        self.guards -= 1;
        if let Some(may_end) = endless::condition_may_end(kind, body, self.context.rebinding) {
            self.note_endless(start, span, may_end || endless::has_way_out(body));
        }
    }

    /// Notes that the code from `start` to here may run for ever.
    pub(super) fn note_endless(&mut self, start: usize, span: Span, has_way_out: bool) {
        self.code.endless_loops.push(EndlessLoop {
            addresses: start..=self.code.ops.len(),
            span,
            has_way_out,
        });
    }

    fn over_members(&mut self, target: &Expr, source: &Expr, body: &[Stmt]) {
        let (state, spare) = (self.begin_each(source), self.reserve().into());
        let place = self.place_of(target);
        self.each(state, place.unwrap_or(spare), source.span, |compiler| {
            if place.is_none() {
                compiler.store(target, spare);
            }
            compiler.block(body, Use::effect(false));
        });
    }

    /// Compiles a loop's body, and gives its address and the jumps of its `break`s.
    pub(super) fn body(&mut self, compile: impl FnOnce(&mut Self)) -> (Address, Vec<usize>) {
        let start = self.here();
        self.loops.push(LoopExits { cleanups: self.cleanups.len(), ..LoopExits::default() });
        compile(self);
        let exits = self.loops.pop().unwrap_or_default();
        self.land_all(exits.continues);
        (start, exits.breaks)
    }

    fn testing(&mut self, condition: &Expr, body: &[Stmt], step: &[Stmt], tests_first: bool, span: Span) {
        let entry = tests_first.then(|| self.emit(Op::Jump(0), span));
        let (start, breaks) = self.body(|compiler| compiler.block(body, Use::effect(false)));
        self.block(step, Use::effect(false));
        self.land_all(entry.into_iter().collect());
        for jump in self.jumps_if(condition, true) {
            self.aim(jump, start);
        }
        self.land_all(breaks);
    }

    fn counting(&mut self, count: &Expr, body: &[Stmt], span: Span) {
        let (count, round) = (self.in_register(count), self.reserve());
        self.emit(Op::BeginCount(count), span);
        let is_asked = self.context.profile.scope == Scope::Dynamic && self.context.escapes.asks_round;
        self.binding(Some(Slot::ROUND).filter(|_| is_asked), span, |compiler| {
            let entry = compiler.emit(Op::Jump(0), span);
            let (body, breaks) = compiler.body(|compiler| {
                if is_asked {
                    compiler.emit(Op::Move { to: Slot::ROUND.into(), from: round.into() }, span);
                }
                compiler.block(body, Use::effect(false));
            });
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
                self.emit(Op::Clear(step.into()), span);
                step
            }
        });
        let Context { profile, escapes, .. } = self.context;
        let locals =
            loop_locals(body).into_iter().filter(|local| profile.for_has_scope && !escapes.is_private(local));
        let locals: Vec<Slot> = locals.map(|local| self.symbols.intern(local)).collect();
        for &local in &locals {
            self.emit(Op::Shadow(local), span);
        }
        self.with_variable(name, self.context.escapes.is_private(name), span, |compiler, variable| {
            let entry = compiler.emit(Op::BeginRange { range, variable, exit: 0 }, span);
            let (body, breaks) = compiler.body(|compiler| compiler.block(body, Use::effect(false)));
            compiler.emit(Op::NextRange { range, variable, body }, span);
            compiler.land(entry);
            compiler.land_all(breaks);
        });
        for &local in locals.iter().rev() {
            self.emit(Op::Unbind(local), span);
        }
    }

    /// The place of a target that is a variable, and in no cell.
    pub(super) fn place_of(&mut self, target: &Expr) -> Option<Operand> {
        if let Home::At(place) = self.home(target.as_variable()?) { Some(place) } else { None }
    }

    /// The registers of a loop's state, with what it goes through in the first.
    fn state_for(&mut self, source: &Expr) -> [Register; 3] {
        let first = match self.constant_sequence(source) {
            Some(from) => {
                let first = self.reserve();
                self.emit(Op::Move { to: first.into(), from }, source.span);
                first
            }
            None => self.in_register(source),
        };
        [first, self.reserve(), self.reserve()]
    }

    fn begin_each(&mut self, source: &Expr) -> Register {
        let [state, ..] = self.state_for(source);
        self.emit(Op::BeginEach(state), source.span);
        state
    }

    pub(super) fn each(&mut self, state: Register, to: Operand, span: Span, compile: impl FnOnce(&mut Self)) {
        let entry = self.emit(Op::Jump(0), span);
        let (body, breaks) = self.body(compile);
        self.land(entry);
        self.emit(Op::NextEach { state, to, body }, span);
        self.land_all(breaks);
    }

    /// Under dynamic scope, a loop's variable lasts only as long as the loop.
    pub(super) fn with_variable(
        &mut self,
        name: &Name,
        is_private: bool,
        span: Span,
        compile: impl FnOnce(&mut Self, Operand),
    ) {
        let (slot, is_dynamic) = (self.symbols.intern(name), self.context.profile.scope == Scope::Dynamic);
        match self.home(name) {
            // What hides a private variable is private too.
            _ if is_private || (is_dynamic && self.locals.contains_key(&slot)) => {
                let register = self.reserve().into();
                let outer = self.locals.insert(slot, Home::At(register));
                compile(self, register);
                self.locals.remove(&slot);
                self.locals.extend(outer.map(|outer| (slot, outer)));
            }
            Home::At(place) => {
                self.binding(Some(slot).filter(|_| is_dynamic), span, |compiler| compile(compiler, place));
            }
            Home::Cell(_) => {}
        }
    }

    pub(super) fn binding(&mut self, slot: Option<Slot>, span: Span, compile: impl FnOnce(&mut Self)) {
        let Some(slot) = slot else { return compile(self) };
        self.emit(Op::Bind(slot), span);
        compile(self);
        self.emit(Op::Unbind(slot), span);
    }
}
