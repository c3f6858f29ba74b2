//! Carries out any instruction, with the whole machine at hand.

use super::{Flow, Machine, loop_state};
use crate::ast::{Builtin, Operator};
use crate::runtime::bytecode::{Address, Inputs, Op, Operand, Sum};
use crate::runtime::fault::{Cause, Result};
use crate::runtime::value::{Other, Value};

impl Machine<'_> {
    /// Kept out of line, so that the loop that calls it has the processor's registers to itself.
    #[inline(never)]
    pub(super) fn step(&mut self) -> Result<Flow> {
        self.note_place();
        let base = self.frame.base as usize;
        // A copy of the instruction would be slow to take apart.
        match self.frame.code.ops[self.frame.pc - 1] {
            Op::Move { to, from } => *self.place(to) = self.value(from)?.clone(),
            Op::Load(to, constant) => {
                self.stack[to.at(base)] = self.frame.code.constants[constant as usize].clone();
            }
            Op::Transfer { to, from } => self.stack[to.at(base)] = self.stack[from.at(base)].take(),
            Op::Clear(place) => self.place(place).set(Value::Nothing),
            Op::Call(slot, Inputs { first, count, want }) => {
                return self.call(slot, first.at(base), count as usize, want);
            }
            Op::TailCall(slot, Inputs { first, count, want }) => {
                return self.tail_call(slot, first.at(base), count as usize, want);
            }
            Op::Defer { pending, value } => self.defer(pending.at(base), self.value(value)?.clone())?,
            Op::Settle { result, .. } => self.settle(result.at(base))?,
            Op::BeginFold { state, is_from_left } => self.begin_fold(state.at(base), is_from_left)?,
            Op::BeginCascade { last, count, may_be_test } => self.begin_cascade(last, count, may_be_test)?,

            Op::Binary(operator, sum) => self.operate(operator, sum, false)?,
            Op::Update(operator, sum) => self.operate(operator, sum, true)?,
            Op::JumpIf { condition, when, to } => {
                let truth = self.condition(&self.value(condition)?.clone())?;
                self.jump_if(truth == when, to);
            }
            Op::Compare { operator, a, b, when, to, .. } => {
                let result =
                    self.apply_now(operator.into(), &[self.value(a)?.clone(), self.value(b)?.clone()])?;
                let truth = self.condition(&result)?;
                self.jump_if(truth == when, to);
            }
            Op::JumpIfSet { variable, to } => self.jump_if(!self.peek(variable).is_nothing(), to),
            Op::JumpBack(link) => self.frame.pc = self.stack[link.at(base)].address(),
            Op::BeginCount(count) => self.begin_count(count.at(base))?,
            Op::NextCount { count, body } => {
                let has_round = loop_state::next_count(&mut self.stack[count.at(base)..]);
                self.jump_if(has_round == Some(true), body);
            }
            Op::BeginRange { range, variable, exit } => {
                let has_round = self.begin_range(range.at(base), variable)?;
                self.jump_if(!has_round, exit);
            }
            Op::NextRange { range, variable, body } => {
                let has_round = self.next_range(range.at(base), variable)?;
                self.jump_if(has_round, body);
            }
            Op::BeginEach(state) => self.begin_each(state.at(base))?,
            Op::NextEach { state, .. } if self.stack[state.at(base)].is_generator() => {
                self.resume_for_loop(state.at(base))?;
            }
            Op::NextEach { state, to, body } => {
                if let Some(member) = self.next_member(state.at(base))? {
                    self.place(to).set(member);
                    self.jump_if(true, body);
                }
            }

            Op::Unary { builtin, to, a, want } => self.unary(builtin, to, a, want)?,
            Op::Dyadic(builtin, sum) => self.dyadic(builtin, sum)?,
            Op::SetItem { builtin, index, of, value } => self.replace_item(builtin, [index, of, value])?,
            Op::Builtin(builtin, inputs) => {
                return self.builtin(builtin, inputs.first.at(base), inputs.count as usize, inputs.want);
            }
            Op::Method(builtin, inputs) => {
                self.method(builtin, inputs.first.at(base), inputs.count as usize)?;
            }
            Op::Return(from) => {
                self.stack[base] = self.value(from)?.clone();
                return self.leave(base);
            }
            Op::Forward(register) => {
                self.stack.swap(base, register.at(base));
                return self.leave(base);
            }

            Op::Expect(register, want) => want.check(&self.stack[register.at(base)])?,
            Op::Catch { tag, to } => self.catch(tag, to)?,
            Op::EndCatch => drop(self.catches.pop()),
            Op::Define(slot, constant) => {
                if let Value::Code(procedure) = &self.frame.code.constants[constant as usize] {
                    self.world.symbols.define(slot, Some(procedure.clone()));
                }
            }
            Op::Read(line, inputs) => {
                return self.read_line(
                    &self.frame.code.clone(),
                    line as usize,
                    inputs.first.at(base),
                    inputs.want,
                );
            }
            Op::BeginInset(inset) => {
                self.world.graphics().begin_inset(&self.frame.code.insets[inset as usize])?;
            }
            Op::EndInset => self.world.graphics().end_inset(),
            Op::Resume => return self.resume(),
            Op::Exit => return Err(Cause::Exit.into()),
            _ => return self.step_on_objects(base),
        }
        Ok(Flow::Next)
    }

    fn replace_item(&mut self, builtin: Builtin, [index, of, value]: [Operand; 3]) -> Result<()> {
        let inputs = [self.value(index)?.clone(), self.value(of)?.clone(), self.value(value)?.clone()];
        if let Builtin::Access(_) = builtin {
            self.set_item(&inputs[1], &inputs[0], &inputs[2])
        } else {
            self.apply_now(builtin, &inputs).map(drop)
        }
    }

    fn step_on_objects(&mut self, base: usize) -> Result<Flow> {
        match self.frame.code.ops[self.frame.pc - 1] {
            Op::CallValue(callee, inputs) => {
                return self.call_operand(callee, inputs.first.at(base), inputs.count as usize);
            }
            Op::CallAttribute(name, inputs) => {
                return self.call_attribute(name, inputs.first.at(base), inputs.count as usize);
            }
            Op::CallNamed(inputs, names) => {
                let names = self.world.symbols.keywords[names as usize].clone();
                return self.call_named(inputs.first.at(base), inputs.count as usize, &names);
            }
            Op::BeginPairs(state) => self.begin_pairs(state.at(base))?,
            Op::NextPair { state, .. }
                if self.stack[state.at(base)].is_generator()
                    && self.stack[state.at(base) + 1].is_nothing() =>
            {
                self.resume_for_loop(state.at(base))?;
            }
            Op::NextPair { state, to, body } => {
                let has_round = self.next_pair(state.at(base), to)?;
                self.jump_if(has_round, body);
            }
            Op::CallSpread(first) => return self.call_spread(first.at(base)),
            Op::GetAttribute { name, to, of } => {
                let value = self.attribute(&self.value(of)?.clone(), name)?;
                self.place(to).set(value);
            }
            Op::SetAttribute { name, of, value } => {
                self.set_attribute(&self.value(of)?.clone(), name, self.value(value)?.clone())?;
            }
            Op::Push(list, value) => {
                let value = self.value(value)?.clone();
                self.stack[list.at(base)].as_items().inspect(|array| array.change(|items| items.push(value)));
                self.world.meter.reserve(0)?;
            }
            Op::Unpack { from, first, count, rest } => {
                self.unpack(&self.value(from)?.clone(), first.at(base), count as usize, rest as usize)?;
            }
            Op::Close(inputs) => self.close(inputs.first.at(base), inputs.count as usize)?,
            Op::GetCell { name, to, cell } => {
                let value = if let Some(Other::Cell(cell)) = self.stack[cell.at(base)].as_other() {
                    cell.borrow().clone()
                } else {
                    Value::Nothing
                };
                *self.place(to) = Some(value)
                    .filter(|value| !value.is_nothing())
                    .ok_or_else(|| self.unbound_local(name))?;
            }
            Op::SetCell { cell, value } => {
                let (value, cell) = (self.value(value)?.clone(), &self.stack[cell.at(base)]);
                self.world.cycles.suspect(cell, &value);
                if let Some(Other::Cell(cell)) = cell.as_other() {
                    drop(cell.replace(value));
                }
            }
            Op::ClearCell(cell) => {
                if let Some(Other::Cell(cell)) = self.stack[cell.at(base)].as_other() {
                    drop(cell.take());
                }
            }
            Op::EndClass => {
                self.stack[base] = self.class_variables()?;
                return self.leave(base);
            }
            // The others have no operands that their quick forms could decline.
            _ => {}
        }
        Ok(Flow::Next)
    }

    /// Tells the primitives where the running instruction is.
    #[inline(always)]
    pub(super) fn note_place(&mut self) {
        self.world.span = self.frame.code.quick[self.frame.pc - 1].span.or(self.world.span);
    }

    fn jump_if(&mut self, condition: bool, to: Address) {
        if condition {
            self.frame.pc = to as usize;
        }
    }

    fn condition(&mut self, value: &Value) -> Result<bool> {
        if self.has_objects() { self.truth(value) } else { self.world.truth(value) }
    }

    fn operate(&mut self, operator: Operator, sum: Sum, in_place: bool) -> Result<()> {
        let inputs = [self.value(sum.a)?.clone(), self.value(sum.b)?.clone()];
        let result = if in_place {
            self.update(operator, &inputs[0], &inputs[1])
        } else {
            self.apply_now(operator.into(), &inputs)
        }?;
        self.place(sum.to).set(result);
        inputs.into_iter().for_each(Value::discard);
        self.world.meter.reserve(0)
    }
}
