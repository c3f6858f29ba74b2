//! Brings the arguments of a call by names to the parameters of one of the program's functions, in its registers.

use std::mem::ManuallyDrop;
use std::rc::Rc;

use crate::runtime::bytecode::CodeKind;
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
    /// The parameter of each name.
    places: [u8; MOST_NAMES],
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
        let (mut missing, mut places) = (function.missing(CodeKind::Procedure, by_place)?, [0; MOST_NAMES]);
        let parameters = &function.code.signature.parameters[by_place..];
        for (place, name) in places.get_mut(..names.len())?.iter_mut().zip(names) {
            let at = by_place + parameters.iter().position(|parameter| parameter == name)?;
            missing -= usize::from(function.held[at].is_nothing());
            *place = at as u8;
        }
        (missing == 0).then_some(NamedCall { function, object, offset, by_place, places })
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
        let parameters = &mut registers[self.offset..][..self.function.code.signature.parameters.len()];
        parameters[self.by_place..].iter_mut().for_each(|parameter| parameter.set(Value::Nothing));
        for (value, place) in values[..names.len()].iter_mut().zip(self.places) {
            parameters[usize::from(place)].set_fresh(value);
        }
    }

    pub fn steps(&self, names: &[Slot]) -> usize {
        self.function.code.signature.parameters.len() * names.len()
    }
}
