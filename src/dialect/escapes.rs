//! Texts in double quotes, with backslash escapes.

/// A text in double quotes, with backslash escapes.
pub(super) fn quoted(text: &str) -> String {
    let escaped = text
        .replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('\n', "\\n")
        .replace('\t', "\\t")
        .replace('\r', "\\r");
    format!("\"{escaped}\"")
}

/// The inverse of [`quoted`], for the part between the quotes. An unknown escape stands for itself.
pub(super) fn unescaped(text: &str) -> String {
    let mut result = String::with_capacity(text.len());
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        match (character == '\\').then(|| characters.next()).flatten() {
            None => result.push(character),
            Some('n') => result.push('\n'),
            Some('t') => result.push('\t'),
            Some('r') => result.push('\r'),
            Some(own @ ('"' | '\\')) => result.push(own),
            Some(other) => result.extend(['\\', other]),
        }
    }
    result
}
