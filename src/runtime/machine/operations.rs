//! Applies primitives to operands and registers.

use super::{Flow, Machine};
use crate::ast::{Access, Builtin, Lists, Text};
use crate::runtime::code::{Bank, Operand, Sum, Want};
use crate::runtime::fault::Result;
use crate::runtime::meter::PRIMITIVE_STEPS;
use crate::runtime::primitives;
use crate::runtime::value::{Array, Value};

impl Machine<'_> {
    /// Applies a primitive that needs no frame.
    #[inline]
    pub(super) fn apply_now(&mut self, builtin: Builtin, inputs: &[Value]) -> Result {
        self.world.meter.steps(PRIMITIVE_STEPS + inputs.len())?;

        if self.has_objects() || matches!(builtin, Builtin::Display(_)) {
            self.apply_to_objects(builtin, inputs)
        } else {
            primitives::apply(&mut self.world, builtin, inputs)
        }
    }

    #[inline]
    pub(super) fn unary(&mut self, builtin: Builtin, to: Operand, a: Operand, want: Want) -> Result<()> {
        let result = match (builtin, self.value(a)?) {
            // A display's items, when some were spread.
            (Builtin::Display(display), list) => {
                self.display(display, list.as_items().map(|items| Array::to_vec(items)).unwrap_or_default())?
            }
            (_, input) => {
                let input = input.clone();
                self.apply_now(builtin, &[input])?
            }
        };
        want.check(&result)?;
        self.place(to).set(result);
        self.world.meter.reserve(0)
    }

    pub(super) fn dyadic(&mut self, builtin: Builtin, sum: Sum) -> Result<()> {
        let has_grown = match builtin {
            Builtin::Text(Text::Join) => self.grow_text(sum)?,
            Builtin::Lists(Lists::Append) if sum.b == sum.to => self.grow_list(sum.to, sum.b, sum.a)?,
            Builtin::Lists(Lists::Sentence) if !matches!(self.peek(sum.b), Value::List(_)) => {
                self.grow_list(sum.to, sum.a, sum.b)?
            }
            _ => false,
        };
        if !has_grown {
            let inputs = [self.value(sum.a)?.clone(), self.value(sum.b)?.clone()];
            *self.place(sum.to) = self.apply_now(builtin, &inputs)?;
        }
        self.world.meter.reserve(0)
    }

    /// Whether `from` is `to`, or a copy of it that was made only for the running instruction.
    fn is_replaced(&self, to: Operand, from: Operand) -> bool {
        from == to
            || (self.frame.code.spent_copies.binary_search(&(self.frame.pc as u32 - 1)).is_ok()
                && self.peek(from).is_same(self.peek(to))
                && from.bank == Bank::Registers)
    }

    /// Joins two texts by adding to the first, if it is about to be replaced and nothing else holds it.
    pub(super) fn grow_text(&mut self, Sum { to, a, b }: Sum) -> Result<bool> {
        let (Value::Text(_), Value::Text(more)) = (self.peek(a), self.peek(b)) else { return Ok(false) };
        let more = more.clone();
        if !self.is_replaced(to, a) {
            return Ok(false);
        }
        self.world.meter.steps(2 + more.len() / 16)?;
        let copy = (a != to).then(|| self.place(a).take()).is_some();
        let has_grown = if let Value::Text(text) = self.place(to) { text.grow(&more) } else { false };
        if copy && !has_grown {
            *self.place(a) = self.peek(to).clone();
        }
        self.world.meter.reserve(0).map(|()| has_grown)
    }

    /// Likewise for an item at the end of a list.
    fn grow_list(&mut self, to: Operand, list: Operand, item: Operand) -> Result<bool> {
        let item = self.value(item)?.clone();
        if !matches!(self.peek(list), Value::List(_)) || !self.is_replaced(to, list) {
            return Ok(false);
        }
        self.world.meter.items(1)?;
        let copy = (list != to).then(|| self.place(list).take()).is_some();
        let has_grown = matches!(self.peek(to), Value::List(list) if list.grow(&item));
        if copy && !has_grown {
            *self.place(list) = self.peek(to).clone();
        }
        Ok(has_grown)
    }

    /// Applies a primitive to the `count` values from `at`, and leaves its result there.
    pub(super) fn builtin(&mut self, builtin: Builtin, at: usize, count: usize, want: Want) -> Result<Flow> {
        if builtin.runs_code() {
            return self.run_code(builtin, at, count, want);
        }
        let result = match builtin {
            Builtin::Access(Access::Item) if count == 4 => {
                let [of, start, stop, step] = [0, 1, 2, 3].map(|input| self.stack[at + input].take());
                self.slice(&of, [&start, &stop, &step])?
            }
            Builtin::Display(display) => {
                let items = self.stack[at..at + count].iter_mut().map(Value::take).collect();
                self.display(display, items)?
            }
            // The primitives need nothing of the machine, so they can be lent its registers.
            _ if !self.has_objects() => {
                primitives::apply_in_place(&mut self.world, builtin, &mut self.stack[at..], count, want)?;
                return Ok(Flow::Next);
            }
            _ => {
                self.with_inputs(None, at..at + count, |machine, inputs| machine.apply_now(builtin, inputs))?
            }
        };
        want.check(&result)?;
        self.stack[at].set(result);
        self.world.meter.reserve(0)?;
        Ok(Flow::Next)
    }

    /// Takes some registers' values, after `first` if there is one, and lends them to `work`.
    #[inline]
    pub fn with_inputs(
        &mut self,
        first: Option<Value>,
        registers: std::ops::Range<usize>,
        work: impl FnOnce(&mut Self, &mut Vec<Value>) -> Result,
    ) -> Result {
        let mut inputs = self.spare.pop().unwrap_or_default();
        inputs.extend(first);
        inputs.extend(self.stack[registers].iter_mut().map(Value::take));
        let result = work(self, &mut inputs);
        while let Some(mut input) = inputs.pop() {
            input.set(Value::Nothing);
            std::mem::forget(input);
        }
        self.spare.push(inputs);
        result
    }

    pub(super) fn method(&mut self, builtin: Builtin, at: usize, count: usize) -> Result<()> {
        self.world.meter.steps(3 * PRIMITIVE_STEPS)?;
        let result = primitives::apply_method(&mut self.world, builtin, &self.stack[at..at + count])?;
        self.stack[at] = if result.is_nothing() { Value::Null } else { result };
        Ok(())
    }
}
