//! Runs tasks: operations that call templates, and so must wait for the machine between their steps.

use std::rc::Rc;

use super::evaluate::lay_out;
use super::fast::quicken;
use super::{Flow, FrameKind, Machine};
use crate::runtime::bytecode::{Code, Op, Want};
use crate::runtime::classic::task::{Step, Task};
use crate::runtime::fault::Result;
use crate::runtime::value::Value;
use crate::runtime::world::World;
use crate::source::Span;

impl Machine {
    pub(super) fn start(&mut self, task: Box<dyn Task>, at: usize, want: Want) -> Result<Flow> {
        let code = self.resuming.get_or_insert_with(|| resuming(&self.world)).clone();
        self.enter(code, FrameKind::Task, at, self.world.symbols.hidden.len(), want)?;
        self.tasks.push(task);
        self.stack[at + 1] = Value::Nothing;
        Ok(Flow::Next)
    }

    /// Takes the steps of the running task, until one needs a frame.
    pub(super) fn resume(&mut self) -> Result<Flow> {
        let (at, callers) = (self.frame.base as usize + 1, self.frame.callers());
        loop {
            self.world.meter.items(6)?;
            self.world.meter.reserve(0)?;
            let last = self.stack[at].take();
            let Some(task) = self.tasks.last_mut() else { return self.end() };
            match task
                .resume(&mut self.world, last)
                .inspect_err(|_| self.world.classic.task_inputs.clear())?
            {
                Step::Apply(template, want) => {
                    let count = self.world.classic.task_inputs.len();
                    self.make_room_for_inputs(at + count)?;
                    lay_out(&mut self.world.classic.task_inputs, &mut self.stack[at..]);
                    self.apply(&template, at, count, want)?
                }
                Step::Call(callee, inputs) => self.call_at(&callee, inputs, Vec::new(), at)?,
                Step::Run(list) => return self.run_list(list, at, Want::Either),
                Step::Pause => return Ok(Flow::Next),
                Step::Done(result) => {
                    self.stack[at - 1] = result;
                    return self.end();
                }
            };
            if self.frame.callers() > callers {
                return Ok(Flow::Next);
            }
        }
    }
}

/// The code of every task's frame. Register 0 is its result, and what the task calls goes above it.
fn resuming(world: &World) -> Rc<Code> {
    let code = Code {
        ops: vec![Op::Resume, Op::Jump(0)],
        spans: vec![Span::NONE; 2],
        registers: 2,
        ..Code::default()
    };
    Rc::new(Code { threaded: quicken(&code, &world.symbols, world.rules()), ..code })
}
