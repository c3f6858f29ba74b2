//! What an interpreter's standard error says went wrong.

use crate::source::abridge;

/// How much of standard error a report keeps, at each end.
const KEPT: usize = 2000;

/// The line that names the error. A traceback ends with it, but for a few lines of parting words.
pub(super) fn complaint(stderr: &str) -> Option<String> {
    const PARTING: [&str; 4] = ["Node.js v", "note: ", "help: ", "}"];
    let is_excerpt = |line: &str| line.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(" |");
    let is_telling = |line: &&str| {
        !line.starts_with(char::is_whitespace)
            && !is_excerpt(line)
            && !PARTING.iter().any(|start| line.starts_with(start))
    };
    let mut lines = stderr.lines().filter(|line| !line.trim().is_empty());
    lines.clone().rfind(is_telling).or_else(|| lines.next_back()).map(|line| abridge(line.trim(), 120))
}

/// The start and the end of a long text.
pub(super) fn both_ends(text: &str) -> String {
    match text.char_indices().nth_back(KEPT).filter(|_| text.chars().nth(2 * KEPT + 1).is_some()) {
        Some((tail, _)) => format!("{}\n{}", abridge(text, KEPT), &text[tail..]),
        None => text.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crash_is_named_by_its_error_in_any_language() {
        let crashes = [
            (
                "Traceback (most recent call last):\n  File \"a.py\", line 3\n    f()\nKeyError: 'R'\n",
                "KeyError: 'R'",
            ),
            (
                "a.js:1\nf()\n^\n\nTypeError: no f\n    at a.js:1 {\n  code: 1\n}\n\nNode.js v20.1.0\n",
                "TypeError: no f",
            ),
            ("thread 'main' panicked at a.rs:1:1:\nno pen\nnote: run with `RUST_BACKTRACE=1`\n", "no pen"),
            (
                "Exception in thread \"main\" java.io.IOException\n\tat A.main(A.java:3)\n",
                "Exception in thread \"main\" java.io.IOException",
            ),
            ("error: unknown word\n --> a.tg:1:1\n  |\n1 | Q\n  | ^\n", "error: unknown word"),
            ("  only indented\n", "only indented"),
        ];
        for (stderr, expected) in crashes {
            assert_eq!(complaint(stderr).as_deref(), Some(expected));
        }
        assert_eq!(complaint("\n"), None);
    }

    #[test]
    fn a_long_traceback_keeps_its_last_line() {
        let stderr = format!("Traceback\n{}RecursionError\n", "  File é\n".repeat(5000));
        let kept = both_ends(&stderr);
        assert!(kept.starts_with("Traceback\n") && kept.ends_with("\nRecursionError\n") && kept.len() < 5000);
    }
}
