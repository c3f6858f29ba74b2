//! Compiles `try`, and what must be done on the way out of one.

use super::{Compiler, Use};
use crate::ast::{Access, Try};
use crate::runtime::code::{Inputs, Op, Operand, Register, Want};
use crate::runtime::value::Value;
use crate::source::Span;

/// An open catch. One that guards a `finally` has that block's link register, and the jumps to it.
pub(super) struct Cleanup {
    finally: Option<(Register, Vec<usize>)>,
    /// Where a result waits while the cleanups run.
    result: Register,
}

impl Compiler<'_> {
    pub(super) fn attempt(&mut self, parts: &Try, span: Span) {
        self.guards += 1;
        if parts.finally.is_empty() {
            self.handled(parts, span);
        } else {
            self.with_finally(parts, span);
        }
        self.guards -= 1;
    }

    fn begin_catch(&mut self, link: Option<Register>, span: Span) -> (Register, usize) {
        let (exception, result) = (self.reserve(), self.reserve());
        self.emit(Op::Clear(exception.into()), span);
        self.cleanups.push(Cleanup { finally: link.map(|link| (link, Vec::new())), result });
        (exception, self.emit(Op::Catch { tag: exception, to: 0 }, span))
    }

    fn handled(&mut self, parts: &Try, span: Span) {
        let Some((name, handler)) = &parts.handler else {
            return self.block(&parts.body, Use::effect(false));
        };
        let (exception, catch) = self.begin_catch(None, span);
        self.block(&parts.body, Use::effect(false));
        self.cleanups.pop();
        self.emit(Op::EndCatch, span);
        self.block(&parts.otherwise, Use::effect(false));
        let end = self.emit(Op::Jump(0), span);
        self.land(catch);
        self.set_variable(name, exception.into(), span);
        self.block(handler, Use::effect(false));
        self.land(end);
    }

    /// The `finally` block is compiled once, as a subroutine.
    fn with_finally(&mut self, parts: &Try, span: Span) {
        let link = self.reserve();
        let (exception, catch) = self.begin_catch(Some(link), span);
        self.handled(parts, span);
        self.clean_up(self.cleanups.len() - 1, span);
        let end = self.emit(Op::Jump(0), span);
        let mut entries = self
            .cleanups
            .pop()
            .and_then(|cleanup| cleanup.finally)
            .map(|finally| finally.1)
            .unwrap_or_default();
        self.land(catch);
        entries.push(self.visit(link, span));
        self.emit(
            Op::Builtin(Access::Raise.into(), Inputs { first: exception, count: 1, want: Want::Either }),
            span,
        );
        self.land_all(entries);
        self.block(&parts.finally, Use::effect(false));
        self.emit(Op::JumpBack(link), span);
        self.land(end);
    }

    /// Emits a jump that will come back, and gives it for aiming.
    fn visit(&mut self, link: Register, span: Span) -> usize {
        let from = self.constant(Value::Integer(i64::from(self.here()) + 2));
        self.emit(Op::Move { to: link.into(), from }, span);
        self.emit(Op::Jump(0), span)
    }

    /// Leaves all the open catches but the first `kept`.
    pub(super) fn clean_up(&mut self, kept: usize, span: Span) {
        for index in (kept..self.cleanups.len()).rev() {
            self.emit(Op::EndCatch, span);
            if let Some((link, _)) = self.cleanups[index].finally {
                let jump = self.visit(link, span);
                self.cleanups[index].finally.iter_mut().for_each(|(_, entries)| entries.push(jump));
            }
        }
    }

    /// Leaves them all, and gives where `result` is afterwards.
    pub(super) fn clean_up_with(&mut self, result: Operand, span: Span) -> Operand {
        let Some(to) = self.cleanups.first().map(|outermost| outermost.result.into()) else { return result };
        self.emit(Op::Move { to, from: result }, span);
        self.clean_up(0, span);
        to
    }
}
