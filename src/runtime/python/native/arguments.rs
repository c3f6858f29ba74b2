//! Brings the arguments of a call that the machine makes to the parameters of one of the library's functions.

use std::mem::ManuallyDrop;
use std::ops::Range;

use super::kinds::Kind;
use super::{IMPLIED, Native, numbered};
use crate::ast::Name;
use crate::runtime::fault::Result;
use crate::runtime::meter::BUILT_IN_STEPS;
use crate::runtime::python::protocols::Named;
use crate::runtime::value::{Dictionary, Value};
use crate::runtime::vm::Machine;
use crate::source::plural;

impl Machine {
    /// Calls a function with the values in some registers, which it uses up.
    #[inline(always)]
    pub fn call_native_with(&mut self, number: usize, registers: Range<usize>) -> Result {
        const FEW: usize = 4;
        let ((owner, native), implied) = (numbered(number), usize::from(number & IMPLIED != 0));
        let given = implied + registers.len();
        let is_heir = matches!(owner, Kind::List | Kind::Dict)
            && matches!(self.registers(registers.clone()), [Value::Instance(_), ..]);
        if !(native.required..=native.positional).contains(&given) || native.count > FEW || is_heir {
            return self.with_inputs(None, registers, |machine, inputs| {
                machine.call_native(number, inputs, Vec::new())
            });
        }
        self.world.meter.steps(3 * BUILT_IN_STEPS + given)?;
        let mut inputs = ManuallyDrop::new([const { Value::Nothing }; FEW]);
        if implied > 0 {
            inputs[0].set(self.implied_object(owner)?);
        }
        for (input, register) in inputs[implied..].iter_mut().zip(self.registers(registers)) {
            std::mem::swap(input, register);
        }
        let result = native.call(number, self, &inputs[..native.count]);
        inputs.iter_mut().filter(|input| !input.is_plain()).for_each(|input| input.set(Value::Nothing));
        result
    }

    #[inline]
    fn implied_object(&mut self, owner: Kind) -> Result {
        if owner == Kind::Turtle { self.anonymous_turtle() } else { Ok(Value::Null) }
    }

    #[inline]
    pub fn call_native(&mut self, number: usize, inputs: &mut Vec<Value>, named: Named) -> Result {
        let (owner, native) = numbered(number);
        if number & IMPLIED != 0 {
            inputs.insert(0, self.implied_object(owner)?);
        }
        self.world.meter.steps(4 * BUILT_IN_STEPS + inputs.len())?;
        if let Some(Value::Instance(heir)) = inputs.first()
            && let Some(contents) = heir.contents_for(number)
        {
            inputs[0] = contents;
        }
        if !named.is_empty() || inputs.len() < native.required || inputs.len() > native.positional {
            self.arrange(owner, native, inputs, named)?;
        } else if inputs.len() < native.count {
            inputs.resize(native.count, Value::Nothing);
        }
        native.call(number, self, inputs)
    }

    fn arrange(&mut self, owner: Kind, native: &Native, inputs: &mut Vec<Value>, named: Named) -> Result<()> {
        if inputs.len() > native.positional && !native.has_rest {
            let own = usize::from(native.parameters().next() == Some("self"));
            return Err(native.complaint(
                owner,
                &format!(
                    "takes at most {}, but gets {}",
                    plural(native.positional - own, "argument"),
                    inputs.len() - own
                ),
            ));
        }
        native.make_room(inputs);
        for (key, value) in named {
            match native.parameters().position(|name| name == &*key) {
                Some(index) if inputs[index].is_nothing() => inputs[index] = value,
                Some(_) => return Err(native.complaint(owner, &format!("gets two values for `{}`", &*key))),
                None if native.has_named_rest => {
                    let others = &mut inputs[native.count - 1];
                    if others.is_nothing() {
                        *others = Dictionary::blank(false);
                    }
                    self.set_item(others, &Value::Text(key), &value)?;
                }
                None => {
                    return Err(self.no_such_parameter(
                        native.name(owner),
                        &key,
                        native.parameters().map(Name::from).collect::<Vec<_>>().iter(),
                    ));
                }
            }
        }
        let lacking = inputs[..native.required]
            .iter()
            .position(Value::is_nothing)
            .and_then(|index| native.parameters().nth(index));
        lacking.map_or(Ok(()), |name| {
            Err(native.complaint(owner, &format!("is missing the argument `{name}`")).help(
                (native.parameters().next() == Some("self")
                    && !matches!(inputs[0], Value::Instance(_))
                    && owner.has_instances())
                .then(|| format!("make an object first, with brackets: `{}()`", owner.name())),
            ))
        })
    }
}
