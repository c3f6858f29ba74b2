//! Runs data as code: instruction lists, templates, and the iterations that call them.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::calls::check_inputs;
use super::{Flow, FrameKind, Machine};
use crate::ast::{Builtin, Control, Datum, Template, unmasked};
use crate::runtime::code::{Code, CodeKind, Op, Want};
use crate::runtime::compile;
use crate::runtime::fault::{Cause, Result, bad_input};
use crate::runtime::primitives::{self, Reading, Step, Task};
use crate::runtime::symbols::Slot;
use crate::runtime::value::Value;
use crate::source::Span;

/// The cache is emptied when it holds this many lists.
const CACHE_SIZE: usize = 4096;

/// Code that was compiled from data, by the data's address.
#[derive(Default)]
pub(super) struct Cache {
    epoch: u64,
    /// Each entry keeps its data alive, so that the address is not used again.
    entries: FxHashMap<(usize, Role), (Source, Rc<Code>)>,
    task: Option<Rc<Code>>,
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
    /// Carries out a primitive that runs code.
    pub(super) fn control(&mut self, builtin: Builtin, at: usize, count: usize, want: Want) -> Result<Flow> {
        self.world.meter.items(4)?;
        let mut inputs: Vec<Value> = self.stack[at..at + count].iter_mut().map(Value::take).collect();
        match builtin {
            Builtin::Control(Control::Run) => self.run_list(&inputs[0], at, want),
            Builtin::Control(Control::Goto) => self.goto(&inputs[0]),
            Builtin::Control(Control::Invoke) => self.apply(&inputs.remove(0), inputs, at, want),
            Builtin::Control(Control::Apply) => {
                let items = self.world.items(&inputs[1])?;
                self.apply(&inputs[0], items, at, want)
            }
            _ => {
                let task = primitives::task(&mut self.world, builtin, inputs)?;
                self.start(task, at, want)
            }
        }
    }

    pub(super) fn run_list(&mut self, list: &Value, at: usize, want: Want) -> Result<Flow> {
        let code = self.compile(Source::Value(list.clone()), Role::Instructions)?;
        self.enter(code, FrameKind::List, at, self.frame.scope as usize, want)
    }

    pub(super) fn read_line(&mut self, code: &Code, line: usize, at: usize, want: Want) -> Result<Flow> {
        self.world.meter.items(2)?;
        let code =
            self.compile(Source::Line(code.unread[line].clone(), code.held.clone()), Role::Instructions)?;
        self.enter(code, FrameKind::List, at, self.frame.scope as usize, want)
    }

    fn apply(&mut self, template: &Value, inputs: Vec<Value>, at: usize, want: Want) -> Result<Flow> {
        let code = match template {
            Value::Code(code) => code.clone(),
            Value::List(_) => self.compile(Source::Value(template.clone()), Role::Template)?,
            Value::Text(name) => match self.world.symbols.procedure(name) {
                Some(code) => code.clone(),
                None => return self.apply_primitive(&unmasked(name), inputs, at, want),
            },
            _ => return Err(bad_input("a template or a procedure's name", template)),
        };
        check_inputs(&code, inputs.len())?;
        let scope = self.world.symbols.hidden.len();
        match code.signature.kind {
            CodeKind::Procedure | CodeKind::Macro => {
                let count = self.spread(inputs, at)?;
                return self.enter_procedure(code, at, count, want, self.frame.depth + 1);
            }
            CodeKind::Lambda => code
                .signature
                .parameters
                .iter()
                .zip(inputs)
                .for_each(|(&slot, input)| self.world.symbols.bind(slot, input)),
            CodeKind::List => self.world.symbols.bind(Slot::TEMPLATE_INPUTS, Value::list(inputs)),
        }
        self.enter(code, FrameKind::Template, at, scope, want)
    }

    fn apply_primitive(&mut self, name: &str, inputs: Vec<Value>, at: usize, want: Want) -> Result<Flow> {
        let reader = self.world.reader(&Value::Null)?;
        self.world.meter.text(name.len() + 16)?;
        let primitive = reader.primitive(name).ok_or_else(|| Cause::Undefined(name.into()))?;
        if !primitive.arity.allows(inputs.len()) {
            return Err(
                Cause::InputCount { name: name.into(), arity: primitive.arity, count: inputs.len() }.into()
            );
        }
        // One that runs code goes through a frame, so that `apply "apply …` cannot nest on our own stack.
        if let Some(builtin) = primitive.builtin.filter(|&builtin| !primitives::runs_code(builtin)) {
            let count = self.spread(inputs, at)?;
            return self.builtin(builtin, at, count, want).map(|_| Flow::Switch);
        }
        let reading = Reading::new(&self.world, &[]);
        let word = |text| Datum::word(text, self.world.span);
        let call =
            [word("("), word(name)].into_iter().chain(inputs.into_iter().map(|input| reading.hold(input)));
        let body = reader.instructions(&call.chain([word(")")]).collect::<Vec<_>>(), &reading);
        let origin = reading.finish().charge(&mut self.world)?;
        let code = compile::template(&Template { parameters: None, body: body? }, &mut self.world, &origin);
        self.enter(code, FrameKind::List, at, self.frame.scope as usize, want)
    }

    /// Lays inputs in the registers from `at`, and gives their number.
    fn spread(&mut self, inputs: Vec<Value>, at: usize) -> Result<usize> {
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
        self.compiled.entries.extend(address.map(|address| ((address, role), (source, code.clone()))));
        Ok(code)
    }

    fn start(&mut self, task: Box<dyn Task>, at: usize, want: Want) -> Result<Flow> {
        // Register 0 is the frame's result, and what the task calls goes above it.
        let resuming = || Code {
            ops: vec![Op::Resume, Op::Jump(0)],
            spans: vec![Span::NONE; 2],
            registers: 2,
            ..Code::default()
        };
        let code = self.compiled.task.get_or_insert_with(|| Rc::new(resuming())).clone();
        self.enter(code, FrameKind::Task, at, self.world.symbols.hidden.len(), want)?;
        self.tasks.push(task);
        self.stack[at + 1] = Value::Nothing;
        Ok(Flow::Switch)
    }

    pub(super) fn resume(&mut self) -> Result<Flow> {
        let at = self.frame.base as usize + 1;
        self.world.meter.items(8)?;
        self.world.meter.reserve(0)?;
        self.world.scope = self.frame.scope as usize;
        let last = self.stack[at].take();
        let step = self.tasks.last_mut().map(|task| task.resume(&mut self.world, last)).transpose()?;
        match step.unwrap_or(Step::Done(Value::Nothing)) {
            Step::Apply(template, inputs, want) => self.apply(&template, inputs, at, want),
            Step::Run(list) => self.run_list(&list, at, Want::Either),
            Step::Done(result) => {
                self.stack[at - 1] = result;
                self.end()
            }
        }
    }
}
