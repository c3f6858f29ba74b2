//! Advances the iterators that run none of the program's code.

use crate::runtime::meter::Meter;
use crate::runtime::value::{Array, Cursor, Letters, Other, Value, View, Walk};
use crate::runtime::vm::loop_state::{self, member_at};

impl Cursor {
    /// The next member, if there is one. `None`, and no change, if finding it takes the machine.
    #[inline(always)]
    pub fn evident_next(&mut self, letters: &mut Letters, meter: &mut Meter) -> Option<Option<Value>> {
        match (&self.walk, &self.held[..]) {
            (Walk::Enumerate, _) => self.next_numbered(letters, meter),
            (Walk::Backward, [Value::Array(items)]) => {
                self.position -= 1;
                let next = items.get(self.position as usize);
                Some(self.or_end(next))
            }
            (Walk::Rows(_), _) => self.next_row(meter),
            (Walk::Chain | Walk::Part { .. }, _) => self.next_handed_on(letters, meter).map(Some),
            _ => self.own_next(letters, meter),
        }
    }

    /// For as long as it only gives the members of another.
    fn next_handed_on(&mut self, letters: &mut Letters, meter: &mut Meter) -> Option<Value> {
        let mut next_of =
            |source: &Value| source.as_cursor()?.try_borrow_mut().ok()?.own_next(letters, meter)?;
        match (&self.walk, &self.held[..]) {
            (Walk::Chain, [_, reached]) => {
                let Other::Cell(reached) = reached.as_other()? else { return None };
                next_of(&*reached.try_borrow().ok()?)
            }
            (&Walk::Part { start, stop, step: 1 }, [source]) if (start..stop).contains(&self.position) => {
                next_of(source).inspect(|_| self.position += 1)
            }
            _ => None,
        }
    }

    fn next_numbered(&mut self, letters: &mut Letters, meter: &mut Meter) -> Option<Option<Value>> {
        let member = self.held.first()?.as_cursor()?.try_borrow_mut().ok()?.own_next(letters, meter)?;
        let number = loop_state::step_toward(&mut self.position, i64::MAX, 1);
        Some(
            self.or_end(
                number.zip(member).map(|(number, member)| Value::pair(Value::Integer(number), member)),
            ),
        )
    }

    #[inline(always)]
    fn next_row(&mut self, meter: &mut Meter) -> Option<Option<Value>> {
        let Walk::Rows(rows) = &mut self.walk else { return None };
        meter.spend(8 + 2 * self.held.len());
        let next = rows.next(&self.held);
        Some(self.or_end(next))
    }

    /// Likewise for one that is not made from another iterator.
    fn own_next(&mut self, letters: &mut Letters, meter: &mut Meter) -> Option<Option<Value>> {
        let position = &mut self.position;
        let next = match (&mut self.walk, &self.held[..]) {
            (Walk::Rows(_), _) => return self.next_row(meter),
            (Walk::Sequence, [sequence]) => loop_state::next_in_sequence(sequence, position, letters)?,
            (&mut Walk::Range { stop, step }, _) => {
                loop_state::step_toward(position, stop, step).map(Value::Integer)
            }
            (Walk::Entries(size), [source]) => loop_state::next_entry(source, position, *size, meter)?,
            (Walk::Backward, [sequence]) => {
                *position -= 1;
                member_at(sequence, *position as usize, letters).flatten()
            }
            (Walk::Repetition, [member]) => loop_state::step_toward(position, 0, -1).map(|_| member.clone()),
            (Walk::Abreast, sequences) => {
                *position += 1;
                meter.spend(2 * sequences.len());
                row_at(sequences, *position as usize - 1, letters)
            }
            (Walk::Ended, _) => None,
            _ => return None,
        };
        Some(self.or_end(next))
    }

    /// Whether each of its members is sure to be a pair.
    pub fn gives_pairs(&self) -> bool {
        match (&self.walk, &self.held[..]) {
            (Walk::Rows(..) | Walk::Abreast, [_, _]) | (Walk::Enumerate, _) => true,
            (Walk::Entries(_), [source]) => matches!(source.as_view(), Some((_, View::Items))),
            _ => false,
        }
    }

    /// The member that it repeats and how often, if that has an end. It is then at that end.
    pub fn take_repetition(&mut self) -> Option<(Value, usize)> {
        let (Walk::Repetition, [member], true) = (&self.walk, &self.held[..], self.position < i64::MAX)
        else {
            return None;
        };
        Some((member.clone(), usize::try_from(std::mem::take(&mut self.position)).unwrap_or(0)))
    }

    /// About how many members it has left, where a list tells that.
    pub fn expected(&self) -> Option<usize> {
        let shortest = || self.held.iter().filter_map(|sequence| Some(sequence.as_items()?.len())).min();
        match (&self.walk, &self.held[..]) {
            (Walk::Sequence | Walk::Abreast, _) => shortest()?.checked_sub(self.position as usize),
            (Walk::Backward, _) => shortest(),
            (Walk::Map, [_, source]) => {
                let source = source.as_cursor()?.try_borrow().ok()?;
                matches!(source.walk, Walk::Sequence).then(|| source.expected())?
            }
            _ => None,
        }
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

#[inline(never)]
fn row_at(sequences: &[Value], at: usize, letters: &mut Letters) -> Option<Value> {
    let row = Array::filled(
        sequences.len(),
        #[inline(always)]
        |row| {
            for sequence in sequences {
                let Some(Some(member)) = member_at(sequence, at, letters) else { break };
                row.push(member);
            }
        },
    );
    (row.len() == sequences.len()).then_some(Value::Tuple(row))
}
