//! Reads the values of flags.

use crate::dialect::Dialect;
use crate::drawing::Color;

#[derive(Clone, Copy)]
pub(super) enum Background {
    Color(Color),
    Transparent,
}

pub(super) fn readable(name: &str) -> Result<Dialect, String> {
    name.parse()
}

pub(super) fn background(text: &str) -> Result<Background, String> {
    if ["none", "transparent"].contains(&text) {
        Ok(Background::Transparent)
    } else {
        text.parse().map(Background::Color)
    }
}

pub(super) fn size(text: &str) -> Result<(u32, u32), String> {
    let side = |side: &str| side.parse().ok().filter(|&side| side > 0);
    let sides = text.split_once(['x', 'X', '×']).and_then(|(width, height)| side(width).zip(side(height)));
    sides.ok_or("write the width and height in pixels, as in 800x600".into())
}

pub(super) fn positive(text: &str) -> Result<f64, String> {
    text.parse()
        .ok()
        .filter(|number: &f64| *number > 0.0 && *number < 1e9)
        .ok_or("write a positive number".into())
}

pub(super) fn count(text: &str) -> Result<u64, String> {
    scaled(text, 1000)
}

pub(super) fn bytes(text: &str) -> Result<u64, String> {
    scaled(text.trim_end_matches("iB").trim_end_matches('B'), 1024)
}

/// A number with an optional K, M or G, which are powers of `kilo`.
fn scaled(text: &str, kilo: u64) -> Result<u64, String> {
    let text = text.to_ascii_uppercase().replace('_', "");
    let suffixed = [('K', 1), ('M', 2), ('G', 3)]
        .into_iter()
        .find_map(|(suffix, power)| Some((text.strip_suffix(suffix)?, power)));
    let (digits, power) = suffixed.unwrap_or((&text, 0));
    match digits.parse::<f64>() {
        Ok(number) if number >= 0.0 => Ok((number * kilo.pow(power) as f64) as u64),
        _ => Err("write a number, such as 5000, 20M or 1e9".into()),
    }
}
