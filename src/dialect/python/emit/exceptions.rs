//! Writes `catch` and `throw`, with a class of exceptions for each tag.

use super::{Emitter, Result};
use crate::ast::*;
use crate::dialect::phrase::Phrase;

/// What an error in a Logo program is in Python.
const ERRORS: &str = "(ArithmeticError, LookupError, NameError, TypeError, ValueError)";

impl<'a> Emitter<'a> {
    /// If it `returns`, the function gives the value of the last statement, or the one that is thrown.
    pub(super) fn catch(&mut self, tag: &Expr, body: &'a [Stmt], returns: bool) -> Result {
        let last = body.iter().rposition(Stmt::is_code).filter(|_| returns);
        let result = last
            .and_then(|last| body[last].as_expr())
            .filter(|last| !last.operation().is_some_and(types::gives_nothing));
        if let Some((last, result)) = last.zip(result) {
            self.out.line("try:");
            self.out.indent();
            self.block(&body[..last])?;
            self.value(result).map(|result| self.out.line(format!("return {}", result.text)))?;
            self.out.dedent();
        } else {
            self.suite("try".into(), None, body)?;
        }
        match self.exception(tag)? {
            None => self.suite(format!("except {ERRORS}"), None, &[]),
            Some(class) if returns => {
                self.suite(format!("except {class} as thrown"), Some("return thrown.args[0]".into()), &[])
            }
            Some(class) => self.suite(format!("except {class}"), None, &[]),
        }
    }

    pub(super) fn throw(&mut self, tag: &Expr, value: &[Expr]) -> Result<String> {
        if tag.as_text().is_some_and(|tag| ["toplevel", "system"].contains(&&*tag.to_lowercase())) {
            return Ok(self.exit());
        }
        let class = self.exception(tag)?.unwrap_or("ValueError".into());
        Ok(format!(
            "raise {}",
            if value.is_empty() { class } else { Phrase::call(&class, self.values(value)?).text }
        ))
    }

    /// The class for a tag, or `None` for errors.
    fn exception(&mut self, tag: &Expr) -> Result<Option<String>> {
        let tag = tag.as_text().ok_or(tag)?.to_lowercase();
        if tag == "error" {
            return Ok(None);
        }
        let capitalized = |word: &str| word.get(..1).map(|first| first.to_uppercase() + &word[1..]);
        let words: String = tag.split(|c: char| !c.is_ascii_alphanumeric()).filter_map(capitalized).collect();
        let class = format!("Thrown{words}");
        self.exceptions.insert(class.clone());
        Ok(Some(class))
    }
}
