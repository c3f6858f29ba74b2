//! Logo's data as it is written: words, lists and arrays, before anything is taken as an instruction.

use std::borrow::Cow;

use super::Name;
use crate::source::Span;

#[derive(Clone, Debug)]
pub(crate) struct Datum {
    pub kind: DatumKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum DatumKind {
    /// As written, with its backslashes and bars.
    Word(Name),
    List(Vec<Datum>),
    Array {
        items: Vec<Datum>,
        origin: i64,
    },
    /// A value of the running program, by its place in a table that the runtime keeps.
    Held(usize),
    Comment {
        text: Name,
        trailing: bool,
    },
}

impl Datum {
    pub fn word(text: &str, span: Span) -> Datum {
        Datum { kind: DatumKind::Word(text.into()), span }
    }

    pub fn list(items: Vec<Datum>, span: Span) -> Datum {
        Datum { kind: DatumKind::List(items), span }
    }

    pub fn as_word(&self) -> Option<&str> {
        match &self.kind {
            DatumKind::Word(word) => Some(word),
            _ => None,
        }
    }

    pub fn as_number(&self) -> Option<f64> {
        parse_number(self.as_word()?)
    }

    pub fn as_list(&self) -> Option<&[Datum]> {
        match &self.kind {
            DatumKind::List(items) => Some(items),
            _ => None,
        }
    }

    /// Whether `test` holds for a word in it, at any depth.
    pub fn any_word(&self, test: &impl Fn(&str) -> bool) -> bool {
        self.as_word().is_some_and(test)
            || self.as_list().unwrap_or_default().iter().any(|item| item.any_word(test))
    }

    pub fn is_comment(&self) -> bool {
        matches!(self.kind, DatumKind::Comment { .. })
    }
}

/// The characters that mean something to Logo's reader. One that was quoted must stay a plain letter
/// even if its word is read again later, so it is stored as one of Unicode's noncharacters.
const SPECIAL: &str = " \t\n()[]{}+-*/=<>\":;\\~?|";
const FIRST_MASK: u32 = 0xFDD0;

/// The stand-in for a quoted `character`.
pub(crate) fn mask(character: char) -> char {
    SPECIAL.find(character).and_then(|index| char::from_u32(FIRST_MASK + index as u32)).unwrap_or(character)
}

#[inline]
pub(crate) fn unmask(character: char) -> char {
    let index = (character as u32).wrapping_sub(FIRST_MASK) as usize;
    SPECIAL.as_bytes().get(index).map_or(character, |&byte| byte as char)
}

pub(crate) fn unmasked(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { text.chars().map(unmask).collect() }
}

/// Which kinds of quoting outlast the reading of a word.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Escapes {
    /// In a list, which may yet be run.
    Lasting,
    /// In a quoted word, only bars do.
    Spent,
}

/// The characters of the word written as `raw`.
pub(crate) fn word_text(raw: &str, escapes: Escapes) -> Cow<'_, str> {
    if !raw.contains(['\\', '|']) {
        return raw.into();
    }
    let (mut text, mut barred) = (String::with_capacity(raw.len()), false);
    let mut characters = raw.chars();
    while let Some(character) = characters.next() {
        match character {
            '|' => barred = !barred,
            '\\' if barred || escapes == Escapes::Lasting => text.extend(characters.next().map(mask)),
            '\\' => text.extend(characters.next()),
            _ => text.push(if barred { mask(character) } else { character }),
        }
    }
    text.into()
}

/// The truth value that a word spells, in any letter case.
pub(crate) fn parse_truth(word: &str) -> Option<bool> {
    [("true", true), ("false", false)]
        .into_iter()
        .find(|row| word.eq_ignore_ascii_case(row.0))
        .map(|row| row.1)
}

/// The number that a whole word spells, such as `-3`, `.5` or `1e3`.
pub(crate) fn parse_number(word: &str) -> Option<f64> {
    let starts_like_one =
        word.trim_start_matches(['-', '+']).starts_with(|c: char| c.is_ascii_digit() || c == '.');
    starts_like_one.then(|| word.parse().ok()).flatten().filter(|number: &f64| number.is_finite())
}
