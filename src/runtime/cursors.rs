//! Advances the iterators that run none of the program's code.

use super::meter::Meter;
use super::rounds::{self, member_at};
use super::value::{Array, Cursor, Letters, Value, Walk};

impl Cursor {
    /// The next member, if there is one. `None`, and no change, if finding it takes the machine.
    #[inline]
    pub(super) fn evident_next(&mut self, letters: &mut Letters, meter: &mut Meter) -> Option<Option<Value>> {
        let next = match (&self.walk, &self.held[..]) {
            (Walk::Enumerate, [source]) => {
                let member = source.as_cursor()?.try_borrow_mut().ok()?.own_next(letters, meter)?;
                let number = rounds::step_toward(&mut self.position, i64::MAX, 1);
                number.zip(member).map(|(number, member)| Value::pair(Value::Integer(number), member))
            }
            _ => return self.own_next(letters, meter),
        };
        Some(self.or_end(next))
    }

    /// Likewise for one that is not made from another iterator.
    fn own_next(&mut self, letters: &mut Letters, meter: &mut Meter) -> Option<Option<Value>> {
        let position = &mut self.position;
        let next = match (&self.walk, &self.held[..]) {
            (Walk::Sequence, [sequence]) => rounds::next_in_sequence(sequence, position, letters)?,
            (&Walk::Range { stop, step }, _) => rounds::step_toward(position, stop, step).map(Value::Integer),
            (&Walk::Entries(size), [source]) => rounds::next_entry(source, position, size)?,
            (Walk::Backward, [sequence]) => {
                *position -= 1;
                member_at(sequence, *position as usize, letters).flatten()
            }
            (Walk::Repetition, [member]) => rounds::step_toward(position, 0, -1).map(|_| member.clone()),
            (Walk::Abreast, sequences) => {
                let at = std::mem::replace(position, *position + 1) as usize;
                meter.spend(2 * sequences.len());
                let row = Array::filled(sequences.len(), |row| {
                    for sequence in sequences {
                        let Some(Some(member)) = member_at(sequence, at, letters) else { break };
                        row.push(member);
                    }
                });
                (row.len() == sequences.len()).then_some(Value::Tuple(row))
            }
            (Walk::Ended, _) => None,
            _ => return None,
        };
        Some(self.or_end(next))
    }

    /// One that has ended stays so, whatever is added to its source.
    #[inline(always)]
    fn or_end(&mut self, next: Option<Value>) -> Option<Value> {
        if next.is_none() {
            self.walk = Walk::Ended;
        }
        next
    }
}
