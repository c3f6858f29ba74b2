//! Splits a KTurtle script into tokens.

use pest::Parser as _;

use crate::dialect::keywords::Keywords;
use crate::dialect::kturtle::HEADING;
use crate::dialect::kturtle::words::{self, Meaning};
use crate::source::{File, Problem, Span};

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/kturtle.pest"]
struct Grammar;

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    /// As written, but for the `@( )` around a word.
    pub text: &'a str,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Word(Meaning),
    /// Of a command that the script teaches.
    Name,
    Variable,
    Number,
    Text,
    Comma,
    Symbol,
    Comment,
    LineEnd,
    End,
}

/// They end with `End`.
pub(super) fn tokenize<'a>(file: &'a File, keywords: Option<&Keywords>) -> Result<Vec<Token<'a>>, Problem> {
    let mut tokens = Vec::new();
    let mut end = file.start();
    for (offset, line) in file.lines().filter(|&(_, line)| line.trim() != HEADING) {
        for pair in Grammar::parse(Rule::line, line).map_err(|error| unreadable(&error, line, offset))? {
            let (span, mut text) = (Span::of(&pair, offset), pair.as_str());
            let word = |text, keywords| {
                words::find(text, keywords).map_or(Kind::Name, |word| Kind::Word(word.meaning))
            };
            let kind = match pair.as_rule() {
                Rule::word => word(text, keywords),
                Rule::saved_word => {
                    text = &text[2..text.len() - 1];
                    word(text, None)
                }
                Rule::variable => Kind::Variable,
                Rule::number => Kind::Number,
                Rule::text => Kind::Text,
                Rule::comma => Kind::Comma,
                Rule::symbol => Kind::Symbol,
                Rule::comment => Kind::Comment,
                _ => Kind::LineEnd,
            };
            end = span;
            tokens.push(Token { kind, text, span });
        }
    }
    tokens.push(Token { kind: Kind::End, text: "", span: end });
    Ok(tokens)
}

fn unreadable(error: &pest::error::Error<Rule>, line: &str, offset: usize) -> Problem {
    let span = Span::of_failure(error, offset);
    match line.get(span.start as usize - offset..).and_then(|rest| rest.chars().next()) {
        Some('"') => {
            Problem::error(span, "this `\"` is never closed").help("add the matching `\"` on this line")
        }
        Some('$') => Problem::error(span, "`$` needs a name after it"),
        Some(sign) => {
            let help = match sign {
                '[' | ']' => Some("KTurtle's blocks are in `{` and `}`".into()),
                ':' => Some("KTurtle's variables start with `$`".into()),
                ';' => Some("a comment starts with `#`".into()),
                _ => None,
            };
            Problem::error(span, format!("`{}` means nothing in KTurtle", sign.escape_debug()))
                .maybe_help(help)
        }
        None => Problem::unreadable(error, offset),
    }
}
