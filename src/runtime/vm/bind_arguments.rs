//! Gives code that is being entered its inputs and its variables.

use std::rc::Rc;

use super::fast::NEAR_REGISTERS;
use crate::runtime::bytecode::{Code, CodeKind, Signature};
use crate::runtime::python::attribute_cache::AttributeCache;
use crate::runtime::symbols::{Slot, Symbols};
use crate::runtime::value::{
    Array, Class, Dictionary, Function, HeapObject, Instance, IteratorKind, IteratorState, Value,
};

impl Code {
    /// The inputs stay where they are, as the first variables, but for those that other procedures can see. The
    /// variables after the `given` ones have no values.
    #[inline(always)]
    pub fn start_variables(
        &self,
        registers: &mut [Value],
        given: usize,
        mut bind: impl FnMut(Slot, &mut Value),
    ) {
        self.clear_variables(registers, given);
        for &(register, slot) in &self.signature.bound {
            bind(slot, &mut registers[register.at(0)]);
        }
    }

    /// That is all that it takes under lexical scope.
    #[inline(always)]
    pub fn clear_variables(&self, registers: &mut [Value], given: usize) {
        if given < self.locals.len() {
            for variable in &mut registers[given..self.locals.len()] {
                variable.set(Value::Nothing);
            }
        }
    }

    #[inline(always)]
    pub fn is_template(&self) -> bool {
        matches!(self.signature.kind, CodeKind::Lambda | CodeKind::List)
    }

    /// Whether a procedure's inputs need only be left where they are. It works out the optional ones itself.
    #[inline(always)]
    pub fn takes_in_place(&self, count: usize) -> bool {
        self.plain_inputs.is_some_and(|all| all as usize == count || self.signature.arity.allows(count))
    }

    /// Whether, as a template, it needs nothing but so many inputs.
    #[inline(always)]
    pub fn takes_just(&self, count: usize) -> bool {
        if self.is_template() { self.signature.arity.allows(count) } else { self.takes_in_place(count) }
    }

    /// Gives a template's names or slots their values. An outer template's slots are hidden, also where it has more.
    #[inline(always)]
    pub fn bind_template_inputs(&self, inputs: &mut [Value], symbols: &mut Symbols) {
        if self.signature.kind == CodeKind::Lambda {
            return self
                .signature
                .parameters
                .iter()
                .zip(inputs)
                .for_each(|(&slot, input)| symbols.bind_from(slot, input));
        }
        if let ([only], true) = (&mut *inputs, symbols.value(Slot::SECOND_INPUT).is_nothing()) {
            return symbols.bind_from(Slot::FIRST_INPUT, only);
        }
        let (first, further) = inputs.split_at_mut(inputs.len().min(2));
        for (index, slot) in
            [Slot::FIRST_INPUT, Slot::SECOND_INPUT, Slot::FURTHER_INPUTS].into_iter().enumerate()
        {
            match first.get_mut(index) {
                Some(input) => symbols.bind_from(slot, input),
                None if index == 2 && !further.is_empty() => {
                    symbols.bind(slot, Value::list(further.iter_mut().map(Value::take)));
                }
                None if symbols.value(slot).is_nothing() => {}
                None => symbols.bind(slot, Value::Nothing),
            }
        }
    }
}

impl Signature {
    /// Puts each variable that an inner function shares into a cell.
    #[inline(always)]
    pub fn make_cells(&self, registers: &mut [Value]) {
        for cell in &self.cells {
            registers[cell.at(0)] = HeapObject::Cell(registers[cell.at(0)].take().into()).into();
        }
    }
}

impl AttributeCache {
    /// The `__init__` of a class whose instances need nothing else to be made.
    #[inline(always)]
    pub fn plain_initializer(&mut self, class: &Rc<Class>) -> Option<Rc<Function>> {
        match self.attribute(Some(class).filter(|class| class.is_plain)?, Slot::INITIALIZER)? {
            Value::Function(initializer) if !initializer.code.gives_value => Some(initializer.clone()),
            _ => None,
        }
    }
}

impl Instance {
    /// Puts a new one in the first register, as the call's result, and again before the `count` arguments that were there.
    #[inline(always)]
    pub fn start(class: Rc<Class>, registers: &mut [Value], count: usize) {
        for input in (0..count).rev() {
            let (before, after) = registers.split_at_mut(input + 2);
            after[0].set_fresh(&mut before[input]);
        }
        let object = Value::Instance(Instance::new(class));
        registers[0].set(object.clone());
        registers[1].set(object);
    }
}

