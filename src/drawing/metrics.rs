//! How wide text is in Arial, Times and Courier. Every format sets a label to that width, whatever font it has.

use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;
use unicode_width::UnicodeWidthChar;

use super::{Face, Lettering};

/// The advance of every letter in Courier, as a share of the font's height.
pub(crate) const LABEL_ADVANCE: f64 = 0.6;

/// In thousandths of the height, by letter: Arial, its bold, Times, its bold, its italic and its bold italic. A letter with
/// an accent is left out if it is as wide as its base.
static ADVANCES: LazyLock<Vec<(u32, Vec<f64>)>> = LazyLock::new(|| {
    let row = |line: &str| {
        let (letter, advances) = line.split_once(' ')?;
        Some((
            u32::from_str_radix(letter, 16).ok()?,
            advances.split(' ').filter_map(|each| each.parse().ok()).collect(),
        ))
    };
    include_str!("advances.txt").lines().filter_map(row).collect()
});

impl Lettering {
    /// As a share of the height, if it is known.
    fn true_advance(&self, letter: char) -> Option<f64> {
        let find = |letter: char| ADVANCES.binary_search_by_key(&letter.into(), |row| row.0).ok();
        let column = match self.face {
            Face::Serif => 2 + usize::from(self.is_bold) + 2 * usize::from(self.is_italic),
            _ => usize::from(self.is_bold),
        };
        let row = find(letter).or_else(|| find(std::iter::once(letter).nfd().next()?))?;
        Some(if self.face == Face::Monospace { LABEL_ADVANCE } else { ADVANCES[row].1.get(column)? / 1000.0 })
    }

    /// In pixels. That of a letter which these fonts lack is a guess.
    pub fn advance(&self, letter: char) -> f64 {
        let guess = || match letter.width() {
            Some(0) => 0.0,
            Some(2) => 1.0,
            _ => LABEL_ADVANCE,
        };
        self.height * self.true_advance(if letter.is_control() { ' ' } else { letter }).unwrap_or_else(guess)
    }

    pub fn width_of(&self, text: &str) -> f64 {
        text.chars().map(|letter| self.advance(letter)).sum()
    }

    /// Whether no part of the text's width is a guess.
    pub fn knows(&self, text: &str) -> bool {
        text.chars().all(|letter| self.true_advance(letter).is_some())
    }
}
