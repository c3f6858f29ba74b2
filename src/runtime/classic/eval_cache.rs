//! Code that was compiled from data while the program ran, kept by the data's address.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::ast::{Arity, Builtin, Datum};
use crate::runtime::bytecode::Code;
use crate::runtime::fault::Result;
use crate::runtime::symbols::Slot;
use crate::runtime::value::Value;
use crate::runtime::world::World;

/// The cache is emptied when it holds this many lists.
const CACHE_SIZE: usize = 4096;

#[derive(Default)]
pub struct EvalCache {
    epoch: u64,
    /// Each entry keeps its data alive, so that the address is not used again.
    entries: FxHashMap<(usize, Role), (Source, Rc<Code>)>,
    /// The compiled calls of control structures, each with its inputs.
    forms: FxHashMap<FormKey, (Vec<Value>, Rc<Code>)>,
    /// By the slots of their names, those that have been named as templates and run no code.
    primitives: Vec<Option<(Builtin, Arity)>>,
}

/// The structure's name, where it is called, and the addresses of its inputs.
type FormKey = (Slot, u32, [usize; 3]);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    Instructions,
    Template,
}

pub enum Source {
    Value(Value),
    Line(Arc<[Datum]>, Rc<[Value]>),
}

impl World {
    /// The code that a value stands for, if that takes no compiling. In a template's place, a word names a procedure.
    #[inline(always)]
    pub fn ready_code(&self, data: &Value, role: Role) -> Option<Rc<Code>> {
        match data {
            Value::Code(code) => Some(code.clone()),
            Value::List(list) if self.classic.eval_cache.epoch == self.symbols.epoch => {
                self.classic.eval_cache.entries.get(&(list.identity(), role)).map(|entry| entry.1.clone())
            }
            Value::Text(name) if role == Role::Template => {
                self.symbols.procedures[self.symbols.find_text(name)?.index()].clone()
            }
            _ => None,
        }
    }

    /// The primitive that a template names, if it has been met before and takes so many inputs.
    #[inline(always)]
    pub fn ready_primitive(&self, template: &Value, count: usize) -> Option<Builtin> {
        let Value::Text(name) = template else { return None };
        let slot =
            self.symbols.find_text(name).filter(|slot| self.symbols.procedures[slot.index()].is_none())?;
        let (builtin, arity) = self.classic.eval_cache.primitives.get(slot.index())?.as_ref()?;
        arity.allows(count).then_some(*builtin)
    }

    pub fn remember_primitive(&mut self, name: &str, builtin: Builtin, arity: Arity) {
        let (slot, known) = (self.symbols.intern(name), &mut self.classic.eval_cache.primitives);
        known.resize(known.len().max(slot.index() + 1), None);
        known[slot.index()] = Some((builtin, arity));
    }

    /// The code of a control structure with just these inputs, if that takes no compiling.
    pub fn ready_form(&self, name: &Value, inputs: &[Value]) -> Option<Rc<Code>> {
        let Value::Text(name) = name else { return None };
        let (known, code) =
            self.classic.eval_cache.forms.get(&self.form_key(self.symbols.find_text(name)?, inputs)?)?;
        let is_same = known.len() == inputs.len() && known.iter().zip(inputs).all(|(a, b)| a.is_same(b));
        (is_same && self.classic.eval_cache.epoch == self.symbols.epoch).then(|| code.clone())
    }

    /// Compiles that, and keeps it unless an input will not be met again.
    pub fn code_of_form(&mut self, name: &str, inputs: Vec<Value>) -> Result<Rc<Code>> {
        let is_fresh = |input: &Value| matches!(input, Value::List(list) if !list.is_shared());
        let slot = self.symbols.intern(name);
        let key = self.form_key(slot, &inputs).filter(|_| !inputs.iter().any(is_fresh));
        let code = self.compile_call(name, inputs.clone())?;
        self.forget_stale_code();
        self.classic.eval_cache.forms.extend(key.map(|key| (key, (inputs, code.clone()))));
        Ok(code)
    }

    fn form_key(&self, name: Slot, inputs: &[Value]) -> Option<FormKey> {
        // Whole numbers end in zero bits, which would all hash alike.
        let address =
            |at| inputs.get(at).map_or(0, |input: &Value| input.address().swap_bytes() ^ input.address());
        (inputs.len() <= 3).then(|| (name, self.span.start, std::array::from_fn(address)))
    }

    fn forget_stale_code(&mut self) {
        let cache = &mut self.classic.eval_cache;
        if cache.epoch != self.symbols.epoch || cache.entries.len() + cache.forms.len() >= CACHE_SIZE {
            (cache.epoch, cache.entries, cache.forms) =
                (self.symbols.epoch, FxHashMap::default(), FxHashMap::default());
        }
    }

    /// The code of some data, which is compiled only the first time.
    pub fn code_of(&mut self, source: Source, role: Role) -> Result<Rc<Code>> {
        self.forget_stale_code();
        let cache = &self.classic.eval_cache;
        let address = match &source {
            // One that nothing else holds will not be run again.
            Source::Value(Value::List(list)) if list.is_shared() => Some(list.identity()),
            Source::Value(_) => None,
            Source::Line(data, _) => Some(data.as_ptr() as usize),
        };
        if let Some((_, code)) = address.and_then(|address| cache.entries.get(&(address, role))) {
            return Ok(code.clone());
        }
        let code = match &source {
            Source::Line(data, held) => self.compile_line(data, held)?,
            Source::Value(value) if role == Role::Template => self.compile_template(value)?,
            Source::Value(value) => self.compile_instructions(value)?,
        };
        if let Some(address) = address {
            self.classic.eval_cache.entries.insert((address, role), (source, code.clone()));
        }
        Ok(code)
    }
}
