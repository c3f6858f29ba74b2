//! Runs data as code: instruction lists, templates, and procedures by their names.

use super::calls::check_inputs;
use super::{Flow, FrameKind, Machine};
use crate::ast::{Builtin, Evaluate, unmasked};
use crate::runtime::bytecode::{Code, CodeKind, Want};
use crate::runtime::classic::builtins::{but_first, first, iterate, sentence};
use crate::runtime::classic::eval_cache::{Role, Source};
use crate::runtime::classic::task::{Step, once};
use crate::runtime::fault::{Cause, Result, bad_input};
use crate::runtime::value::Value;
use crate::runtime::world::World;

impl Machine {
    /// Carries out an operation that runs code, on the `count` values from `at`.
    pub(super) fn run_code(&mut self, builtin: Builtin, at: usize, count: usize, want: Want) -> Result<Flow> {
        self.world.meter.items(4)?;
        let inputs: Vec<Value> = self.stack[at..at + count].iter_mut().map(Value::take).collect();
        match builtin {
            Builtin::Evaluate(operation) => self.evaluate(operation, inputs, at, want),
            Builtin::Iterate(kind) => {
                let task = iterate::task(&mut self.world, kind, inputs)?;
                self.start(task, at, want)
            }
            _ => Ok(Flow::Next),
        }
    }

    fn evaluate(
        &mut self,
        operation: Evaluate,
        mut inputs: Vec<Value>,
        at: usize,
        want: Want,
    ) -> Result<Flow> {
        let code = inputs.remove(0);
        if matches!(operation, Evaluate::Apply | Evaluate::ApplyResult) {
            inputs = self.world.items(&inputs[0])?;
        }
        let listed = |_: &mut World, result: Value| Ok(Value::list((!result.is_nothing()).then_some(result)));
        match operation {
            Evaluate::Run => self.run_list(code, at, want),
            Evaluate::Goto => self.goto(&code),
            Evaluate::Apply | Evaluate::Invoke => {
                self.spread(inputs, at).and_then(|count| self.apply(&code, at, count, want))
            }
            Evaluate::RunResult => self.start(once(Step::Run(code), listed), at, want),
            Evaluate::ApplyResult | Evaluate::InvokeResult => {
                let flow = self.start(once(Step::Apply(code, Want::Either), listed), at, want)?;
                self.world.classic.task_inputs = inputs;
                Ok(flow)
            }
            Evaluate::ExpandMacro => {
                let step = expansion(&mut self.world, &code)?;
                self.start(once(step, |_, expansion| Ok(expansion)), at, want)
            }
            Evaluate::Ask => {
                let (before, asked) =
                    (self.world.classic.turtle_set.selected, self.world.turtle_number(&code)?);
                self.world.select_turtle(asked, None)?;
                let restore =
                    move |world: &mut World, result| world.select_turtle(before, None).map(|()| result);
                self.start(once(Step::Run(inputs.remove(0)), restore), at, want)
            }
        }
    }

    pub(super) fn run_list(&mut self, list: Value, at: usize, want: Want) -> Result<Flow> {
        let ready = self.world.ready_code(&list, Role::Instructions);
        let code = ready.map_or_else(|| self.world.code_of(Source::Value(list), Role::Instructions), Ok)?;
        self.enter(code, FrameKind::List, at, self.frame.scope as usize, want)
    }

    pub(super) fn read_line(&mut self, code: &Code, line: usize, at: usize, want: Want) -> Result<Flow> {
        self.world.meter.items(2)?;
        let code = self
            .world
            .code_of(Source::Line(code.unread[line].clone(), code.held.clone()), Role::Instructions)?;
        self.enter(code, FrameKind::List, at, self.frame.scope as usize, want)
    }

