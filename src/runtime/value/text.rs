//! Immutable text. A part of a text shares its storage, so walking a long word takes linear time.

use std::ops::{Deref, Range};
use std::rc::Rc;

use crate::runtime::meter;

/// What a text takes besides its characters.
const OVERHEAD: usize = 96;

#[derive(Clone)]
pub(in crate::runtime) struct Text(Rc<Stored>);

struct Stored {
    characters: Characters,
    is_ascii: bool,
}

enum Characters {
    Own(Box<str>),
    /// Always of a text that owns its characters.
    Part(Text, Range<usize>),
}

impl Text {
    pub fn new(text: String) -> Text {
        let is_ascii = text.is_ascii();
        Text::store(Characters::Own(text.into()), is_ascii)
    }

    fn store(characters: Characters, is_ascii: bool) -> Text {
        let stored = Stored { characters, is_ascii };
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

    /// Whether characters and bytes are known to be the same.
    pub fn is_plain(&self) -> bool {
        self.0.is_ascii
    }

    pub fn is_same(&self, other: &Text) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        match &self.0.characters {
            Characters::Own(text) => text,
            Characters::Part(whole, range) => &whole[range.clone()],
        }
    }
}

impl Stored {
    fn bytes(&self) -> usize {
        match &self.characters {
            Characters::Own(text) => OVERHEAD + text.len(),
            Characters::Part(..) => OVERHEAD,
        }
    }
}

impl Drop for Stored {
    fn drop(&mut self) {
        meter::freed(self.bytes());
    }
}
