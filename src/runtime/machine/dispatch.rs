//! The inner loop: the instructions that need only the registers and the slots, on the values that they
//! mostly meet. Anything else is left to [`Machine::step`].

use super::{Machine, inline};
use crate::ast::{Builtin, Operator, Text, Typing};
use crate::runtime::code::{Address, Inputs, Op, Operand, Outcomes, Register, Sum, Want};
use crate::runtime::symbols::Slot;
use crate::runtime::value::{Letters, Value};

/// The registers of the running frame, and the slots.
pub(super) struct Banks<'a>([&'a mut [Value]; 2]);

impl Banks<'_> {
    #[inline(always)]
    pub fn get(&self, operand: impl Into<Operand>) -> &Value {
        let Operand { index, bank } = operand.into();
        &self.0[bank as usize][index as usize]
    }

    #[inline(always)]
    pub fn place(&mut self, operand: impl Into<Operand>) -> &mut Value {
        let Operand { index, bank } = operand.into();
        &mut self.0[bank as usize][index as usize]
    }

    /// A copy of what is there, unless that is nothing.
    #[inline(always)]
    pub fn copy(&self, operand: Operand) -> Option<Value> {
        Some(self.get(operand)).filter(|value| !value.is_nothing()).cloned()
    }

    #[inline(always)]
    fn three(&mut self, first: Register) -> Option<&mut [Value; 3]> {
        self.0[0].get_mut(first.0 as usize..)?.first_chunk_mut()
    }

    #[inline(always)]
    fn assign(&mut self, to: Operand, from: Operand) -> Option<()> {
        match *self.get(from) {
            Value::Number(number) => self.place(to).set_number(number),
            Value::Integer(integer) => self.place(to).set_integer(integer),
            _ => {
                let value = self.copy(from)?;
                self.place(to).set(value);
            }
        }
        Some(())
    }

    #[inline(always)]
    fn arithmetic(&mut self, operator: Operator, Sum { to, a, b }: Sum, rules: &Rules) -> Option<()> {
        let (a, b) = match (self.get(a), self.get(b)) {
            (&Value::Number(a), &Value::Number(b)) => (a, b),
            (&Value::Integer(a), &Value::Integer(b)) if operator != Operator::Divide => {
                let result =
                    operator.on_integers(a, b).filter(|result| result.unsigned_abs() <= rules.largest)?;
                self.place(to).set_integer(result);
                return Some(());
            }
            (&Value::Integer(a), &Value::Integer(b)) if a.unsigned_abs() | b.unsigned_abs() < 1 << 53 => {
                (a as f64, b as f64)
            }
            (&Value::Number(a), &Value::Integer(b)) => (a, b as f64),
            (&Value::Integer(a), &Value::Number(b)) => (a as f64, b),
            _ => return None,
        };
        // Among objects, these have rules of their own for the signs of zeros and the last digits.
        if matches!(operator, Operator::FloorDivide | Operator::Modulo) && rules.typing == Typing::Objects {
            return None;
        }
        operator.on_numbers(a, b).map(|result| self.place(to).set_number(result))
    }

    #[inline(always)]
    fn compare(
        &self,
        operator: Operator,
        jumps_on: Outcomes,
        a: Operand,
        b: Operand,
        rules: &Rules,
    ) -> Option<bool> {
        Some(match (self.get(a), self.get(b)) {
            (&Value::Number(a), &Value::Number(b)) => jumps_on.includes(a, b),
            (&Value::Integer(a), &Value::Integer(b)) => jumps_on.includes(a, b),
            (&Value::Number(a), &Value::Integer(b)) if b.unsigned_abs() < 1 << 53 => {
                jumps_on.includes(a, b as f64)
            }
            (Value::Text(a), Value::Text(b)) if matches!(operator, Operator::Equal | Operator::NotEqual) => {
                jumps_on.includes(inline::same_text(a, b, rules.typing)?, true)
            }
            _ => return None,
        })
    }

    /// Adds to a text in place, where it has the room.
    #[inline(always)]
    fn append(&mut self, Sum { to, a, b }: Sum) -> Option<()> {
        let Value::Text(more) = self.get(b) else { return None };
        let more = Some(more.clone()).filter(|more| to == a && more.len() <= 64)?;
        let Value::Text(text) = self.place(to) else { return None };
        (text.has_room_for(&more) && text.grow(&more)).then_some(())
    }

    #[inline(always)]
    fn begin_count(&mut self, count: Register) -> Option<()> {
        matches!(*self.get(count), Value::Number(count) if count == count as i64 as f64)
            .then(|| self.place(count.plus(1)).set_number(0.0))
    }

    #[inline(always)]
    fn unpack(&mut self, from: Operand, first: Register, count: u32) -> Option<()> {
        let items = self.get(from).as_items().filter(|items| items.len() == count as usize)?.clone();
        for (offset, item) in (0..).zip(&*items.items.borrow()) {
            self.place(first.plus(offset)).set(item.clone());
        }
        Some(())
    }

    /// Whether there is another round.
    #[inline(always)]
    fn next_range(&mut self, range: Register, variable: Operand) -> Option<bool> {
        let &Value::Number(current) = self.get(variable) else { return None };
        let &mut [_, Value::Number(end), Value::Number(step)] = self.three(range)? else { return None };
        let next = current + step;
        let goes_on = if step < 0.0 { next >= end } else { next <= end };
        if goes_on {
            self.place(variable).set_number(next);
        }
        Some(goes_on)
    }

    /// Likewise. The state is a range's three numbers, a sequence and a position, or the rest of a list.
    #[inline(always)]
    fn next_each(&mut self, state: Register, to: Operand, letters: &mut Letters) -> Option<bool> {
        let member = match self.three(state)? {
            [Value::Integer(next), Value::Integer(stop), Value::Integer(step)] => {
                let current = *next;
                if if *step < 0 { current <= *stop } else { current >= *stop } {
                    return Some(false);
                }
                *next = current.saturating_add(*step);
                self.place(to).set_integer(current);
                return Some(true);
            }
            [Value::Array(items) | Value::Tuple(items), Value::Integer(position), _] => {
                *position += 1;
                items.get(*position as usize - 1)
            }
            [Value::Text(text), Value::Integer(position), _] => {
                text[*position as usize..].chars().next().map(|letter| {
                    *position += letter.len_utf8() as i64;
                    letters.get(letter)
                })
            }
            [Value::List(list), ..] => list.split().map(|(first, rest)| {
                *list = rest;
                first
            }),
            _ => return None,
        };
        Some(member.map(|member| self.place(to).set(member)).is_some())
    }
}

