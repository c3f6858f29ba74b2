//! Enters and leaves frames.

use std::rc::Rc;

use super::fast::NEAR_REGISTERS;
use super::frames::FRAMES_KEPT_FOR_ERRORS;
use super::suspension::ABOVE_LOOP;
use super::{Flow, Frame, FrameKind, Machine, tail_cons};
use crate::runtime::bytecode::{Code, CodeKind, Signature, Want};
use crate::runtime::events::Readiness;
use crate::runtime::fault::{Cause, ErrorCode, Fault, Result, bad_input, failure};
use crate::runtime::journal::Hint;
use crate::runtime::symbols::{Slot, Symbols};
use crate::runtime::value::Value;

impl Machine {
    #[inline(never)]
    pub(super) fn call(&mut self, slot: Slot, at: usize, count: usize, want: Want) -> Result<Flow> {
        self.enter_procedure(self.procedure(slot, count)?, at, count, want, self.frame.depth + 1)
    }

    /// Gives frames to the frameless calls of the threaded code, and the fault that the innermost met, if any.
    #[inline(never)]
    pub(super) fn adopt_calls(&mut self) -> Result<()> {
        let Frame { mut base, mut depth, .. } = *self.frame;
        while let Some(frame) = self.world.vm.suspended.pop() {
            (base, depth) = (base + frame.base, depth + frame.depth);
            self.frame.push(Frame { base, depth, ..frame });
        }
        self.world.vm.fault.take().map_or(Ok(()), Err)
    }

    /// Enters a procedure that gets just its [`Code::plain_inputs`].
    #[inline(always)]
    pub(super) fn enter_plainly(
        &mut self,
        code: Rc<Code>,
        at: usize,
        count: usize,
        want: Want,
        depth: u32,
    ) -> Result<Flow> {
        let scope = self.world.symbols.hidden.len() as u32;
        let has_room =
            u64::from(depth) <= self.deepest && at + code.registers + NEAR_REGISTERS <= self.stack.len();
        if !has_room || self.world.journal.is_enabled() {
            return self.enter_procedure(code, at, count, want, depth);
        }
        code.start_variables(&mut self.stack[at..], count, |slot, input| {
            self.world.symbols.bind_from(slot, input);
        });
        self.frame.push(Frame {
            code,
            pc: 0,
            base: at as u32,
            scope,
            depth,
            want,
            kind: FrameKind::Procedure,
        });
        Ok(Flow::Next)
    }

    #[inline(always)]
    pub(super) fn procedure(&self, slot: Slot, count: usize) -> Result<Rc<Code>> {
        match &self.world.symbols.procedures[slot.index()] {
            Some(code) if code.plain_inputs == Some(count as u32) => Ok(code.clone()),
            Some(code) => check_inputs(code, count).map(|()| code.clone()),
            None => Err(Cause::Undefined(self.world.symbols.name(slot).clone()).into()),
        }
    }

    #[inline(never)]
    pub(super) fn enter_procedure(
        &mut self,
        code: Rc<Code>,
        at: usize,
        count: usize,
        want: Want,
        depth: u32,
    ) -> Result<Flow> {
        let scope = self.world.symbols.hidden.len();
        let kind =
            if code.signature.kind == CodeKind::Macro { FrameKind::Macro } else { FrameKind::Procedure };
        self.make_room(&code, at, depth)?;
        self.pass_inputs(&code, at, count, Symbols::bind_from);
        if self.world.journal.is_enabled() {
            self.world.journal.hint(Hint::Entered(code.signature.name.clone()));
            self.world.journal.most_frames = self.world.journal.most_frames.max(self.frame.callers() + 1);
        }
        self.frame.push(Frame { code, pc: 0, base: at as u32, scope: scope as u32, depth, want, kind });
        Ok(Flow::Next)
    }

    /// Enters code that is not a procedure, and whose inputs are already bound since `scope`.
    #[inline(always)]
    pub(super) fn enter(
        &mut self,
        code: Rc<Code>,
        kind: FrameKind,
        at: usize,
        scope: usize,
        want: Want,
    ) -> Result<Flow> {
        let depth = self.frame.depth + 1;
        self.make_room(&code, at, depth)?;
        self.frame.push(Frame { code, pc: 0, base: at as u32, scope: scope as u32, depth, want, kind });
        Ok(Flow::Next)
    }

    #[inline(always)]
    pub(super) fn make_room(&mut self, code: &Code, at: usize, depth: u32) -> Result<()> {
        if u64::from(depth) > self.deepest {
            return Err(self.too_deep());
        }
        let length = at + code.registers + NEAR_REGISTERS;
        if self.stack.len() < length { self.grow_stack(length) } else { Ok(()) }
    }

