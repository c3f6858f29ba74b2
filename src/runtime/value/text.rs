//! Text that seems immutable. One that nothing else holds can grow in place. A part of a text shares its
//! storage, so walking a long word takes linear time.

use std::cell::Cell;
use std::hash::Hasher;
use std::ops::{Deref, Range};
use std::rc::Rc;

use compact_str::CompactString;
use rustc_hash::FxHasher;

use super::Value;
use crate::ast::unmask;
use crate::runtime::meter;

/// What a text takes besides its characters.
const OVERHEAD: usize = 96;

#[derive(Clone)]
pub(in crate::runtime) struct Text(Rc<Stored>);

struct Stored {
    characters: Characters,
    is_ascii: bool,
    /// These two are 0 until they are first asked for.
    hash: Cell<u32>,
    slot: Cell<u32>,
}

enum Characters {
    Own(CompactString),
    /// Always of a text that owns its characters.
    Part(Text, Range<usize>),
}

impl Text {
    /// A text of up to this many bytes takes a single allocation.
    pub const SHORT: usize = size_of::<CompactString>();

    #[inline]
    pub fn new(text: impl Into<CompactString>) -> Text {
        let text = text.into();
        let is_ascii = text.is_ascii();
        Text::store(Characters::Own(text), is_ascii)
    }

    pub fn letter(letter: char) -> Text {
        Text::new(&*letter.encode_utf8(&mut [0; 4]))
    }

    #[inline]
    pub fn joined(parts: &[&str]) -> Text {
        let mut text = CompactString::with_capacity(parts.iter().map(|part| part.len()).sum());
        text.extend(parts.iter().copied());
        Text::new(text)
    }

    #[inline]
    fn store(characters: Characters, is_ascii: bool) -> Text {
        let stored = Stored { characters, is_ascii, hash: Cell::new(0), slot: Cell::new(0) };
        meter::allocated(stored.bytes());
        Text(Rc::new(stored))
    }

    /// The part between two character boundaries.
    pub fn part(&self, range: Range<usize>) -> Text {
        let characters = match &self.0.characters {
            Characters::Own(_) => Characters::Part(self.clone(), range),
            Characters::Part(whole, outer) => {
                Characters::Part(whole.clone(), outer.start + range.start..outer.start + range.end)
            }
        };
        Text::store(characters, self.0.is_ascii)
    }

    /// Adds to the end in place, if nothing else can see that.
    #[inline]
    pub fn grow(&mut self, more: &Text) -> bool {
        let Some(Stored { characters: Characters::Own(own), is_ascii, hash, slot }) =
            Rc::get_mut(&mut self.0)
        else {
            return false;
        };
        let before = own.capacity();
        own.push_str(more);
        (*hash, *slot) = (Cell::new(0), Cell::new(0));
        *is_ascii &= more.is_plain();
        meter::allocated(own.capacity() - before);
        true
    }

    /// Whether `more` can be added without finding further memory.
    #[inline]
    pub fn has_room_for(&self, more: &Text) -> bool {
        matches!(&self.0.characters, Characters::Own(own) if own.capacity() - own.len() >= more.len())
    }

    /// A hash that `work_out` gives only once. A run hashes all its texts in one way.
    #[inline(always)]
    pub fn hash_by(&self, work_out: impl FnOnce(&str) -> u64) -> u32 {
        if self.0.hash.get() == 0 {
            self.0.hash.set((work_out(self) >> 32) as u32 | 1);
        }
        self.0.hash.get()
    }

    /// A hash that letter case and quoting do not change.
    #[inline(always)]
    pub fn caseless_hash(&self) -> u32 {
        self.hash_by(caseless_hash)
    }

    /// Whether two short words are equal, if that does not depend on letter case or on the numbers that they spell.
    #[inline(always)]
    pub fn is_alike(&self, other: &Text) -> Option<bool> {
        let [a, b] = [self, other].map(|text| text.0.hash.get());
        // The second bit of a hash says whether the word may be a number.
        if a != b && a & b & 3 == 1 { Some(false) } else { self.compare_closely(other) }
    }

    #[inline(never)]
    fn compare_closely(&self, other: &Text) -> Option<bool> {
        if self.len().max(other.len()) > 2 * Text::SHORT {
            return None;
        }
        let (a, b) = (self.caseless_hash(), other.caseless_hash());
        if a != b && a & b & 2 == 0 { Some(false) } else { (**self == **other).then_some(true) }
    }

    /// Where it remembers which of the run's names it is.
    #[inline(always)]
    pub fn slot(&self) -> &Cell<u32> {
        &self.0.slot
    }

    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0) as usize
    }

    /// Whether characters and bytes are known to be the same.
    pub fn is_plain(&self) -> bool {
        self.0.is_ascii
    }

    pub fn is_same(&self, other: &Text) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

#[inline(never)]
fn caseless_hash(text: &str) -> u64 {
    let mut hasher = FxHasher::default();
    let mut feed = |letter: char| hasher.write_u32(letter.into());
    if text.is_ascii() {
        text.bytes().for_each(|letter| feed(letter.to_ascii_lowercase().into()));
    } else {
        text.chars().map(unmask).flat_map(char::to_lowercase).for_each(feed);
    }
    let may_be_number =
        text.starts_with(|first: char| first.is_ascii_digit() || matches!(unmask(first), '+' | '-' | '.'));
    hasher.finish() & !(2 << 32) | u64::from(may_be_number) << 33
}

impl Deref for Text {
    type Target = str;

    #[inline(always)]
    fn deref(&self) -> &str {
        match &self.0.characters {
            Characters::Own(text) => text,
            Characters::Part(whole, range) => match &whole.0.characters {
                Characters::Own(text) => &text[range.clone()],
                Characters::Part(..) => "",
            },
        }
    }
}

impl Stored {
    fn bytes(&self) -> usize {
        match &self.characters {
            Characters::Own(text) => OVERHEAD + text.capacity(),
            Characters::Part(..) => OVERHEAD,
        }
    }
}

impl Drop for Stored {
    fn drop(&mut self) {
        meter::freed(self.bytes());
    }
}

/// The texts of one ASCII character, which are made only once.
#[derive(Default)]
pub(in crate::runtime) struct Letters(Vec<Text>);

impl Letters {
    #[inline(always)]
    pub fn get(&mut self, letter: char) -> Value {
        Value::Text(self.0.get(letter as usize).cloned().unwrap_or_else(|| self.make(letter)))
    }

    #[cold]
    fn make(&mut self, letter: char) -> Text {
        self.0.extend((self.0.len() as u8..128).map(|code| Text::letter(code.into())));
        Text::letter(letter)
    }
}
