//! The virtual machine. Frames live on the heap, so a program's recursion is not ours.

mod bind_arguments;
mod calls;
mod dispatch;
mod error_list;
mod evaluate;
pub mod fast;
pub mod frames;
mod functions;
mod generators;
mod keyword_call;
pub mod loop_state;
mod loops;
mod nested;
mod operations;
mod report;
mod step;
mod suspension;
pub mod tail_cons;
mod tasks;
mod unwind;

use std::cell::Cell;
use std::mem::take;
use std::rc::Rc;

use super::bytecode::{Bank, Code, CodeKind, Operand, Want};
use super::classic::task::Task;
use super::fault::{Cause, Result};
use super::python::{Library, RECURSION_LIMIT};
use super::symbols::Slot;
use super::value::Value;
use super::world::World;
use crate::ast::{Scope, Typing};
use crate::source::{Problem, Span};
use fast::NEAR_REGISTERS;
use frames::{Frame, FrameKind, Frames};

pub struct Machine<'a> {
    /// The registers of all frames.
    stack: Vec<Value>,
    frame: Frames,
    catches: Vec<unwind::Catch>,
    /// One for each frame of the kind `Task`.
    tasks: Vec<Box<dyn Task>>,
    /// The code that those frames share.
    resuming: Option<Rc<Code>>,
    /// The place of the variable that the running instruction found unset.
    culprit: Cell<Span>,
    /// How many calls may be in progress, by the limits and by the program's own wish.
    pub deepest: u64,
    /// How many of our own calls are in progress on the program's behalf.
    pub nesting: usize,
    /// Lists for the inputs of the library's functions, kept to be used again.
    spare: Vec<Vec<Value>>,
    pub library: Library,
    pub world: World<'a>,
}

/// What the loop does after an instruction.
enum Flow {
    /// It goes on with the frame that is running now.
    Next,
    /// A nested frame has given its result, or has yielded.
    Done,
}

impl<'a> Machine<'a> {
    pub fn new(world: World<'a>, code: Rc<Code>) -> Machine<'a> {
        let stack = vec![Value::Nothing; code.registers + NEAR_REGISTERS];
        let frame =
            Frame { code, pc: 0, base: 0, scope: 0, depth: 0, want: Want::Either, kind: FrameKind::Program };
        let typing = world.profile.typing;
        let deepest =
            world.limits.call_depth.min(if typing == Typing::Objects { RECURSION_LIMIT } else { u64::MAX });
        let mut machine = Machine {
            stack,
            frame: Frames::new(frame),
            catches: vec![],
            tasks: vec![],
            resuming: None,
            deepest,
            nesting: 0,
            culprit: Span::NONE.into(),
            spare: vec![],
            library: Library::default(),
            world,
        };
        machine.preset(None);
        machine
    }

    /// Runs further code at the top level, once the program has ended.
    pub fn restart(&mut self, code: Rc<Code>) {
        self.unwind_to(0);
        self.stack.resize(self.stack.len().max(code.registers + NEAR_REGISTERS), Value::Nothing);
        (self.frame.code, self.frame.pc) = (code, 0);
        self.preset(None);
    }

    pub fn run(&mut self) -> std::result::Result<(), Problem> {
        let outcome = self.run_above(0);
        outcome.or_else(|fault| self.report(*fault.0).map_or(Ok(()), Err))
    }

    /// Leaves the program's values to the operating system.
    pub fn abandon_values(&mut self) {
        let World { symbols, cycles, .. } = &mut self.world;
        std::mem::forget((take(&mut self.stack), take(&mut symbols.values), take(cycles)));
    }

    /// Runs until a nested frame is done, or something is raised that no frame with `callers` or more
    /// catches.
    fn run_above(&mut self, callers: usize) -> Result<()> {
        while let Err(fault) = self.execute() {
            self.recover(fault, callers)?;
        }
        Ok(())
    }

    /// What an operand holds, which may be nothing.
    #[inline(always)]
    fn peek(&self, operand: Operand) -> &Value {
        match operand.bank {
            Bank::Registers => &self.stack[self.frame.base as usize + operand.index as usize],
            Bank::Slots => &self.world.symbols.values[operand.index as usize],
        }
    }

    #[inline(always)]
    fn value(&self, operand: Operand) -> Result<&Value> {
        match self.peek(operand) {
            Value::Nothing => self.outer_value(operand),
            value => Ok(value),
        }
    }

    /// Under function scope and in a class's body, a variable that is not assigned yet stands for the
    /// top-level one.
    #[cold]
    fn outer_value(&self, operand: Operand) -> Result<&Value> {
        self.outer_lookup(operand).inspect_err(|_| {
            let last_use = self
                .frame
                .code
                .variable_uses
                .iter()
                .rfind(|used| used.1 == operand && (used.0 as usize) < self.frame.pc);
            self.culprit.set(last_use.map_or(Span::NONE, |used| used.2));
        })
    }

    fn outer_lookup(&self, operand: Operand) -> Result<&Value> {
        let code = &self.frame.code;
        let slot = match operand.bank {
            Bank::Slots if self.has_objects() => return Err(self.undefined(Slot(operand.index))),
            Bank::Slots => return self.world.variable(Slot(operand.index)),
            Bank::Registers => *code.locals.get(operand.index as usize).ok_or(Cause::NoOutput)?,
        };
        match self.world.profile.scope {
            Scope::Lexical if self.frame.kind == FrameKind::Program => Err(self.undefined(slot)),
            Scope::Lexical if code.signature.kind != CodeKind::Class => Err(self.unbound_local(slot)),
            Scope::Dynamic => Err(Cause::Unset(self.world.symbols.name(slot).clone()).into()),
            _ => self.world.variable(slot),
        }
    }

    #[inline(always)]
    fn place(&mut self, operand: Operand) -> &mut Value {
        match operand.bank {
            Bank::Registers => &mut self.stack[self.frame.base as usize + operand.index as usize],
            Bank::Slots => &mut self.world.symbols.values[operand.index as usize],
        }
    }

    #[inline(always)]
    pub fn registers(&mut self, range: std::ops::Range<usize>) -> &mut [Value] {
        &mut self.stack[range]
    }

    /// The top-level variables that are in registers, and have values.
    pub fn promoted_variables(&self) -> impl Iterator<Item = Slot> {
        let locals = self.frames().last().into_iter().flat_map(|program| &program.code.locals);
        locals.zip(&self.stack).filter(|(_, value)| !value.is_nothing()).map(|(&slot, _)| slot)
    }

    pub fn has_objects(&self) -> bool {
        self.world.profile.typing == Typing::Objects
    }
}
