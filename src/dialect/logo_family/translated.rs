//! A Logo with its keywords in another language.

use super::Vocabulary;
use crate::ast::{Notation, Palette, Profile};
use crate::dialect::keywords::{Keywords, without_accents};
use crate::drawing::Color;

impl Vocabulary {
    /// This Logo in another language, and its profile. Each is made once, and lasts as long as the process.
    pub fn translated(&'static self, keywords: &'static Keywords) -> (&'static Vocabulary, &'static Profile) {
        let Profile { palette, notation, .. } = *self.profile;
        let truth = notation.truth.map(|truth| keywords.written([truth].into_iter()).unwrap_or(truth));
        let named = named_colors(&palette, keywords).leak();
        let profile = |reader| -> &'static Profile {
            let (palette, notation) = (Palette { named, ..palette }, Notation { truth, ..notation });
            Box::leak(Box::new(Profile { palette, notation, reader, ..*self.profile }))
        };
        let vocabulary = Box::leak(Box::new(self.with_keywords(keywords, profile(None))));
        (vocabulary, profile(Some(vocabulary)))
    }
}

/// The language's names for colours, with and without their accents, and then the palette's own.
fn named_colors(palette: &Palette, keywords: &Keywords) -> Vec<(&'static str, Color)> {
    let own =
        keywords.spellings().filter_map(|(spelling, english)| Some((spelling, palette.lookup(english)?)));
    let both = own.flat_map(|(spelling, color)| {
        let plain = (!spelling.is_ascii()).then(|| &*without_accents(spelling).leak());
        std::iter::once(spelling).chain(plain).map(move |name| (name, color))
    });
    both.chain(palette.named.iter().copied()).collect()
}
