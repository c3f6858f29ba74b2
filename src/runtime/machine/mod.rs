//! The virtual machine's main loop. Frames live on the heap, so a program's recursion is not ours.

mod calls;
mod catch;
mod error_list;
mod evaluate;
mod light;
mod loops;
mod numeric;
mod quick;
mod report;
mod tasks;

use std::rc::Rc;

use super::code::{Address, Code, Inputs, Op, Operand, Place, Register, Want};
use super::fault::{Cause, Result};
use super::meter::PRIMITIVE_STEPS;
use super::primitives;
use super::shortcut::REACH;
use super::task::Task;
use super::value::{Text, Value};
use super::world::World;
use crate::ast::{Builtin, Operator};
use crate::source::{Problem, Span};

pub(super) struct Machine<'a> {
    pub world: World<'a>,
    /// The registers of all frames.
    stack: Vec<Value>,
    frame: Frame,
    callers: Vec<Frame>,
    catches: Vec<Catch>,
    /// One for each frame of the kind `Task`.
    tasks: Vec<Box<dyn Task>>,
    /// The code that those frames share.
    resuming: Option<Rc<Code>>,
    compiled: evaluate::Cache,
}

struct Frame {
    code: Rc<Code>,
    /// The next instruction.
    pc: usize,
    /// Where its registers start. The result goes there too.
    base: u32,
    /// The height of the binding stack when the nearest procedure or template started.
    scope: u32,
    /// How many calls are in progress, tail calls not counted.
    depth: u32,
    want: Want,
    kind: FrameKind,
}

