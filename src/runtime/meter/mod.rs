//! Counts steps and memory against their limits.

mod stopwatch;

use std::cell::Cell;

use super::fault::Result;
use super::value::{Array, Value};
use crate::scene::Budget;
use crate::source::{Limit, Limits};
use stopwatch::Stopwatch;

thread_local! {
    /// Bytes in the values that are alive on this thread. A value is dropped far from any machine,
    /// so the count cannot live in one.
    static LIVE_BYTES: Cell<u64> = const { Cell::new(0) };
}

#[inline(always)]
pub fn allocated(bytes: usize) {
    count(|live| live + bytes as u64);
}

#[inline(always)]
pub fn freed(bytes: usize) {
    count(|live| live - bytes as u64);
}

#[inline(always)]
fn count(change: impl FnOnce(u64) -> u64) {
    // Unlike `with` and `set`, this is inlined.
    let _ = LIVE_BYTES.try_with(|live| live.set(change(live.get())));
}

/// Counts a container that took `counted` bytes as taking `bytes`.
#[inline]
pub fn resized(counted: &Cell<usize>, bytes: usize) {
    allocated(bytes);
    freed(counted.replace(bytes));
}

/// What a call of a built-in costs, apart from its items. The costs keep a step near a few
/// nanoseconds whatever it does, so that the step limit also bounds time.
pub const BUILT_IN_STEPS: usize = 6;

/// What visiting or making one item of a list costs.
const ITEM_STEPS: usize = 6;

/// How many bytes of text can be copied or scanned in a step.
const BYTES_PER_STEP: usize = 2;

/// Cycles are not collected while fewer bytes are in use.
const FIRST_COLLECTION: u64 = 8 << 20;

/// How often the machine comes to a safe point, and looks at the stopwatch.
const STEPS_PER_LAP: i64 = 1 << 17;

/// What a look at one of so many such values costs. Many objects do not fit in the processor's caches, and a row is in
/// two places.
#[inline]
pub fn visiting_steps(like: &Value, count: usize) -> usize {
    match (like.as_items(), count < 1 << 14) {
        _ if like.is_plain() => 2,
        (None, true) => 2,
        (Some(_), true) => 3,
        (None, false) => 8,
        (Some(_), false) => 24,
    }
}

pub struct Meter {
    pub steps_left: i64,
    /// How many are left at the next safe point. It is never negative.
    lap_end: i64,
    stopwatch: Stopwatch,
    /// How many are left when the fuel that the host gave is used up.
    fuel_end: i64,
    pub limits: Limits,
    /// What earlier runs on this thread left alive, in cycles.
    bytes_before: u64,
    /// Memory that is not in values and is never given back: printed text, names, open files.
    bytes_kept: u64,

    /// How many bytes may be in use before cycles are next collected.
    next_collection: u64,
}

impl Meter {
    pub fn new(limits: &Limits) -> Meter {
        let steps_left = i64::try_from(limits.steps).unwrap_or(i64::MAX);
        Meter {
            steps_left,
            lap_end: (steps_left - STEPS_PER_LAP).max(0),
            stopwatch: Stopwatch::start(limits.seconds),
            fuel_end: 0,
            limits: *limits,
            bytes_before: LIVE_BYTES.get(),
            bytes_kept: 0,

            next_collection: FIRST_COLLECTION.min(limits.memory_bytes / 2),
        }
    }

    #[inline(always)]
    pub fn steps(&mut self, count: usize) -> Result<()> {
        if self.spend(count) { Ok(()) } else { Err(Limit::Steps.into()) }
    }

    #[inline(always)]
    pub fn is_lap_over(&self) -> bool {
        self.steps_left < self.lap_end
    }

    /// Forgets the steps and the time that have been taken.
    pub fn start_afresh(&mut self) {
        *self = Meter { bytes_before: self.bytes_before, ..Meter::new(&self.limits) };
    }

    /// Lets the run take so many more steps before it pauses.
    pub fn refuel(&mut self, fuel: u64) {
        self.fuel_end = self.steps_left.saturating_sub_unsigned(fuel.max(1)).max(-1);
        if !self.is_lap_over() {
            self.start_lap();
        }
    }

    pub fn steps_taken(&self) -> u64 {
        self.limits.steps.min(i64::MAX as u64).saturating_sub(self.steps_left.max(0) as u64)
    }

