//! The fonts of labels in raster pictures. They are built in, so that labels look the same everywhere; only a
//! letter that they lack is looked for in the system's.

use std::sync::{LazyLock, OnceLock};

use dejavu::{sans_condensed as sans, sans_mono as mono, serif_condensed as serif};
use resvg::usvg::{self, FontData, FontFamily, FontKey, FontResolver, FontdbResolver};

static SYSTEM: LazyLock<FontdbResolver> = LazyLock::new(FontdbResolver::system);

type Face = fn() -> &'static [u8];

/// DejaVu's narrower faces, which come nearest to Arial, Times and Courier: each plain, bold, italic, and both.
const BUILT_IN: [[Face; 4]; 3] = [
    [sans::regular, sans::bold, sans::oblique, sans::bold_oblique],
    [serif::regular, serif::bold, serif::italic, serif::bold_italic],
    [mono::regular, mono::bold, mono::oblique, mono::bold_oblique],
];

/// That of the first of those, which has the most letters. The system's keys stay below it.
const FIRST_KEY: u64 = 1 << 30;

#[derive(Default)]
pub(super) struct Fonts {
    /// The first letter that no font had.
    pub missing: OnceLock<char>,
}

/// Which family it is, of Arial, Times and Courier, and which of that one's four styles.
pub(super) fn face(font: &usvg::Font) -> (usize, usize) {
    let family =
        [FontFamily::Serif, FontFamily::Monospace].iter().position(|family| font.families().contains(family));
    let style = usize::from(font.weight() >= 600) + 2 * usize::from(font.style() != usvg::FontStyle::Normal);
    (family.map_or(0, |index| index + 1), style)
}

impl FontResolver for Fonts {
    fn select_font(&self, font: &usvg::Font) -> Option<FontKey> {
        let (family, style) = face(font);
        Some(FontKey(FIRST_KEY + (4 * family + style) as u64))
    }

    fn select_fallback(&self, letter: char, font: &usvg::Font, used: &[FontKey]) -> Option<FontKey> {
        if !used.contains(&FontKey(FIRST_KEY)) {
            return Some(FontKey(FIRST_KEY));
        }
        // The system looks for a face like one of its own, which it takes as tried.
        let like = |first| {
            let tried: Vec<FontKey> = [FontKey(first)].into_iter().chain(used.iter().copied()).collect();
            SYSTEM.select_fallback(letter, font, &tried)
        };
        like(0).or_else(|| like(1)).or_else(|| {
            self.missing.get_or_init(|| letter);
            None
        })
    }

    fn load(&self, key: FontKey) -> Option<FontData> {
        match key.0.checked_sub(FIRST_KEY) {
            Some(index) => Some(FontData::new(BUILT_IN.as_flattened().get(index as usize)?(), 0)),
            None => SYSTEM.load(key),
        }
    }
}
