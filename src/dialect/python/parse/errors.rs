//! Says what is wrong with a line that cannot be read, and how to put it right.

use super::layout::{Indent, Line, first_word};
use crate::ast::{Stmt, StmtKind};
use crate::source::{Problem, Span, abridge, did_you_mean};

const HEADERS: [&str; 11] =
    ["with", "if", "elif", "else", "while", "for", "try", "except", "finally", "def", "class"];

pub(super) fn syntax(line: &Line, at: Span) -> Problem {
    let (word, position) = (line.first_word(), (at.start as usize).saturating_sub(line.offset));
    let (before, rest) = line.code.split_at_checked(position).unwrap_or((line.code, ""));
    let arguments = line.code[word.len()..].trim_start();
    let unsupported = [word, first_word(rest)].into_iter().find(|word| ["async", "await"].contains(word));
    if let Some(word) = unsupported {
        return Problem::error(line.span(), format!("`{word}` is not supported"));
    }
    if let Some(wide @ '\u{ff01}'..='\u{ff5e}') = rest.chars().next() {
        let narrow = char::from((u32::from(wide) - 0xfee0) as u8);
        return Problem::error(at, format!("`{wide}` is a full-width character"))
            .help(format!("write `{narrow}`"));
    }
    let (message, help) = match word {
        "" if line.code.starts_with(">>>") => {
            ("`>>>` is the prompt of Python's shell".into(), Some("leave it out of a script".into()))
        }
        "print" if !arguments.starts_with('(') => {
            return Problem::error(line.span(), "this is Python 2's `print`")
                .help(format!("Python 3 needs brackets: `print({})`", abridge(arguments, 40)));
        }
        "else" if first_word(arguments) == "if" => {
            ("`else` takes no condition".into(), Some("write `elif`".into()))
        }
        _ if HEADERS.contains(&word)
            && (rest.is_empty() || arguments.is_empty())
            && !line.code.ends_with(':') =>
        {
            let end = line.offset + line.code.len();
            return Problem::error(Span::new(end, end + 1), format!("this `{word}` is missing its colon"))
                .help("end the line with `:`");
        }
        "if" | "elif" | "while" if rest.starts_with('=') => {
            ("`=` assigns, and cannot be a condition".into(), Some("`==` compares".into()))
        }
        _ if rest.is_empty() => ("this line ends too soon".into(), None),
        _ => {
            let token = Some(first_word(rest))
                .filter(|word| !word.is_empty())
                .unwrap_or(&rest[..rest.chars().next().map_or(0, char::len_utf8)]);
            let is_in_brackets = before.matches(['(', '[']).count() > before.matches([')', ']']).count();
            let comma = (is_in_brackets
                && token.starts_with(|first: char| first.is_alphanumeric() || "\"'".contains(first)))
            .then(|| "is a comma missing before it?".into());
            let keyword = || {
                did_you_mean(word, HEADERS.into_iter().chain(["import", "from", "return", "global"]))
                    .filter(|_| before.trim_end() == word && !HEADERS.contains(&word))
            };
            (format!("`{}` was not expected here", abridge(token, 30)), comma.or_else(keyword))
        }
    };
    Problem::error(at, message).maybe_help(help)
}

/// For a line whose indentation fits no block, where `expected` would have.
pub(super) fn indentation(line: &Line, expected: Indent, last: Option<&Stmt>) -> Problem {
    let follows_block = last.is_some_and(|last| {
        matches!(last.kind, StmtKind::If(..) | StmtKind::Loop(..) | StmtKind::Define(_) | StmtKind::Try(_))
    });
    let (message, help) = match line.indent {
        Indent(columns, letters) if columns.cmp(&expected.0) != letters.cmp(&expected.1) => {
            ("this line and those above it mix tabs and spaces", "indent with four spaces for each level")
        }
        _ if follows_block => (
            "this line's indentation matches no block above it",
            "line it up with the block that it belongs to",
        ),
        _ => ("this line is indented, but no block starts before it", "line it up with the line above"),
    };
    Problem::error(line.span(), message).help(help)
}

pub(super) fn no_block(header: &Line) -> Problem {
    Problem::error(header.span(), format!("no indented block follows this `{}`", header.first_word()))
        .help("indent the lines that belong to it, or write `pass`")
}

pub(super) fn stray_clause(line: &Line) -> Problem {
    let opener = match line.first_word() {
        "elif" | "else" => "if",
        "case" => "match",
        _ => "try",
    };
    Problem::error(line.span(), format!("this `{}` follows no `{opener}`", line.first_word()))
        .help(format!("indent it as far as its `{opener}`"))
}

/// A harmless line that opens the same kind of block.
pub(in crate::dialect::python) fn mend(line: &str) -> &'static str {
    match first_word(line) {
        "def" => "def _():",
        "class" => "class _:",
        "for" | "while" => "while 1:",
        "elif" | "else" => "elif 1:",
        "try" => "try:",
        "match" if line.ends_with(':') => "match 1:",
        "case" if line.ends_with(':') => "case 1:",
        "except" | "finally" => "except:",
        word if word == "if" || line.ends_with(':') => "if 1:",
        _ => "pass",
    }
}
