//! The inner loop. It tries an instruction's quick form, then its common cases, and else leaves it to
//! [`Machine::step`].

use super::banks::{Banks, compare};
use super::{Machine, inline};
use crate::ast::Operator;
use crate::runtime::code::{Address, Operand, Register, Want};
use crate::runtime::quick::{Call, NEAR_REGISTERS, Near, Quick};
use crate::runtime::symbols::Slot;
use crate::runtime::value::Value;

/// Why the inner loop has stopped. A call has its first register, its number of inputs, and what it wants.
pub(super) enum Pause {
    Call(Slot, usize, usize, Want),
    TailCall(Slot, usize, usize, Want),
    CallValue(Operand, usize, usize),
    CallAttribute(Slot, usize, usize),
    /// The frame's result is in its first register.
    Leave,
    Step,
    OutOfSteps,
}

/// Where an instruction that is done goes on: at an address, or else at the next.
pub(super) type Done = Option<Address>;

#[inline(always)]
pub(super) fn next(done: Option<()>) -> Option<Done> {
    done.map(|()| None)
}

#[inline(always)]
pub(super) fn jump(is_taken: Option<bool>, to: Address) -> Option<Done> {
    is_taken.map(|is_taken| is_taken.then_some(to))
}

#[inline(always)]
fn at(register: Near) -> Operand {
    Register(register.into()).into()
}