    pub fn is_out_of_fuel(&self) -> bool {
        self.steps_left <= self.fuel_end
    }

    fn start_lap(&mut self) {
        // A run that could not pause when its fuel ran out goes on by whole laps.
        let fuel_end = if self.is_out_of_fuel() { 0 } else { self.fuel_end + 1 };
        self.lap_end = (self.steps_left - STEPS_PER_LAP).max(fuel_end);
    }

    /// Makes the machine stop at the next safe point.
    pub fn end_lap(&mut self) {
        self.lap_end = self.steps_left.saturating_add(1).max(0);
    }

    /// Starts the next lap, unless a limit is reached.
    #[cold]
    pub fn next_lap(&mut self) -> Result<()> {
        self.steps(0).and(self.reserve(0))?;
        self.start_lap();
        if self.stopwatch.has_run_out(self.used()) { Err(Limit::Time.into()) } else { Ok(()) }
    }

    pub fn is_collection_due(&self) -> bool {
        self.used() > self.next_collection
    }

    /// Puts the next collection off until memory has doubled, so that their cost stays in proportion, or nears its limit.
    pub fn note_collection(&mut self) {
        let used = self.used();
        self.next_collection =
            (2 * used + FIRST_COLLECTION).min(used.midpoint(self.limits.memory_bytes).max(used + used / 8));
    }

    /// Whether there were that many steps left.
    #[inline(always)]
    pub fn spend(&mut self, count: usize) -> bool {
        self.steps_left = self.steps_left.saturating_sub_unsigned(count as u64).max(-1);
        self.steps_left >= 0
    }

    #[inline]
    pub fn items(&mut self, count: usize) -> Result<()> {
        self.steps(count.min(usize::MAX / 8) * ITEM_STEPS)
    }

    #[inline]
    pub fn text(&mut self, bytes: usize) -> Result<()> {
        self.steps(bytes / BYTES_PER_STEP)
    }

    /// Pays for a sequence of so many items, before it is made.
    #[inline]
    pub fn afford_items(&mut self, count: usize) -> Result<()> {
        self.reserve(Array::bytes_for(count))?;
        self.steps(8 + count)
    }

    #[inline]
    pub fn afford_text(&mut self, bytes: usize) -> Result<()> {
        self.reserve(bytes)?;
        self.steps(10 + bytes / 4)
    }

    /// Charges for work on numbers of so many bits.
    #[inline]
    pub fn afford_bits(&mut self, a: u64, b: u64) -> Result<()> {
        let [a, b] = [a, b].map(|bits| (bits / 64 + 1).min(1 << 28) as usize);
        self.reserve(8 * a.saturating_add(b))?;
        self.steps(24 + (a + b) / 8 + a.saturating_mul(b.min(2048)).min(usize::MAX / 4) / 4)
    }

    #[inline]
    pub fn used(&self) -> u64 {
        LIVE_BYTES.get().saturating_sub(self.bytes_before) + self.bytes_kept
    }

    /// Whether `bytes` more would fit.
    #[inline]
    pub fn has_room(&self, bytes: usize) -> bool {
        self.used().saturating_add(bytes as u64) <= self.limits.memory_bytes
    }

    /// Checks that they would.
    #[inline]
    pub fn reserve(&self, bytes: usize) -> Result<()> {
        if self.has_room(bytes) || self.makes_room(bytes) { Ok(()) } else { Err(Limit::Memory.into()) }
    }

    /// Memory that is only kept for further values does not count against the program.
    #[cold]
    fn makes_room(&self, bytes: usize) -> bool {
        Value::drain_pools();
        self.has_room(bytes)
    }

    pub fn keep(&mut self, bytes: usize) -> Result<()> {
        self.reserve(bytes)?;
        self.note_kept(bytes);
        Ok(())
    }

    /// Counts memory that is kept, and leaves the check of the limit to the next charge.
    pub fn note_kept(&mut self, bytes: usize) {
        self.bytes_kept += bytes as u64;
    }
}

impl Budget for Meter {
    fn steps(&mut self, count: usize) -> std::result::Result<(), Limit> {
        self.spend(count).then_some(()).ok_or(Limit::Steps)
    }

    fn keep(&mut self, bytes: usize) -> std::result::Result<(), Limit> {
        Meter::keep(self, bytes).map_err(|_| Limit::Memory)
    }
}