/// Why the inner loop has stopped.
pub(super) enum Pause {
    Call(Slot, Inputs),
    TailCall(Slot, Inputs),
    CallValue(Operand, Inputs),
    CallAttribute(Slot, Inputs),
    /// The frame's result is in its first register.
    Leave,
    Step,
    OutOfSteps,
}

/// What the inner loop must know of the dialect.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    pub typing: Typing,
    /// A larger integer is worth the machine's attention.
    pub largest: u64,
}

impl Machine<'_> {
    /// Runs the frame up to an instruction that needs more, and stops just past that. Also gives the frame's
    /// base.
    #[inline(always)]
    #[expect(clippy::too_many_lines, reason = "one arm for each instruction, in one loop")]
    pub(super) fn dispatch(&mut self) -> (Pause, usize) {
        let Machine { stack, frame, world, rules, .. } = self;
        let (base, frame) = (frame.base as usize, &mut **frame);
        // As a table in memory the banks cost less than in the processor's registers, of which there are too
        // few.
        let mut banks = Banks([&mut stack[base..], &mut world.symbols.values]);
        let banks = std::hint::black_box(&mut banks);
        let (ops, mut pc, mut steps, rules) =
            (&frame.code.ops[..], frame.pc, world.meter.steps_left, &*rules);
        let pause = loop {
            let op = &ops[pc];
            (pc, steps) = (pc + 1, steps - 1);
            let next = |done: Option<()>| done.map(|()| None);
            let jump = |is_taken: Option<bool>, to: Address| is_taken.map(|is_taken| is_taken.then_some(to));
            let outcome = match *op {
                Op::Move { to, from } => next(banks.assign(to, from)),
                Op::Add(sum) | Op::Update(Operator::Add, sum) => next(
                    banks
                        .arithmetic(Operator::Add, sum, rules)
                        .or_else(|| (rules.typing != Typing::Words).then(|| banks.append(sum))?),
                ),
                Op::Subtract(sum) => next(banks.arithmetic(Operator::Subtract, sum, rules)),
                Op::Multiply(sum) => next(banks.arithmetic(Operator::Multiply, sum, rules)),
                Op::Binary(operator, sum) | Op::Update(operator, sum) => next(
                    banks.arithmetic(operator, sum, rules).or_else(|| inline::truth_of(banks, operator, sum)),
                ),
                Op::Jump(to) => Some(Some(to)),
                Op::JumpIf { when, condition, to } => {
                    jump(inline::truth(banks.get(condition), rules.typing).map(|truth| truth == when), to)
                }
                Op::Compare { operator, jumps_on, a, b, to, .. } => {
                    jump(banks.compare(operator, jumps_on, a, b, rules), to)
                }
                Op::NextCount { count, body } => match banks.0[0].get_mut(count.0 as usize..) {
                    Some([Value::Number(count), Value::Number(round), ..]) => {
                        *round += 1.0;
                        jump(Some(*round <= *count), body)
                    }
                    _ => Some(None),
                },
                Op::NextRange { range, variable, body } => jump(banks.next_range(range, variable), body),
                Op::NextEach { state, to, body } => {
                    jump(banks.next_each(state, to, &mut world.letters), body)
                }
                Op::Transfer { to, from } => {
                    let value = banks.place(from).take();
                    banks.place(to).set(value);
                    Some(None)
                }
                Op::Clear(place) => {
                    banks.place(place).set(Value::Nothing);
                    Some(None)
                }
                Op::BeginCount(count) => next(banks.begin_count(count)),
                Op::Expect(register, want) => next(want.allows(banks.get(register)).then_some(())),
                Op::Unpack { from, first, count, rest } if rest == count => {
                    next(banks.unpack(from, first, count))
                }
                Op::GetCell { to, cell, .. } => {
                    next(inline::cell(banks.get(cell)).map(|value| banks.place(to).set(value)))
                }
                Op::Unary { builtin, to, a, want: Want::Value } => next(
                    inline::unary(builtin, banks.get(a), rules.typing)
                        .map(|value| banks.place(to).set(value)),
                ),
                Op::Dyadic(Builtin::Text(Text::Join), sum) => next(banks.append(sum)),
                Op::Dyadic(builtin, Sum { to, a, b }) => next(
                    inline::dyadic(builtin, banks.get(a), banks.get(b), &mut world.letters)
                        .map(|value| banks.place(to).set(value)),
                ),
                Op::SetItem { index, of, value, .. } => {
                    next(inline::set_item(banks.get(of), banks.get(index), banks.get(value), rules.typing))
                }
                Op::GetAttribute { name, to, of } => {
                    next(inline::field(banks.get(of), name).map(|value| banks.place(to).set(value)))
                }
                Op::SetAttribute { name, of, value } => {
                    next(inline::set_field(banks.get(of), name, banks.get(value)))
                }
                Op::Push(list, value) => next(inline::push(banks.get(list), banks.get(value))),
                Op::CallAttribute(Slot::APPEND, Inputs { first, count: 2, .. })
                    if inline::push(banks.get(first), banks.get(first.plus(1))).is_some() =>
                {
                    banks.place(first).set(Value::Null);
                    Some(None)
                }
                Op::Call(slot, inputs) => break Pause::Call(slot, inputs),
                Op::TailCall(slot, inputs) => break Pause::TailCall(slot, inputs),
                Op::CallValue(callee, inputs) => break Pause::CallValue(callee, inputs),
                Op::CallAttribute(name, inputs) => break Pause::CallAttribute(name, inputs),
                Op::Return(from) => {
                    break banks.assign(Register(0).into(), from).map_or(Pause::Step, |()| Pause::Leave);
                }
                Op::Stop => {
                    banks.place(Register(0)).set(Value::Nothing);
                    break Pause::Leave;
                }
                _ => None,
            };
            match outcome {
                Some(None) => {}
                Some(Some(to)) if steps >= 0 => pc = to as usize,
                Some(Some(_)) => break Pause::OutOfSteps,
                None => break Pause::Step,
            }
        };
        (frame.pc, world.meter.steps_left) = (pc, steps);
        (if steps < 0 { Pause::OutOfSteps } else { pause }, base)
    }
}
