//! Text that seems immutable. One that nothing else holds can grow in place. A part of a text shares its
//! storage, so walking a long word takes linear time.

use std::ops::{Deref, Range};
use std::rc::Rc;

use super::Value;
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
    Own(String),
    /// Always of a text that owns its characters.
    Part(Text, Range<usize>),
}

impl Text {
    pub fn new(text: String) -> Text {
        let is_ascii = text.is_ascii();
        Text::store(Characters::Own(text), is_ascii)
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

    /// Adds to the end in place, if nothing else can see that.
    #[inline]
    pub fn grow(&mut self, more: &Text) -> bool {
        let Some(Stored { characters: Characters::Own(own), is_ascii }) = Rc::get_mut(&mut self.0) else {
            return false;
        };
        let before = own.capacity();
        own.push_str(more);
        *is_ascii &= more.is_plain();
        meter::allocated(own.capacity() - before);
        true
    }

    /// Whether `more` can be added without finding further memory.
    #[inline]
    pub fn has_room_for(&self, more: &Text) -> bool {
        matches!(&self.0.characters, Characters::Own(own) if own.capacity() - own.len() >= more.len())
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
        self.0.extend((self.0.len() as u8..128).map(|code| Text::new(char::from(code).into())));
        Text::new(letter.into())
    }
}
