//! Fits text into a message: shortened, counted, and safe to show.

/// The first `length` characters of `text`, with an ellipsis if there were more.
pub(crate) fn abridge(text: &str, length: usize) -> String {
    match text.char_indices().nth(length) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// Replaces the characters that could steer a terminal, or that XML forbids, with visible ones.
pub(crate) fn printable(text: &str) -> String {
    let visible = |character| match character {
        '\t' => '\t',
        '\0'..='\u{1f}' => char::from_u32(0x2400 + character as u32).unwrap_or('\u{fffd}'),
        '\u{7f}'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => {
            '\u{fffd}'
        }
        other => other,
    };
    text.chars().map(visible).collect()
}

/// `1 input`, `2 inputs`.
pub(crate) fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
