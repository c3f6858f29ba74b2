//! Imports: the library's modules, and the program's own, whose variables are slots.

use std::rc::Rc;

use super::exceptions::{exception, unsupported};
use crate::ast::Name;
use crate::ast::lexical::{APART, IN_MODULE};
use crate::runtime::bytecode::Code;
use crate::runtime::fault::{Cause, Result};
use crate::runtime::python::native::kinds::Kind;
use crate::runtime::symbols::Slot;
use crate::runtime::value::{HeapObject, Value};
use crate::runtime::vm::Machine;
use crate::source::{Problem, Span, did_you_mean};

use crate::ast::python_names;
use crate::runtime::compiler;

impl Machine {
    /// The module of this name, and its code if that has yet to run.
    pub fn module(&mut self, name: &str) -> Result<(Value, Option<Rc<Code>>)> {
        if let Some(module) = self.world.python.modules.get(name) {
            return Ok((module.clone(), None));
        }
        let script = self.world.job.script.clone();
        let Some((name, body)) = script.modules.iter().find(|module| *module.0 == *name) else {
            let kind = Kind::module(name).ok_or_else(|| {
                if python_names::exists_elsewhere(name) {
                    unsupported(&format!("the module `{name}`"))
                } else {
                    exception("ModuleNotFoundError", format!("No module named '{name}'"))
                }
            })?;
            return Ok((Value::Class(self.class(kind)), None));
        };
        let module = Value::from(HeapObject::Module(name.clone()));
        self.world.python.modules.insert(name.clone(), module.clone());
        let code = compiler::program(body, Some(name), &mut self.world);
        self.world.symbols.intern(&format!("{name}{IN_MODULE}__name__"));
        self.preset(Some(name));
        Ok((module, Some(code)))
    }

    pub fn module_slot(&mut self, module: &Name, name: Slot) -> Slot {
        let symbols = &mut self.world.symbols;
        *self
            .world
            .python
            .module_slots
            .entry((module.as_ptr() as usize, name))
            .or_insert_with(|| symbols.intern(&format!("{module}{IN_MODULE}{}", symbols.name(name))))
    }

    pub fn module_attribute(&mut self, object: &Value, module: &Name, name: Slot) -> Result {
        let slot = self.module_slot(module, name);
        if !self.world.symbols.value(slot).is_nothing() {
            return Ok(self.world.symbols.value(slot).clone());
        }
        let name = self.world.symbols.name(name).clone();
        let variables = self.public_variables(object);
        self.world.meter.items(self.world.symbols.values.len())?;
        let help = did_you_mean(&name, variables.iter().map(|variable| &variable.0));
        let message = format!("module '{module}' has no attribute '{name}'");
        // Python may well have what one of ours lacks, so no `except` must hide that.
        Err(match help {
            _ if !python_names::is_provided(module) => exception("AttributeError", message).help(help),
            Some(help) => Cause::Fatal(Problem::error(Span::NONE, message + " here").help(help)).into(),
            None => unsupported(&format!("`{name}` of `{module}`")),
        })
    }

    fn public_variables(&self, module: &Value) -> Vec<(Name, Value)> {
        let symbols = &self.world.symbols;
        let mut variables: Vec<(Name, Value)> = match (module, module.as_heap_object()) {
            (Value::Class(module), _) => module
                .attributes
                .borrow()
                .iter()
                .map(|(&slot, value)| (symbols.name(slot).clone(), value.clone()))
                .collect(),
            (_, Some(HeapObject::Module(module))) => {
                let own = |slot| {
                    Some((
                        symbols.name(slot).strip_prefix(&**module)?.strip_prefix(IN_MODULE)?.into(),
                        symbols.value(slot).clone(),
                    ))
                };
                symbols.all(crate::ast::Category::Variables).filter_map(own).collect()
            }
            _ => Vec::new(),
        };
        variables.retain(|(name, value)| {
            !name.starts_with('_') && !name.contains(APART) && !self.world.python.is_preset(name, value)
        });
        variables
    }

    /// Copies a module's variables to the module named `into`, or to the program if that is empty.
    pub fn import_all(&mut self, module: &Value, into: &str) -> Result {
        self.world.meter.items(self.world.symbols.values.len())?;
        for (name, value) in self.public_variables(module) {
            let slot = if into.is_empty() {
                self.world.symbols.intern(&name)
            } else {
                self.world.symbols.intern(&format!("{into}{IN_MODULE}{name}"))
            };
            self.world.symbols.set(slot, value);
        }
        Ok(Value::Null)
    }
}
