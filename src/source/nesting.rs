//! Matches brackets before a grammar runs: pest recurses once per level, and on a missing
//! bracket it would point at the end of the file rather than at the one left open.

use super::{Limit, MAX_NESTING, Problem, Span};

/// As much of a language's lexical rules as it takes to find its brackets.
pub(crate) struct Lexicon {
    pub brackets: &'static [(u8, u8)],
    /// Starts a comment that runs to the end of the line.
    pub comment: Option<u8>,
    /// Encloses text, in which a backslash protects the next character.
    pub quote: Option<u8>,
    /// Whether quoted text may span lines, and a backslash also works outside it.
    pub free_quoting: bool,
}

impl Lexicon {
    /// Checks that the brackets in `text`, which begins at `offset`, match and are not too deep.
    pub fn check(&self, text: &str, offset: usize) -> Result<(), Problem> {
        let here = |at: usize| Span::new(offset + at, offset + at + 1);
        let mut open: Vec<(usize, u8, u8)> = Vec::new();
        let mut bytes = text.bytes().enumerate();
        while let Some((at, byte)) = bytes.next() {
            if Some(byte) == self.comment {
                bytes.find(|&(_, byte)| byte == b'\n');
            } else if byte == b'\\' && self.free_quoting {
                bytes.next();
            } else if Some(byte) == self.quote {
                if !self.skip_quoted(&mut bytes) {
                    return Err(never_closed(here(at), byte, byte));
                }
            } else if let Some(&(opener, closer)) = self.brackets.iter().find(|pair| pair.0 == byte) {
                if open.len() == MAX_NESTING {
                    return Err(Limit::Nesting.fixed(here(at)));
                }
                open.push((at, opener, closer));
            } else if self.brackets.iter().any(|pair| pair.1 == byte) {
                match open.pop() {
                    Some((_, _, closer)) if closer == byte => {}
                    Some((at, opener, closer)) if open.iter().any(|outer| outer.2 == byte) => {
                        return Err(never_closed(here(at), opener, closer));
                    }
                    _ => {
                        return Err(Problem::error(
                            here(at),
                            format!("this `{}` closes nothing", byte as char),
                        ));
                    }
                }
            }
        }
        open.pop().map_or(Ok(()), |(at, opener, closer)| Err(never_closed(here(at), opener, closer)))
    }

    /// Whether the closing quote was found.
    fn skip_quoted(&self, bytes: &mut impl Iterator<Item = (usize, u8)>) -> bool {
        while let Some((_, byte)) = bytes.next() {
            match byte {
                b'\\' => drop(bytes.next()),
                b'\n' if !self.free_quoting => return false,
                _ if Some(byte) == self.quote => return true,
                _ => {}
            }
        }
        false
    }
}

pub(crate) fn never_closed(span: Span, opener: u8, closer: u8) -> Problem {
    Problem::error(span, format!("this `{}` is never closed", opener as char))
        .help(format!("add the matching `{}`", closer as char))
}
