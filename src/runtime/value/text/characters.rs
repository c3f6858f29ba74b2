//! A text's own characters, which need no memory of their own while they are few.

use std::ops::{AddAssign, Deref};

use arrayvec::ArrayString;

pub enum Characters {
    Few(ArrayString<{ Characters::FEW }>),
    Many(String),
}

impl Characters {
    /// Up to this many bytes are few.
    pub const FEW: usize = 24;

    #[inline(always)]
    pub fn with_capacity(bytes: usize) -> Characters {
        if bytes <= Characters::FEW {
            Characters::default()
        } else {
            Characters::Many(String::with_capacity(bytes))
        }
    }

    /// Empties those that are few, and makes room for so many bytes.
    #[inline(always)]
    pub fn restart(&mut self, bytes: usize) {
        match self {
            Characters::Few(few) if bytes <= Characters::FEW => few.clear(),
            _ => *self = Characters::with_capacity(bytes),
        }
    }

    #[inline(always)]
    pub fn push(&mut self, letter: char) {
        match self {
            Characters::Few(few) if few.remaining_capacity() >= letter.len_utf8() => few.push(letter),
            Characters::Few(_) => self.spill(letter.encode_utf8(&mut [0; 4])),
            Characters::Many(many) => many.push(letter),
        }
    }

    #[inline(always)]
    pub fn push_ascii(&mut self, letters: impl ExactSizeIterator<Item = u8>) {
        let letters = letters.map(|letter| char::from(letter & 0x7f));
        match self {
            Characters::Few(few) if letters.len() <= few.remaining_capacity() => {
                for letter in letters {
                    few.push(letter);
                }
            }
            _ => letters.for_each(|letter| self.push(letter)),
        }
    }

    #[inline]
    pub fn push_many(&mut self, letter: char, count: usize) {
        match self {
            Characters::Few(few) if letter.is_ascii() && count <= few.remaining_capacity() => {
                (0..count).for_each(|_| few.push(letter));
            }
            _ => self.push_very_many(letter, count),
        }
    }

    /// Doubles what it has added, as far as that goes.
    fn push_very_many(&mut self, letter: char, count: usize) {
        let (start, end) = (self.len(), self.len() + count * letter.len_utf8());
        match str::from_utf8(&[letter as u8; 64]) {
            Ok(row) if letter.is_ascii() => *self += &row[..count.min(row.len())],
            _ => (0..count.min(4)).for_each(|_| self.push(letter)),
        }
        while self.len() < end {
            match self {
                Characters::Few(_) => self.spill(""),
                Characters::Many(many) => {
                    many.extend_from_within(start..many.len().min(start + end - many.len()));
                }
            }
        }
    }

    #[cold]
    fn spill(&mut self, more: &str) {
        let mut many = String::with_capacity((self.len() + more.len()).max(2 * Characters::FEW));
        many.extend([&**self, more]);
        *self = Characters::Many(many);
    }

    #[inline(always)]
    pub fn as_mut_str(&mut self) -> &mut str {
        match self {
            Characters::Few(few) => few,
            Characters::Many(many) => many,
        }
    }

    /// How much memory they take elsewhere.
    #[inline(always)]
    pub fn bytes_apart(&self) -> usize {
        if let Characters::Many(many) = self { many.capacity() } else { 0 }
    }
}

impl Default for Characters {
    #[inline(always)]
    fn default() -> Characters {
        Characters::Few(ArrayString::new())
    }
}

impl Deref for Characters {
    type Target = str;

    #[inline(always)]
    fn deref(&self) -> &str {
        match self {
            Characters::Few(few) => few,
            Characters::Many(many) => many,
        }
    }
}

impl AddAssign<&str> for Characters {
    #[inline(always)]
    fn add_assign(&mut self, more: &str) {
        match (&mut *self, more.as_bytes()) {
            (_, []) => {}
            (_, &[letter]) => self.push((letter & 0x7f).into()),
            (Characters::Few(few), _) if few.remaining_capacity() >= more.len() => few.push_str(more),
            (Characters::Few(_), _) => self.spill(more),
            (Characters::Many(many), _) => many.push_str(more),
        }
    }
}

impl From<&str> for Characters {
    #[inline(always)]
    fn from(text: &str) -> Characters {
        ArrayString::from(text).map_or_else(|_| Characters::Many(text.into()), Characters::Few)
    }
}

impl From<String> for Characters {
    fn from(text: String) -> Characters {
        if text.len() <= Characters::FEW { text.as_str().into() } else { Characters::Many(text) }
    }
}

impl FromIterator<char> for Characters {
    #[inline]
    fn from_iter<Letters: IntoIterator<Item = char>>(letters: Letters) -> Characters {
        let mut all = Characters::default();
        letters.into_iter().for_each(|letter| all.push(letter));
        all
    }
}
