//! Python: the `protocols` by which operations find their meanings, its `types`, its `builtins`, its `modules` and its `turtle`.

pub mod attribute_cache;
pub mod builtins;
pub mod modules;
pub mod native;
pub mod protocols;
#[cfg(feature = "workbench")]
mod sketch;
pub mod turtle;
pub mod types;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::symbols::Slot;
use super::value::{Class, HeapObject, Value};
use super::vm::Machine;
use super::world::World;
use crate::ast::Name;
use crate::ast::lexical::IN_MODULE;
use crate::ast::python_names::BUILTINS;
use attribute_cache::AttributeCache;
use modules::random::Mt19937;
use native::kinds::{self, Kind, Member};
use turtle::Screen;

/// How many calls Python allows at once until it is told otherwise.
pub const RECURSION_LIMIT: u64 = 1000;

/// What Python keeps during a run. Each part is made when it is first needed.
#[derive(Default)]
pub struct State {
    /// The built-in classes that have been made, by their kinds.
    classes: Vec<Option<Rc<Class>>>,
    pub attribute_cache: AttributeCache,
    /// The slots of the attributes of the program's modules, by the addresses of the modules' names.
    module_slots: FxHashMap<(usize, Slot), Slot>,
    generator: Option<Box<Mt19937>>,
    /// The generators of `random.Random`, with a gap for the one that is in use; and its number.
    spare_generators: Vec<Option<Box<Mt19937>>>,
    selected_generator: usize,
    /// The objects that `id` has numbered, by their addresses. Each is kept, so that no other gets its address.
    identities: FxHashMap<(std::mem::Discriminant<Value>, usize), (usize, Value)>,
    pub screen: Option<Box<Screen>>,
    exceptions: FxHashMap<&'static str, Rc<Class>>,
    presets: FxHashMap<&'static str, Value>,
    /// The program's own modules that have been imported.
    pub modules: FxHashMap<Name, Value>,

    /// The generators that have started, and may have a `finally` to run if they are dropped.
    pub open_generators: Vec<Value>,
}

impl State {
    /// Whether `value` is what the built-in `name` stands for.
    pub fn is_preset(&self, name: &str, value: &Value) -> bool {
        self.presets.get(name).is_some_and(|preset| preset.is_same(value))
    }

    pub fn is_declining(&self, result: &Value) -> bool {
        self.is_preset("NotImplemented", result)
    }
}

impl World {
    /// An attribute of one of the program's modules, if the machine has looked for it before.
    #[inline]
    pub fn module_variable(&self, module: &Value, name: Slot) -> Option<&Value> {
        let HeapObject::Module(module) = module.as_heap_object()? else { return None };
        let slot = self.python.module_slots.get(&(module.as_ptr() as usize, name))?;
        Some(self.symbols.value(*slot)).filter(|value| !value.is_nothing())
    }
    /// The class of a value of one of the common kinds, if that has been made.
    #[inline(always)]
    pub fn built_in_class_of(&self, object: &Value) -> Option<&Class> {
        let kind = match object {
            Value::Text(_) => Kind::Str,
            Value::Array(_) => Kind::List,
            Value::Tuple(_) => Kind::Tuple,
            Value::Integer(_) => Kind::Int,
            Value::Number(_) => Kind::Float,
            Value::Dictionary(set) if set.is_set => Kind::Set,
            Value::Dictionary(_) => Kind::Dict,
            _ => return None,
        };
        self.python.classes.get(kind as usize)?.as_deref()
    }
}

impl Machine {
    /// Puts the turtles and chance back as they were at the start.
    pub fn wipe_python(&mut self) {
        self.world.python.generator = None;
        if self.world.python.screen.is_some() {
            self.wipe_screen();
        }
    }

    /// Gives the built-in names that the program or one of its modules uses their values, unless they have others.
    pub fn preset(&mut self, module: Option<&str>) {
        let prefix = module.map_or(String::new(), |module| format!("{module}{IN_MODULE}"));
        if !self.has_objects() {
            return;
        }
        for name in BUILTINS.supported() {
            let slot = self.world.symbols.find(&format!("{prefix}{name}"));
            let Some(slot) = slot.filter(|&slot| self.world.symbols.value(slot).is_nothing()) else {
                continue;
            };
            let value = if name == "__name__" {
                Value::text(module.unwrap_or("__main__"))
            } else {
                self.built_in(name)
            };
            self.world.symbols.set(slot, value.clone());
            self.world.python.presets.insert(name, value);
        }
    }

    /// Lets a built-in name show again, after the variable that hid it is deleted.
    pub fn restore_built_in(&mut self, slot: Slot) {
        let name = self.world.symbols.name(slot).rsplit(IN_MODULE).next();
        if let Some(name) = BUILTINS.supported().find(|&known| Some(known) == name) {
            let value = self.built_in(name);
            self.world.symbols.set(slot, value);
        }
    }

    fn built_in(&mut self, name: &'static str) -> Value {
        match (Kind::named(name), Kind::Builtins.native(name)) {
            (Some(kind), _) => Value::Class(self.class(kind)),
            (_, Some(native)) => Value::Native(native),
            _ if name == "__doc__" => Value::Null,
            _ if name == "IOError" => Value::Class(self.exception_class("OSError")),
            _ => Value::Class(self.exception_class(name)),
        }
    }

    pub fn class_of(&mut self, value: &Value) -> Rc<Class> {
        if let Value::Instance(instance) = value {
            instance.class.clone()
        } else {
            self.class(Kind::of_value(value))
        }
    }

    #[inline]
    pub fn class(&mut self, kind: Kind) -> Rc<Class> {
        self.world
            .python
            .classes
            .get(kind as usize)
            .cloned()
            .flatten()
            .unwrap_or_else(|| self.make_class(kind))
    }

    #[cold]
    fn make_class(&mut self, kind: Kind) -> Rc<Class> {
        let base = match kind {
            Kind::Object => None,
            Kind::Bool => Some(Kind::Int),
            Kind::Turtle => Some(Kind::RawTurtle),
            Kind::Vec2D => Some(Kind::Tuple),
            _ if kind.is_module() => None,
            _ => Some(Kind::Object),
        };
        let class = derived(kind.name(), kind, base.map(|base| self.class(base)));
        self.world.python.classes.resize(Kind::COUNT, None);
        self.world.python.classes[kind as usize] = Some(class.clone());
        for (name, member) in kind.members() {
            let value = match member {
                Member::Native(native) => Value::Native(native),
                Member::Class(kind) => Value::Class(self.class(kind)),
                Member::Exception => Value::Class(self.exception_class(name)),
                Member::Constant(value) => value.make(),
            };
            class.set_attribute(self.world.symbols.intern(name), value);
        }
        class
    }

    pub fn exception_class(&mut self, name: &'static str) -> Rc<Class> {
        if let Some(class) = self.world.python.exceptions.get(name) {
            return class.clone();
        }
        let base = match kinds::base_of_exception(name) {
            "BaseException" => self.class(Kind::BaseException),
            base => self.exception_class(base),
        };
        self.world
            .python
            .exceptions
            .entry(name)
            .or_insert(derived(name, Kind::BaseException, Some(base)))
            .clone()
    }
}

fn derived(name: &str, kind: Kind, base: Option<Rc<Class>>) -> Rc<Class> {
    let mut class = Class::new(name, base.iter().flat_map(Class::mro).cloned().collect(), 0);
    class.built_in = Some(kind as usize);
    Rc::new(class)
}

/// The value of an optional argument, which is `None` if it was left out.
pub fn or_null(value: &Value) -> Value {
    value.given().cloned().unwrap_or(Value::Null)
}
