//! Calls values: functions with their arguments by place and by name, classes, and the library's own.

use std::cmp::Ordering;
use std::rc::Rc;

use super::fast::NEAR_REGISTERS;
use super::keyword_call::NamedCall;
use super::{Flow, Machine};
use crate::runtime::bytecode::{CodeKind, Operand, Want};
use crate::runtime::fault::Result;
use crate::runtime::meter::BUILT_IN_STEPS;
use crate::runtime::python::protocols::Named;
use crate::runtime::python::protocols::exceptions::{type_error, value_error};
use crate::runtime::symbols::Slot;
use crate::runtime::value::{Array, Class, Dictionary, Function, HeapObject, Instance, Value};

impl Machine {
    pub(super) fn call_operand(&mut self, callee: Operand, at: usize, count: usize) -> Result<Flow> {
        let callee = self.value(callee)?.clone();
        if let Value::Class(class) = &callee
            && let Some(initializer) = self.world.python.attribute_cache.plain_initializer(class)
            && initializer.takes(count + 1)
        {
            return self.initialize(class, &initializer, at, count);
        }
        match callee.as_native() {
            Some(native) => self.call_native_at(native, at, at..at + count),
            None => self.call_with_registers(&callee, None, at, at..at + count),
        }
    }

    /// Leaves a new instance at `at`, and enters its initializer above it.
    fn initialize(
        &mut self,
        class: &Rc<Class>,
        initializer: &Function,
        at: usize,
        count: usize,
    ) -> Result<Flow> {
        self.world.meter.items(3)?;
        self.world.meter.reserve(0)?;
        Instance::start(class.clone(), &mut self.stack[at..], count);
        self.enter_function(initializer, at + 1, count + 1, count + 1)
    }

    /// Calls an attribute of the value at `at`.
    pub(super) fn call_attribute(&mut self, name: Slot, at: usize, count: usize) -> Result<Flow> {
        self.world.meter.steps(BUILT_IN_STEPS)?;
        let object = self.stack[at].clone();
        let (callee, takes_object) = self.method_of(&object, name)?;
        drop(object);
        self.call_with_registers(&callee, None, at, at + usize::from(!takes_object)..at + count)
    }

    /// Calls one of the library's functions with the values in `registers`, and leaves the result at `at`.
    #[inline(always)]
    pub(super) fn call_native_at(
        &mut self,
        native: usize,
        at: usize,
        registers: std::ops::Range<usize>,
    ) -> Result<Flow> {
        let result = self.call_native_with(native, registers)?;
        self.stack[at].set(result);
        self.world.meter.reserve(0).map(|()| Flow::Next)
    }

    /// Calls with `first` and the values in `registers`, and leaves the result at `at`.
    #[inline(never)]
    fn call_with_registers(
        &mut self,
        callee: &Value,
        first: Option<Value>,
        at: usize,
        registers: std::ops::Range<usize>,
    ) -> Result<Flow> {
        if let (Some(HeapObject::Bound(object, method)), None) = (callee.as_heap_object(), &first) {
            return self.call_with_registers(method, Some(object.clone()), at, registers);
        }
        if first.is_none()
            && let Some(method) =
                self.special(callee, "__call__").filter(|method| matches!(method, Value::Function(_)))
        {
            return self.call_with_registers(&method, Some(callee.clone()), at, registers);
        }
        let own = usize::from(first.is_some());
        let count = own + registers.len();
        let result = match callee {
            Value::Native(native) => self.with_inputs(first, registers, |machine, inputs| {
                machine.call_native(*native, inputs, Vec::new())
            })?,
            Value::Function(function) if function.accepts(count) => {
                self.shift(registers, at + own);
                if let Some(object) = first {
                    self.stack[at].set(object);
                }
                return self.enter_accepting(function, at, count);
            }
            _ => {
                let inputs =
                    first.into_iter().chain(self.stack[registers].iter_mut().map(Value::take)).collect();
                return self.call_at(callee, inputs, Vec::new(), at);
            }
        };
        self.stack[at].set(result);
        self.world.meter.reserve(0).map(|()| Flow::Next)
    }

