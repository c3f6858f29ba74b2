//! The module `_runtime`: what the modules that are written in Python need of the machine.

use std::rc::Rc;

use crate::runtime::fault::Result;
use crate::runtime::python::native::kinds::Kind;
use crate::runtime::python::native::{Native, count, native};
use crate::runtime::python::protocols::exceptions::{exception, needed, unsupported};
use crate::runtime::python::protocols::string;
use crate::runtime::symbols::Slot;
use crate::runtime::value::{Class, Dictionary, Instance, Value};
use crate::runtime::vm::Machine;
use crate::source::{Problem, Span};

/// What opening a file costs.
const OPEN_STEPS: usize = 20_000;

pub static FUNCTIONS: &[Native] = &[
    native("fields(object)", fields),
    native("lookup(cls name)", |m, a| {
        Ok(class(&a[0])?.attribute(m.slot_named(&a[1])?).unwrap_or(Value::Null))
    }),
    native("instance(cls)", |m, a| m.blank_instance(class(&a[0])?)),
    native("blank(object)", |m, a| match &a[0] {
        Value::Instance(instance) if instance.turtle.get().is_some() => {
            Err(unsupported("a copy of a turtle, other than by `clone`,"))
        }
        Value::Instance(instance) => m.blank_instance(&instance.class),
        Value::Array(_) => Ok(Value::array(Vec::new())),
        Value::Dictionary(dictionary) => Ok(Dictionary::blank(dictionary.is_set)),
        _ => Ok(Value::Null),
    }),
    native("subclass(name base)", |m, a| {
        m.world.meter.keep(size_of::<Class>())?;
        Ok(Value::Class(Rc::new(Class::new(string(&a[0])?, class(&a[1])?.mro().cloned().collect(), 0))))
    }),
    native("address(object)", |_, a| Ok(count(a[0].address()))),
    native("exists(path)", |m, a| Ok(contents(m, &a[0])?.is_ok().into())),
    native("read(path)", |m, a| match contents(m, &a[0])? {
        Ok(bytes) => {
            let text = crate::source::decode(&bytes).ok_or_else(|| unsupported("a file of bytes"))?;
            m.world.meter.afford_text(text.len()).map(|()| Value::text(text))
        }
        Err(problem) if problem.message.contains("--allow-read") => {
            Err(exception("PermissionError", problem.message.clone()))
        }
        Err(_) => Ok(Value::Null),
    }),
    native("note(message)", |m, a| {
        let span = m.located(Problem::note(Span::NONE, "")).span;
        m.world.tell(Problem::note(span, &**string(&a[0])?));
        Ok(Value::Null)
    }),
    native("refuse(what)", |_, a| Err(unsupported(string(&a[0])?))),
];

fn class(value: &Value) -> Result<&Rc<Class>> {
    if let Value::Class(class) = value { Ok(class) } else { Err(needed("a class", value)) }
}

fn contents(machine: &mut Machine, path: &Value) -> Result<std::result::Result<Vec<u8>, Problem>> {
    machine.world.meter.steps(OPEN_STEPS)?;
    let bytes = machine.world.job.sources.read_bytes(string(path)?, Span::NONE);
    machine.world.meter.text(bytes.as_ref().map_or(0, Vec::len)).map(|()| bytes)
}

/// The attributes that an instance or a class has itself, in a new dictionary.
fn fields(machine: &mut Machine, inputs: &[Value]) -> Result {
    let own: Vec<(Slot, Value)> = match &inputs[0] {
        Value::Instance(instance) => {
            instance.fields.borrow().iter().filter(|field| field.0 != Slot::CONTENTS).cloned().collect()
        }
        Value::Class(class) => {
            class.attributes.borrow().iter().map(|(&slot, value)| (slot, value.clone())).collect()
        }
        _ => Vec::new(),
    };
    machine.namespace(own)
}

impl Machine {
    pub fn namespace(&mut self, variables: impl IntoIterator<Item = (Slot, Value)>) -> Result {
        let namespace = Dictionary::blank(false);
        for (slot, value) in variables {
            let name = Value::Text(self.world.symbols.spelling(slot));
            self.set_entry(&namespace, &name, value)?;
        }
        Ok(namespace)
    }

    /// An instance that no `__init__` has seen.
    pub fn blank_instance(&mut self, class: &Rc<Class>) -> Result {
        self.world.meter.items(4)?;
        let object = Value::Instance(Instance::new(class.clone()));
        let contents = class.ancestors.iter().find_map(|each| match Kind::of(each)? {
            Kind::List => Some(Value::array(Vec::new())),
            Kind::Dict => Some(Dictionary::blank(false)),
            _ => None,
        });
        contents
            .map_or(Ok(()), |contents| self.set_attribute(&object, Slot::CONTENTS, contents))
            .map(|()| object)
    }
}
