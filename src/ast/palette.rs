//! How a dialect's numbers, words and lists stand for colours.

use crate::drawing::Color;
use crate::source::{Problem, Span, did_you_mean};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Palette {
    pub numbered: &'static [Color],
    /// In lower case.
    pub named: &'static [(&'static str, Color)],
    /// Whether CSS names and `#rrggbb` are read too, and higher numbers repeat the numbered colours.
    pub open: bool,
    pub scale: ColorScale,
    /// Whether the original knows the names, so that they may be written and a query gives them.
    pub has_names: bool,
}

/// The range of the parts of a colour list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ColorScale {
    /// Whole numbers from 0 to 255.
    Byte,
    /// From 0 to 100; a list with a larger part is read as 0 to 255.
    Percent,
    /// From 0 to 255, with fractions dropped. Others wrap around.
    LooseByte,
    /// From 0 to 255, rounded. Others are clamped.
    ClampedByte,
    /// From 0 to 99, with fractions dropped. Others are clamped.
    TwoDigits,
}

impl ColorScale {
    /// What multiplies a part to give one from 0 to 255.
    pub fn factor(self) -> f64 {
        match self {
            ColorScale::Byte | ColorScale::LooseByte | ColorScale::ClampedByte => 1.0,
            ColorScale::Percent => 2.55,
            ColorScale::TwoDigits => 255.0 / 99.0,
        }
    }
}

/// Berkeley Logo scales a percentage to 16 bits, and keeps the high 8.
const PERCENT_TO_BYTE: f64 = 655.35 / 256.0;

impl Palette {
    pub const NONE: Palette =
        Palette { numbered: &[], named: &[], open: false, scale: ColorScale::Byte, has_names: false };

    /// The colours of a palette that numbers its named ones in their order.
    pub const fn in_order<const N: usize>(named: &[(&str, Color); N]) -> [Color; N] {
        let (mut colors, mut number) = ([Color::BLACK; N], 0);
        while number < N {
            colors[number] = named[number].1;
            number += 1;
        }
        colors
    }

    /// The colour that a name or a number stands for, given in lower case.
    pub fn lookup(&self, word: &str) -> Option<Color> {
        if let Ok(number) = word.parse::<usize>() {
            let index = if self.open { number.checked_rem(self.numbered.len())? } else { number };
            return self.numbered.get(index).copied();
        }
        let named = self.named.iter().find(|(name, _)| *name == word).map(|(_, color)| *color);
        named.or_else(|| Color::from_css(word).filter(|color| self.open && color.is_opaque()))
    }

    pub fn number_of(&self, color: Color) -> Option<usize> {
        self.numbered.iter().position(|&numbered| numbered == color)
    }

    /// The colour that a list of red, green and blue stands for.
    pub fn mix(&self, parts: [f64; 3]) -> Option<Color> {
        let within = |most: f64| parts.iter().all(|part| (0.0..=most + 1e-9).contains(part));
        match self.scale {
            ColorScale::Percent if within(100.0) => {
                Some(Color::rounded(parts.map(|part| (part * PERCENT_TO_BYTE + 1e-6).floor())))
            }
            ColorScale::LooseByte => Some(Color::rounded(parts.map(|part| part.trunc().rem_euclid(256.0)))),
            ColorScale::ClampedByte => Some(Color::rounded(parts)),
            ColorScale::TwoDigits => {
                Some(Color::rounded(parts.map(|part| (part.floor().clamp(0.0, 99.0) * 255.0 / 99.0).floor())))
            }
            ColorScale::Byte if parts.iter().any(|part| part.fract() != 0.0) => None,
            _ => within(255.0).then(|| Color::rounded(parts)),
        }
    }

    /// The list that a query gives for `color`.
    pub fn parts(&self, color: Color) -> [f64; 3] {
        match self.scale {
            ColorScale::Byte | ColorScale::LooseByte | ColorScale::ClampedByte => color.rgb.map(f64::from),
            ColorScale::TwoDigits => color.rgb.map(|part| (f64::from(part) * 99.0 / 255.0).round()),
            ColorScale::Percent => color.rgb.map(|part| f64::from(part) * 256.0 * 100.0 / 65535.0),
        }
    }

    /// The list with the fewest digits that mixes to `color`.
    pub fn short_parts(&self, color: Color) -> [f64; 3] {
        let shortest = |part: u8| {
            let exact = f64::from(part) / PERCENT_TO_BYTE;
            if exact.ceil() * PERCENT_TO_BYTE < f64::from(part) + 1.0 {
                exact.ceil()
            } else {
                (exact * 10.0).ceil() / 10.0
            }
        };
        if self.scale == ColorScale::Percent { color.rgb.map(shortest) } else { self.parts(color) }
    }

    /// The error for a name that it does not have.
    pub fn lacks(&self, name: &str, span: Span) -> Problem {
        let help = did_you_mean(name, self.named.iter().map(|(name, _)| name));
        Problem::error(span, format!("`{name}` is not a colour in the palette")).maybe_help(help)
    }

    /// What a colour list may hold, for a message.
    pub fn wanted(&self) -> &'static str {
        match self.scale {
            ColorScale::Byte => "a colour from the palette, or a list of three whole numbers from 0 to 255",
            ColorScale::Percent => "a colour's number or name, or a list of three numbers from 0 to 100",
            ColorScale::LooseByte | ColorScale::ClampedByte => {
                "a colour's number or name, or a list of three numbers from 0 to 255"
            }
            ColorScale::TwoDigits => "a colour's number or name, or a list of three numbers from 0 to 99",
        }
    }
}