    #[cold]
    pub(super) fn grow_stack(&mut self, length: usize) -> Result<()> {
        // Frames and bindings grow with the stack, so their size is checked here too.
        let bytes = length * size_of::<Value>() + self.frame.callers() * size_of::<Frame>();
        self.world.meter.reserve(bytes + self.world.symbols.hidden.len() * size_of::<(Slot, Value)>())?;
        // A generator that has run above the frame's registers may then run above those of a call.
        self.stack.resize((length + ABOVE_LOOP).max(self.stack.len()), Value::Nothing);
        Ok(())
    }

    #[inline(always)]
    fn pass_inputs(
        &mut self,
        code: &Code,
        at: usize,
        count: usize,
        bind: impl Fn(&mut Symbols, Slot, &mut Value),
    ) {
        let signature = &code.signature;
        let given = if signature.has_rest && !self.has_objects() {
            self.gather_rest(signature.parameters.len(), at, count)
        } else {
            count
        };
        code.start_variables(&mut self.stack[at..], given, |slot, input| {
            bind(&mut self.world.symbols, slot, input);
        });
    }

    /// Makes a list of the inputs after the `named` ones, and says how many variables then have their values.
    #[inline(never)]
    fn gather_rest(&mut self, named: usize, at: usize, count: usize) -> usize {
        let rest = Value::list(self.stack[at..at + count].iter_mut().skip(named).map(Value::take));
        self.stack[at + count.min(named)..at + named].fill(Value::Nothing);
        self.stack[at + named] = rest;
        named + 1
    }

    #[inline(never)]
    pub(super) fn tail_call(&mut self, slot: Slot, at: usize, count: usize, want: Want) -> Result<Flow> {
        let code = self.procedure(slot, count)?;
        // The callee must answer to the running procedure's caller, and cannot if the two want otherwise.
        let merged = match (self.frame.want, want) {
            _ if code.signature.kind == CodeKind::Macro || self.has_tail_cons() => None,
            (Want::Value, Want::Nothing) | (Want::Nothing, Want::Value) => None,
            (Want::Null, _) | (_, Want::Either) => Some(self.frame.want),
            _ => Some(want),
        };
        let Some(merged) = merged.filter(|_| self.frame.callers() >= FRAMES_KEPT_FOR_ERRORS) else {
            let depth = self.frame.depth + u32::from(merged.is_none());
            return if code.plain_inputs == Some(count as u32) {
                self.enter_plainly(code, at, count, want, depth)
            } else {
                self.enter_procedure(code, at, count, want, depth)
            };
        };
        let (base, scope) = (self.frame.base as usize, self.frame.scope as usize);
        self.world.meter.steps(2 + count * (1 + self.world.symbols.hidden.len() - scope))?;
        self.world.journal.merged_calls += 1;
        for input in (0..count).filter(|_| base < at) {
            let (own, inputs) = self.stack.split_at_mut(at + input);
            own[base + input].set_fresh(&mut inputs[0]);
        }
        self.make_room(&code, base, self.frame.depth)?;
        // The callee may read this procedure's variables, so they stay; each is hidden only once.
        self.pass_inputs(&code, base, count, |symbols, slot, value| {
            symbols.rebind(slot, value.take(), scope);
        });
        (self.frame.code, self.frame.pc, self.frame.want) = (code, 0, merged);
        Ok(Flow::Next)
    }

    pub(super) fn defer(&mut self, at: usize, item: Value) -> Result<()> {
        tail_cons::count_one_more(&mut self.stack[at..], self.world.meter.limits.call_depth)
            .ok_or_else(|| self.too_deep())?;
        tail_cons::add(&mut self.stack[at], item);
        self.world.meter.reserve(0)
    }

    fn has_tail_cons(&self) -> bool {
        self.frame.code.tail_cons.is_some_and(|(items, _)| !self.peek(items.into()).is_nothing())
    }

    pub(super) fn settle(&mut self, result: usize) -> Result<()> {
        let rest = self.stack[result].take();
        self.stack[result] = self.settled(rest)?;
        Ok(())
    }

    /// The running procedure's result, after the items that wait for it.
    fn settled(&mut self, rest: Value) -> Result {
        let Some((items, _)) = self.frame.code.tail_cons else { return Ok(rest) };
        let items = self.place(items.into()).take();
        tail_cons::prepend_all(&mut self.world, items, rest)
    }

    /// Leaves the running procedure, with the result that is at the running frame's `base`.
    #[inline(always)]
    pub(super) fn leave(&mut self, base: usize) -> Result<Flow> {
        let Frame { kind, scope, .. } = *self.frame;
        if kind != FrameKind::Procedure
            || self.catches.last().is_some_and(|catch| catch.landing.callers >= self.frame.callers())
            || self.world.journal.is_enabled()
        {
            return self.leave_from_within(base);
        }
        if self.world.symbols.hidden.len() > scope as usize {
            self.world.symbols.unwind(scope as usize);
        }
        self.give_to_caller()
    }

