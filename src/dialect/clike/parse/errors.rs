//! Says what is wrong with text that does not parse, in the user's terms.

use pest::error::ErrorVariant;

use super::{Parser, Rule};
use crate::ast::{Expr, Operator};
use crate::dialect::NameKind;
use crate::dialect::clike::{KEYWORDS, is_reserved};
use crate::source::{Limit, Problem, Span, did_you_mean};

impl Parser<'_> {
    pub(super) fn syntax_error(&self, error: &pest::error::Error<Rule>) -> Problem {
        let at = Span::of_failure(error, self.offset).start as usize;
        let (before, rest) = self.file.text.split_at(at - self.file.offset);
        let word_length = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        let length = word_length.max(rest.chars().next().map_or(0, char::len_utf8));
        let found = if rest[..length].trim().is_empty() {
            "the end of the line".to_owned()
        } else {
            format!("`{}`", &rest[..length])
        };
        let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
            return Limit::Nesting.fixed(Span::new(at, at));
        };
        let expected = EXPECTATIONS
            .iter()
            .find(|(rule, _)| positives.contains(rule))
            .map_or("a statement", |(_, words)| words);
        let help = advice(before.rsplit('\n').next().unwrap_or("").trim_start(), rest);
        Problem::error(Span::new(at, at + length), format!("expected {expected}, but found {found}"))
            .maybe_help(help)
    }
}

/// The fix for a habit from another language, or a slip, where `line` is read and `rest` cannot be.
fn advice(line: &str, rest: &str) -> Option<String> {
    let first_word = line.split(|c: char| !c.is_alphanumeric()).next().unwrap_or("");
    let advice = match rest.chars().next() {
        _ if line.is_empty() && (rest.starts_with("//") || rest.starts_with("/*")) => {
            "a comment starts with `#`"
        }
        Some('=') if line.ends_with(['+', '-', '*', '/']) => {
            "there is no `+=` or the like: write `a = a + b`"
        }
        Some('=') => "to compare, write `==`",
        Some('\'') => "a text goes in double quotes",
        _ if ["def", "function", "void"].contains(&first_word) => "a function starts with `fun`",
        _ if first_word.len() <= 2 || is_reserved(first_word, NameKind::Variable) => return None,
        _ => return did_you_mean(first_word, KEYWORDS),
    };
    Some(advice.into())
}

/// What to ask for when the parser was trying a rule; the first that applies is the most telling.
const EXPECTATIONS: &[(Rule, &str)] = &[
    (Rule::function, "a statement"),
    (Rule::block, "a block in `{` and `}`"),
    (Rule::open, "`(`"),
    (Rule::comma, "`,` or `)`"),
    (Rule::close, "`)`"),
    (Rule::semicolon, "`;` or an operator"),
    (Rule::expression, "a value"),
    (Rule::number, "a value"),
    (Rule::operator, "an operator"),
    (Rule::member, "the name of an attribute or a method"),
    (Rule::name, "a name"),
];

/// The error for an expression that stands as a statement and does nothing.
pub(super) fn idle(expr: &Expr, span: Span) -> Problem {
    let help = match (expr.as_binary(), expr.as_variable()) {
        (Some((Operator::Equal, ..)), _) => Some("to assign, write `=`".into()),
        (_, Some(name)) => Some(format!("to call a function, write `{name}()`")),
        _ => None,
    };
    Problem::error(span, "this value is computed and never used").maybe_help(help)
}
