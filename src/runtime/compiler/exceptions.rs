//! Compiles `try`, and what must be done on the way out of one.

use std::ops::Range;

use super::{Compiler, Use};
use crate::ast::{Access, Try};
use crate::runtime::bytecode::{Address, ExceptionTableEntry, Inputs, Op, Operand, Register, Want};
use crate::runtime::value::Value;
use crate::source::Span;

/// A `finally` block that is due when the text that is being compiled is left.
pub(super) struct Cleanup {
    /// Holds the address at which the block comes back.
    link: Register,
    /// The jumps to it.
    entries: Vec<usize>,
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

    /// Makes the next instruction the handler of what these raise.
    fn guard(&mut self, instructions: Range<Address>, exception: Register) {
        self.code.exception_table.push(ExceptionTableEntry { instructions, exception, handler: self.here() });
    }

    fn handled(&mut self, parts: &Try, span: Span) {
        let Some((name, handler)) = &parts.handler else {
            return self.block(&parts.body, Use::effect(false));
        };
        let (exception, start) = (self.reserve(), self.here());
        self.block(&parts.body, Use::effect(false));
        let body = start..self.here();
        self.block(&parts.otherwise, Use::effect(false));
        let end = self.emit(Op::Jump(0), span);
        self.guard(body, exception);
        self.set_variable(name, exception.into(), span);
        self.block(handler, Use::effect(false));
        self.land(end);
    }

    /// The `finally` block is compiled once, as a subroutine.
    fn with_finally(&mut self, parts: &Try, span: Span) {
        let ([link, exception, result], start) = ([(); 3].map(|()| self.reserve()), self.here());
        self.cleanups.push(Cleanup { link, entries: Vec::new(), result });
        self.handled(parts, span);
        self.clean_up(self.cleanups.len() - 1, span);
        let end = self.emit(Op::Jump(0), span);
        let mut entries = self.cleanups.pop().map(|cleanup| cleanup.entries).unwrap_or_default();
        self.guard(start..self.here(), exception);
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

    /// Runs all the cleanups that are due but the first `kept`.
    pub(super) fn clean_up(&mut self, kept: usize, span: Span) {
        for index in (kept..self.cleanups.len()).rev() {
            let jump = self.visit(self.cleanups[index].link, span);
            self.cleanups[index].entries.push(jump);
        }
    }

    /// Runs them all, and gives where `result` is afterwards.
    pub(super) fn clean_up_with(&mut self, result: Operand, span: Span) -> Operand {
        let Some(to) = self.cleanups.first().map(|outermost| outermost.result.into()) else { return result };
        self.emit(Op::Move { to, from: result }, span);
        self.clean_up(0, span);
        to
    }
}
