//! Text that seems immutable. One that nothing else holds can grow in place. A part of a text shares its
//! storage, so walking a long word takes linear time.

pub mod characters;
mod letter_index;

use std::cell::Cell;
use std::hash::Hasher;
use std::ops::{Deref, Range};
use std::rc::Rc;

use rustc_hash::FxHasher;

use super::pool::Pool;
use super::{Characters, Value};
use crate::ast::unmask;
use crate::runtime::meter;
use crate::runtime::symbols::Slot;

/// What a text takes besides its characters.
const OVERHEAD: usize = 96;

thread_local! {
    pub static SPARE: Pool<Stored> = const { Pool::new() };
}

#[derive(Clone)]
pub struct Text(pub Rc<Stored>);

pub struct Stored {
    content: Content,
    /// It is 0 until it is first asked for.
    hash: Cell<u32>,
    /// The lowest bit says whether it is all ASCII, and the next whether it is indexed. The others are the
    /// slot of the name that it spells.
    notes: Cell<u32>,
}

enum Content {
    Own(Characters),
    /// Always of a text that owns its characters.
    Part(Text, Range<usize>),
}

impl Text {
    /// A text of up to this many bytes takes a single allocation.
    pub const SHORT: usize = Characters::FEW;

    #[inline(always)]
    pub fn new(text: impl Into<Characters>) -> Text {
        let text = text.into();
        let is_ascii = text.is_ascii();
        Text::store(Content::Own(text), is_ascii)
    }

    /// Of about so many bytes, which `write` puts straight into their place. Moving them there afterwards would stall the
    /// processor. `is_ascii` says whether they are known to be.
    #[inline(always)]
    pub fn written(bytes: usize, is_ascii: bool, write: impl FnOnce(&mut Characters)) -> Text {
        let mut text = Pool::take(&SPARE).map_or_else(Text::blank, Text);
        if let Some(stored) = Rc::get_mut(&mut text.0)
            && let Content::Own(characters) = &mut stored.content
        {
            characters.restart(bytes);
            write(characters);
            meter::allocated(characters.bytes_apart());
            (stored.hash, stored.notes) =
                (Cell::new(0), Cell::new((is_ascii || characters.is_ascii()).into()));
        }
        text
    }

    #[inline(never)]
    fn blank() -> Text {
        Text::new(Characters::default())
    }

    /// For a few letters that are all ASCII.
    #[inline(always)]
    pub fn of_ascii(letters: impl ExactSizeIterator<Item = u8>) -> Text {
        Text::written(0, true, |text| text.push_ascii(letters))
    }

    #[inline]
    pub fn of_integer(integer: i64) -> Text {
        let mut buffer = itoa::Buffer::new();
        let digits = buffer.format(integer);
        Text::written(digits.len(), true, |text| *text += digits)
    }

    pub fn letter(letter: char) -> Text {
        Text::new(&*letter.encode_utf8(&mut [0; 4]))
    }

    #[inline]
    pub fn joined(parts: &[&str]) -> Text {
        Text::written(0, parts.iter().all(|part| part.is_ascii()), |text| {
            for part in parts {
                *text += part;
            }
        })
    }

    /// A copy of some of its characters.
    #[inline(always)]
    pub fn excerpt(&self, part: &str) -> Text {
        Text::written(part.len(), self.is_plain(), |text| *text += part)
    }

    #[inline]
    pub fn followed_by(&self, more: &Text) -> Text {
        Text::written(self.len() + more.len(), self.is_plain() && more.is_plain(), |text| {
            *text += self;
            *text += more;
        })
    }

    pub fn repeated(&self, count: usize) -> Text {
        if self.len() * count > Text::SHORT {
            return Text::store(Content::Own(self.repeat(count).into()), self.is_plain());
        }
        Text::written(self.len() * count, self.is_plain(), |text| match *self.as_bytes() {
            [] => {}
            [letter] => text.push_many(letter.into(), count),
            _ => (0..count).for_each(|_| *text += self),
        })
    }

    #[inline(always)]
    fn store(content: Content, is_ascii: bool) -> Text {
        let stored = Stored { content, hash: Cell::new(0), notes: Cell::new(is_ascii.into()) };
        meter::allocated(stored.bytes());
        if let Some(mut spare) = Pool::take(&SPARE)
            && let Some(old) = Rc::get_mut(&mut spare)
        {
            std::mem::forget(std::mem::replace(old, stored));
            meter::freed(OVERHEAD);
            return Text(spare);
        }
        Text(Rc::new(stored))
    }

    /// Drops it, and keeps its memory. What is kept is a short text, which takes no freeing.
    #[inline]
    pub fn recycle(mut self) {
        let Some(stored) = Rc::get_mut(&mut self.0) else { return };
        match &stored.content {
            Content::Own(Characters::Few(_)) => {}
            _ => stored.empty(),
        }
        Pool::keep(&SPARE, self.0);
    }

    #[inline(always)]
    pub fn holders(&self) -> usize {
        Rc::strong_count(&self.0)
    }

