//! Steps through the tokens of a line or a list, setting its comments aside.

use super::token::{self, Kind, Token};
use crate::ast::*;
use crate::dialect::logo_family::Syntax;

/// A position in a line or a list.
pub(super) struct Cursor<'d> {
    tokens: Vec<Token<'d>>,
    next: usize,
    /// Those that have been passed and not yet placed.
    pub comments: Block,
}

impl<'d> Cursor<'d> {
    pub fn new(data: &'d [Datum], syntax: Syntax) -> Cursor<'d> {
        Cursor { tokens: token::tokenize(data, syntax), next: 0, comments: Vec::new() }
    }

    pub fn peek(&mut self) -> Option<Token<'d>> {
        loop {
            let token = *self.tokens.get(self.next)?;
            let Kind::Datum(Datum { kind: DatumKind::Comment { text, trailing }, span }) = token.kind else {
                return Some(token);
            };
            self.comments.push(Stmt::comment(text, *trailing, *span));
            self.next += 1;
        }
    }

    pub fn after_next(&self) -> Option<Kind<'d>> {
        self.tokens.get(self.next + 1).map(|token| token.kind)
    }

    pub fn take(&mut self) -> Option<Token<'d>> {
        self.take_if(|_| true)
    }

    pub fn take_if(&mut self, wanted: impl FnOnce(&Token<'d>) -> bool) -> Option<Token<'d>> {
        self.peek().filter(wanted).inspect(|_| self.next += 1)
    }

    pub(super) fn has_operand(&mut self) -> bool {
        self.peek().is_some_and(|token| !matches!(token.kind, Kind::Close))
    }
}
