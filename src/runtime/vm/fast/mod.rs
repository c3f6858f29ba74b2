//! The optimiser's fast paths, as direct-threaded code. Beside each instruction is a [`Threaded`] form, whose handler does its
//! work and tail-calls the next one's. Each handler is a small function, which has the processor's registers to itself.
//! Where its inputs are not the usual ones it changes nothing, and leaves the instruction to another handler, or to the
//! plain interpreter. A handler may replace itself with one that suits the values it meets, which is called quickening.

#[macro_use]
mod threading;

mod arrays;
mod attributes;
mod calls;
pub mod classic;
mod displays;
mod flow;
mod frameless_calls;
mod functions;
mod in_place;
mod items;
mod numbers;
mod operands;
mod properties;
mod superinstructions;
mod words;

use std::cell::Cell;

use crate::ast::{Builtin, Control, Operator, Typing};
use crate::runtime::bytecode::{
    Address, Bank, BinaryOperands, Code, CodeKind, Holding, Inputs, Op, Operand, Want,
};
use crate::runtime::symbols::{Slot, Symbols};
use crate::runtime::value::Value;
use crate::source::Span;
use operands::{Numeric, Place};
use threading::{Handler, Then};

pub use calls::drop_first;
pub use frameless_calls::running;
pub use functions::Callee;
pub use threading::{NEAR_REGISTERS, Reason, run};

/// An instruction's handler, and its parts where every handler looks for them.
#[derive(Clone)]
pub struct Threaded {
    run: Cell<Handler>,
    /// Where the result goes. Of several inputs in a row, this is the first.
    to: Place,
    a: Place,
    b: Place,
    /// How many instructions a jump passes over. It is negative for a jump backward.
    skip: i32,
    /// The bits of the last input if that is a constant number, or else a slot or a count. Above the count
    /// of a method's inputs are the library's [`Methods`](crate::runtime::python::native::kinds::Methods) of its name, and above an
    /// attribute's slot is the place among an instance's fields where it was last found.
    constant: Cell<u64>,
    builtin: Builtin,
    want: Want,
    /// The outcome of a test on which it jumps.
    when: bool,
    /// For a [`Join`](crate::runtime::bytecode::Join), what is in the place of the input that may grow.
    holding: Holding,
    /// Whether it is an [`Op::Update`], which may change its first input.
    is_update: bool,
    /// From here on no register is in use, unless it is the last near one.
    first_free: u8,

    pub span: Span,
}

// A file of a million lines has several million of them.
const _: () = assert!(size_of::<Threaded>() <= 48);

/// What the choice of handlers depends on.
#[derive(Clone, Copy)]
pub struct Rules {
    pub typing: Typing,
    /// Whether the run keeps a journal, so that what it must note is left to the primitives.
    pub is_observed: bool,
    pub is_optimized: bool,
}

/// The threaded forms of some code, unless the optimiser is off. One more follows, which is never run.
pub fn quicken(code: &Code, symbols: &Symbols, rules: Rules) -> Vec<Threaded> {
    if !rules.is_optimized {
        return Vec::new();
    }
    let threaded = |((address, &op), &span): ((Address, &Op), &Span)| {
        let chosen = Threaded::parts_of(op, address, span).and_then(|mut threaded| {
            threaded.first_free = code.registers.try_into().unwrap_or(u8::MAX);
            if let Ok(at) = code.joins.binary_search_by_key(&address, |join| join.address) {
                (threaded.holding, threaded.first_free) =
                    (code.joins[at].input, code.joins[at].first_free.0.try_into().ok()?);
            }
            let constant = match op {
                Op::Load(_, index) => code.constants.get(index as usize),
                Op::Move { .. } => threaded.a.constant(symbols),
                _ => threaded.second_constant(op, symbols),
            };
            if matches!(op, Op::Return(_)) && code.signature.kind == CodeKind::Procedure {
                threaded.holding = Holding::Result;
            }
            let handler = superinstructions::handler(code, address, &mut threaded, symbols)
                .or_else(|| flow::handler(op, &mut threaded, constant, rules))
                .or_else(|| calls::handler(op))
                .or_else(|| functions::handler(op, &threaded, symbols))
                .or_else(|| numbers::handler(op, &mut threaded, constant, rules))
                .or_else(|| match rules.typing {
                    Typing::Objects => displays::handler(op, &threaded, constant)
                        .or_else(|| items::handler(op))
                        .or_else(|| attributes::handler(op, &threaded, symbols)),
                    _ => {
                        arrays::handler(op, &threaded).or_else(|| classic::handler(op, &mut threaded, rules))
                    }
                })?;
            threaded.run.set(handler);
            Some(threaded)
        });
        chosen.unwrap_or(Threaded::general(span))
    };
    (0..).zip(&code.ops).zip(&code.spans).map(threaded).chain([Threaded::general(Span::NONE)]).collect()
}

impl Threaded {
    /// For an instruction that is always left to the machine.
    fn general(span: Span) -> Threaded {
        Threaded {
            run: Cell::new(exit!(Declined)),
            to: Place::FIRST,
            a: Place::FIRST,
            b: Place::FIRST,
            skip: 0,
            constant: Cell::new(0),
            builtin: Control::Ignore.into(),
            want: Want::Value,
            when: true,
            holding: Holding::Lasting,
            is_update: false,
            first_free: u8::MAX,

            span,
        }
    }

