//! Compares printed text, allowing numbers to differ in their last digits.

use crate::source::abridge;

/// The first line on which two texts differ. A side that has ended is `None`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TextDifference {
    /// Counted from 1.
    pub line: usize,
    /// Where that line starts in each text.
    pub offsets: [usize; 2],
    pub lines: [Option<String>; 2],
}

impl TextDifference {
    /// How the line of one `side` reads in a message.
    pub fn quoted(&self, side: usize) -> String {
        self.lines[side].as_ref().map_or("nothing".into(), |line| format!("{:?}", abridge(line, 80)))
    }
}

pub(crate) fn compare(first: &str, second: &str) -> Option<TextDifference> {
    first_difference(first, second, same_line)
}

pub(crate) fn compare_exactly(first: &str, second: &str) -> Option<TextDifference> {
    first_difference(first, second, |_, _| false)
}

fn first_difference(first: &str, second: &str, are_alike: fn(&str, &str) -> bool) -> Option<TextDifference> {
    let (mut ours, mut theirs) = (first.split_inclusive('\n'), second.split_inclusive('\n'));
    let (mut line, mut offsets) = (1, [0, 0]);
    loop {
        match (ours.next(), theirs.next()) {
            (None, None) => return None,
            (Some(a), Some(b)) if a == b || are_alike(a, b) => {
                (line, offsets) = (line + 1, [offsets[0] + a.len(), offsets[1] + b.len()]);
            }
            (a, b) => {
                return Some(TextDifference {
                    line,
                    offsets,
                    lines: [a, b].map(|side| side.map(String::from)),
                });
            }
        }
    }
}

fn same_line(mut a: &str, mut b: &str) -> bool {
    loop {
        if let (Some(x), Some(y)) = (leading_number(a), leading_number(b)) {
            if !same_number(x, y) {
                return false;
            }
            (a, b) = (&a[x.len()..], &b[y.len()..]);
            continue;
        }
        match (a.chars().next(), b.chars().next()) {
            (None, None) => return true,
            (Some(x), Some(y)) if x == y => (a, b) = (&a[x.len_utf8()..], &b[y.len_utf8()..]),
            _ => return false,
        }
    }
}

/// Whole numbers must be equal digit for digit. Others may differ past nine digits, or by rounding to six
/// decimals or more.
fn same_number(a: &str, b: &str) -> bool {
    let whole = |text: &str| !text.contains(['.', 'e', 'E']);
    if whole(a) && whole(b) {
        let unsigned_zero = |text| if text == "-0" { "0" } else { text };
        return unsigned_zero(a) == unsigned_zero(b);
    }
    let (Ok(x), Ok(y)) = (a.parse::<f64>(), b.parse::<f64>()) else { return a == b };
    let decimals = |text: &str| {
        if text.contains(['e', 'E']) {
            99
        } else {
            text.split_once('.').map_or(0, |parts| parts.1.len().min(99)) as i32
        }
    };
    // The shorter of two may have been cut off, not rounded.
    let last_digits = if decimals(a) == decimals(b) { 0.51 } else { 0.99 };
    let unit = 0.1_f64.powi(decimals(a).min(decimals(b)).max(6));
    x == y || (x - y).abs() <= last_digits * unit + 1e-9 * (1.0 + x.abs().max(y.abs()))
}

/// Each number in a text, with its offset.
pub(crate) fn numbers_in(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let digits = text.match_indices(|c: char| c.is_ascii_digit()).map(|(at, _)| at);
    let starts = digits.filter(|&at| !text[..at].ends_with(|c: char| c.is_ascii_digit() || c == '.'));
    starts.filter_map(|at| Some((at, leading_number(&text[at..])?)))
}

/// The decimal number with which `text` starts.
pub(crate) fn leading_number(text: &str) -> Option<&str> {
    let bytes = text.as_bytes();
    let digits_from = |start: usize| {
        let count = bytes.get(start..)?.iter().take_while(|byte| byte.is_ascii_digit()).count();
        (count > 0).then_some(start + count)
    };
    let mut end = digits_from(usize::from(text.starts_with('-')))?;
    if bytes.get(end) == Some(&b'.') {
        end = digits_from(end + 1).unwrap_or(end);
    }
    if matches!(bytes.get(end), Some(b'e' | b'E')) {
        let sign = usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-')));
        end = digits_from(end + 1 + sign).unwrap_or(end);
    }
    Some(&text[..end])
}
