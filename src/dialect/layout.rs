//! What the emitters share: indented lines, and parentheses by precedence.

use crate::ast::{Stmt, StmtKind};
use crate::source::printable;

pub(super) struct Lines {
    text: String,
    indent: &'static str,
    depth: usize,
    /// Whether a blank line may come next: not first in a file or a block, and not twice.
    may_space: bool,
    blanks: usize,
    /// Whether a comment may be added to the last line.
    is_open: bool,
}

impl Lines {
    pub fn new(indent: &'static str) -> Lines {
        Lines { text: String::new(), indent, depth: 0, may_space: false, blanks: 0, is_open: false }
    }

    pub fn line(&mut self, text: impl AsRef<str>) {
        self.text.extend(std::iter::repeat_n('\n', std::mem::take(&mut self.blanks)));
        for line in text.as_ref().split('\n') {
            self.text.extend(std::iter::repeat_n(self.indent, if line.is_empty() { 0 } else { self.depth }));
            self.text.extend([line, "\n"]);
        }
        (self.may_space, self.is_open) = (true, true);
    }

    /// Asks for a blank line, which is written if another line of the block follows.
    pub fn blank(&mut self) {
        self.space(1);
    }

    /// Likewise for `count` blank lines.
    pub fn space(&mut self, count: usize) {
        self.blanks = if self.may_space { self.blanks.max(count) } else { 0 };
    }

    pub fn indent(&mut self) {
        (self.depth, self.may_space, self.blanks) = (self.depth + 1, false, 0);
    }

    pub fn dedent(&mut self) {
        (self.depth, self.blanks) = (self.depth - 1, 0);
    }

    pub fn depth(&self) -> usize {
        self.depth
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }

    /// Writes a comment, after the last line if it is `trailing`.
    pub fn comment(&mut self, sign: &str, text: &str, trailing: bool) {
        let comment = format!("{sign}{}", printable(text));
        if trailing && self.is_open && self.blanks == 0 {
            self.text.pop();
            self.text.extend(["  ", &comment, "\n"]);
        } else {
            self.line(comment);
        }
        self.is_open = false;
    }

    /// Writes a comment or a blank line, and says whether `stmt` was one.
    pub fn trivia(&mut self, stmt: &Stmt, sign: &str) -> bool {
        match &stmt.kind {
            StmtKind::Comment { text, trailing } => self.comment(sign, text, *trailing),
            StmtKind::Blank => self.blank(),
            _ => return false,
        }
        true
    }

    pub fn finish(self) -> String {
        self.text
    }
}

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    /// Takes in whatever follows it, as a Logo call does.
    Open,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}

/// An expression's text.
pub(super) struct Phrase {
    pub text: String,
    pub precedence: Precedence,
}

impl Phrase {
    pub fn new(text: impl Into<String>, precedence: Precedence) -> Phrase {
        Phrase { text: text.into(), precedence }
    }

    pub fn atom(text: impl Into<String>) -> Phrase {
        Phrase::new(text, Precedence::Atom)
    }

    pub fn number(number: f64) -> Phrase {
        Phrase::new(number_text(number), if number < 0.0 { Precedence::Sign } else { Precedence::Atom })
    }

    /// `name(a, b)`
    pub fn call(name: &str, inputs: impl IntoIterator<Item = Phrase>) -> Phrase {
        Phrase::atom(format!("{name}({})", listed(inputs)))
    }

    /// The text, in parentheses unless it holds together at least as tightly as `needed`.
    pub fn within(self, needed: Precedence) -> String {
        if self.precedence >= needed { self.text } else { format!("({})", self.text) }
    }

    /// The text, in parentheses unless it holds together more tightly than `beaten`.
    pub fn above(self, beaten: Precedence) -> String {
        if self.precedence > beaten { self.text } else { format!("({})", self.text) }
    }

    /// Powers group from the right, comparisons not at all, and the rest from the left.
    pub fn infix(left: Phrase, symbol: &str, precedence: Precedence, right: Phrase) -> Phrase {
        let (left, right) = match precedence {
            Precedence::Power => (left.above(precedence), right.within(precedence)),
            Precedence::Comparison => (left.above(precedence), right.above(precedence)),
            _ => (left.within(precedence), right.above(precedence)),
        };
        Phrase::new(format!("{left} {symbol} {right}"), precedence)
    }

    pub fn negated(self) -> Phrase {
        Phrase::new(format!("-{}", self.above(Precedence::Sign)), Precedence::Sign)
    }
}

/// `a, b`
pub(super) fn listed(phrases: impl IntoIterator<Item = Phrase>) -> String {
    phrases.into_iter().map(|phrase| phrase.text).collect::<Vec<_>>().join(", ")
}

/// In plain decimals, which every language reads.
pub(super) fn number_text(number: f64) -> String {
    (number + 0.0).to_string()
}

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
