//! Finds and sets attributes.

use std::rc::Rc;

use arrayvec::ArrayVec;

use super::classes::UNHEEDED;
use super::exceptions::{exception, unsupported};
use super::repr::type_name;
use super::string;
use crate::runtime::fault::{Fault, Result};
use crate::runtime::python::native::kinds::{Kind, lacks};
use crate::runtime::python::native::name_of;
use crate::runtime::symbols::Slot;
use crate::runtime::value::{Class, HeapObject, Hook, Value};
use crate::runtime::vm::Machine;
use crate::source::did_you_mean;

impl Machine {
    /// An attribute as it is to be called, and whether the object goes first among the arguments.
    #[inline(always)]
    pub fn method_of(&mut self, object: &Value, name: Slot) -> Result<(Value, bool)> {
        let found = match (object, object.as_heap_object()) {
            (Value::Instance(instance), _) => match instance.field(name) {
                Some(field) => return Ok((field, false)),
                None => instance.class.attribute(name),
            },
            (Value::Class(class), _) => match class.attribute(name) {
                Some(found)
                    if !matches!(
                        found.as_heap_object(),
                        Some(HeapObject::StaticMethod(_) | HeapObject::ClassMethod(_))
                    ) =>
                {
                    return Ok((found, false));
                }
                found => found,
            },
            (Value::Function(function), _) | (_, Some(HeapObject::Bound(_, Value::Function(function)))) => {
                if let Some(own) = function.attributes.borrow().get(&name) {
                    return Ok((own.clone(), false));
                }
                self.class_of(object).attribute(name)
            }
            (_, Some(HeapObject::Module(module))) => {
                return self.module_attribute(object, module, name).map(|value| (value, false));
            }
            (_, Some(HeapObject::Super(class, object))) => {
                return self.inherited(class, object, name).map(|value| (value, false));
            }
            _ => self.class_of(object).attribute(name),
        };
        match found {
            Some(method @ (Value::Function(_) | Value::Native(_))) => Ok((method, true)),
            Some(found) => self.bound(found, object).map(|value| (value, false)),
            None => self.computed_attribute(object, name).map(|value| (value, false)),
        }
    }

    pub fn attribute(&mut self, object: &Value, name: Slot) -> Result {
        self.world.meter.steps(4)?;
        let (found, takes_object) = self.method_of(object, name)?;
        Ok(if takes_object { HeapObject::Bound(object.clone(), found).into() } else { found })
    }

    /// Where it is plain that there is none, no exception is worked out.
    pub fn attribute_if_any(&mut self, object: &Value, name: Slot) -> Result<Option<Value>> {
        if let Value::Instance(instance) = object
            && instance.field(name).is_none()
            && instance.class.attribute(name).is_none()
            && !self.world.symbols.name(name).starts_with("__")
            && instance.class.mro().all(|each| Kind::of(each).is_none_or(|kind| kind == Kind::Object))
            && self.special(object, "__getattr__").is_none()
        {
            return Ok(None);
        }
        self.unless_raised("AttributeError", |machine| machine.attribute(object, name))
    }

    /// What an attribute of its class is to `object`.
    fn bound(&mut self, found: Value, object: &Value) -> Result {
        Ok(match (&found, found.as_heap_object()) {
            (Value::Function(_) | Value::Native(_), _) => HeapObject::Bound(object.clone(), found).into(),
            (_, Some(HeapObject::Property(getter, _))) => self.call_on(getter, &[object])?,
            (_, Some(HeapObject::StaticMethod(function))) => function.clone(),
            (_, Some(HeapObject::ClassMethod(function))) => HeapObject::Bound(
                if let Value::Class(_) = object {
                    object.clone()
                } else {
                    Value::Class(self.class_of(object))
                },
                function.clone(),
            )
            .into(),
            _ => found,
        })
    }

    fn inherited(&mut self, after: &Value, object: &Value, name: Slot) -> Result {
        let class = if let Value::Class(class) = object { class.clone() } else { self.class_of(object) };
        match class.inherited(after, name) {
            Some(found) => self.bound(found, object),
            None => Err(exception(
                "AttributeError",
                format!("'super' object has no attribute '{}'", self.world.symbols.name(name)),
            )),
        }
    }

