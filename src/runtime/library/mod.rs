//! Python's built-in names and classes, and the modules that are written in Rust.

mod builtins;
mod collections;
mod constructors;
mod kinds;
mod math;
mod native;
mod random;
mod strings;
mod system;
mod turtle;

use std::rc::Rc;

use kinds::Member;
pub(super) use kinds::{Kind, lacks};
pub(crate) use kinds::{built_in_names, members_of, members_of_class};
pub(super) use native::{FEW_PARAMETERS, apply_in_place, fitting};
use rustc_hash::FxHashMap;
pub(crate) use turtle::{misspelt_color, tk_color};

use super::machine::Machine;
use super::symbols::Slot;
use super::value::{Class, Counted, Value};
use super::world::World;
use crate::ast::Name;
use crate::ast::lexical::IN_MODULE;

/// How many calls Python allows at once until it is told otherwise.
pub(super) const RECURSION_LIMIT: u64 = 1000;

/// What the library keeps during a run. Each part is made when it is first needed.
#[derive(Default)]
pub(super) struct Library {
    classes: Vec<Option<Rc<Class>>>,
    exceptions: FxHashMap<&'static str, Rc<Class>>,
    presets: FxHashMap<&'static str, Value>,
    /// The program's own modules that have been imported, and the slots of their attributes.
    pub modules: FxHashMap<Name, Value>,
    pub module_slots: FxHashMap<(usize, Slot), Slot>,
    twister: Option<Box<random::Twister>>,
    /// How many seconds the program has slept.
    slept: f64,
    screen: Option<Box<turtle::Screen>>,
}

impl Library {
    /// Puts what the turtles have left on the canvas.
    pub fn finish(&mut self, world: &mut World) {
        if let Some(screen) = self.screen.take() {
            screen.finish(world);
        }
    }

    /// An attribute that is one of the library's functions, and whether the object goes first among its arguments.
    #[inline(always)]
    pub fn native_attribute(&self, object: &Value, name: Slot) -> Option<(usize, bool)> {
        let (class, takes_object) = match object {
            Value::Class(class) => (class, false),
            Value::Instance(instance) if !instance.fields.borrow().iter().any(|field| field.0 == name) => {
                (&instance.class, true)
            }
            Value::Text(_) | Value::Array(_) | Value::Dictionary(_) => {
                (self.classes.get(Kind::of_value(object) as usize)?.as_ref()?, true)
            }
            _ => return None,
        };
        class.with_attribute(name, |found| {
            if let Value::Native(native) = *found { Some((native, takes_object)) } else { None }
        })
    }

    /// Whether `value` is what the built-in `name` stands for.
    pub fn is_preset(&self, name: &str, value: &Value) -> bool {
        self.presets.get(name).is_some_and(|preset| preset.is_same(value))
    }

    pub fn is_declining(&self, result: &Value) -> bool {
        self.is_preset("NotImplemented", result)
    }
}

impl Machine<'_> {
    /// Gives the built-in names that the program or one of its modules uses their values.
    pub(super) fn preset(&mut self, module: Option<&str>) {
        let prefix = module.map_or(String::new(), |module| format!("{module}{IN_MODULE}"));
        for name in kinds::built_in_names() {
            let Some(slot) = self.world.symbols.find(&format!("{prefix}{name}")) else { continue };
            let value = if name == "__name__" {
                Value::text(module.unwrap_or("__main__"))
            } else {
                self.built_in(name)
            };
            self.world.symbols.set(slot, value.clone());
            self.library.presets.insert(name, value);
        }
    }

    fn built_in(&mut self, name: &'static str) -> Value {
        match (Kind::named(name), Kind::Builtins.native(name)) {
            (Some(kind), _) => Value::Class(self.class(kind)),
            (_, Some(native)) => Value::Native(native),
            _ if name == "__doc__" => Value::Null,
            _ => Value::Class(self.exception_class(name)),
        }
    }

    pub(super) fn class_of(&mut self, value: &Value) -> Rc<Class> {
        if let Value::Instance(instance) = value {
            instance.class.clone()
        } else {
            self.class(Kind::of_value(value))
        }
    }

    #[inline]
    pub(super) fn class(&mut self, kind: Kind) -> Rc<Class> {
        self.library.classes.get(kind as usize).cloned().flatten().unwrap_or_else(|| self.make_class(kind))
    }

    #[cold]
    fn make_class(&mut self, kind: Kind) -> Rc<Class> {
        let base = match kind {
            Kind::Object => None,
            Kind::Bool => Some(Kind::Int),
            Kind::Vec2D => Some(Kind::Tuple),
            _ if kind.is_module() => None,
            _ => Some(Kind::Object),
        };
        let class = derived(kind.name(), kind, base.map(|base| self.class(base)));
        self.library.classes.resize(Kind::COUNT, None);
        self.library.classes[kind as usize] = Some(class.clone());
        for (name, member) in kind.members() {
            let value = match member {
                Member::Native(native) => Value::Native(native),
                Member::Class(kind) => Value::Class(self.class(kind)),
                Member::Exception => Value::Class(self.exception_class(name)),
                Member::Constant(value) => value.make(),
            };
            class.attributes.borrow_mut().insert(self.world.symbols.intern(name), value);
        }
        class
    }

    pub(super) fn exception_class(&mut self, name: &'static str) -> Rc<Class> {
        if let Some(class) = self.library.exceptions.get(name) {
            return class.clone();
        }
        let base = match kinds::base_of_exception(name) {
            "BaseException" => self.class(Kind::BaseException),
            base => self.exception_class(base),
        };
        self.library.exceptions.entry(name).or_insert(derived(name, Kind::BaseException, Some(base))).clone()
    }
}

fn derived(name: &str, kind: Kind, base: Option<Rc<Class>>) -> Rc<Class> {
    let ancestors = base.iter().flat_map(Class::lineage).cloned().collect();
    Rc::new(Class {
        name: name.into(),
        ancestors,
        attributes: FxHashMap::default().into(),
        built_in: Some(kind as usize),
        defines_equality: false,
        _counted: Counted::new(0),
    })
}
