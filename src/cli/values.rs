//! Reads the values of flags.

use crate::drawing::Color;

#[derive(Clone, Copy)]
pub(super) enum Background {
    Color(Color),
    Transparent,
}

/// The width and height in millimetres, and whether the sheet may be turned to suit the drawing.
pub(super) fn paper(text: &str) -> Result<((f64, f64), bool), String> {
    const NAMED: [(&str, (f64, f64)); 10] = [
        ("a0", (841.0, 1189.0)),
        ("a1", (594.0, 841.0)),
        ("a2", (420.0, 594.0)),
        ("a3", (297.0, 420.0)),
        ("a4", (210.0, 297.0)),
        ("a5", (148.0, 210.0)),
        ("a6", (105.0, 148.0)),
        ("letter", (215.9, 279.4)),
        ("legal", (215.9, 355.6)),
        ("tabloid", (279.4, 431.8)),
    ];
    let given = text
        .split_once(['x', 'X', '×'])
        .and_then(|(width, height)| millimetres(width).ok().zip(millimetres(height).ok()));
    let named = NAMED.iter().find(|row| row.0.eq_ignore_ascii_case(text)).map(|row| (row.1, true));
    named
        .or(given.map(|size| (size, false)))
        .ok_or("write a0 to a6, letter, legal, tabloid, or a size such as 100x150mm".into())
}

pub(super) fn millimetres(text: &str) -> Result<f64, String> {
    text.trim_end_matches("mm")
        .parse()
        .ok()
        .filter(|length| (0.0..1e5).contains(length))
        .ok_or("write a length in millimetres".into())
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

pub(super) fn seconds(text: &str) -> Result<f64, String> {
    let seconds = text.parse().ok().filter(|seconds: &f64| seconds.is_finite() && *seconds >= 0.0);
    seconds.ok_or_else(|| "expected a number of seconds, from 0 up".into())
}

pub(super) fn pens(text: &str) -> Result<crate::Pens, String> {
    match text.parse() {
        Ok(count @ 1..=1000) => Ok(crate::Pens::Count(count)),
        Ok(_) => Err("write a number of pens from 1 to 1000".into()),
        Err(_) => {
            text.split(',').map(|pen| pen.trim().parse()).collect::<Result<_, _>>().map(crate::Pens::Given)
        }
    }
}

pub(super) fn degrees(text: &str) -> Result<f64, String> {
    text.parse().ok().filter(|angle: &f64| angle.abs() <= 360.0).ok_or("write an angle in degrees".into())
}
