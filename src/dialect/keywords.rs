//! A dialect's keywords in other natural languages. Each language is a table over the dialect, and gives a variant of
//! its definition that has the same name.
//!
//! A table has a section for each language, headed as in `[fr French]`. A row is an English word and then its
//! spellings, of which the first is written.

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::Definition;

pub(crate) struct Translations {
    table: &'static str,
    define: fn(&'static Keywords) -> Definition,
    languages: OnceLock<Vec<Keywords>>,
}

/// One language's words for one dialect.
pub(crate) struct Keywords {
    /// As in `fr`.
    pub code: &'static str,
    /// As in `French`.
    pub name: &'static str,
    /// Each spelling with its English word, in the table's order.
    spellings: Vec<(&'static str, &'static str)>,
    /// By the spelling as it is, and without its accents.
    english: FxHashMap<String, &'static str>,
    written: FxHashMap<&'static str, &'static str>,
    variant: OnceLock<Definition>,
}

impl Translations {
    pub const fn new(table: &'static str, define: fn(&'static Keywords) -> Definition) -> Translations {
        Translations { table, define, languages: OnceLock::new() }
    }

    pub fn languages(&'static self) -> &'static [Keywords] {
        self.languages.get_or_init(|| self.table.split("\n[").skip(1).filter_map(Keywords::read).collect())
    }

    /// The dialect in one of its languages.
    pub fn variant(&self, keywords: &'static Keywords) -> &'static Definition {
        keywords.variant.get_or_init(|| Definition { keywords: Some(keywords), ..(self.define)(keywords) })
    }
}

impl Keywords {
    fn read(section: &'static str) -> Option<Keywords> {
        let (heading, rows) = section.split_once("]\n")?;
        let (code, name) = heading.split_once(' ')?;
        let rows = rows.lines().filter_map(|row| row.split_once(' '));
        let spellings: Vec<(&str, &str)> =
            rows.flat_map(|(english, own)| own.split(' ').map(move |spelling| (spelling, english))).collect();
        let (mut english, mut written) = (FxHashMap::default(), FxHashMap::default());
        for &(spelling, word) in &spellings {
            english.entry(spelling.to_owned()).or_insert(word);
            written.entry(word).or_insert(spelling);
        }
        for &(spelling, word) in &spellings {
            english.entry(without_accents(spelling)).or_insert(word);
        }
        Some(Keywords { code, name, spellings, english, written, variant: OnceLock::new() })
    }

    /// The English for a word in lower case, which may lack its accents.
    pub fn english(&self, word: &str) -> Option<&'static str> {
        let found = self.english.get(word);
        found
            .or_else(|| if word.is_ascii() { None } else { self.english.get(&without_accents(word)) })
            .copied()
    }

    /// What is written for a command with these English names. It is one of those if the language has no word.
    pub fn written<'a>(&self, names: impl Iterator<Item = &'a str> + Clone) -> Option<&'a str> {
        let own = names.clone().find_map(|name| self.written.get(name).copied());
        own.or_else(|| names.into_iter().find(|name| self.english(name).is_none()))
    }

    /// Each spelling, with its English word.
    pub fn spellings(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.spellings.iter().copied()
    }

    /// By how many the `words` that only this language has outnumber those that only English has.
    pub fn lead_in(&self, words: &FxHashSet<String>) -> usize {
        let is_english = |word: &&String| self.written.contains_key(word.as_str());
        let (own, others): (Vec<_>, Vec<_>) = words.iter().partition(|word| self.english(word).is_some());
        let only_own = own.into_iter().filter(|word| !is_english(word)).count();
        only_own.saturating_sub(others.into_iter().filter(is_english).count())
    }
}

/// As it is typed on a keyboard without them.
pub(super) fn without_accents(word: &str) -> String {
    word.nfd()
        .filter(|&letter| !is_combining_mark(letter))
        .collect::<String>()
        .replace('ł', "l")
        .replace('ß', "ss")
}

/// The different words of a program that may be keywords, in lower case.
pub(super) fn words_of(text: &str) -> FxHashSet<String> {
    let code = text.lines().filter_map(|line| line.split([';', '#']).next());
    let words = code.flat_map(|line| line.split(|c: char| c.is_whitespace() || "[](){},+-*/=<>".contains(c)));
    words.filter(|word| word.starts_with(char::is_alphabetic)).map(str::to_lowercase).collect()
}

#[cfg(test)]
mod tests {
    use crate::dialect::Dialect;

    #[test]
    fn what_a_language_writes_is_read_as_the_same_command() {
        for dialect in Dialect::all() {
            let commands = (dialect.0.commands)().supported;
            for keywords in dialect.languages() {
                for names in commands.iter().map(|names| names.split(' ')) {
                    let Some(written) = keywords.written(names.clone()) else { continue };
                    let read = keywords.english(written).unwrap_or(written);
                    let is_same = commands.iter().any(|row| {
                        row.split(' ').any(|name| name == read)
                            && row.split(' ').any(|name| names.clone().any(|own| own == name))
                    });
                    assert!(is_same, "{dialect} in {}: `{written}` is read as `{read}`", keywords.name);
                }
            }
        }
    }
}
