//! Wakes generators and sets them aside. Between its values, a generator's registers are kept in its iterator.

use std::cell::RefCell;
use std::rc::Rc;

use crate::runtime::bytecode::{Code, Op};
use crate::runtime::value::{HeapObject, IteratorKind, IteratorState, Value};

/// A loop runs its generator so many registers above the one that holds it.
pub const ABOVE_LOOP: usize = 4;

/// The position of one that is running.
const AWAKE: i64 = -1;

impl Value {
    #[inline(always)]
    pub fn is_generator(&self) -> bool {
        matches!(self.as_iterator().map(RefCell::try_borrow), Some(Ok(cursor)) if matches!(cursor.walk, IteratorKind::Generator(..)))
    }

    pub fn is_enumeration(&self) -> bool {
        matches!(self.as_iterator().map(RefCell::try_borrow), Some(Ok(cursor)) if matches!(cursor.walk, IteratorKind::Enumerate))
    }

    #[inline(always)]
    pub fn as_iterator(&self) -> Option<&RefCell<IteratorState>> {
        if let HeapObject::Iterator(cursor) = self.as_heap_object()? { Some(cursor) } else { None }
    }
}

impl IteratorState {
    /// The code of a generator that is waiting.
    #[inline(always)]
    pub fn waiting_code(&self) -> Option<&Rc<Code>> {
        match &self.walk {
            IteratorKind::Generator(code) if self.position != AWAKE => Some(code),
            _ => None,
        }
    }

    /// Gives it its registers, and says where it goes on.
    #[inline(always)]
    pub fn wake(&mut self, registers: &mut [Value]) -> usize {
        self.exchange(registers);
        std::mem::replace(&mut self.position, AWAKE) as usize
    }

    /// Takes them back, if the instruction before `pc` yields, and gives its value. None above that one is in use.
    #[inline(always)]
    pub fn set_aside(&mut self, code: &Code, pc: usize, registers: &mut [Value]) -> Option<Value> {
        let Op::Yield(register) = code.ops[pc - 1] else { return None };
        let place = &mut registers[register.at(0)];
        let value = place.take_fresh();
        place.set_if_plain(Value::Null);
        if self.held.len() != register.at(1) {
            self.held.resize(register.at(1), Value::Nothing);
        }
        self.exchange(registers);
        self.position = pc as i64;
        Some(value)
    }

    #[inline(always)]
    fn exchange(&mut self, registers: &mut [Value]) {
        self.held.iter_mut().zip(registers).for_each(|(held, register)| std::mem::swap(held, register));
    }
}