    /// Moves some registers' values one place up or down, or not at all, so that they start at `to`.
    fn shift(&mut self, registers: std::ops::Range<usize>, to: usize) {
        match to.cmp(&registers.start) {
            Ordering::Less => registers.for_each(|at| self.stack.swap(at, at - 1)),
            Ordering::Greater => registers.rev().for_each(|at| self.stack.swap(at, at + 1)),
            Ordering::Equal => {}
        }
    }

    /// Enters a function that [accepts](Function::accepts) the `count` arguments at `at`.
    #[inline]
    pub(super) fn enter_accepting(&mut self, function: &Function, at: usize, count: usize) -> Result<Flow> {
        self.world.meter.steps(count)?;
        let given = function.collect(&mut self.stack[at..], count);
        self.enter_function(function, at, given, count)
    }

    /// Enters a function whose first `count` registers are set, `by_place` of them surely to arguments, and gives it its
    /// cells, and its defaults for what is missing.
    fn enter_function(
        &mut self,
        function: &Function,
        at: usize,
        count: usize,
        by_place: usize,
    ) -> Result<Flow> {
        self.world.meter.steps(function.entry_steps())?;
        self.enter_plainly(function.code.clone(), at, count, Want::Value, self.frame.depth + 1)?;
        function.complete(&mut self.stack[at..], by_place);
        Ok(Flow::Next)
    }

    /// Calls the first of `count` values from `at` with the others, of which the last have these names.
    pub(super) fn call_named(&mut self, at: usize, count: usize, names: &[Slot]) -> Result<Flow> {
        let by_place = count - 1 - names.len();
        if let Some(mut call) =
            NamedCall::of(&self.stack[at], by_place, names, &mut self.world.python.attribute_cache)
        {
            self.world.meter.steps(call.steps(names))?;
            self.world.meter.reserve(0)?;
            self.make_room_for_inputs(at + 1 + NEAR_REGISTERS)?;
            call.arrange(&mut self.stack[at..], names);
            let count = call.function.code.signature.parameters.len();
            return self.enter_function(&call.function, at + call.offset, count, call.by_place);
        }
        let callee = self.stack[at].take();

        // With room for an object, and for the parameters that are left out.
        let mut inputs = Vec::with_capacity(count + 4);
        inputs.extend(self.stack[at + 1..][..by_place].iter_mut().map(Value::take));
        let mut named: Named = Vec::with_capacity(names.len());
        for (&name, register) in names.iter().zip(at + 1 + by_place..) {
            named.push((self.world.symbols.spelling(name), self.stack[register].take()));
        }
        self.call_at(&callee, inputs, named, at)
    }

    pub(super) fn call_spread(&mut self, at: usize) -> Result<Flow> {
        let [callee, positional, pairs] = [0, 1, 2].map(|offset| self.stack[at + offset].take());
        let (inputs, named) = (self.sequence(&positional)?, self.named_arguments(&pairs)?);
        [positional, pairs].into_iter().for_each(Value::discard);
        self.world.meter.afford_items(inputs.len())?;
        if named.is_empty() && inputs.len() < NEAR_REGISTERS / 2 {
            self.stack[at..]
                .iter_mut()
                .zip(&*inputs.items.borrow())
                .for_each(|(register, input)| register.set(input.clone()));
            return self.call_with_registers(&callee, None, at, at..at + inputs.len());
        }
        // With room for an object and the other variables, which are added to them.
        let mut copies = Vec::with_capacity(inputs.len() + 8);
        Array::add_copies(&mut copies, &*inputs.items.borrow());
        Value::Tuple(inputs).discard();
        self.call_at(&callee, copies, named, at)
    }