impl Function {
    /// Makes one of the code in the first register and of what it holds in the others, and leaves it in the first.
    #[inline]
    pub fn close(registers: &mut [Value]) -> Option<()> {
        let [Value::Code(code), held @ ..] = registers else { return None };
        let (code, held): (_, Vec<Value>) = (code.clone(), held.iter_mut().map(Value::take).collect());
        registers[0] = Function::value(code, held);
        Some(())
    }

    /// Whether a call with so many arguments by place leaves only parameters that have defaults, and needs nothing to be
    /// collected.
    #[inline(always)]
    pub fn takes(&self, count: usize) -> bool {
        self.code.plain_inputs == Some(count as u32) || self.missing(CodeKind::Procedure, count) == Some(0)
    }

    /// How many parameters such a call leaves with no value, if its code is of this kind and collects nothing.
    #[inline(always)]
    pub fn missing(&self, expected: CodeKind, count: usize) -> Option<usize> {
        let Signature { parameters, kind, named_only, has_rest, has_named_rest, .. } = &self.code.signature;
        let has_room = (count + named_only..NEAR_REGISTERS).contains(&parameters.len());
        (*kind == expected && !has_rest && !has_named_rest && has_room).then_some(())?;
        Some(self.held[count..parameters.len()].iter().filter(|default| default.is_nothing()).count())
    }

    /// The generator that it makes of the `count` arguments in these registers, if it is one and they fit.
    #[inline]
    pub fn generator(&self, registers: &mut [Value], count: usize) -> Option<Value> {
        let signature = &self.code.signature;
        (self.missing(CodeKind::Generator, count)? == 0).then_some(())?;
        let mut held = Vec::with_capacity(self.code.registers);
        held.extend(registers[..count].iter_mut().map(Value::take));
        held.resize(signature.first_shared + self.held.len() - signature.parameters.len(), Value::Nothing);
        self.complete(&mut held, count);
        let walk = IteratorKind::Generator(self.code.clone());
        Some(HeapObject::Iterator(IteratorState { walk, position: 0, held }.into()).into())
    }

    /// Whether it can be given so many arguments by place, and none by name, once any further ones are collected.
    #[inline(always)]
    pub fn accepts(&self, count: usize) -> bool {
        self.takes(count) || self.collects(count)
    }

    fn collects(&self, count: usize) -> bool {
        let Signature { parameters, kind, named_only, has_rest, .. } = &self.code.signature;
        (*kind, *named_only, *has_rest) == (CodeKind::Procedure, 0, true) && count >= parameters.len()
    }

    /// Does that if it has a parameter for them, and says how many variables then have their values.
    #[inline(always)]
    pub fn collect(&self, registers: &mut [Value], count: usize) -> usize {
        if self.code.signature.has_rest { self.collect_further(registers, count) } else { count }
    }

    fn collect_further(&self, registers: &mut [Value], count: usize) -> usize {
        let Signature { parameters, has_named_rest, .. } = &self.code.signature;
        let further = &mut registers[parameters.len()..count];
        let rest = Array::filled(further.len(), |items| items.extend(further.iter_mut().map(Value::take)));
        registers[parameters.len()].set(Value::Tuple(rest));
        if *has_named_rest {
            registers[parameters.len() + 1].set(Dictionary::blank(false));
        }
        parameters.len() + 1 + usize::from(*has_named_rest)
    }

    pub fn entry_steps(&self) -> usize {
        let Signature { cells, has_rest, .. } = &self.code.signature;
        4 + self.held.len() + 8 * cells.len() + 20 * usize::from(*has_rest)
    }

    /// Gives such a call, whose variables have been started after the `given` ones, its defaults and its cells.
    #[inline(always)]
    pub fn complete(&self, registers: &mut [Value], given: usize) {
        let signature = &self.code.signature;
        if self.code.plain_inputs == Some(given as u32) {
            return;
        }
        let (defaults, shared) = self.held.split_at(signature.parameters.len());
        let others = registers.iter_mut().zip(defaults).skip(given);
        for (register, default) in others.filter(|(register, _)| register.is_nothing()) {
            register.set(default.clone());
        }
        signature.make_cells(registers);
        for (register, cell) in registers[signature.first_shared..].iter_mut().zip(shared) {
            register.set(cell.clone());
        }
    }
}