    /// Applies a template or a procedure to the `count` values from `at`.
    pub(super) fn apply(&mut self, template: &Value, at: usize, count: usize, want: Want) -> Result<Flow> {
        if let Some(builtin) = self.world.ready_primitive(template, count) {
            return self.builtin(builtin, at, count, want);
        }
        if let Some(code) = self.world.ready_form(template, &self.stack[at..at + count]) {
            return self.enter(code, FrameKind::List, at, self.frame.scope as usize, want);
        }
        let code = match (self.world.ready_code(template, Role::Template), template) {
            (Some(code), _) => code,
            (_, Value::List(_)) => self.world.code_of(Source::Value(template.clone()), Role::Template)?,
            (_, Value::Text(name)) => return self.apply_built_in(&unmasked(name), at, count, want),
            _ => return Err(bad_input("a template or a procedure's name", template)),
        };
        check_inputs(&code, count)?;
        if !code.is_template() {
            return self.enter_procedure(code, at, count, want, self.frame.depth + 1);
        }
        let scope = self.world.symbols.hidden.len();
        code.bind_template_inputs(&mut self.stack[at..at + count], &mut self.world.symbols);
        self.enter(code, FrameKind::Template, at, scope, want)
    }

    fn apply_built_in(&mut self, name: &str, at: usize, count: usize, want: Want) -> Result<Flow> {
        let reader = self.world.reader()?;
        self.world.meter.text(name.len() + 16)?;
        let primitive = reader.primitive(name).ok_or_else(|| Cause::Undefined(name.into()))?;
        if !primitive.arity.allows(count) {
            return Err(Cause::InputCount { name: name.into(), arity: primitive.arity, count }.into());
        }
        // One that runs code goes through a frame, so that `apply "apply …` cannot nest on our own stack.
        if let Some(builtin) = primitive.builtin.filter(|builtin| !builtin.runs_code()) {
            self.world.remember_primitive(name, builtin, primitive.arity);
            return self.builtin(builtin, at, count, want);
        }
        let inputs = self.stack[at..at + count].iter_mut().map(Value::take).collect();
        let code = match primitive.builtin {
            Some(_) => self.world.compile_call(name, inputs)?,
            None => self.world.code_of_form(name, inputs)?,
        };
        self.enter(code, FrameKind::List, at, self.frame.scope as usize, want)
    }

    /// Moves inputs to the registers from `at`, and gives their number.
    pub(super) fn spread(&mut self, mut inputs: Vec<Value>, at: usize) -> Result<usize> {
        let count = inputs.len();
        self.make_room_for_inputs(at + count)?;
        lay_out(&mut inputs, &mut self.stack[at..]);
        Ok(count)
    }

    #[inline]
    pub(super) fn make_room_for_inputs(&mut self, end: usize) -> Result<()> {
        if self.stack.len() < end { self.grow_stack(end) } else { Ok(()) }
    }
}

/// Empties `inputs` into some registers.
#[inline]
pub(super) fn lay_out(inputs: &mut Vec<Value>, registers: &mut [Value]) {
    registers.iter_mut().zip(&mut *inputs).for_each(|(register, input)| register.set_fresh(input));
    // What is left there takes no freeing.
    while let Some(left) = inputs.pop() {
        std::mem::forget(left);
    }
}

/// Calls a macro as if it were a procedure, so that its output is not run.
fn expansion(world: &mut World, call: &Value) -> Result<Step> {
    let name = first(world, call).and_then(|name| world.word(&name))?;
    let code = world.symbols.procedure(&name).filter(|code| code.signature.kind == CodeKind::Macro);
    let mut plain = (**code.ok_or_else(|| bad_input("a call of a macro", call))?).clone();
    plain.signature.kind = CodeKind::Procedure;
    world.meter.items(plain.ops.len())?;
    let head = [Value::text("invoke"), Value::Code(plain.into())];
    let arguments = but_first(world, call)?;
    let call = sentence(world, &[Value::text("("), Value::list(head), arguments, Value::text(")")])?;
    Ok(Step::Run(call))
}