impl Machine<'_> {
    /// Runs the frame up to an instruction that needs more, and stops just past that. Also gives the frame's
    /// base.
    #[inline(always)]
    #[expect(clippy::too_many_lines, reason = "one arm for each instruction, in one loop")]
    pub(super) fn dispatch(&mut self) -> (Pause, usize) {
        use Operator::{Add, Divide, Multiply, Subtract};
        let Machine { stack, frame, world, rules, .. } = self;
        let (base, frame) = (frame.base as usize, &mut **frame);
        let mut banks = Banks { registers: &mut stack[base..], world, rules };
        assert!(banks.registers.len() >= NEAR_REGISTERS);
        let (code, mut pc) = (&*frame.code, frame.pc);
        // Steps are counted at each jump, back to where the last one landed.
        let (quick, mut landing) = (&code.quick[..], pc);
        let pause = loop {
            let op = &quick[pc];
            pc += 1;
            let done = match *op {
                Quick::General => None,
                Quick::Copy { to, from } => next(banks.assign(at(to), at(from))),
                Quick::Number { to, number } => next(banks.put(at(to), Some(number.into()))),
                Quick::Integer { to, integer } => next(banks.put(at(to), Some(Value::Integer(integer)))),
                Quick::Get { to, from } => next(banks.assign(at(to), from.into())),
                Quick::Set { from, to } => next(banks.assign(to.into(), at(from))),
                Quick::Add([to, a, b]) => next(banks.operate(Add, at(to), at(a), Ok(at(b)))),
                Quick::Subtract([to, a, b]) => next(banks.operate(Subtract, at(to), at(a), Ok(at(b)))),
                Quick::Multiply([to, a, b]) => next(banks.operate(Multiply, at(to), at(a), Ok(at(b)))),
                Quick::Divide([to, a, b]) => next(banks.operate(Divide, at(to), at(a), Ok(at(b)))),
                Quick::Arithmetic(operator, [to, a, b]) => {
                    next(banks.operate(operator, at(to), at(a), Ok(at(b))))
                }
                Quick::AddNumber([to, a], b) => next(banks.operate(Add, at(to), at(a), Err(b.into()))),
                Quick::AddInteger([to, a], b) => {
                    next(banks.operate(Add, at(to), at(a), Err(Value::Integer(b))))
                }
                Quick::MultiplyNumber([to, a], b) => {
                    next(banks.operate(Multiply, at(to), at(a), Err(b.into())))
                }
                Quick::MultiplyInteger([to, a], b) => {
                    next(banks.operate(Multiply, at(to), at(a), Err(Value::Integer(b))))
                }
                Quick::DivideNumber([to, a], b) => next(banks.operate(Divide, at(to), at(a), Err(b.into()))),
                Quick::WithInteger(operator, [to, a], b) => {
                    next(banks.operate(operator, at(to), at(a), Err(Value::Integer(b))))
                }
                Quick::Remainder([to, a], by) => {
                    next(banks.put(at(to), inline::remainder(banks.get(at(a)), by)))
                }
                Quick::Negate([to, a]) => {
                    next(banks.put(at(to), inline::negated(banks.get(at(a)), banks.rules.typing)))
                }
                Quick::Test(holds, [to, a, b]) => next(
                    banks.put(at(to), compare(holds, banks.get(at(a)), banks.get(at(b))).map(Value::Bool)),
                ),
                Quick::TestNumber(holds, [to, a], b) => {
                    next(banks.put(at(to), compare(holds, banks.get(at(a)), &b.into()).map(Value::Bool)))
                }
                Quick::Compare(jumps_on, [a, b], to) => {
                    jump(compare(jumps_on, banks.get(at(a)), banks.get(at(b))), to)
                }
                Quick::CompareNumber(jumps_on, a, to, b) => {
                    jump(compare(jumps_on, banks.get(at(a)), &b.into()), to)
                }
                Quick::CompareText(jumps_on, a, to, b) => {
                    jump(banks.compare_texts(jumps_on, at(a), b.into()), to)
                }
                Quick::Jump(to) => Some(Some(to)),
                Quick::JumpIf(when, condition, to) => jump(
                    inline::truth(banks.get(at(condition)), banks.rules.typing).map(|truth| truth == when),
                    to,
                ),
                Quick::JumpIfEmpty(when, [to, a], address) => {
                    inline::is_empty(banks.get(at(a))).map(|is_empty| {
                        banks.place(at(to)).set(is_empty.into());
                        pc += 1;
                        (is_empty == when).then_some(address)
                    })
                }
                Quick::NextCount(count, body) => jump(Some(banks.next_count(count.into())), body),
                Quick::NextRange([range, variable], body) => {
                    jump(banks.next_range(range.into(), at(variable)), body)
                }
                Quick::NextEach([state, to], body) => jump(banks.next_each(state.into(), at(to)), body),
                Quick::First([to, a]) => next(banks.put(at(to), inline::first(banks.get(at(a))))),
                Quick::ButFirst([to, a]) => next(banks.put_list(at(to), inline::rest(banks.get(at(a))))),
                Quick::Item([to, of, index]) => {
                    next(banks.put(at(to), inline::item(banks.get(at(of)), banks.get(at(index)))))
                }
                Quick::Subscript([to, of, index]) => {
                    next(banks.put(at(to), inline::subscript(banks.get(at(of)), banks.get(at(index)))))
                }
                Quick::Call(slot, Call { first, count, want }) => {
                    break Pause::Call(slot, first.into(), count.into(), want);
                }
                Quick::TailCall(slot, Call { first, count, want }) => {
                    break Pause::TailCall(slot, first.into(), count.into(), want);
                }
                Quick::CallSlot(slot, Call { first, count, .. }) => {
                    break Pause::CallValue(slot.into(), first.into(), count.into());
                }
                Quick::CallAttribute(name, Call { first, count, .. }) => {
                    break Pause::CallAttribute(name, first.into(), count.into());
                }
                Quick::Return(from) => {
                    break banks.assign(at(0), at(from)).map_or(Pause::Step, |()| Pause::Leave);
                }
                Quick::ReturnSlot(from) => {
                    break banks.assign(at(0), from.into()).map_or(Pause::Step, |()| Pause::Leave);
                }
                Quick::Stop => {
                    banks.place(at(0)).set(Value::Nothing);
                    break Pause::Leave;
                }
            };
            let general = || {
                Banks { registers: banks.registers, world: banks.world, rules: banks.rules }
                    .common_case(code, pc - 1)
            };
            match done.or_else(general) {
                Some(None) => {}
                Some(Some(to)) => {
                    banks.world.meter.steps_left -= (pc - landing) as i64;
                    if banks.world.meter.steps_left < 0 {
                        landing = pc;
                        break Pause::OutOfSteps;
                    }
                    (pc, landing) = (to as usize, to as usize);
                }
                None => break Pause::Step,
            }
        };
        frame.pc = pc;
        world.meter.steps_left -= (pc - landing) as i64;
        (if world.meter.steps_left < 0 { Pause::OutOfSteps } else { pause }, base)
    }
}
