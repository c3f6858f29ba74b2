//! Calls values: functions with their arguments by place and by name, and generators.

use std::mem::ManuallyDrop;
use std::rc::Rc;

use super::{Catch, Flow, Frame, FrameKind, Machine};
use crate::runtime::code::{Code, CodeKind, Op, Operand, Signature, Want};
use crate::runtime::fault::{Cause, Result};
use crate::runtime::library::{FEW_PARAMETERS, Kind, apply_in_place, fitting};
use crate::runtime::meter::PRIMITIVE_STEPS;
use crate::runtime::objects::{Named, type_error, value_error};
use crate::runtime::symbols::Slot;
use crate::runtime::value::{Counted, Cursor, Dictionary, Entries, Function, Other, Value, Walk};

impl Machine<'_> {
    #[inline(always)]
    pub(super) fn call_operand(&mut self, callee: Operand, at: usize, count: usize) -> Result<Flow> {
        match self.value(callee)? {
            Value::Function(function) if function.code.plain_inputs == Some(count as u32) => {
                self.enter_plainly(function.code.clone(), at, count, Want::Value, self.frame.depth + 1)
            }
            callee => self.call_any(callee.clone(), at, count),
        }
    }

    #[inline(never)]
    fn call_any(&mut self, callee: Value, at: usize, count: usize) -> Result<Flow> {
        self.note_place();
        let native = match &callee {
            Value::Native(native) => Some(*native),
            // A class such as `int` stands for the function that makes its values.
            Value::Class(class) => Kind::of(class).and_then(Kind::constructor),
            _ => None,
        };
        match native {
            Some(native) if apply_in_place(native, &mut self.stack[at..at + count]) => Ok(Flow::Next),
            Some(native) => self.call_native_at(native, at, at..at + count),
            None => self.call_with_registers(&callee, None, at, at..at + count),
        }
    }

    /// Calls an attribute of the value at `at`. It is `native` if the library has found it among its own.
    #[inline(always)]
    pub(super) fn call_attribute(
        &mut self,
        name: Slot,
        native: Option<(usize, bool)>,
        at: usize,
        count: usize,
    ) -> Result<Flow> {
        if let Some((native, takes_object)) = native {
            self.note_place();
            return self.call_native_at(native, at, at + usize::from(!takes_object)..at + count);
        }
        self.world.meter.steps(PRIMITIVE_STEPS)?;
        let plain = |method: &Value| match method {
            Value::Function(function) if function.code.plain_inputs == Some(count as u32) => {
                Some(function.code.clone())
            }
            _ => None,
        };
        if let Value::Instance(instance) = &self.stack[at]
            && !instance.fields.borrow().iter().any(|field| field.0 == name)
            && let Some(code) = instance.class.with_attribute(name, plain)
        {
            return self.enter_plainly(code, at, count, Want::Value, self.frame.depth + 1);
        }
        self.call_any_attribute(name, at, count)
    }

    #[inline(never)]
    fn call_any_attribute(&mut self, name: Slot, at: usize, count: usize) -> Result<Flow> {
        self.note_place();
        let object = self.stack[at].clone();
        let (callee, takes_object) = self.method_of(&object, name)?;
        drop(object);
        self.call_with_registers(&callee, None, at, at + usize::from(!takes_object)..at + count)
    }

    /// Calls one of the library's functions with the values in `registers`, and leaves the result at `at`.
    #[inline(never)]
    fn call_native_at(
        &mut self,
        native: usize,
        at: usize,
        registers: std::ops::Range<usize>,
    ) -> Result<Flow> {
        let result = if let Some((body, count)) = fitting(native, &self.stack[registers.clone()]) {
            self.world.meter.steps(4 * PRIMITIVE_STEPS + count)?;
            let mut inputs = ManuallyDrop::new([const { Value::Nothing }; FEW_PARAMETERS]);
            let given = registers.len();
            inputs[..given].swap_with_slice(&mut self.stack[registers]);
            let result = body(self, &inputs[..count]);
            inputs[..given].iter_mut().for_each(|input| input.set(Value::Nothing));
            result
        } else {
            self.with_inputs(None, registers, |machine, inputs| {
                machine.call_native(native, inputs, Vec::new())
            })
        }?;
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
        if let (Some(Other::Bound(object, method)), None) = (callee.as_other(), &first) {
            return self.call_with_registers(method, Some(object.clone()), at, registers);
        }
        let result = match callee {
            Value::Native(native) => self.with_inputs(first, registers, |machine, inputs| {
                machine.call_native(*native, inputs, Vec::new())
            })?,
            Value::Function(function)
                if first.is_none() && registers.start == at && takes_by_place(function, registers.len()) =>
            {
                return self.enter_function(function, at, registers.len());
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

    /// Enters a function whose first inputs are in place, and gives it its defaults and its cells.
    fn enter_function(&mut self, function: &Function, at: usize, count: usize) -> Result<Flow> {
        let signature = &function.code.signature;
        self.world.meter.steps(4 + function.held.len() + 8 * signature.cells.len())?;
        self.enter_procedure(function.code.clone(), at, count, Want::Value, self.frame.depth + 1)?;
        let (registers, (defaults, shared)) =
            (&mut self.stack[at..], function.held.split_at(signature.parameters.len()));
        registers
            .iter_mut()
            .zip(defaults)
            .skip(count)
            .for_each(|(register, default)| register.set(default.clone()));
        make_cells(signature, registers);
        registers[signature.first_shared..]
            .iter_mut()
            .zip(shared)
            .for_each(|(register, cell)| register.set(cell.clone()));
        Ok(Flow::Next)
    }

    pub(super) fn call_spread(&mut self, at: usize) -> Result<Flow> {
        let [callee, positional, pairs] = [0, 1, 2].map(|offset| self.stack[at + offset].take());
        let named = self.named_arguments(&pairs)?;
        self.call_at(
            &callee,
            positional.as_items().map(|items| items.to_vec()).unwrap_or_default(),
            named,
            at,
        )
    }

    /// A function gets a frame like any other, so that its recursion is not ours.
    fn call_at(&mut self, callee: &Value, mut inputs: Vec<Value>, named: Named, at: usize) -> Result<Flow> {
        match (callee, callee.as_other()) {
            (_, Some(Other::Bound(object, method @ Value::Function(_)))) => {
                inputs.insert(0, object.clone());
                self.call_at(method, inputs, named, at)
            }
            (Value::Function(function), _) if function.code.signature.kind == CodeKind::Procedure => {
                let registers = self.registers_for(function, inputs, named)?;
                let count = self.spread(registers, at)?;
                self.enter_procedure(function.code.clone(), at, count, Want::Value, self.frame.depth + 1)
            }
            _ => {
                self.stack[at] = self.call_value(callee, inputs, named)?;
                self.world.meter.reserve(0).map(|()| Flow::Next)
            }
        }
    }

    /// Calls a function for the library, and waits for its result.
    pub fn call_function(&mut self, function: &Function, inputs: Vec<Value>, named: Named) -> Result {
        let (code, held) = (function.code.clone(), self.registers_for(function, inputs, named)?);
        if code.signature.kind == CodeKind::Generator {
            return Ok(Other::Iterator(
                Cursor { walk: Walk::Generator(code, Vec::new()), position: 0, held }.into(),
            )
            .into());
        }
        self.run_nested(code, held)
    }

    /// Runs code to its end, with these values in its first registers.
    pub fn run_nested(&mut self, code: Rc<Code>, mut registers: Vec<Value>) -> Result {
        let at = self.enter_nested(code, &mut registers, 0)?;
        self.run_to_end_of(self.frame.callers())?;
        Ok(self.stack[at].take())
    }

    /// Runs the nested frame that has so many callers. What it raises goes on as an object, which remembers
    /// its place.
    fn run_to_end_of(&mut self, callers: usize) -> Result<()> {
        let Err(fault) = self.deeper(|machine| machine.run_above(callers)) else { return Ok(()) };
        if let Cause::Exit | Cause::Limit(_) | Cause::Fatal(_) = *fault.0 {
            return Err(fault);
        }
        let raised = self.exception_of(*fault.0);
        self.unwind_to(callers - 1);
        Err(Cause::Raised(raised).into())
    }

    /// Moves `registers` into a new frame above the running one, and gives its base.
    fn enter_nested(&mut self, code: Rc<Code>, registers: &mut Vec<Value>, pc: usize) -> Result<usize> {
        let (at, scope, depth) =
            (self.frame.base as usize + self.frame.code.registers, self.frame.scope, self.frame.depth + 1);
        self.world.meter.steps(20 + code.registers)?;
        self.make_room(&code, at, depth)?;
        registers.resize(registers.len().max(code.locals.len()), Value::Nothing);
        self.stack[at..]
            .iter_mut()
            .zip(registers.drain(..))
            .for_each(|(register, value)| register.set(value));
        self.frame.push(Frame {
            code,
            pc,
            base: at as u32,
            scope,
            depth,
            want: Want::Either,
            kind: FrameKind::Nested,
        });
        Ok(at)
    }

    /// Runs a generator to its next value, and leaves it in `cursor` if it has not ended.
    pub fn resume_generator(&mut self, cursor: &mut Cursor) -> Result<Option<Value>> {
        let Walk::Generator(code, catches) = std::mem::take(&mut cursor.walk) else { return Ok(None) };
        let at = self.enter_nested(code, &mut cursor.held, cursor.position as usize)?;
        let callers = self.frame.callers();
        self.catches.extend(catches.into_iter().map(|(result, to)| Catch {
            tag: None,
            callers,
            bindings: 0,
            result,
            to,
        }));
        self.run_to_end_of(callers)?;
        let (true, Op::Yield(register)) =
            (self.frame.callers() == callers, self.frame.code.ops[self.frame.pc - 1])
        else {
            return Ok(None);
        };
        let value = std::mem::replace(&mut self.stack[register.at(at)], Value::Null);
        let own = self.catches.partition_point(|catch| catch.callers < callers);
        let catches = self.catches.drain(own..).map(|catch| (catch.result, catch.to)).collect();
        cursor.held.extend(self.stack[at..at + self.frame.code.registers].iter_mut().map(Value::take));
        (cursor.walk, cursor.position) =
            (Walk::Generator(self.frame.code.clone(), catches), self.frame.pc as i64);
        self.frame.pop();
        Ok(Some(value))
    }

    /// What the first registers of a call hold: the inputs, the other variables, and the shared cells.
    fn registers_for(
        &mut self,
        function: &Function,
        mut inputs: Vec<Value>,
        named: Named,
    ) -> Result<Vec<Value>> {
        let signature = &function.code.signature;
        let (count, name) = (signature.parameters.len(), crate::ast::lexical::plain_name(&signature.name));
        let positional = count - signature.named_only;
        self.world.meter.steps(8 + inputs.len() + count * (1 + named.len()))?;
        if inputs.len() > positional && !signature.has_rest {
            return Err(type_error(format!(
                "`{name}` takes at most {}, but gets {}",
                crate::source::plural(positional, "argument"),
                inputs.len()
            )));
        }
        let rest = signature.has_rest.then(|| Value::tuple(inputs.split_off(positional.min(inputs.len()))));
        inputs.resize(count, Value::Nothing);
        let mut others = Entries::default();
        for (key, value) in named {
            match signature.parameters.iter().position(|&slot| **self.world.symbols.name(slot) == *key) {
                Some(index) if inputs[index].is_nothing() => inputs[index] = value,
                Some(_) => return Err(type_error(format!("`{name}` gets two values for `{}`", &*key))),
                None if signature.has_named_rest => drop(others.insert(self.key(&Value::Text(key))?, value)),
                None => {
                    return Err(self.no_such_parameter(
                        name,
                        &key,
                        signature.parameters.iter().map(|&slot| self.world.symbols.name(slot)),
                    ));
                }
            }
        }
        for (index, input) in inputs.iter_mut().enumerate().filter(|(_, input)| input.is_nothing()) {
            let lacking = || {
                type_error(format!(
                    "`{name}` lacks its argument `{}`",
                    self.world.symbols.name(signature.parameters[index])
                ))
            };
            *input = Some(function.held[index].clone())
                .filter(|default| !default.is_nothing())
                .ok_or_else(lacking)?;
        }
        inputs.extend(
            rest.into_iter().chain(signature.has_named_rest.then(|| Dictionary::value(others, false))),
        );
        inputs.resize(signature.first_shared, Value::Nothing);
        make_cells(signature, &mut inputs);
        inputs.extend_from_slice(&function.held[count..]);
        Ok(inputs)
    }

    pub(super) fn close(&mut self, at: usize, count: usize) -> Result<()> {
        let Value::Code(code) = self.stack[at].take() else {
            return Err(value_error("this is not a function"));
        };
        let held: Vec<Value> = self.stack[at + 1..at + count].iter_mut().map(Value::take).collect();
        self.stack[at] =
            Value::Function(Rc::new(Function { code, _counted: Counted::new(held.len()), held }));
        self.world.meter.items(count)?;
        self.world.meter.reserve(0)
    }

    /// The names and values of the running frame's variables, in turn.
    pub(super) fn class_variables(&mut self) -> Result {
        let variables = self
            .frame
            .code
            .locals
            .iter()
            .zip(&self.stack[self.frame.base as usize..])
            .filter(|(_, value)| !value.is_nothing());
        Ok(Value::array(
            variables.flat_map(|(slot, value)| [Value::Integer(slot.0.into()), value.clone()]).collect(),
        ))
    }
}

/// Puts each variable that an inner function shares into a cell.
fn make_cells(signature: &Signature, registers: &mut [Value]) {
    for cell in &signature.cells {
        registers[cell.at(0)] = Other::Cell(registers[cell.at(0)].take().into()).into();
    }
}

/// Whether a call with so many arguments, all by place, leaves only parameters that have defaults.
fn takes_by_place(function: &Function, count: usize) -> bool {
    let signature = &function.code.signature;
    let positional = signature.parameters.len() - signature.named_only;
    signature.kind == CodeKind::Procedure
        && !signature.has_rest
        && !signature.has_named_rest
        && count <= positional
        && !function.held[count..signature.parameters.len()].iter().any(Value::is_nothing)
}