    /// Leaves it from inside instruction lists or catches, or when it is a macro.
    #[inline(never)]
    fn leave_from_within(&mut self, result: usize) -> Result<Flow> {
        if matches!(self.frame.kind, FrameKind::Nested | FrameKind::Generator) {
            return self.end();
        }
        let value = self.stack[result].take();
        let is_inside = !matches!(self.frame.kind, FrameKind::Procedure);
        self.leave_lists()?;
        let value = if is_inside { self.settled(value)? } else { value };
        let Frame { kind, want, base, .. } = *self.frame;
        self.close_frame();
        if kind == FrameKind::Procedure {
            self.stack[base as usize] = value;
            return self.give_to_caller();
        }
        self.frame.pop();
        match value {
            Value::List(_) => self.run_list(value, base as usize, want),
            _ => Err(failure(ErrorCode::BadMacro, "a macro must output a list of instructions")),
        }
    }

    /// Ends the program, an instruction list or a template.
    pub(super) fn end(&mut self) -> Result<Flow> {
        if self.frame.kind == FrameKind::Program {
            if !std::mem::take(&mut self.world.agenda.outlasts) {
                return Err(Cause::Exit.into());
            }
            // It comes to its end again, once no more events are to come.
            self.frame.pc -= 1;
            self.world.take_events(Readiness::All);
            return Ok(Flow::Next);
        }
        let kind = self.frame.kind;
        self.close_frame();
        let flow = self.give_to_caller()?;

        Ok(if kind == FrameKind::Nested { Flow::Done } else { flow })
    }

    #[inline(always)]
    fn give_to_caller(&mut self) -> Result<Flow> {
        let Frame { want, base, .. } = *self.frame;
        self.frame.pop();
        let result = &mut self.stack[base as usize];
        want.fulfil(result).map(|()| Flow::Next)
    }

    /// Releases whatever the running frame holds outside itself.
    #[inline]
    pub(super) fn close_frame(&mut self) {
        match self.frame.kind {
            FrameKind::Procedure | FrameKind::Macro => self.world.journal.hint(Hint::Left),
            FrameKind::Task => drop(self.tasks.pop()),
            FrameKind::Generator => self.finish_generator(),
            FrameKind::Program | FrameKind::List | FrameKind::Template | FrameKind::Nested => {}
        }
        if self.frame.kind != FrameKind::List {
            self.world.symbols.unwind(self.frame.scope as usize);
        }
        self.drop_catches();
    }

    /// Leaves frames until the running one has this many callers.
    pub fn unwind_to(&mut self, callers: usize) {
        while self.frame.callers() > callers {
            self.close_frame();
            self.frame.pop();
        }
    }

    fn drop_catches(&mut self) {
        while self.catches.pop_if(|catch| catch.landing.callers >= self.frame.callers()).is_some() {}
    }

    /// Makes the nearest procedure the running frame.
    fn leave_lists(&mut self) -> Result<()> {
        let is_procedure = |frame: &Frame| matches!(frame.kind, FrameKind::Procedure | FrameKind::Macro);
        if !self.frames().any(is_procedure) {
            return Err(failure(
                ErrorCode::OutsideProcedure,
                format!("`{}` only works inside a procedure", self.operation()),
            ));
        }
        while !is_procedure(&self.frame) {
            self.close_frame();
            self.frame.pop();
        }
        Ok(())
    }

    /// Continues the running procedure at a label.
    pub(super) fn goto(&mut self, label: &Value) -> Result<Flow> {
        let slot = self.world.slot(label)?;
        self.leave_lists()?;
        self.drop_catches();
        self.world.meter.steps(self.frame.code.labels.len())?;
        let found = self.frame.code.labels.iter().find(|(name, _)| *name == slot);
        self.frame.pc = found.ok_or_else(|| bad_input("a tag of this procedure", label))?.1 as usize;
        Ok(Flow::Next)
    }

    /// Innermost first.
    pub fn frames(&self) -> impl Iterator<Item = &Frame> {
        self.frame.innermost_first()
    }
}

#[inline(always)]
pub(super) fn check_inputs(code: &Code, count: usize) -> Result<()> {
    if code.signature.arity.allows(count) { Ok(()) } else { Err(wrong_count(&code.signature, count)) }
}

#[cold]
fn wrong_count(signature: &Signature, count: usize) -> Fault {
    Cause::InputCount { name: signature.name.clone(), arity: signature.arity, count }.into()
}
