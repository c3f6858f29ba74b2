//! The fonts of labels in raster pictures. They are built in, so that labels look the same everywhere; only a
//! letter that they lack is looked for in the system's.

use std::sync::{LazyLock, OnceLock};

use resvg::usvg::{self, FontData, FontKey, FontResolver, FontdbResolver};

static SYSTEM: LazyLock<FontdbResolver> = LazyLock::new(FontdbResolver::system);

/// DejaVu Sans Mono, Sans, and Sans Bold, with keys that the system's fonts do not reach.
const BUILT_IN: [FontKey; 3] = [FontKey(1 << 30), FontKey((1 << 30) + 1), FontKey((1 << 30) + 2)];

#[derive(Default)]
pub(super) struct Fonts {
    /// The first letter that no font had.
    pub missing: OnceLock<char>,
}

impl FontResolver for Fonts {
    fn select_font(&self, font: &usvg::Font) -> Option<FontKey> {
        let is_monospace = font.families().contains(&usvg::FontFamily::Monospace);
        Some(BUILT_IN[if is_monospace { 0 } else { 1 + usize::from(font.weight() >= 600) }])
    }

    fn select_fallback(&self, letter: char, font: &usvg::Font, used: &[FontKey]) -> Option<FontKey> {
        if !used.contains(&BUILT_IN[1]) {
            return Some(BUILT_IN[1]);
        }
        let tried: Vec<FontKey> = used.iter().filter(|key| !BUILT_IN.contains(key)).copied().collect();
        SYSTEM.select_fallback(letter, font, &tried).or_else(|| {
            self.missing.get_or_init(|| letter);
            None
        })
    }

    fn load(&self, key: FontKey) -> Option<FontData> {
        let faces = [dejavu::sans_mono::regular(), dejavu::sans::regular(), dejavu::sans::bold()];
        BUILT_IN
            .iter()
            .position(|&own| own == key)
            .map(|index| FontData::new(faces[index], 0))
            .or_else(|| SYSTEM.load(key))
    }
}