    /// The length in bytes.
    #[inline(always)]
    pub fn len(&self) -> usize {
        match &self.0.content {
            Content::Own(text) => text.len(),
            Content::Part(_, range) => range.end - range.start,
        }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    pub fn as_bytes(&self) -> &[u8] {
        match &self.0.content {
            Content::Own(text) => text.as_bytes(),
            Content::Part(whole, range) => whole.own().as_bytes().get(range.clone()).unwrap_or_default(),
        }
    }

    /// The characters of one that has its own.
    #[inline(always)]
    fn own(&self) -> &str {
        if let Content::Own(text) = &self.0.content { text } else { "" }
    }

    /// The part between two character boundaries.
    #[inline(always)]
    pub fn part(&self, range: Range<usize>) -> Text {
        let content = match &self.0.content {
            Content::Own(_) => Content::Part(self.clone(), range),
            Content::Part(whole, outer) => {
                Content::Part(whole.clone(), outer.start + range.start..outer.start + range.end)
            }
        };
        Text::store(content, self.is_plain())
    }

    /// Adds to the end in place, if nothing else can see that.
    #[inline(always)]
    pub fn grow(&mut self, more: &Text) -> bool {
        let Some(Stored { content: Content::Own(own), hash, notes }) = Rc::get_mut(&mut self.0) else {
            return false;
        };
        let before = own.bytes_apart();
        *own += more;
        (*hash, *notes) = (Cell::new(0), Cell::new(notes.get() & u32::from(more.is_plain())));
        meter::allocated(own.bytes_apart() - before);
        true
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

    /// Whether the two are equal letter for letter, if their lengths or their first letters decide that.
    #[inline(always)]
    pub fn try_equality_fast(&self, other: &Text) -> Option<bool> {
        let (Content::Own(Characters::Few(a)), Content::Own(Characters::Few(b))) =
            (&self.0.content, &other.0.content)
        else {
            return None;
        };
        let is_equal = a.len() == b.len() && a.as_bytes().first() == b.as_bytes().first();
        (!is_equal || a.len() <= 1).then_some(is_equal)
    }

    /// Whether their hashes are known, and show that they are different words.
    #[inline(always)]
    pub fn is_evidently_unlike(&self, other: &Text) -> bool {
        let [a, b] = [self, other].map(|text| text.0.hash.get());
        // The second bit of a hash says whether the word may be a number.
        a != b && a & b & 3 == 1
    }

    /// Whether two short words are equal, if that does not depend on letter case or on the numbers that they spell.
    #[inline(always)]
    pub fn is_alike(&self, other: &Text) -> Option<bool> {
        if self.is_evidently_unlike(other) { Some(false) } else { self.compare_closely(other) }
    }

    #[inline(never)]
    fn compare_closely(&self, other: &Text) -> Option<bool> {
        if self.len().max(other.len()) > 2 * Text::SHORT {
            return None;
        }
        let (a, b) = (self.caseless_hash(), other.caseless_hash());
        if a != b && a & b & 2 == 0 {
            return Some(false);
        }
        self.try_equality_fast(other).unwrap_or_else(|| **self == **other).then_some(true)
    }

    /// Which of the run's names it is, if it has been told.
    #[inline(always)]
    pub fn slot(&self) -> Option<Slot> {
        Some(self.0.notes.get() >> 2).filter(|&slot| slot != 0).map(Slot)
    }

    pub fn remember_slot(&self, slot: Slot) {
        self.0.notes.update(|notes| notes & 3 | slot.0 << 2);
    }

    /// Notes that its letters have an index, until it changes, and says whether that was so before.
    pub fn note_indexed(&self) -> bool {
        self.0.notes.replace(self.0.notes.get() | 2) & 2 != 0
    }

    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0) as usize
    }

    /// Whether characters and bytes are known to be the same.
    #[inline(always)]
    pub fn is_plain(&self) -> bool {
        self.0.notes.get() & 1 == 1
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
    let may_be_number = text
        .starts_with(|first: char| first.is_ascii_digit() || matches!(unmask(first), '+' | '-' | '.'))
        && text.bytes().any(|letter| letter.is_ascii_digit());
    hasher.finish() & !(2 << 32) | u64::from(may_be_number) << 33
}

impl Deref for Text {
    type Target = str;

    #[inline(always)]
    fn deref(&self) -> &str {
        match &self.0.content {
            Content::Own(text) => text,
            Content::Part(whole, range) => &whole.own()[range.clone()],
        }
    }
}

impl Stored {
    #[inline(never)]
    fn empty(&mut self) {
        meter::freed(self.bytes() - OVERHEAD);
        self.content = Content::Own(Characters::default());
    }
    #[inline(always)]
    fn bytes(&self) -> usize {
        match &self.content {
            Content::Own(text) => OVERHEAD + text.bytes_apart(),
            Content::Part(..) => OVERHEAD,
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
pub struct Letters(Vec<Text>);

impl Letters {
    #[inline(always)]
    pub fn get(&mut self, letter: char) -> Value {
        Value::Text(self.0.get(letter as usize).cloned().unwrap_or_else(|| self.make(letter)))
    }

    /// The text of one letter, if it has been made already.
    #[inline(always)]
    pub fn known(&self, letter: u8) -> Option<Value> {
        Some(Value::Text(self.0.get(usize::from(letter))?.clone()))
    }

    #[cold]
    fn make(&mut self, letter: char) -> Text {
        self.0.extend((self.0.len() as u8..128).map(|code| Text::letter(code.into())));
        self.0.get(letter as usize).cloned().unwrap_or_else(|| Text::letter(letter))
    }
}
