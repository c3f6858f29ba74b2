//! Finds the errors that come after a program's first.

use super::{Program, Source};
use crate::source::{Diagnostic, DiagnosticKind, decode};

/// The text is parsed again for each error, so a long one is given fewer rounds.
const MOST_ERRORS: usize = 50;
const MOST_BYTES: usize = 16 << 20;

impl Program {
    /// All that can be found without a run, even if the source does not parse. Each line with an error is
    /// replaced by a harmless one, and the text is read again.
    pub(crate) fn check_source(mut source: Source) -> Vec<Diagnostic> {
        let (mut found, mut mended) = (Vec::<Diagnostic>::new(), Vec::<(usize, String)>::new());
        for _ in 0..MOST_ERRORS.min(1 + MOST_BYTES / (1 + source.bytes.len())) {
            let (dialect, error) = match Program::detect(source.clone()) {
                Ok(program) => {
                    // What a mended line defined is missing, and is no further error.
                    let is_echo = |later: &Diagnostic| {
                        later
                            .message()
                            .split('`')
                            .nth(1)
                            .is_some_and(|name| mended.iter().any(|line| line.1.contains(name)))
                    };
                    found.extend(program.check().into_iter().filter(|later| !is_echo(later)));
                    break;
                }
                Err(failure) => failure,
            };
            let line = error
                .location()
                .filter(|at| at.file == source.name && error.kind() == DiagnosticKind::Program)
                .map(|at| at.line - 1);
            let text = decode(&source.bytes).unwrap_or_default();
            let mut lines: Vec<&str> = text.lines().collect();
            let (Some(dialect), Some(line)) = (dialect, line.filter(|&line| line < lines.len())) else {
                found.push(error);
                break;
            };
            let (code, tries) = (lines[line].trim(), mended.iter().filter(|done| done.0 == line).count());
            let margin = &lines[line][..lines[line].len() - lines[line].trim_start().len()];
            // A line that is wrong even when it is harmless is wrong by its place, and goes.
            let harmless = match tries {
                0 => {
                    found.push(error);
                    format!("{margin}{}", (dialect.0.mend)(code))
                }
                1 => String::new(),
                _ => break,
            };
            mended.push((line, code.into()));
            lines[line] = &harmless;
            (source.bytes, source.dialect) = (lines.join("\n").into(), Some(dialect));
        }
        if !mended.is_empty() {
            found.sort_by_key(|each| each.location().map(|at| at.line));
        }
        found
    }
}