    /// Calls anything. A function gets a frame on the heap, and so does not use the native stack.
    pub(super) fn call_at(
        &mut self,
        callee: &Value,
        mut inputs: Vec<Value>,
        named: Named,
        at: usize,
    ) -> Result<Flow> {
        match (callee, callee.as_heap_object()) {
            (_, Some(HeapObject::Bound(object, method @ (Value::Function(_) | Value::Native(_))))) => {
                inputs.insert(0, object.clone());
                self.call_at(method, inputs, named, at)
            }
            (Value::Function(function), _) if function.code.signature.kind == CodeKind::Procedure => {
                let registers = self.registers_for(function, inputs, named)?;
                let count = self.spread(registers, at)?;
                self.enter_procedure(function.code.clone(), at, count, Want::Value, self.frame.depth + 1)
            }
            _ => {
                self.stack[at] = match callee.as_native() {
                    Some(number) => self.call_native(number, &mut inputs, named)?,
                    None => self.call_value(callee, inputs, named)?,
                };
                self.world.meter.reserve(0).map(|()| Flow::Next)
            }
        }
    }

    /// What the first registers of a call hold: the inputs, the other variables, and the shared cells.
    pub(super) fn registers_for(
        &mut self,
        function: &Function,
        mut inputs: Vec<Value>,
        named: Named,
    ) -> Result<Vec<Value>> {
        let signature = &function.code.signature;
        let (count, name) = (signature.parameters.len(), || crate::ast::lexical::plain_name(&signature.name));
        let positional = count - signature.named_only;
        self.world.meter.steps(8 + inputs.len() + count * (1 + named.len()))?;
        if inputs.len() > positional && !signature.has_rest {
            return Err(type_error(format!(
                "`{}` takes at most {}, but gets {}",
                name(),
                crate::source::plural(positional, "argument"),
                inputs.len()
            )));
        }
        let rest = signature.has_rest.then(|| Value::tuple(inputs.split_off(positional.min(inputs.len()))));
        inputs.resize(count, Value::Nothing);
        let others = signature.has_named_rest.then(|| Dictionary::blank(false));
        for (key, value) in named {
            match signature.parameters.iter().position(|&slot| **self.world.symbols.name(slot) == *key) {
                Some(index) if inputs[index].is_nothing() => inputs[index] = value,
                Some(_) => return Err(type_error(format!("`{}` gets two values for `{}`", name(), &*key))),
                None if signature.has_named_rest => {
                    others.iter().try_for_each(|others| {
                        self.set_entry(others, &Value::Text(key.clone()), value.clone())
                    })?;
                }
                None => {
                    return Err(self.no_such_parameter(
                        name(),
                        &key,
                        signature.parameters.iter().map(|&slot| self.world.symbols.name(slot)),
                    ));
                }
            }
        }
        for (index, input) in inputs.iter_mut().enumerate().filter(|(_, input)| input.is_nothing()) {
            let lacking = || {
                type_error(format!(
                    "`{}` is missing the argument `{}`",
                    name(),
                    self.world.symbols.name(signature.parameters[index])
                ))
            };
            *input = Some(function.held[index].clone())
                .filter(|default| !default.is_nothing())
                .ok_or_else(lacking)?;
        }
        inputs.extend(rest.into_iter().chain(others));
        inputs.resize(signature.first_shared, Value::Nothing);
        signature.make_cells(&mut inputs);
        inputs.extend_from_slice(&function.held[count..]);
        Ok(inputs)
    }

    pub(super) fn close(&mut self, at: usize, count: usize) -> Result<()> {
        Function::close(&mut self.stack[at..at + count])
            .ok_or_else(|| value_error("this is not a function"))?;
        self.world.meter.items(count)?;
        self.world.meter.reserve(0)
    }

    /// The names and values of the running frame's variables, in turn.
    pub(super) fn class_variables(&self) -> Value {
        let variables = self.frame.code.locals.iter().zip(&self.stack[self.frame.base as usize..]);
        let set = variables.filter(|(_, value)| !value.is_nothing());
        Value::array(set.flat_map(|(slot, value)| [Value::Integer(slot.0.into()), value.clone()]).collect())
    }
}
