//! Runs data as code: instruction lists, templates, and procedures by their names.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::calls::check_inputs;
use super::{Flow, FrameKind, Machine};
use crate::ast::{Builtin, Datum, Evaluate, unmasked};
use crate::runtime::code::{Code, CodeKind, Want};
use crate::runtime::fault::{Cause, Result, bad_input};
use crate::runtime::primitives::{but_first, first, iterate, sentence};
use crate::runtime::symbols::Slot;
use crate::runtime::task::{Step, once};
use crate::runtime::value::Value;
use crate::runtime::world::World;

/// The cache is emptied when it holds this many lists.
const CACHE_SIZE: usize = 4096;

/// Code that was compiled from data, by the data's address.
#[derive(Default)]
pub(super) struct Cache {
    epoch: u64,
    /// Each entry keeps its data alive, so that the address is not used again.
    entries: FxHashMap<(usize, Role), (Source, Rc<Code>)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Role {
    Instructions,
    Template,
}

enum Source {
    Value(Value),
    Line(Arc<[Datum]>, Rc<[Value]>),
}

impl Machine<'_> {
    /// Carries out an operation that runs code, on the `count` values from `at`.
    pub(super) fn run_code(&mut self, builtin: Builtin, at: usize, count: usize, want: Want) -> Result<Flow> {
        self.world.meter.items(4)?;
        if let Builtin::Evaluate(operation @ (Evaluate::Run | Evaluate::Invoke)) = builtin {
            let code = self.stack[at].take();
            (at..at + count - 1).for_each(|input| self.stack.swap(input, input + 1));
            return if operation == Evaluate::Run {
                self.run_list(&code, at, want)
            } else {
                self.apply(&code, at, count - 1, want)
            };
        }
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
            Evaluate::Run => self.run_list(&code, at, want),
            Evaluate::Goto => self.goto(&code),
            Evaluate::Apply | Evaluate::Invoke => {
                self.spread(inputs, at).and_then(|count| self.apply(&code, at, count, want))
            }
            Evaluate::RunResult => self.start(once(Step::Run(code), listed), at, want),
            Evaluate::ApplyResult | Evaluate::InvokeResult => {
                self.start(once(Step::Apply(code, inputs, Want::Either), listed), at, want)
            }
            Evaluate::ExpandMacro => {
                let step = expansion(&mut self.world, &code)?;
                self.start(once(step, |_, expansion| Ok(expansion)), at, want)
            }
            Evaluate::Ask => {
                let (before, asked) = (self.world.herd.selected, self.world.turtle_number(&code)?);
                self.world.select_turtle(asked, None)?;
                let restore =
                    move |world: &mut World, result| world.select_turtle(before, None).map(|()| result);
                self.start(once(Step::Run(inputs.remove(0)), restore), at, want)
            }
        }
    }

    pub(super) fn run_list(&mut self, list: &Value, at: usize, want: Want) -> Result<Flow> {
        let code = match list {
            Value::Code(code) => code.clone(),
            _ => self.compile(Source::Value(list.clone()), Role::Instructions)?,
        };
        self.enter(code, FrameKind::List, at, self.frame.scope as usize, want)
    }

    pub(super) fn read_line(&mut self, code: &Code, line: usize, at: usize, want: Want) -> Result<Flow> {
        self.world.meter.items(2)?;
        let code =
            self.compile(Source::Line(code.unread[line].clone(), code.held.clone()), Role::Instructions)?;
        self.enter(code, FrameKind::List, at, self.frame.scope as usize, want)
    }

    /// Applies a template or a procedure to the `count` values from `at`.
    pub(super) fn apply(&mut self, template: &Value, at: usize, count: usize, want: Want) -> Result<Flow> {
        let symbols = &self.world.symbols;
        let code = match template {
            Value::Code(code) => code.clone(),
            Value::List(_) => self.compile(Source::Value(template.clone()), Role::Template)?,
            Value::Text(name) => {
                match symbols.find_text(name).and_then(|slot| symbols.procedures[slot.index()].clone()) {
                    Some(code) => code,
                    None => return self.apply_primitive(&unmasked(name), at, count, want),
                }
            }
            _ => return Err(bad_input("a template or a procedure's name", template)),
        };
        check_inputs(&code, count)?;
        let (symbols, inputs) = (&mut self.world.symbols, &mut self.stack[at..at + count]);
        let scope = symbols.hidden.len();
        match code.signature.kind {
            CodeKind::Procedure | CodeKind::Macro | CodeKind::Generator | CodeKind::Class => {
                return self.enter_procedure(code, at, count, want, self.frame.depth + 1);
            }
            CodeKind::Lambda => code
                .signature
                .parameters
                .iter()
                .zip(inputs)
                .for_each(|(&slot, input)| symbols.bind_from(slot, input)),
            CodeKind::List => {
                let (first, further) = inputs.split_at_mut(count.min(2));
                let mut first = first.iter_mut().map(Value::take);
                let further = if further.is_empty() {
                    Value::Nothing
                } else {
                    Value::list(further.iter_mut().map(Value::take))
                };
                let values = [first.next().unwrap_or_default(), first.next().unwrap_or_default(), further];
                for (slot, value) in
                    [Slot::FIRST_INPUT, Slot::SECOND_INPUT, Slot::FURTHER_INPUTS].into_iter().zip(values)
                {
                    if !value.is_nothing() || !symbols.value(slot).is_nothing() {
                        symbols.bind(slot, value);
                    }
                }
            }
        }
        self.enter(code, FrameKind::Template, at, scope, want)
    }

    fn apply_primitive(&mut self, name: &str, at: usize, count: usize, want: Want) -> Result<Flow> {
        let reader = self.world.reader()?;
        self.world.meter.text(name.len() + 16)?;
        let primitive = reader.primitive(name).ok_or_else(|| Cause::Undefined(name.into()))?;
        if !primitive.arity.allows(count) {
            return Err(Cause::InputCount { name: name.into(), arity: primitive.arity, count }.into());
        }
        // One that runs code goes through a frame, so that `apply "apply …` cannot nest on our own stack.
        if let Some(builtin) = primitive.builtin.filter(|builtin| !builtin.runs_code()) {
            return self.builtin(builtin, at, count, want);
        }
        let inputs = self.stack[at..at + count].iter_mut().map(Value::take).collect();
        let code = self.world.compile_call(name, inputs)?;
        self.enter(code, FrameKind::List, at, self.frame.scope as usize, want)
    }

    /// Lays inputs in the registers from `at`, and gives their number.
    pub(super) fn spread(&mut self, inputs: Vec<Value>, at: usize) -> Result<usize> {
        let count = inputs.len();
        if self.stack.len() < at + count {
            self.grow_stack(at + count)?;
        }
        self.stack[at..].iter_mut().zip(inputs).for_each(|(register, input)| register.set(input));
        Ok(count)
    }

    fn compile(&mut self, source: Source, role: Role) -> Result<Rc<Code>> {
        let cache = &mut self.compiled;
        if cache.epoch != self.world.symbols.epoch || cache.entries.len() >= CACHE_SIZE {
            (cache.epoch, cache.entries) = (self.world.symbols.epoch, FxHashMap::default());
        }
        let address = match &source {
            Source::Value(Value::List(list)) => Some(list.identity()),
            Source::Value(_) => None,
            Source::Line(data, _) => Some(data.as_ptr() as usize),
        };
        if let Some((_, code)) = address.and_then(|address| cache.entries.get(&(address, role))) {
            return Ok(code.clone());
        }
        let code = match &source {
            Source::Line(data, held) => self.world.compile_line(data, held)?,
            Source::Value(value) if role == Role::Template => self.world.compile_template(value)?,
            Source::Value(value) => self.world.compile_instructions(value)?,
        };
        if let Some(address) = address {
            self.compiled.entries.insert((address, role), (source, code.clone()));
        }
        Ok(code)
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
