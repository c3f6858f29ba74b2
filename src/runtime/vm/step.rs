//! The plain interpreter: what each instruction does. The threaded code in `fast` only does some of this sooner.

use super::{Flow, Machine, loop_state};
use crate::ast::{Builtin, Operator};
use crate::runtime::bytecode::{Address, BinaryOperands, Inputs, Op, Operand, Register};
use crate::runtime::fault::{Cause, Result};
use crate::runtime::symbols::Slot;
use crate::runtime::value::{HeapObject, Value};

impl Machine {
    /// Carries out the instruction before the running frame's `pc`. Kept out of line, so that the dispatch loop has the
    /// processor's registers to itself.
    #[inline(never)]
    #[expect(clippy::too_many_lines, reason = "one arm for each opcode, so that none can be left out")]
    pub(super) fn step(&mut self) -> Result<Flow> {
        self.world.span = self.frame.code.spans[self.frame.pc - 1].or(self.world.span);
        let base = self.frame.base as usize;
        let at = |inputs: Inputs| (inputs.first.at(base), inputs.count as usize);
        match self.frame.code.ops[self.frame.pc - 1] {
            // Moves
            Op::Move { to, from } => *self.place(to) = self.value(from)?.clone(),
            Op::Load(to, constant) => {
                self.stack[to.at(base)] = self.frame.code.constants[constant as usize].clone();
            }
            Op::Transfer { to, from } => self.stack[to.at(base)] = self.stack[from.at(base)].take(),
            Op::Clear(place) => self.place(place).set(Value::Nothing),
            Op::Expect(register, want) => want.check(&self.stack[register.at(base)])?,

            // Variables
            Op::Bind(slot) => self.world.bind(slot)?,
            Op::Shadow(slot) => {
                let value = self.world.symbols.value(slot).clone();
                self.world.bind(slot)?;
                self.world.symbols.set(slot, value);
            }
            Op::Unbind(slot) => self.world.symbols.unbind(slot),
            Op::Local(slot) => self.world.make_local(slot, Value::Nothing, self.frame.scope as usize)?,
            Op::GetCell { name, to, cell } => *self.place(to) = self.cell_value(cell, name)?,
            Op::SetCell { cell, value } => self.set_cell(cell, self.value(value)?.clone()),
            Op::ClearCell(cell) => self.set_cell(cell, Value::Nothing),
            Op::RestoreBuiltIn(slot) => self.restore_built_in(slot),

            // Jumps
            Op::Jump(to) => self.jump_if(true, to),
            Op::JumpBack(link) => self.frame.pc = self.stack[link.at(base)].address(),
            Op::JumpIfSet { variable, to } => self.jump_if(!self.peek(variable).is_nothing(), to),
            Op::JumpIf { condition, when, to } => {
                let truth = self.condition(&self.value(condition)?.clone())?;
                self.jump_if(truth == when, to);
            }
            Op::Compare { operator, a, b, when, to } => {
                let result =
                    self.apply_now(operator.into(), &[self.value(a)?.clone(), self.value(b)?.clone()])?;
                let truth = self.condition(&result)?;
                self.jump_if(truth == when, to);
            }

            // Loops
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
                let next = loop_state::next_in_range(&mut self.stack[range.at(base)..]).flatten();
                self.begin_round(next.map(Value::Number), variable, body);
            }
            Op::BeginEach(state) => self.begin_each(state.at(base))?,
            Op::NextEach { state, .. } if self.stack[state.at(base)].is_generator() => {
                self.resume_for_loop(state.at(base))?;
            }
            Op::NextEach { state, to, body } => {
                let member = self.next_member(state.at(base))?;
                self.begin_round(member, to, body);
            }
            Op::BeginFold { state, is_from_left } => self.begin_fold(state.at(base), is_from_left)?,
            Op::BeginCascade { last, count, may_be_test } => self.begin_cascade(last, count, may_be_test)?,

            // Operators and built-ins
            Op::Binary(operator, sum) => self.operate(operator, sum, false)?,
            Op::Update(operator, sum) => self.operate(operator, sum, true)?,
            Op::CallBuiltin1 { builtin, to, a, want } => self.unary(builtin, to, a, want)?,
            Op::CallBuiltin2(builtin, sum) => self.dyadic(builtin, sum)?,
            Op::Builtin(builtin, inputs) => {
                return self.builtin(builtin, at(inputs).0, at(inputs).1, inputs.want);
            }
            Op::Method(builtin, inputs) => self.method(builtin, at(inputs).0, at(inputs).1)?,
            Op::BeginInset(inset) => {
                self.world.graphics().begin_inset(&self.frame.code.insets[inset as usize])?;
            }
            Op::EndInset => self.world.graphics().end_inset(),

            // Members
            Op::SetItem { builtin, index, of, value } => self.replace_item(builtin, [index, of, value])?,
            Op::GetAttribute { name, to, of } => {
                *self.place(to) = self.attribute(&self.value(of)?.clone(), name)?;
            }
            Op::SetAttribute { name, of, value } => {
                self.set_attribute(&self.value(of)?.clone(), name, self.value(value)?.clone())?;
            }
            Op::Push(list, value) => {
                let value = self.value(value)?.clone();
                self.stack[list.at(base)].as_items().inspect(|array| array.push(value));
                self.world.meter.reserve(0)?;
            }
            Op::Unpack { from, first, count, rest } => {
                self.unpack(&self.value(from)?.clone(), first.at(base), count as usize, rest as usize)?;
            }

            // Definitions and calls
            Op::Define(slot, constant) => self.define(slot, constant),
            Op::Close(inputs) => self.close(at(inputs).0, at(inputs).1)?,
            Op::Call(slot, inputs) => return self.call(slot, at(inputs).0, at(inputs).1, inputs.want),
            Op::TailCall(slot, inputs) => {
                return self.tail_call(slot, at(inputs).0, at(inputs).1, inputs.want);
            }
            Op::CallValue(callee, inputs) => return self.call_operand(callee, at(inputs).0, at(inputs).1),
            Op::CallAttribute(name, inputs) => return self.call_attribute(name, at(inputs).0, at(inputs).1),
            Op::CallNamed(inputs, names) => {
                let names = self.world.symbols.keywords[names as usize].clone();
                return self.call_named(at(inputs).0, at(inputs).1, &names);
            }
            Op::CallSpread(first) => return self.call_spread(first.at(base)),
            Op::Read(line, inputs) => {
                return self.read_line(&self.frame.code.clone(), line as usize, at(inputs).0, inputs.want);
            }
            Op::Resume => return self.resume(),

            // Returns
            Op::Defer { pending, value } => self.defer(pending.at(base), self.value(value)?.clone())?,
            Op::Settle { result, .. } => self.settle(result.at(base))?,
            Op::Return(from) => return self.leave_with(self.value(from)?.clone()),
            Op::Forward(register) => {
                let result = self.stack[register.at(base)].take();
                return self.leave_with(result);
            }
            Op::Stop => return self.leave_with(Value::Nothing),
            Op::EndClass => return self.leave_with(self.class_variables()),
            Op::Yield(_) => return Ok(self.give_value()),
            Op::CloseGenerators(first_free) => self.close_dropped_generators(first_free.at(base))?,
            Op::End => return self.end(),
            Op::Exit => return Err(Cause::Exit.into()),

            // Logo's catches
            Op::Catch { tag, to } => self.catch(tag, to)?,
            Op::EndCatch => drop(self.catches.pop()),
        }
        Ok(Flow::Next)
    }

    fn leave_with(&mut self, result: Value) -> Result<Flow> {
        let base = self.frame.base as usize;
        self.stack[base].set(result);
        self.leave(base)
    }

    /// If there is a `member`, gives it to a loop's variable and goes to the loop's body.
    fn begin_round(&mut self, member: Option<Value>, variable: Operand, body: Address) {
        if let Some(member) = member {
            self.place(variable).set(member);
            self.jump_if(true, body);
        }
    }

    fn define(&mut self, slot: Slot, constant: u32) {
        if let Value::Code(procedure) = &self.frame.code.constants[constant as usize] {
            self.world.symbols.define(slot, Some(procedure.clone()));
        }
    }

    fn cell_value(&self, cell: Register, name: Slot) -> Result {
        match self.peek(cell.into()).as_heap_object() {
            Some(HeapObject::Cell(cell)) if !cell.borrow().is_nothing() => Ok(cell.borrow().clone()),
            _ => Err(self.unbound_local(name)),
        }
    }

    fn set_cell(&self, cell: Register, value: Value) {
        let cell = self.peek(cell.into());
        self.world.cycles.suspect(cell, &value);
        if let Some(HeapObject::Cell(cell)) = cell.as_heap_object() {
            drop(cell.replace(value));
        }
    }

    fn replace_item(&mut self, builtin: Builtin, [index, of, value]: [Operand; 3]) -> Result<()> {
        let inputs = [self.value(index)?.clone(), self.value(of)?.clone(), self.value(value)?.clone()];
        if let Builtin::Access(_) = builtin {
            self.set_item(&inputs[1], &inputs[0], &inputs[2])
        } else {
            self.apply_now(builtin, &inputs).map(drop)
        }
    }

    fn jump_if(&mut self, condition: bool, to: Address) {
        if condition {
            self.frame.pc = to as usize;
        }
    }

    fn condition(&mut self, value: &Value) -> Result<bool> {
        if self.has_objects() { self.truth(value) } else { self.world.truth(value) }
    }

    fn operate(&mut self, operator: Operator, sum: BinaryOperands, in_place: bool) -> Result<()> {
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
