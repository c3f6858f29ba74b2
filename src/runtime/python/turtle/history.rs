//! The states from which a turtle undoes its last actions.

use std::rc::Rc;

use super::pen::Pen;
use super::state::Pose;
use crate::runtime::meter::Meter;

/// How many actions can be undone, until the program says otherwise.
pub const USUAL_LENGTH: i64 = 1000;

/// The state before an action.
#[derive(Clone)]
pub struct Snapshot {
    pub pose: Pose,
    pub pen: Rc<Pen>,
    pub serial: u64,
    /// How many corners its open fill had, and the polygon that it was tracing.
    pub corners: Option<usize>,
    pub traced: Option<usize>,
    /// The item of its last stamp.
    pub stamps: u64,
}

/// A ring, in which the newest snapshot is written over the oldest.
#[derive(Clone)]
pub struct History {
    ring: Vec<Snapshot>,
    longest: usize,
    /// The position after the newest.
    end: usize,
    len: usize,
}

impl History {
    pub fn new(longest: usize) -> History {
        History { ring: Vec::new(), longest, end: 0, len: 0 }
    }

    pub fn bytes(&self) -> usize {
        self.ring.len() * size_of::<Snapshot>()
    }

    pub fn clear(&mut self) {
        (self.end, self.len) = (0, 0);
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// A new snapshot that has this pen, to be filled in. `None` if none are kept.
    #[inline(always)]
    pub fn next(&mut self, pen: &Rc<Pen>, meter: &mut Meter) -> Option<&mut Snapshot> {
        let at = if self.end == self.longest { 0 } else { self.end };
        if at == self.ring.len() && at < self.longest {
            self.grow(pen, meter);
        }
        let snapshot = self.ring.get_mut(at)?;
        (self.end, self.len) = (at + 1, self.longest.min(self.len + 1));
        if !Rc::ptr_eq(&snapshot.pen, pen) {
            snapshot.pen = pen.clone();
        }
        Some(snapshot)
    }

    #[cold]
    fn grow(&mut self, pen: &Rc<Pen>, meter: &mut Meter) {
        if self.ring.len() == self.ring.capacity() {
            meter.note_kept((self.ring.len() + 4) * size_of::<Snapshot>());
        }
        self.ring.push(Snapshot {
            pose: Pose::default(),
            pen: pen.clone(),
            serial: 0,
            corners: None,
            traced: None,
            stamps: 0,
        });
    }

    pub fn pop(&mut self) -> Option<Snapshot> {
        self.len = self.len.checked_sub(1)?;
        self.end = self.end.checked_sub(1).unwrap_or(self.longest - 1);
        self.ring.get(self.end).cloned()
    }
}