    fn computed_attribute(&mut self, object: &Value, slot: Slot) -> Result {
        let name = self.world.symbols.name(slot).clone();
        Ok(match (&*name, object, object.as_heap_object()) {
            ("__class__", ..) => Value::Class(self.class_of(object)),
            ("__name__", Value::Class(class), _) => Value::text(&*class.name),
            ("__name__", Value::Function(function), _) => {
                Value::text(crate::ast::lexical::plain_name(&function.code.signature.name))
            }
            ("__name__", &Value::Native(number), _) => Value::text(name_of(number)),
            ("__name__", _, Some(HeapObject::Bound(_, function))) => {
                self.deeper(|machine| machine.attribute(function, slot))?
            }
            ("start", _, Some(&HeapObject::Range { start: part, .. }))
            | ("stop", _, Some(&HeapObject::Range { stop: part, .. }))
            | ("step", _, Some(&HeapObject::Range { step: part, .. })) => Value::Integer(part),
            ("start", _, Some(HeapObject::Slice([part, _, _])))
            | ("stop", _, Some(HeapObject::Slice([_, part, _])))
            | ("step", _, Some(HeapObject::Slice([_, _, part]))) => part.clone(),
            _ => {
                return self
                    .call_special(object, "__getattr__", &[Value::text(&*name)])?
                    .ok_or_else(|| self.no_attribute(object, &name));
            }
        })
    }

    #[cold]
    pub fn no_attribute(&mut self, object: &Value, name: &str) -> Fault {
        let class = if let Value::Class(class) = object { class.clone() } else { self.class_of(object) };
        if matches!(name, "__enter__" | "__exit__") {
            return exception(
                "TypeError",
                format!("'{}' object does not support the context manager protocol", type_name(object)),
            );
        }
        let is_internal = name.starts_with("__")
            || (name.starts_with('_')
                && class.mro().any(|each| Kind::of(each).is_some_and(|kind| kind != Kind::Object)));
        if is_internal || class.mro().filter_map(|each| Kind::of(each)).any(|kind| lacks(kind, name)) {
            return unsupported(&format!("`{name}` of `{}`", class.name));
        }
        let owner = match object {
            Value::Class(_) if Kind::of(&class).is_some_and(Kind::is_module) => {
                format!("module '{}'", class.name)
            }
            Value::Class(_) => format!("type object '{}'", class.name),
            _ => format!("'{}' object", type_name(object)),
        };
        let error = exception("AttributeError", format!("{owner} has no attribute '{name}'"));
        // Advice takes time, and an exception that is caught needs none.
        let (handler, steps) = self.handler(0);
        self.world.meter.spend(steps);
        if handler.is_some() {
            return error;
        }
        let mut slots: Vec<Slot> = class
            .mro()
            .flat_map(|each| each.attributes.borrow().keys().copied().collect::<Vec<_>>())
            .collect();
        if let Value::Instance(instance) = object {
            slots.extend(instance.fields.borrow().iter().map(|field| field.0));
        }
        self.world.meter.spend(40 * slots.len());
        error.help(did_you_mean(name, slots.iter().map(|&slot| self.world.symbols.name(slot))))
    }

