//! An operation that runs code. The machine resumes it after every call, so that a template can
//! recurse, stop its procedure or throw like any other code.

use crate::runtime::bytecode::Want;
use crate::runtime::fault::Result;
use crate::runtime::value::Value;
use crate::runtime::world::World;

pub trait Task {
    /// Goes on with the result of the last step, which is nothing at first.
    fn resume(&mut self, world: &mut World, last: Value) -> Result<Step>;
}

pub enum Step {
    /// Calls a template with the world's `task_inputs`.
    Apply(Value, Want),
    /// Calls one of Python's values.
    Call(Value, Vec<Value>),
    /// Runs a list of instructions.
    Run(Value),
    /// Lets the machine come to a safe point.
    Pause,
    Done(Value),
}

impl World {
    /// The step that calls a template with these inputs.
    #[inline(always)]
    pub fn applying(
        &mut self,
        template: &Value,
        inputs: impl IntoIterator<Item = Value>,
        want: Want,
    ) -> Step {
        self.classic.task_inputs.extend(inputs);
        Step::Apply(template.clone(), want)
    }
}

/// Takes one step, and gives what `finish` makes of its result.
pub fn once(step: Step, finish: impl Fn(&mut World, Value) -> Result + 'static) -> Box<dyn Task> {
    Box::new(Once { step: Some(step), finish })
}

struct Once<F> {
    step: Option<Step>,
    finish: F,
}

impl<F: Fn(&mut World, Value) -> Result> Task for Once<F> {
    fn resume(&mut self, world: &mut World, last: Value) -> Result<Step> {
        self.step.take().map_or_else(|| (self.finish)(world, last).map(Step::Done), Ok)
    }
}
