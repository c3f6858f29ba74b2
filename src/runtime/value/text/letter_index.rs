//! Finds a letter by its number in a text that is not all ASCII. Going through one by numbers would otherwise take
//! quadratic time.

use std::cell::RefCell;
use std::ops::Range;

use crate::runtime::meter::Meter;
use crate::runtime::value::Text;

/// An index has the place of one letter in so many.
const STRIDE: usize = 16;

thread_local! {
    /// Those of the texts that were last asked about, the newest first.
    static RECENT: RefCell<[Index; 4]> = RefCell::default();
}

#[derive(Default)]
struct Index {
    /// Of its text, which is still that one if it [is indexed](Text::note_indexed).
    address: usize,
    count: usize,
    /// Empty until a letter is looked for.
    places: Vec<usize>,
}

impl Text {
    /// How many letters it has.
    #[inline]
    pub fn count(&self, meter: &mut Meter) -> usize {
        match self.len() {
            bytes if self.is_plain() => bytes,
            ..=Text::SHORT => self.chars().count(),
            _ => self.with_index(meter, |index, _| index.count),
        }
    }

    /// The letters with these numbers, as far as it has them.
    #[inline]
    pub fn letters(&self, numbers: Range<usize>, meter: &mut Meter) -> &str {
        let start = self.place_of(numbers.start, meter);
        let end = match numbers.len() {
            count @ ..STRIDE => start + passing(&self.as_bytes()[start..], count),
            _ => self.place_of(numbers.end, meter),
        };
        &self[start..end]
    }

    fn place_of(&self, number: usize, meter: &mut Meter) -> usize {
        let bytes = self.as_bytes();
        if self.is_plain() {
            return number.min(bytes.len());
        }
        meter.spend(STRIDE / 2);
        if number < STRIDE {
            return passing(bytes, number);
        }
        let near = self.with_index(meter, |index, meter| {
            if index.places.is_empty() {
                meter.spend(bytes.len() / 2);
                index.places.extend(starts(bytes).step_by(STRIDE));
            }
            index.places.get(number / STRIDE).copied().unwrap_or(bytes.len())
        });
        near + passing(&bytes[near..], number % STRIDE)
    }

    fn with_index(&self, meter: &mut Meter, look: impl FnOnce(&mut Index, &mut Meter) -> usize) -> usize {
        RECENT.with_borrow_mut(|recent| {
            let found = recent.iter().position(|index| index.address == self.address());
            let at = found.unwrap_or_else(|| {
                recent.rotate_right(1);
                0
            });
            if !self.note_indexed() || found.is_none() {
                meter.spend(4 + self.len() / 16);
                recent[at] =
                    Index { address: self.address(), count: self.chars().count(), places: Vec::new() };
            }
            look(&mut recent[at], meter)
        })
    }
}

/// Where the letters of some UTF-8 start.
fn starts(bytes: &[u8]) -> impl Iterator<Item = usize> {
    (0..bytes.len()).filter(|&at| bytes[at] & 0xc0 != 0x80)
}

/// How many bytes the first letters take.
fn passing(bytes: &[u8], count: usize) -> usize {
    starts(bytes).nth(count).unwrap_or(bytes.len())
}