    pub fn set_attribute(&mut self, object: &Value, name: Slot, value: Value) -> Result<()> {
        let spelling = &**self.world.symbols.name(name);
        if ["__class__", "__dict__", "__bases__"].contains(&spelling)
            || (matches!(object, Value::Class(_)) && UNHEEDED.contains(&spelling))
            || (matches!(object, Value::Function(_))
                && ["__code__", "__defaults__", "__kwdefaults__"].contains(&spelling))
        {
            return Err(unsupported(&format!("assigning to `{spelling}`")));
        }
        self.world.cycles.suspect(object, &value);
        match (object, object.as_heap_object()) {
            (Value::Instance(instance), _) => {
                match instance.class.attribute(name).as_ref().and_then(Value::as_heap_object) {
                    Some(HeapObject::Property(_, Value::Null)) => {
                        return Err(exception(
                            "AttributeError",
                            format!(
                                "property '{}' of '{}' object has no setter",
                                self.world.symbols.name(name),
                                instance.class.name
                            ),
                        ));
                    }
                    Some(HeapObject::Property(_, setter)) => {
                        self.call_on(setter, &[object, &value])?;
                    }
                    _ if instance.class.may_have(Hook::Slots)
                        && !self.may_have_field(&instance.class, name)? =>
                    {
                        return Err(self.no_attribute(object, &self.world.symbols.name(name).clone()));
                    }
                    _ => {
                        self.world.meter.steps(4 + instance.fields.borrow().len())?;
                        instance.set_field(name, value);
                    }
                }
            }
            // It would hide the fields of its name, which are looked for first.
            (Value::Class(class), _)
                if class.has_had_fields()
                    && matches!(value.as_heap_object(), Some(HeapObject::Property(..))) =>
            {
                return Err(unsupported("adding a property to a class that has instances"));
            }
            (Value::Class(class), _) => {
                self.world.python.attribute_cache.forget(name);
                class.set_attribute(name, value);
            }
            (_, Some(HeapObject::Module(module))) => {
                let slot = self.module_slot(module, name);
                self.world.symbols.set(slot, value);
            }
            (Value::Function(function), _) => drop(function.replace_attribute(name, Some(value))),
            _ => return Err(self.no_attribute(object, &self.world.symbols.name(name).clone())),
        }
        Ok(())
    }

    pub fn delete_attribute(&mut self, object: &Value, name: &str) -> Result {
        let slot = self.world.symbols.intern(name);
        self.world.python.attribute_cache.forget(slot);
        let removed = match object {
            Value::Instance(instance) => instance
                .fields
                .borrow_mut()
                .extract_if(.., |field| field.0 == slot)
                .next()
                .map(|field| field.1),
            Value::Class(class) => class.attributes.borrow_mut().remove(&slot),
            Value::Function(function) => function.replace_attribute(slot, None),
            _ => None,
        };
        removed.ok_or_else(|| self.no_attribute(object, name))
    }

    /// The slot of a name that the program computed.
    pub fn slot_named(&mut self, name: &Value) -> Result<Slot> {
        let name = string(name)?;
        self.world.meter.text(20 + name.len())?;
        if let Some(slot) = self.world.symbols.find_text(name) {
            return Ok(slot);
        }
        self.world.meter.keep(200 + 2 * name.len())?;
        Ok(self.world.symbols.intern(name))
    }

    /// One of the methods by which an instance's class gives meaning to the language's own operations.
    pub fn special(&mut self, object: &Value, name: &'static str) -> Option<Value> {
        let Value::Instance(instance) = object else {
            let Value::Class(class) = object else { return None };
            return self.metaclass(class)?.attribute(self.world.symbols.intern_static(name));
        };
        let name = self.world.symbols.intern_static(name);
        self.world.python.attribute_cache.attribute(&instance.class, name).cloned()
    }

    /// The class whose methods are the special ones of this class itself, as an enumeration has.
    pub fn metaclass(&mut self, class: &Class) -> Option<Rc<Class>> {
        let named = class.attribute(self.world.symbols.intern_static("__meta__"))?;
        if let Value::Class(metaclass) = named { Some(metaclass) } else { None }
    }

    /// Calls a special method, if there is one.
    pub fn call_special(
        &mut self,
        object: &Value,
        name: &'static str,
        inputs: &[Value],
    ) -> Result<Option<Value>> {
        let Some(method) = self.special(object, name) else { return Ok(None) };
        let arguments: ArrayVec<&Value, 3> = std::iter::once(object).chain(inputs).collect();
        self.call_on(&method, &arguments).map(Some)
    }

    /// Whether an instance may be given a field of this name, which `__slots__` in all of its classes can rule out.
    fn may_have_field(&mut self, class: &Rc<Class>, name: Slot) -> Result<bool> {
        let name = Value::Text(self.world.symbols.spelling(name));
        for class in class.mro().filter(|class| Kind::of(class) != Some(Kind::Object)) {
            let Some(slots) = class.attributes.borrow().get(&Slot::SLOTS).cloned() else { return Ok(true) };
            let slots = if let Value::Text(_) = slots { Value::tuple([slots]) } else { slots };
            if self.contains(&slots, &name)? || self.contains(&slots, &Value::text("__dict__"))? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
