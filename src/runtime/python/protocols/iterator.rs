//! Advances the iterators that run none of the program's code.

use crate::runtime::meter::Meter;
use crate::runtime::value::{IteratorKind, IteratorState, Letters, Value};
use crate::runtime::vm::loop_state;

impl IteratorState {
    /// The next member, if there is one. `None`, and no change, if finding it takes the machine.
    #[inline]
    pub fn try_next_fast(&mut self, letters: &mut Letters, meter: &mut Meter) -> Option<Option<Value>> {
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
            (IteratorKind::Enumerate, [source]) => {
                let mut source = source.as_iterator()?.try_borrow_mut().ok()?;
                // A chain of them must not recurse here.
                let member = (!matches!(source.walk, IteratorKind::Enumerate))
                    .then(|| source.try_next_fast(letters, meter))??;
                member.map(|member| numbered(position, member))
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

/// The pair that `enumerate` gives at `position`, which is moved on.
pub(super) fn numbered(position: &mut i64, member: Value) -> Value {
    Value::pair(Value::Integer(std::mem::replace(position, position.saturating_add(1))), member)
}
