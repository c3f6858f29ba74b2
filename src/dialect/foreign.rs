//! Recognises a program that is in a language which we lack, or in another than its extension says.

use super::Dialect;
use crate::source::{File, Problem, Span};

/// Each language, with words that none of our dialects has.
static LANGUAGES: &[(&str, &str)] = &[
    ("NetLogo", "clear-all create-turtles crt reset-ticks to-report turtles-own patches-own"),
    (
        "LibreLogo",
        "fillcolor fillstyle penstyle penjoint pencap fontcolor fontfamily fontweight fontstyle pagesize \
         filltransparency pentransparency",
    ),
    (
        "Terrapin Logo",
        "stampoval stamprect setturtlesize setvelocity settsize setturtles loadshape lockshape",
    ),
];

/// The error for a file that has `errors` in `dialect`, if that is because it is in one of those, or in Python.
pub(super) fn refusal(file: &File, dialect: Dialect, errors: &[&Problem]) -> Option<Problem> {
    let lowered = file.text.to_ascii_lowercase();
    let is_defined =
        |word: &str| lowered.lines().any(|line| line.split_whitespace().take(2).eq(["to", word]));
    let failing = |span: Span| errors.iter().any(|error| (span.start..span.end).contains(&error.span.start));
    let is_logo = dialect.profile().has_words();
    for (offset, line) in file.lines().filter(|_| is_logo) {
        let span = Span::new(offset, offset + line.len());
        if !failing(span) {
            continue;
        } else if line.starts_with("import turtle") || line.starts_with("from turtle import") {
            let problem = Problem::error(span, "this is Python, but the file is being read as Logo");
            return Some(problem.help("give its name the extension `.py`, or add `--from python`"));
        }
        for word in line.split([' ', '\t', '[', ']']).map(str::to_ascii_lowercase) {
            let listed =
                LANGUAGES.iter().find(|row| row.1.split(' ').any(|own| own == word)).map(|row| row.0);
            if let Some(language) = listed.or(has_unit(&word).then_some("LibreLogo"))
                && !is_defined(&word)
            {
                let message = format!(
                    "this is a program for {language}, which is not one of our dialects: only it has `{word}`"
                );
                return Some(
                    Problem::error(span, message)
                        .help("`turtle dialects` lists the languages that can be read"),
                );
            }
        }
    }
    None
}

/// Whether it is a measure such as `2cm` or `90°`.
fn has_unit(word: &str) -> bool {
    let number = ["cm", "mm", "pt", "°"].iter().find_map(|unit| word.strip_suffix(unit));
    number.is_some_and(|number| {
        number.starts_with(|c: char| c.is_ascii_digit()) && number.parse::<f64>().is_ok()
    })
}
