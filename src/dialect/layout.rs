//! The indented lines that an emitter writes.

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
            self.text.push_str(line);
            self.text.push('\n');
        }
        (self.may_space, self.is_open) = (true, true);
    }

    /// Asks for a blank line, which is written if another line of the block follows.
    pub fn blank(&mut self) {
        self.space(1);
    }

    /// Asks for `count` blank lines.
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
