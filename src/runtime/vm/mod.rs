//! The virtual machine, which has registers. Its frames are on the heap, so calls do not use the native stack.

mod bind_arguments;
mod calls;
mod dispatch;
mod endless;
mod error_list;
mod evaluate;
pub mod fast;
pub mod frames;
mod functions;
mod generators;
#[cfg(feature = "workbench")]
mod inspect;
mod keyword_call;
mod loading;
pub mod loop_state;
mod loops;
mod nested;
mod operations;
mod pause;
mod report;
mod step;
mod suspension;
pub mod tail_cons;
mod tasks;
mod unwind;

use std::cell::Cell;
use std::mem::take;
use std::ops::Range;
use std::rc::Rc;

use super::Execution;
#[cfg(feature = "cli")]
use super::bytecode::disassemble::disassemble;
use super::bytecode::{Bank, Code, CodeKind, Operand, Want};
use super::classic::task::Task;
use super::fault::{Cause, Fault, Result};
use super::python::RECURSION_LIMIT;
use super::symbols::Slot;
use super::value::{HeapObject, Value};
use super::world::World;
use crate::ast::lexical::IN_MODULE;
use crate::ast::{Scope, Typing};
use crate::source::{Problem, Span};
use fast::{Callee, NEAR_REGISTERS};
use frames::{Frame, FrameKind, Frames, Running};
#[cfg(feature = "workbench")]
pub(crate) use inspect::Call;

/// What the threaded code and the built-ins share with the machine, as they have only the world.
#[derive(Default)]
pub struct State {
    pub running: Running,
    /// What a handler has failed with, until the machine takes it.
    fault: Option<Fault>,
    /// What a handler has replaced, until the next one drops it.
    replaced: Value,
    /// What a handler has found for the machine to call.
    callee: Option<Callee>,
    /// The frameless calls that were in progress when the machine was needed, innermost first. Each one's base and depth
    /// are counted from its caller's.
    suspended: Vec<Frame>,
}

pub struct Machine {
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
    /// How many built-ins are waiting on the native stack for the program's code, or going into nested data.
    pub nesting: usize,
    /// Lists for the inputs of the library's functions, kept to be used again.
    spare: Vec<Vec<Value>>,
    /// The stretch of the source that is the line which the host was last told of.
    line: Range<usize>,
    watch: endless::Watch,
    pub world: World,
}

/// What the loop does after an instruction.
enum Flow {
    /// It goes on with the frame that is running now.
    Next,
    /// A nested frame has given its result, or has yielded.
    Done,
}

impl Machine {
    pub fn new(world: World, code: Rc<Code>) -> Machine {
        let stack = vec![Value::Nothing; code.registers + NEAR_REGISTERS];
        let frame =
            Frame { code, pc: 0, base: 0, scope: 0, depth: 0, want: Want::Either, kind: FrameKind::Program };
        let typing = world.profile.typing;
        let deepest = world.meter.limits.call_depth.min(if typing == Typing::Objects {
            RECURSION_LIMIT
        } else {
            u64::MAX
        });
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
            line: 0..0,
            watch: endless::Watch::default(),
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

    /// Goes on from an instruction with this `outcome`, until it has cause to pause or something is raised that nothing catches.
    pub fn run(&mut self, outcome: Result<()>, fuel: u64) -> Result<()> {
        self.world.meter.refuel(fuel);
        if self.world.host.wants.lines {
            self.world.meter.end_lap();
        }
        outcome.or_else(|fault| self.recover(fault, 0)).and_then(|()| self.run_above(0))
    }

    /// The error with which the run ends for this cause, if it is one.
    pub fn conclude(&mut self, cause: Cause) -> Option<Problem> {
        if self.excuses(&cause) || self.world.timeline.is_cut_short {
            return None;
        }
        let error = self.report(cause);
        if let Some(error) = error.as_ref().filter(|error| self.world.is_only_out_of_input(error)) {
            self.world.warnings.push(
                Problem::warning(
                    error.span,
                    "the input has ended, so the picture is what was drawn until here",
                )
                .kind(crate::source::DiagnosticKind::Input),
            );
            return None;
        }
        error.or_else(|| self.close_all_generators().err().and_then(|fault| self.report(*fault.0)))
    }

    #[cfg(feature = "cli")]
    pub fn disassembly(&self) -> String {
        disassemble(&self.frame.code, &self.world.symbols, &self.world.job.sources, self.world.profile)
    }

    /// Frees what the program holds, in a run that is given up.
    pub fn free_values(&mut self) {
        self.unwind_to(0);
        self.stack.clear();
        self.world.symbols.values.clear();
        take(&mut self.world.cycles);
        Value::drain_pools();
    }

    pub fn finish(mut self, error: Option<Problem>) -> Execution {
        let World { symbols, cycles, job, .. } = &mut self.world;
        let values = (take(&mut self.stack), take(&mut symbols.values), take(cycles));
        if job.options.is_last {
            // The operating system frees them sooner.
            std::mem::forget(values);
            return self.world.finish(error);
        }
        drop(values);
        let execution = self.world.finish(error);
        Value::drain_pools();
        execution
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
            Scope::Lexical if code.module.is_some() => {
                self.module_variable(self.world.symbols.name(slot)).ok_or_else(|| self.undefined(slot))
            }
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

    /// The value that a name has in the running frame, or else at the top level of its file.
    pub fn variable_in_sight(&self, name: &str) -> Option<Value> {
        let in_registers = |frame: &Frame| {
            let register =
                frame.code.locals.iter().position(|&slot| **self.world.symbols.name(slot) == *name)?;
            let value = &self.stack[frame.base as usize + register];
            Some(if let Some(HeapObject::Cell(cell)) = value.as_heap_object() {
                cell.borrow().clone()
            } else {
                value.clone()
            })
        };
        let at_top = || match self.frame.code.module {
            Some(_) => self.module_variable(name).cloned(),
            None => self.frames().last().and_then(in_registers),
        };
        in_registers(&self.frame).or_else(at_top).filter(|value| !value.is_nothing())
    }

    /// A top-level variable of the module that the running code is in.
    fn module_variable(&self, name: &str) -> Option<&Value> {
        let slot =
            self.world.symbols.find(&format!("{}{IN_MODULE}{name}", self.frame.code.module.as_ref()?))?;
        Some(self.world.symbols.value(slot)).filter(|value| !value.is_nothing())
    }

    pub fn has_objects(&self) -> bool {
        self.world.profile.typing == Typing::Objects
    }
}