    /// `None` if it has no fast path, or uses a register that is not near.
    fn parts_of(op: Op, address: Address, span: Span) -> Option<Threaded> {
        let none = Operand { index: 0, bank: Bank::Registers };
        let on = |operands: [Operand; 3]| {
            let [to, a, b] = operands.map(Place::of);
            let general = Threaded::general(span);
            Some(Threaded {
                to: to?,
                a: a?,
                b: b?,
                builtin: op.operation().unwrap_or(general.builtin),
                is_update: matches!(op, Op::Update(..)),
                ..general
            })
        };
        let jumping = |operands, to: Address, when| {
            Some(Threaded { skip: to as i32 - address as i32 - 1, when, ..on(operands)? })
        };
        let with = |operands, constant: u32| {
            Some(Threaded { constant: Cell::new(constant.into()), ..on(operands)? })
        };
        let calling = |callee, Inputs { first, count, want }| {
            Some(Threaded { want, ..with([first.into(), first.plus(1).into(), callee], count)? })
        };
        match op {
            Op::Move { to, from } => on([to, from, none]),
            Op::Transfer { to, from } | Op::BeginCascade { last: to, count: from, .. } => {
                on([to.into(), from.into(), none])
            }
            Op::Clear(to) => on([to, none, none]),
            Op::Load(to, _) | Op::BeginCount(to) | Op::BeginEach(to) | Op::CallSpread(to) => {
                on([to.into(), none, none])
            }
            Op::Binary(_, BinaryOperands { to, a, b })
            | Op::Update(_, BinaryOperands { to, a, b })
            | Op::CallBuiltin2(_, BinaryOperands { to, a, b }) => on([to, a, b]),
            Op::CallBuiltin1 { to, a, want, .. } => Some(Threaded { want, ..on([to, a, none])? }),
            Op::SetItem { index, of, value, .. } => on([value, of, index]),
            Op::Expect(register, want) => Some(Threaded { want, ..on([none, register.into(), none])? }),
            Op::Jump(to) => jumping([none; 3], to, true),
            Op::JumpIf { when, condition, to } => jumping([none, condition, none], to, when),
            Op::JumpIfSet { variable, to } => jumping([none, variable, none], to, true),
            Op::Compare { when, a, b, to, .. } => jumping([none, a, b], to, when),
            Op::NextCount { count, body } => jumping([count.into(), none, none], body, true),
            Op::BeginRange { range, variable, exit } => jumping([range.into(), variable, none], exit, false),
            Op::NextRange { range: state, variable: to, body } | Op::NextEach { state, to, body } => {
                jumping([state.into(), to, none], body, true)
            }

            Op::Bind(slot) | Op::Unbind(slot) | Op::Local(slot) => with([none; 3], slot.0),
            Op::Builtin(_, inputs) | Op::CallNamed(inputs, _) => calling(none, inputs),
            Op::CallValue(callee, inputs) => calling(callee, inputs),
            Op::TailCall(name, inputs) => {
                Some(Threaded { skip: -1 - address as i32, ..calling(name.into(), inputs)? })
            }
            Op::Call(name, inputs) | Op::CallAttribute(name, inputs) => calling(name.into(), inputs),
            Op::GetAttribute { name, to, of } => with([to, of, none], name.0),
            Op::SetAttribute { name, of, value } => with([value, of, none], name.0),
            Op::Settle { pending, result } => on([pending.into(), result.into(), none]),
            Op::Push(to, value) | Op::Defer { pending: to, value } | Op::SetCell { cell: to, value } => {
                on([to.into(), value, none])
            }
            Op::GetCell { to, cell, .. } => on([to, cell.into(), none]),
            Op::Unpack { from, first, count, .. } => with([first.into(), from, none], count),
            Op::Close(inputs) => calling(none, inputs),
            Op::Return(from) => on([none, from, none]),
            Op::Stop | Op::End | Op::Yield(_) => on([none; 3]),
            _ => None,
        }
    }

    /// The second input, if it is a constant. The constant number of a sum or a product is put there.
    fn second_constant<'s>(&mut self, op: Op, symbols: &'s Symbols) -> Option<&'s Value> {
        let commutes = matches!(op, Op::Binary(Operator::Add | Operator::Multiply, _));
        if commutes && self.a.constant(symbols).and_then(Numeric::of).is_some() {
            std::mem::swap(&mut self.a, &mut self.b);
        }
        self.b.constant(symbols)
    }

    /// For a call in a frame that starts at `base`: where its inputs are, how many, and what it wants.
    #[inline(always)]
    pub fn inputs(&self, base: usize) -> (usize, usize, Want) {
        (base + self.to.register(), self.count(), self.want)
    }

    #[inline(always)]
    fn count(&self) -> usize {
        self.constant.get() as u32 as usize
    }

    /// What is above that count, or above its slot.
    #[inline(always)]
    fn note(&self) -> u32 {
        (self.constant.get() >> 32) as u32
    }

    #[inline(always)]
    fn set_note(&self, note: u32) {
        self.constant.update(|bits| u64::from(bits as u32) | u64::from(note) << 32);
    }

    /// The name of what it calls.
    #[inline(always)]
    fn callee_name(&self) -> Slot {
        self.b.as_slot()
    }

    /// Whether nothing reads the first input afterwards.
    fn spends_input(&self) -> bool {
        self.to == self.a || self.holding != Holding::Lasting
    }

    fn is_near(&self) -> bool {
        [self.to, self.a, self.b].iter().all(|place| place.slot().is_none())
    }

    fn name(&self) -> Slot {
        Slot(self.constant.get() as u32)
    }

    /// Makes a number part of the instruction.
    fn hold(&mut self, constant: &Value) {
        match *constant {
            Value::Number(number) => self.constant.set(number.to_bits()),
            Value::Integer(integer) => self.constant.set(integer as u64),
            _ => {}
        }
    }
}
