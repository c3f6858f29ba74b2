//! Makes classes and their instances, and calls whatever can be called.

use std::rc::Rc;

use super::exceptions::{type_error, unsupported};
use super::repr::type_name;
use super::{Named, string};
use crate::ast::Name;
use crate::runtime::fault::{Fault, Result};
use crate::runtime::python::native::kinds::Kind;
use crate::runtime::symbols::Slot;
use crate::runtime::value::{Class, Function, HeapObject, Value};
use crate::runtime::vm::Machine;
use crate::source::did_you_mean;

/// Methods that would change how objects work in ways that the machine does not follow.
pub(super) const UNHEEDED: [&str; 7] =
    ["__new__", "__setattr__", "__getattribute__", "__del__", "__get__", "__set__", "__init_subclass__"];

/// The order in which the bases and their ancestors are searched: each before its own, and otherwise from the
/// left.
fn linearized(bases: &[Rc<Class>]) -> Option<Vec<Rc<Class>>> {
    let mut lines: Vec<Vec<&Rc<Class>>> =
        bases.iter().map(|base| base.mro().collect()).chain([bases.iter().collect()]).collect();
    let mut order = Vec::new();
    while lines.iter().any(|line| !line.is_empty()) {
        let is_free = |head: &&Rc<Class>| {
            !lines.iter().any(|line| line.iter().skip(1).any(|later| Rc::ptr_eq(later, head)))
        };
        let next = lines.iter().filter_map(|line| line.first().copied()).find(is_free)?;
        for line in &mut lines {
            line.retain(|each| !Rc::ptr_eq(each, next));
        }
        order.push(next.clone());
    }
    Some(order)
}

impl Machine {
    pub fn define_class(&mut self, name: &str, body: &Function, bases: &[Value]) -> Result {
        let base = |base: &Value| match base {
            Value::Class(class)
                if Kind::of(class)
                    .is_none_or(|kind| kind.has_instances() || matches!(kind, Kind::List | Kind::Dict)) =>
            {
                Ok(class.clone())
            }
            Value::Class(class) => Err(unsupported(&format!("inheriting from `{}`", class.name))),
            other => {
                Err(type_error(format!("a class inherits from classes, not from `{}`", type_name(other))))
            }
        };
        let mut bases = bases.iter().map(base).collect::<Result<Vec<_>>>()?;
        if bases.is_empty() {
            bases.push(self.class(Kind::Object));
        }
        self.world
            .meter
            .items(bases.iter().map(|base| base.ancestors.len() + 4).sum::<usize>().saturating_pow(2))?;
        let ancestors =
            linearized(&bases).ok_or_else(|| type_error("these bases cannot be put in one order"))?;
        let variables = self
            .call_function(body, Vec::new(), Vec::new())
            .and_then(|variables| self.members(&variables))?;
        let slot = |pair: &[Value]| Slot(pair[0].address() as u32);
        let defines = |method: &&str| {
            self.world
                .symbols
                .find(method)
                .is_some_and(|wanted| variables.chunks(2).any(|pair| slot(pair) == wanted))
        };
        if let Some(method) = UNHEEDED.into_iter().find(defines) {
            return Err(unsupported(&format!("a class with `{method}`")));
        }
        let is_plain = ancestors
            .iter()
            .all(|each| matches!(Kind::of(each), None | Some(Kind::Object | Kind::Turtle | Kind::RawTurtle)));
        let mut class = Class::new(name, ancestors, variables.len());
        variables.chunks(2).for_each(|pair| class.set_attribute(slot(pair), pair[1].clone()));
        let has_metaclass = self.metaclass(&class).is_some();
        class.is_plain = is_plain && !has_metaclass;
        let class = Value::Class(Rc::new(class));
        if has_metaclass {
            let namespace = self.namespace(variables.chunks(2).map(|pair| (slot(pair), pair[1].clone())))?;
            self.call_special(&class, "__init__", &[namespace])?;
        }
        Ok(class)
    }

    pub fn is_instance(&mut self, value: &Value, classes: &Value) -> Result<bool> {
        let class = self.class_of(value);
        self.is_subclass(&class, classes)
    }

    pub fn is_subclass(&mut self, class: &Rc<Class>, classes: &Value) -> Result<bool> {
        match classes {
            Value::Class(other) => Ok(class.is_a(other)),
            Value::Tuple(_) => Ok(self
                .deeper(|machine| machine.find(classes, |machine, each| machine.is_subclass(class, each)))?
                .is_some()),
            other => Err(type_error(format!(
                "a class or a tuple of classes is needed here, not `{}`",
                type_name(other)
            ))),
        }
    }

    /// Calls anything, and waits for its result.
    pub fn call_value(&mut self, callee: &Value, mut inputs: Vec<Value>, named: Named) -> Result {
        let (object, method) = match (callee, callee.as_heap_object()) {
            (Value::Function(function), _) => return self.call_function(function, inputs, named),
            (Value::Native(native), _) => {
                return self.deeper(|machine| machine.call_native(*native, &mut inputs, named));
            }
            (Value::Class(class), _) if self.special(callee, "__call__").is_none() => {
                return self.deeper(|machine| machine.instantiate(class, inputs, named));
            }
            (_, Some(HeapObject::Bound(object, method))) => (object, method.clone()),
            _ => (
                callee,
                self.special(callee, "__call__")
                    .ok_or_else(|| type_error(format!("'{}' object is not callable", type_name(callee))))?,
            ),
        };
        inputs.insert(0, object.clone());
        self.deeper(|machine| machine.call_value(&method, inputs, named))
    }

    fn instantiate(&mut self, class: &Rc<Class>, mut inputs: Vec<Value>, named: Named) -> Result {
        if let Some(kind) = Kind::of(class).filter(|kind| !kind.has_instances()) {
            let what = if kind.is_module() { "module" } else { &class.name };
            return self.call_native(
                kind.constructor().ok_or_else(|| type_error(format!("'{what}' object is not callable")))?,
                &mut inputs,
                named,
            );
        }
        let object = self.blank_instance(class)?;
        let Some(initializer) = class.attribute(Slot::INITIALIZER) else { return Ok(object) };
        let is_own =
            |kind: Kind| initializer.is_same(&Value::Native(kind.first_native())) && named.is_empty();
        // An exception's own would only set its arguments again.
        if is_own(Kind::BaseException) {
            return self.set_arguments(&object, inputs).map(|()| object);
        }
        if self.is_exception(&object) {
            self.set_arguments(&object, inputs.clone())?;
        }
        if !is_own(Kind::Object) || !inputs.is_empty() {
            inputs.insert(0, object.clone());
            let result = self.call_value(&initializer, inputs, named)?;
            if result.given().is_some() {
                return Err(type_error(format!(
                    "__init__() should return None, not '{}'",
                    type_name(&result)
                )));
            }
        }
        Ok(object)
    }

    pub fn named_arguments(&mut self, pairs: &Value) -> Result<Named> {
        let mut named = Vec::new();
        for pair in (0..).map_while(|at| pairs.as_items()?.get(at)) {
            let [name, value] = self.pair_in(&pair)?;
            named.push((string(&name)?.clone(), value));
        }
        Ok(named)
    }

    pub fn no_such_parameter<'n>(
        &self,
        function: &str,
        name: &str,
        known: impl Iterator<Item = &'n Name>,
    ) -> Fault {
        type_error(format!("`{function}` has no parameter `{name}`")).help(did_you_mean(name, known))
    }
}
