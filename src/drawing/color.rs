//! Colours, and the ways in which people write them.

use std::fmt;
use std::str::FromStr;

/// A colour with eight bits each of red, green, blue and opacity.
///
/// It is read from `#rgb`, `#rrggbb`, `#rrggbbaa`, a CSS colour name, or a grey level from 0 to 255.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Color {
    pub(crate) rgb: [u8; 3],
    pub(crate) alpha: u8,
}

impl Color {
    pub(crate) const BLACK: Color = Color::grey(0);
    pub(crate) const WHITE: Color = Color::grey(255);
    pub(crate) const CLEAR: Color = Color { rgb: [0; 3], alpha: 0 };

    /// An opaque colour.
    pub const fn rgb(red: u8, green: u8, blue: u8) -> Color {
        Color { rgb: [red, green, blue], alpha: 255 }
    }

    pub(crate) const fn grey(level: u8) -> Color {
        Color::rgb(level, level, level)
    }

    /// From `0xRRGGBB`.
    pub(crate) const fn hex(value: u32) -> Color {
        Color::rgb((value >> 16) as u8, (value >> 8) as u8, value as u8)
    }

    /// From parts between 0 and 255, which are rounded and clamped.
    pub(crate) fn rounded(parts: [f64; 3]) -> Color {
        Color { rgb: parts.map(|part| part.round() as u8), alpha: 255 }
    }

    /// With an opacity from 0 to 100.
    pub(crate) fn with_opacity(self, percent: f64) -> Color {
        Color { alpha: (percent / 100.0 * 255.0).round() as u8, ..self }
    }

    /// From 0 to 100.
    pub(crate) fn opacity(self) -> f64 {
        f64::from(self.alpha) / 255.0 * 100.0
    }

    pub(crate) fn is_opaque(self) -> bool {
        self.alpha == 255
    }

    pub(crate) fn is_grey(self) -> bool {
        self.rgb[0] == self.rgb[1] && self.rgb[1] == self.rgb[2]
    }

    pub(crate) fn opaque(self) -> Color {
        Color { alpha: 255, ..self }
    }

    /// Brightness by the weights of ITU-R BT.601.
    pub(crate) fn luma(self) -> u8 {
        let [red, green, blue] = self.rgb.map(f64::from);
        (0.299 * red + 0.587 * green + 0.114 * blue).round() as u8
    }

    /// How this colour looks when it is painted on `background`.
    pub(crate) fn over(self, background: Color) -> Color {
        let share = f64::from(self.alpha) / 255.0;
        let mix = |i: usize| f64::from(self.rgb[i]) * share + f64::from(background.rgb[i]) * (1.0 - share);
        Color::rounded([0, 1, 2].map(mix))
    }

    /// `b` for `a`, `a` for `b`, and any other colour unchanged. Opacity is kept.
    pub(crate) fn exchanged(self, a: Color, b: Color) -> Color {
        let rgb = if self.rgb == a.rgb {
            b.rgb
        } else if self.rgb == b.rgb {
            a.rgb
        } else {
            self.rgb
        };
        Color { rgb, ..self }
    }

    /// Whether the two differ by no more than the rounding between colour scales.
    pub(crate) fn resembles(self, other: Color) -> bool {
        let close = |a: u8, b: u8| a.abs_diff(b) <= 2;
        close(self.alpha, other.alpha) && (0..3).all(|i| close(self.rgb[i], other.rgb[i]))
    }

    /// From `#…` or a CSS name.
    pub(crate) fn from_css(text: &str) -> Option<Color> {
        let plain = text.strip_prefix('#').unwrap_or(text).bytes().all(|byte| byte.is_ascii_alphanumeric());
        let color = svgtypes::Color::from_str(text).ok().filter(|_| plain)?;
        Some(Color { rgb: [color.red, color.green, color.blue], alpha: color.alpha })
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [red, green, blue] = self.rgb;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")?;
        if self.is_opaque() { Ok(()) } else { write!(f, "{:02x}", self.alpha) }
    }
}

impl FromStr for Color {
    type Err = String;

    fn from_str(text: &str) -> Result<Color, String> {
        let grey = text.parse().ok().filter(|_| text.len() <= 3).map(Color::grey);
        let bare_hex = || Color::from_css(&format!("#{text}")).filter(|_| text.len() == 6);
        let advice = "write a name such as `navy`, `#rrggbb`, or a grey level from 0 to 255";
        grey.or_else(|| Color::from_css(text))
            .or_else(bare_hex)
            .ok_or(format!("`{text}` is not a colour: {advice}"))
    }
}