impl Frame {
    /// Replaces it a field at a time: reading it whole just after writing a part stalls the processor.
    #[inline(always)]
    fn exchange(&mut self, new: Frame) -> Frame {
        use std::mem::replace;
        Frame {
            code: replace(&mut self.code, new.code),
            pc: replace(&mut self.pc, new.pc),
            base: replace(&mut self.base, new.base),
            scope: replace(&mut self.scope, new.scope),
            depth: replace(&mut self.depth, new.depth),
            want: replace(&mut self.want, new.want),
            kind: replace(&mut self.kind, new.kind),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum FrameKind {
    Program,
    Procedure,
    Macro,
    /// An instruction list, which acts for the procedure that runs it.
    List,
    /// Likewise, but with variables of its own.
    Template,
    Task,
}

struct Catch {
    tag: Text,
    /// How many callers the catching frame has.
    callers: usize,
    bindings: usize,
    result: Register,
    to: Address,
}

/// What the loop does after an instruction.
enum Flow {
    Next,
    Jump(Address),
    /// Another frame is running now.
    Switch,
}

impl Flow {
    #[inline(always)]
    fn jump_if(condition: bool, to: Address) -> Flow {
        if condition { Flow::Jump(to) } else { Flow::Next }
    }
}

impl<'a> Machine<'a> {
    pub fn new(world: World<'a>, code: Rc<Code>) -> Machine<'a> {
        let stack = vec![Value::Nothing; code.registers + REACH];
        let frame =
            Frame { code, pc: 0, base: 0, scope: 0, depth: 0, want: Want::Either, kind: FrameKind::Program };
        Machine {
            world,
            stack,
            frame,
            callers: vec![],
            catches: vec![],
            tasks: vec![],
            resuming: None,
            compiled: evaluate::Cache::default(),
        }
    }

    pub fn run(&mut self) -> std::result::Result<(), Problem> {
        loop {
            let Err(fault) = self.execute();
            if self.recover(fault)?.is_break() {
                return Ok(());
            }
        }
    }

    /// Runs until something is raised; even the program's end is.
    fn execute(&mut self) -> Result<std::convert::Infallible> {
        loop {
            self.take_shortcuts()?;
            let code = self.frame.code.clone();
            if let Flow::Jump(to) =
                self.step(&code.ops[self.frame.pc - 1], &code, self.frame.base as usize)?
            {
                self.frame.pc = to as usize;
            }
        }
    }

    /// Kept out of line, so that the shortcuts have the processor's registers to themselves.
    #[inline(never)]
    fn step(&mut self, op: &Op, code: &Code, base: usize) -> Result<Flow> {
        self.world.span = self.span(code);
        self.world.meter.steps(1)?;
        match *op {
            Op::Move { to, from } => *self.place(to, base) = self.value(from, code, base)?.clone(),
            Op::Builtin(builtin, inputs) => {
                return self.builtin(builtin, inputs.first.at(base), inputs.count as usize, inputs.want);
            }
            Op::Call(slot, inputs) => {
                return self.call(slot, inputs.first.at(base), inputs.count as usize, inputs.want);
            }
            Op::Return(from) => {
                self.stack[base] = self.value(from, code, base)?.clone();
                return self.leave(base);
            }
            Op::Stop => {
                self.stack[base].set(Value::Nothing);
                return self.leave(base);
            }
            Op::Binary { operator, to, a, b } => {
                *self.place(to, base) = self.operate(operator, a, b, code, base)?;
            }
            Op::Jump(to) => return Ok(Flow::Jump(to)),
            Op::JumpIf { condition, when, to } => {
                let condition = self.value(condition, code, base)?.clone();
                return Ok(Flow::jump_if(self.world.truth(&condition)? == when, to));
            }
            Op::Compare { operator, a, b, when, to } => {
                let holds = matches!(self.operate(operator, a, b, code, base)?, Value::Bool(true));
                return Ok(Flow::jump_if(holds == when, to));
            }
            Op::NextCount { count, body } => return Ok(Flow::jump_if(self.next_count(count.at(base)), body)),
            Op::Transfer { to, from } => self.stack[to.at(base)] = self.stack[from.at(base)].take(),
            Op::Clear(register) => self.stack[register.at(base)] = Value::Nothing,
            Op::JumpIfSet { variable, to } => {
                return Ok(Flow::jump_if(!self.world.symbols.value(variable).is_nothing(), to));
            }
            Op::BeginCount(count) => self.begin_count(count.at(base))?,
            Op::BeginRange(range) => self.begin_range(range.at(base))?,
            Op::NextRange { range, variable, body } => {
                return Ok(Flow::jump_if(self.next_range(range.at(base), variable, base), body));
            }
            Op::StepRange { range, variable } => self.step_range(range.at(base), variable, code, base)?,
            Op::Bind(slot) => self.world.bind(slot)?,
            Op::Unbind(slot) => self.world.symbols.unbind(slot),
            Op::Local(slot) => self.world.make_local(slot, Value::Nothing, self.frame.scope as usize)?,
            Op::Method(builtin, inputs) => self.method(builtin, inputs, base)?,
            Op::TailCall(slot, inputs) => {
                return self.tail_call(slot, inputs.first.at(base), inputs.count as usize, inputs.want);
            }
            Op::Relay(register) => {
                self.stack.swap(base, register.at(base));
                return self.leave(base);
            }
            Op::End => return self.end(),
            Op::Expect(register, want) => want.check(&self.stack[register.at(base)])?,
            Op::Catch { tag, to } => self.catch(tag, to)?,
            Op::EndCatch => drop(self.catches.pop()),
            Op::Define(slot, constant) => {
                if let Value::Code(procedure) = &code.constants[constant as usize] {
                    self.world.symbols.define(slot, Some(procedure.clone()));
                }
            }
            Op::Read(line, inputs) => {
                return self.read_line(code, line as usize, inputs.first.at(base), inputs.want);
            }
            Op::BeginInset(inset) => self.world.begin_inset(&code.insets[inset as usize])?,
            Op::EndInset => self.world.end_inset(),
            Op::Resume => return self.resume(),
            Op::Exit => return Err(Cause::Exit.into()),
        }
        Ok(Flow::Next)
    }

    /// The place of the running instruction.
    #[inline(always)]
    fn span(&self, code: &Code) -> Span {
        code.spans[self.frame.pc - 1].or(self.world.span)
    }

    /// What an operand holds, which may be nothing.
    #[inline(always)]
    fn peek<'v>(&'v self, operand: Operand, code: &'v Code, base: usize) -> &'v Value {
        match operand {
            Operand::Register(register) => &self.stack[register.at(base)],
            Operand::Variable(slot) => self.world.symbols.value(slot),
            Operand::Constant(index) => &code.constants[index as usize],
        }
    }

    #[inline(always)]
    fn value<'v>(&'v self, operand: Operand, code: &'v Code, base: usize) -> Result<&'v Value> {
        match self.peek(operand, code, base) {
            Value::Nothing => self.outer_value(operand, code),
            value => Ok(value),
        }
    }

    /// A function's variable that it has not assigned yet stands for the top-level one.
    #[cold]
    fn outer_value(&self, operand: Operand, code: &Code) -> Result<&Value> {
        let slot = match operand {
            Operand::Variable(slot) => Some(slot),
            Operand::Register(Register(index)) => code.locals.get(index as usize).copied(),
            Operand::Constant(_) => None,
        };
        self.world.variable(slot.ok_or(Cause::NoOutput)?)
    }

    #[inline(always)]
    fn place(&mut self, place: Place, base: usize) -> &mut Value {
        match place {
            Place::Register(register) => &mut self.stack[register.at(base)],
            Place::Variable(slot) => &mut self.world.symbols.values[slot.index()],
        }
    }

    #[inline(never)]
    fn operate(&mut self, operator: Operator, a: Operand, b: Operand, code: &Code, base: usize) -> Result {
        let inputs = [self.value(a, code, base)?.clone(), self.value(b, code, base)?.clone()];
        self.world.meter.steps(PRIMITIVE_STEPS)?;
        primitives::apply(&mut self.world, Builtin::Operator(operator), &inputs)
    }

    /// Applies a primitive to the `count` values from `at`, and leaves its result there.
    #[inline]
    fn builtin(&mut self, builtin: Builtin, at: usize, count: usize, want: Want) -> Result<Flow> {
        self.world.meter.steps(PRIMITIVE_STEPS + count)?;
        self.world.scope = self.frame.scope as usize;
        if builtin.runs_code() {
            return self.run_code(builtin, at, count, want);
        }
        let result = primitives::apply(&mut self.world, builtin, &self.stack[at..at + count])?;
        want.check(&result)?;
        self.stack[at].set(result);
        self.world.meter.reserve(0)?;
        Ok(Flow::Next)
    }

    fn method(&mut self, builtin: Builtin, inputs: Inputs, base: usize) -> Result<()> {
        let at = inputs.first.at(base);
        self.world.meter.steps(3 * PRIMITIVE_STEPS)?;
        let result =
            primitives::apply_method(&mut self.world, builtin, &self.stack[at..at + inputs.count as usize])?;
        self.stack[at] = if result.is_nothing() { Value::Null } else { result };
        Ok(())
    }
}

impl Want {
    #[inline(always)]
    fn check(self, result: &Value) -> Result<()> {
        match (self, result.is_nothing()) {
            (Want::Value, true) => Err(Cause::NoOutput.into()),
            (Want::Nothing, false) => Err(Cause::Unused(result.clone()).into()),
            _ => Ok(()),
        }
    }
}
