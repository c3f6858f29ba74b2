//! Recognises programs for the Logos that are not among our dialects.

use crate::source::{File, Problem, Span};

/// Each language, with words that none of our dialects has.
static LANGUAGES: &[(&str, &str)] = &[
    (
        "XLogo",
        "resetall setscreensize startanimation stopanimation fillzone fillpolygon setpenshape setfontsize",
    ),
    ("NetLogo", "clear-all create-turtles crt reset-ticks to-report turtles-own patches-own"),
    ("KTurtle", "learn turnleft turnright canvassize canvascolor spritehide"),
];

/// The error for a file that has `errors` because it is in one of those.
pub(super) fn refusal(file: &File, errors: &[&Problem]) -> Option<Problem> {
    let lowered = file.text.to_ascii_lowercase();
    let is_defined =
        |word: &str| lowered.lines().any(|line| line.split_whitespace().take(2).eq(["to", word]));
    let failing = |span: Span| errors.iter().any(|error| (span.start..span.end).contains(&error.span.start));
    let refuse = |span, message: String| {
        Problem::error(span, message).help("`turtle dialects` lists the languages that can be read")
    };
    let mut comment = None;
    for (offset, line) in file.lines() {
        let span = Span::new(offset, offset + line.len());
        if !failing(span) {
            continue;
        }
        if line.trim_start().starts_with("# ") {
            comment = comment.or(Some(span).filter(|_| line.starts_with('#') && !lowered.contains("to ")));
            continue;
        }
        for word in line.split([' ', '\t', '[', ']']).map(str::to_ascii_lowercase) {
            if let Some((language, _)) = LANGUAGES.iter().find(|row| row.1.split(' ').any(|own| own == word))
                && !is_defined(&word)
            {
                return Some(refuse(
                    span,
                    format!(
                        "this is a program for {language}, which is not one of our dialects: only it has `{word}`"
                    ),
                ));
            }
        }
    }
    let is_logo = errors.iter().any(|error| error.message.contains("procedure"));
    comment.filter(|_| is_logo).map(|span| {
        Problem::error(span, "this is a comment of XLogo, which is not one of our dialects")
            .help("in the Logos that can be read, a comment starts with `;`")
    })
}
