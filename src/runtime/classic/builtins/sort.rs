//! Sorts by a template: a merge sort that waits for the machine at each comparison.

use crate::runtime::bytecode::Want;
use crate::runtime::classic::task::{Step, Task};
use crate::runtime::fault::Result;
use crate::runtime::value::{Array, Value};
use crate::runtime::world::World;

pub(super) struct Sort {
    is_before: Value,
    /// The data, whose type the result has.
    like: Value,
    /// Sorted runs of `run` members each, which are being merged in pairs into `merged`.
    members: Vec<Value>,
    merged: Vec<Value>,
    run: usize,
    /// The next member of each of the two runs.
    left: usize,
    right: usize,
}

impl Sort {
    pub fn new(world: &mut World, data: &Value, is_before: Option<&Value>) -> Result<Sort> {
        let members = world.members(data)?;
        let is_numeric = !data.is_word()
            && members.first().map(|first| world.coerced_number(first)).transpose()?.flatten().is_some();
        let is_before =
            is_before.cloned().unwrap_or_else(|| Value::text(if is_numeric { "less?" } else { "before?" }));
        Ok(Sort { is_before, like: data.clone(), members, merged: Vec::new(), run: 1, left: 0, right: 1 })
    }
}

impl Task for Sort {
    fn resume(&mut self, world: &mut World, last: Value) -> Result<Step> {
        if !last.is_nothing() {
            let next = if world.truth(&last)? { &mut self.right } else { &mut self.left };
            self.merged.push(self.members[*next].clone());
            *next += 1;
        }
        let count = self.members.len();
        while self.run < count {
            let start = (self.right - 1) / (2 * self.run) * 2 * self.run;
            let (middle, end) = ((start + self.run).min(count), (start + 2 * self.run).min(count));
            if self.left < middle && self.right < end {
                let pair = [self.members[self.right].clone(), self.members[self.left].clone()];
                return Ok(world.applying(&self.is_before, pair, Want::Value));
            }
            self.merged.extend(
                self.members[self.left..middle]
                    .iter()
                    .chain(&self.members[self.right.min(end)..end])
                    .cloned(),
            );
            self.left = end;
            if end == count {
                (self.members, self.run, self.left) = (std::mem::take(&mut self.merged), 2 * self.run, 0);
            }
            self.right = self.left + self.run;
        }
        let sorted = std::mem::take(&mut self.members);
        match &self.like {
            Value::Array(array) => Ok(Step::Done(Array::value(sorted, array.origin))),
            like => world.assemble(sorted, like).map(Step::Done),
        }
    }
}
