//! The inner loop. It tries an instruction's quick form, then its common cases, and else leaves it to
//! [`Machine::step`].

use std::mem::ManuallyDrop;

use super::banks::{Banks, compare};
use super::{Flow, Machine, inline};
use crate::ast::Operator::{Add, Divide, Multiply, Subtract};
use crate::runtime::code::{Operand, Register};
use crate::runtime::fault::Result;
use crate::runtime::quick::{Call, NEAR_REGISTERS, Near, Quick};
use crate::runtime::value::Value;
use crate::source::Limit;

/// What leaving the loop and entering it again costs.
const PAUSE_STEPS: i64 = 3;

#[inline(always)]
fn at(register: Near) -> Operand {
    Register(register.into()).into()
}

/// As an array, so that no [`Near`] register can be out of its bounds.
#[inline(always)]
fn near(stack: &mut [Value], base: usize) -> &mut [Value; NEAR_REGISTERS] {
    stack[base..].first_chunk_mut().expect("every frame has room for the near registers")
}

impl Machine<'_> {
    /// Runs until a nested frame is done.
    #[expect(clippy::too_many_lines, reason = "one arm for each instruction, in one loop")]
    pub(super) fn execute(&mut self) -> Result<()> {
        'frames: loop {
            let Machine { stack, frame, world, rules, library, .. } = self;
            let (base, frame) = (frame.base as usize, &mut **frame);
            let mut banks = Banks { registers: near(stack, base), world, rules };
            let (code, mut pc) = (&*frame.code, frame.pc);
            let (quick, mut landing) = (&code.quick[..], pc);

            // Each arm leaves by its own jump, as a shared exit would have to ask again what was done.
            macro_rules! attempt {
                ($done:expr) => {
                    if $done.is_some() {
                        continue;
                    }
                };
            }
            // Steps are counted at each jump, back to where the last one landed.
            macro_rules! count_steps {
                () => {
                    banks.world.meter.steps_left -= (pc - landing) as i64;
                    if banks.world.meter.steps_left < 0 {
                        frame.pc = pc;
                        return Err(Limit::Steps.into());
                    }
                };
            }
            macro_rules! branch {
                ($is_taken:expr, $to:expr) => {
                    if let Some(is_taken) = $is_taken {
                        if is_taken {
                            count_steps!();
                            (pc, landing) = ($to as usize, $to as usize);
                        }
                        continue;
                    }
                };
            }
            // For work that needs the whole machine, and may change the frame.
            macro_rules! pause {
                ($work:expr) => {{
                    banks.world.meter.steps_left -= PAUSE_STEPS;
                    count_steps!();
                    frame.pc = pc;
                    match $work? {
                        Flow::Next => continue 'frames,
                        Flow::Done => return Ok(()),
                    }
                }};
            }

            loop {
                let op = &quick[pc];
                pc += 1;
                match *op {
                    Quick::General => {}
                    Quick::Copy { to, from } => attempt!(banks.assign(at(to), at(from))),
                    Quick::Number { to, number } => attempt!(banks.put(at(to), Some(number.into()))),
                    Quick::Integer { to, integer } => {
                        attempt!(banks.put(at(to), Some(Value::Integer(integer))));
                    }
                    Quick::Get { to, from } => attempt!(banks.assign(at(to), from.into())),
                    Quick::Set { from, to } => attempt!(banks.assign(to.into(), from.into())),
                    Quick::Add([to, a, b]) => attempt!(banks.operate(Add, at(to), at(a), Ok(at(b)))),
                    Quick::Subtract([to, a, b]) => {
                        attempt!(banks.operate(Subtract, at(to), at(a), Ok(at(b))));
                    }
                    Quick::Multiply([to, a, b]) => {
                        attempt!(banks.operate(Multiply, at(to), at(a), Ok(at(b))));
                    }
                    Quick::Divide([to, a, b]) => attempt!(banks.operate(Divide, at(to), at(a), Ok(at(b)))),
                    Quick::AddNumber([to, a], b) => {
                        attempt!(banks.operate(Add, at(to), at(a), Err(b.into())));
                    }
                    Quick::AddInteger([to, a], b) => {
                        attempt!(banks.operate(Add, at(to), at(a), Err(Value::Integer(b))));
                    }
                    Quick::MultiplyNumber([to, a], b) => {
                        attempt!(banks.operate(Multiply, at(to), at(a), Err(b.into())));
                    }
                    Quick::MultiplyInteger([to, a], b) => {
                        attempt!(banks.operate(Multiply, at(to), at(a), Err(Value::Integer(b))));
                    }
                    Quick::DivideNumber([to, a], b) => {
                        attempt!(banks.operate(Divide, at(to), at(a), Err(b.into())));
                    }
                    Quick::WithInteger(operator, [to, a], b) => {
                        attempt!(banks.operate(operator, at(to), at(a), Err(Value::Integer(b))));
                    }
                    Quick::Remainder([to, a], by) => {
                        attempt!(banks.put(at(to), inline::remainder(banks.get(at(a)), by)));
                    }
                    Quick::Arithmetic(operator, [to, a, b]) => {
                        attempt!(banks.operate(operator, to.into(), a.into(), Ok(b.into())));
                    }
                    Quick::Negate([to, a]) => {
                        attempt!(banks.put(at(to), inline::negated(banks.get(at(a)), banks.rules.typing)));
                    }
                    Quick::Test(holds, to, [a, b]) => {
                        attempt!(
                            banks.put(at(to), compare(holds, banks.get(a), banks.get(b)).map(Value::Bool))
                        );
                    }
                    Quick::Compare(jumps_on, [a, b], to) => {
                        branch!(compare(jumps_on, banks.get(at(a)), banks.get(at(b))), to);
                    }
                    Quick::CompareWide(jumps_on, [a, b], to) => {
                        branch!(compare(jumps_on, banks.get(a), banks.get(b)), to);
                    }
                    Quick::CompareNumber(jumps_on, a, to, b) => {
                        branch!(compare(jumps_on, banks.get(at(a)), &ManuallyDrop::new(b.into())), to);
                    }
                    Quick::CompareText(jumps_on, a, to, b) => {
                        branch!(banks.compare_texts(jumps_on, a.into(), b.into()), to);
                    }
                    Quick::Jump(to) => branch!(Some(true), to),
                    Quick::JumpIf(when, condition, to) => {
                        let truth = inline::truth(banks.get(at(condition)), banks.rules.typing);
                        branch!(truth.map(|truth| truth == when), to);
                    }
                    Quick::JumpIfEmpty(when, to, a, address) => {
                        if let Some(is_empty) = inline::is_empty(banks.get(a)) {
                            banks.place(at(to)).set(is_empty.into());
                            pc += 1;
                            branch!(Some(is_empty == when), address);
                        }
                    }
                    Quick::NextCount(count, body) => branch!(Some(banks.next_count(count.into())), body),
                    Quick::NextRange(range, variable, body) => {
                        branch!(banks.next_range(range.into(), variable.into()), body);
                    }
                    Quick::NextEach([state, to], body) => {
                        branch!(banks.next_each(state.into(), at(to)), body);
                    }
                    Quick::First(to, a) => attempt!(banks.put(at(to), inline::first(banks.get(a)))),
                    Quick::ButFirst(to, a) => attempt!(banks.put_list(at(to), inline::rest(banks.get(a)))),
                    Quick::Item(to, [of, index]) => {
                        attempt!(banks.put(at(to), inline::item(banks.get(of), banks.get(index))));
                    }
                    Quick::Subscript(to, [of, index]) => {
                        attempt!(banks.put(at(to), inline::subscript(banks.get(of), banks.get(index))));
                    }
                    Quick::SetItem([of, index, value]) => {
                        let (value, typing) = (banks.get(value), banks.rules.typing);
                        attempt!(inline::set_item(banks.get(of), banks.get(index), value, typing));
                    }
                    Quick::Append(list) => attempt!(banks.append(Register(list.into()))),
                    Quick::GetField([to, of], name) => {
                        attempt!(banks.put(at(to), inline::field(banks.get(at(of)), name)));
                    }
                    Quick::SetField([of, value], name) => {
                        attempt!(inline::set_field(banks.get(at(of)), name, banks.get(at(value))));
                    }
                    Quick::Walk(to, distance, sign) => {
                        if let Some(distance) = banks.begin_motion(at(to), distance.into()) {
                            banks.world.span = code.spans[pc - 1].or(banks.world.span);
                            if let Err(fault) = banks.world.walk(sign * distance) {
                                pause!(Err(fault));
                            }
                            continue;
                        }
                    }
                    Quick::Turn(to, angle, sign) => {
                        let angle = banks.begin_motion(at(to), angle.into());
                        attempt!(angle.map(|angle| banks.world.graphics().turn(sign * angle)));
                    }
                    Quick::Call(slot, Call { first, count, want }) => {
                        pause!(self.call(slot, base + usize::from(first), count.into(), want));
                    }
                    Quick::TailCall(slot, Call { first, count, want }) => {
                        pause!(self.tail_call(slot, base + usize::from(first), count.into(), want));
                    }
                    Quick::CallSlot(slot, call @ Call { first, count, .. }) => {
                        attempt!(banks.call_in_place(slot, call));
                        pause!(self.call_operand(slot.into(), base + usize::from(first), count.into()));
                    }
                    Quick::CallAttribute(name, call @ Call { first, count, .. }) => {
                        let native = library.native_attribute(banks.get(at(first)), name);
                        attempt!(native.and_then(|native| banks.call_method_in_place(native, call)));
                        pause!(self.call_attribute(name, native, base + usize::from(first), count.into()));
                    }
                    Quick::Builtin(builtin, Call { first, count, want }) => pause!({
                        self.note_place();
                        self.builtin(builtin, base + usize::from(first), count.into(), want)
                    }),
                    Quick::Return(from) => {
                        if banks.assign(at(0), from.into()).is_some() {
                            pause!(self.leave(base));
                        }
                    }
                    Quick::Stop => {
                        banks.place(at(0)).set(Value::Nothing);
                        pause!(self.leave(base));
                    }
                    Quick::End => pause!(self.end()),
                }
                let done = Banks { registers: &mut stack[base..], world, rules }.common_case(code, pc - 1);
                banks = Banks { registers: near(stack, base), world, rules };
                if let Some(jump) = done {
                    branch!(Some(jump.is_some()), jump.unwrap_or_default());
                }
                pause!(self.step());
            }
        }
    }
}
