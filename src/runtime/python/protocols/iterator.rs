//! Advances the iterators that run none of the program's code.

use crate::runtime::meter::Meter;
use crate::runtime::value::{IteratorKind, IteratorState, Letters, Value};
use crate::runtime::vm::loop_state;

impl IteratorState {
    /// The next member, if there is one. `None`, and no change, if finding it takes the machine.
    #[inline(always)]
    pub fn try_next_fast(&mut self, letters: &mut Letters, meter: &mut Meter) -> Option<Option<Value>> {
        if !matches!(self.walk, IteratorKind::Enumerate) {
            return self.next_in_container(letters, meter);
        }
        Some(self.try_next_numbered(letters, meter)?.map(|(number, member)| Value::pair(number, member)))
    }

    /// The two parts of what `enumerate` gives next.
    #[inline(always)]
    pub fn try_next_numbered(
        &mut self,
        letters: &mut Letters,
        meter: &mut Meter,
    ) -> Option<Option<(Value, Value)>> {
        let (IteratorKind::Enumerate, [source]) = (&self.walk, &self.held[..]) else { return None };
        let member = source.as_iterator()?.try_borrow_mut().ok()?.next_in_container(letters, meter)?;
        let Some(member) = member else { return Some(None) };
        Some(Some((next_number(&mut self.position), member)))
    }

    #[inline(always)]
    fn next_in_container(&mut self, letters: &mut Letters, meter: &mut Meter) -> Option<Option<Value>> {
        let position = &mut self.position;
        let next = match (&self.walk, &self.held[..]) {
            (IteratorKind::Sequence, [sequence]) => {
                loop_state::next_in_sequence(sequence, position, letters)?
            }
            (&IteratorKind::Range { stop, step }, _) => {
                loop_state::step_toward(position, stop, step).map(Value::Integer)
            }
            (IteratorKind::Entries(size), [source]) => {
                loop_state::next_entry(source, position, *size, meter)?
            }
            (IteratorKind::Backward, [sequence]) => {
                *position -= 1;
                sequence.as_items()?.get(usize::try_from(*position).unwrap_or(usize::MAX))
            }
            (IteratorKind::Ended, _) => None,
            _ => return None,
        };
        // One that has ended stays so, whatever is added to its source.
        if next.is_none() {
            self.walk = IteratorKind::Ended;
        }
        Some(next)
    }
}

/// The number that `enumerate` gives at `position`, which is moved on.
#[inline(always)]
pub(super) fn next_number(position: &mut i64) -> Value {
    Value::Integer(std::mem::replace(position, position.saturating_add(1)))
}
