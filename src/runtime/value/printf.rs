//! Numbers as C's `printf` writes them.

use super::Characters;
use crate::ast::significant;

/// No field is wider than this, or has more decimals.
pub const WIDEST: usize = 10_000;

/// What follows a `%`.
#[derive(Clone, Copy, Default)]
pub struct Field {
    pub is_left: bool,
    pub has_zeros: bool,
    pub is_alternate: bool,
    /// What stands before a number that is not negative.
    pub sign: &'static str,
    pub width: usize,
    pub precision: Option<usize>,
    pub conversion: char,
}

impl Field {
    /// The field with which `text` starts, and what is left.
    pub fn parse(text: &str) -> Option<(Field, &str)> {
        let (flags, text) =
            text.split_at(text.bytes().position(|byte| !matches!(byte, b'-' | b'+' | b' ' | b'#' | b'0'))?);
        let has = |flag| flags.bytes().any(|own| own == flag);
        let (width, text) = digits(text)?;
        let (precision, text) = match text.strip_prefix('.') {
            Some(rest) => digits(rest).map(|(count, rest)| (Some(count), rest))?,
            None => (None, text),
        };
        let mut rest = text.trim_start_matches(['l', 'L', 'h']).chars();
        let sign = [(b'+', "+"), (b' ', " ")].into_iter().find(|sign| has(sign.0)).map_or("", |sign| sign.1);
        let field = Field {
            is_left: has(b'-'),
            has_zeros: has(b'0'),
            is_alternate: has(b'#'),
            sign,
            width,
            precision,
            conversion: rest.next()?,
        };
        Some((field, rest.as_str()))
    }

    /// A number's digits without its sign, if the conversion is one for fractions.
    pub fn magnitude(&self, number: f64) -> Option<Characters> {
        let (number, precision) = (number.abs(), self.precision.unwrap_or(6));
        let text = match self.conversion.to_ascii_lowercase() {
            'e' | 'f' | 'g' if !number.is_finite() => number.to_string().to_lowercase(),
            'f' => return Some(fixed(number, precision)),
            'e' => scientific(number, precision),
            'g' if self.is_alternate => general_with_zeros(number, precision.max(1)),
            'g' => significant(number, precision.max(1)),
            _ => return None,
        };
        Some(if self.conversion.is_uppercase() { text.to_uppercase() } else { text }.into())
    }

    /// Puts the sign before `digits`, and fills the width.
    pub fn padded(&self, is_negative: bool, digits: &str) -> String {
        let sign = if is_negative { "-" } else { self.sign };
        let room = self.width.saturating_sub(sign.len() + digits.chars().count());
        match (self.is_left, self.has_zeros) {
            (true, _) => format!("{sign}{digits}{}", " ".repeat(room)),
            (_, true) => format!("{sign}{}{digits}", "0".repeat(room)),
            _ => format!("{}{sign}{digits}", " ".repeat(room)),
        }
    }
}

#[inline]
fn digits(text: &str) -> Option<(usize, &str)> {
    let (digits, rest) = text.split_at(text.bytes().position(|byte| !byte.is_ascii_digit())?);
    let count = if digits.is_empty() { 0 } else { digits.parse().ok()? };
    (count <= WIDEST).then_some((count, rest))
}

/// A number that is not negative, counted in its last decimal's units. `None` if it is large or near a tie, where
/// floats would not give the exact digits.
#[inline]
pub fn scaled(number: f64, decimals: usize) -> Option<u64> {
    let scaled = number * f64::from(10_u32.checked_pow(decimals.min(10) as u32)?);
    let whole = (scaled + 0.5) as u64;
    (scaled <= 1e11 && (scaled - whole as f64).abs() <= 0.499).then_some(whole)
}

/// Integers are far faster to write.
pub fn fixed(number: f64, precision: usize) -> Characters {
    let Some(whole) = scaled(number, precision) else { return format!("{number:.precision$}").into() };
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(whole);
    let (before, after) = digits.split_at(digits.len().saturating_sub(precision));
    let mut text = Characters::from(if before.is_empty() { "0" } else { before });
    if precision > 0 {
        text += &".000000000"[..=precision - after.len()];
    }
    text += after;
    text
}

/// The digits before the `e`, and the exponent.
fn parts(number: f64, decimals: usize) -> (String, i32) {
    let text = format!("{number:.decimals$e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.into(), exponent.parse().unwrap_or(0))
}

fn scientific(number: f64, decimals: usize) -> String {
    let (mantissa, exponent) = parts(number, decimals);
    format!("{mantissa}e{exponent:+03}")
}

fn general_with_zeros(number: f64, digits: usize) -> String {
    match parts(number, digits - 1) {
        (mantissa, exponent) if exponent < -4 || exponent >= digits as i32 => {
            format!("{mantissa}e{exponent:+03}")
        }
        (_, exponent) => format!("{number:.*}", (digits as i32 - 1 - exponent) as usize),
    }
}

/// `format` with `number` in its one field.
pub fn number(format: &str, number: f64) -> Option<String> {
    let (mut text, mut rest, mut unused) = (String::new(), format, Some(number));
    while let Some((before, after)) = rest.split_once('%') {
        let field;
        (field, rest) = Field::parse(after)?;
        text += before;
        text += &if field.conversion == '%' {
            "%".into()
        } else {
            field.padded(number < 0.0, &field.magnitude(unused.take()?)?)
        };
    }
    Some(text + rest)
}
