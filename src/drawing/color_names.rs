//! Tk's names for colours, most of which CSS shares.

use std::sync::LazyLock;

use super::Color;
use crate::source::did_you_mean;

/// Without spaces and in order, each with its value. Where one has `gray`, `grey` will do.
static NAMES: LazyLock<Vec<(&str, &str)>> =
    LazyLock::new(|| include_str!("tk_colors.txt").lines().filter_map(|line| line.split_once(' ')).collect());

impl Color {
    /// From a name or from `#…`, as Tk reads them.
    pub(crate) fn from_tk(text: &str) -> Option<Color> {
        let Some(digits) = text.strip_prefix('#') else {
            let name = text.to_ascii_lowercase().replace(' ', "").replace("grey", "gray");
            let index = NAMES.binary_search_by_key(&&*name, |row| row.0).ok()?;
            return u32::from_str_radix(NAMES[index].1, 16).ok().map(Color::hex);
        };
        if !matches!(digits.len(), 3 | 6 | 9 | 12) || !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            return None;
        }
        let width = digits.len() / 3;
        let part = |index: usize| {
            u8::from_str_radix(&digits[index * width..][..width.min(2)], 16)
                .map_or(0, |part| if width == 1 { part * 17 } else { part })
        };
        Some(Color::rgb(part(0), part(1), part(2)))
    }

    /// The shortest of Tk's names for it.
    #[cfg(feature = "cli")]
    pub(crate) fn tk_name(self) -> Option<&'static str> {
        NAMES
            .iter()
            .map(|row| row.0)
            .filter(|name| Color::from_tk(name) == Some(self))
            .min_by_key(|name| name.len())
    }

    /// The name that both Tk and CSS have for it.
    pub(crate) fn name(self) -> Option<&'static str> {
        static SHARED: LazyLock<Vec<(&str, Color)>> = LazyLock::new(|| {
            // These two are the less usual names of cyan and magenta.
            let names = NAMES.iter().map(|row| row.0).filter(|name| !["aqua", "fuchsia"].contains(name));
            let agreed = |name| Color::from_css(name).filter(|&color| Color::from_tk(name) == Some(color));
            names.filter_map(|name| Some((name, agreed(name)?))).collect()
        });
        SHARED.iter().find(|row| row.1 == self).map(|row| row.0)
    }
}

/// Advice, if `text` is no colour to Tk.
pub(crate) fn misspelt_color(text: &str) -> Option<String> {
    if text.is_empty() || Color::from_tk(text).is_some() {
        return None;
    }
    let unsigned = Color::from_tk(&format!("#{text}")).map(|_| format!("did you mean `#{text}`?"));
    Some(
        unsigned
            .or_else(|| did_you_mean(&text.replace(' ', ""), NAMES.iter().map(|row| row.0)))
            .unwrap_or("write a name such as `navy`, or `#rrggbb`".into()),
    )
}
