//! Brings the arguments of a call by names to the parameters of one of the program's functions, in its registers.

use std::mem::ManuallyDrop;
use std::rc::Rc;

use crate::runtime::python::attribute_cache::AttributeCache;
use crate::runtime::symbols::Slot;
use crate::runtime::value::{Function, HeapObject, Instance, Value};

/// A call with more names takes the general way.
const MOST_NAMES: usize = 8;

/// A call whose arguments plainly fit.
pub struct NamedCall {
    pub function: Rc<Function>,
    /// What the function gets first.
    object: Option<Value>,
    /// How far above the callee's register it runs. A new instance stays below its initializer, as the call's result.
    pub offset: usize,
    /// How many arguments it gets by place, with the object.
    pub by_place: usize,
}

impl NamedCall {
    /// For so many arguments by place, and further ones with these names.
    #[inline(always)]
    pub fn of(
        callee: &Value,
        count: usize,
        names: &[Slot],
        attribute_cache: &mut AttributeCache,
    ) -> Option<NamedCall> {
        let (function, object, offset) = match (callee, callee.as_heap_object()) {
            (Value::Function(function), _) => (function.clone(), None, 0),
            (_, Some(HeapObject::Bound(object, Value::Function(method)))) => {
                (method.clone(), Some(object.clone()), 0)
            }
            (Value::Class(class), _) => (
                attribute_cache.plain_initializer(class)?,
                Some(Value::Instance(Instance::new(class.clone()))),
                1,
            ),
            _ => return None,
        };
        let by_place = count + usize::from(object.is_some());
        let fits = names.len() <= MOST_NAMES && function.takes(by_place, names);
        fits.then_some(NamedCall { function, object, offset, by_place })
    }

    /// The registers hold the callee and then the arguments. A parameter that gets none is left with nothing.
    #[inline(always)]
    pub fn arrange(&mut self, registers: &mut [Value], names: &[Slot]) {
        let count = self.by_place - usize::from(self.object.is_some());
        // Each is taken out again, as each name is a parameter's.
        let mut values = ManuallyDrop::new([const { Value::Nothing }; MOST_NAMES]);
        for (value, register) in values.iter_mut().zip(&mut registers[1 + count..][..names.len()]) {
            value.set_fresh(register);
        }
        match (self.object.take(), self.offset) {
            (None, _) => super::fast::drop_first(&mut registers[..=count]),
            (Some(object), 0) => registers[0].set(object),
            (Some(object), _) => {
                registers[1..count + 2].rotate_right(1);
                registers[0].set(object.clone());
                registers[1].set(object);
            }
        }
        let parameters = &self.function.code.signature.parameters[self.by_place..];
        for (register, parameter) in registers[self.offset + self.by_place..].iter_mut().zip(parameters) {
            match names.iter().position(|name| name == parameter) {
                Some(at) => register.set_fresh(&mut values[at]),
                None => register.set(Value::Nothing),
            }
        }
    }

    pub fn steps(&self, names: &[Slot]) -> usize {
        self.function.code.signature.parameters.len() * names.len()
    }
}
