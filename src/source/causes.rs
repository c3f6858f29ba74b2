//! Recognises the usual accidents behind an error, so that the message can name the cause.

use std::ops::Range;

use super::{File, Problem, Span};

/// Advice for the error at `fault` in `line`, if a word processor or a regional habit caused it.
pub(super) fn of_error(line: &str, fault: Range<usize>) -> Option<String> {
    // Take in the whole word: the parser may stop just before or after the character to blame.
    let start = line[..fault.start].rfind([' ', '\t']).map_or(0, |space| space + 1);
    let end = line[fault.end..].find([' ', '\t']).map_or(line.len(), |space| fault.end + space);
    let text = &line[start..end];
    let first_of = |suspects: &str| text.chars().find(|c| suspects.contains(*c));
    if let Some(quote) = first_of("“”„‘’«»") {
        return Some(format!("`{quote}` is a typographic quote: write a straight `\"`"));
    }
    if let Some(dash) = first_of("−–—‑") {
        return Some(format!("`{dash}` is a typographic minus sign or dash: write `-`"));
    }
    let is_decimal_comma = |word: &&str| {
        let digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
        word.split_once(',').is_some_and(|(whole, fraction)| digits(whole) && digits(fraction))
    };
    let number = text.split(|c: char| !c.is_ascii_digit() && c != ',' && c != '.').find(is_decimal_comma)?;
    Some(format!("if `{number}` has a decimal comma, write it with a point: `{}`", number.replace(',', ".")))
}

/// Says what a file that failed to parse is instead, if that is evident.
pub(crate) fn not_a_program(file: &File) -> Option<Problem> {
    file.lines().find_map(|(offset, line)| {
        let span = Span::new(offset, offset + line.len());
        let line = line.trim();
        if line.starts_with("```") || line.starts_with("~~~") {
            let problem = Problem::error(span, "this line is a Markdown code fence");
            Some(problem.help("remove the fence lines, and keep the program between them"))
        } else if line.contains("\u{1b}[") {
            let problem = Problem::error(span, "this line holds a terminal's colour codes");
            Some(problem.help("save the program's plain text, and not what a terminal showed of it"))
        } else {
            None
        }
    })
}
