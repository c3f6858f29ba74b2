//! What the dialects with one command on a line share: tables of commands, and typed arguments.

use std::ops::RangeInclusive;

use pest::RuleType;
use pest::iterators::{Pair, Pairs};

use crate::ast::{Expr, Stmt};
use crate::drawing::Color;
use crate::source::{Problem, Span, did_you_mean};

/// A row of a dialect's table.
pub(super) struct Command<Meaning> {
    pub name: &'static str,
    /// What the arguments are called, with spaces between them.
    pub parameters: &'static str,
    pub meaning: Meaning,
}

pub(super) const fn command<Meaning>(
    name: &'static str,
    parameters: &'static str,
    meaning: Meaning,
) -> Command<Meaning> {
    Command { name, parameters, meaning }
}

/// The command that `word` names, in any letter case.
pub(super) fn find<'t, Meaning>(table: &'t [Command<Meaning>], word: &str) -> Option<&'t Command<Meaning>> {
    table.iter().find(|command| command.name.eq_ignore_ascii_case(word))
}

/// The command that a line starts with, and the place of that line. A command is `noun` in messages.
pub(super) fn identify<'t, Meaning>(
    table: &'t [Command<Meaning>],
    name: &Word,
    arguments: &[Word],
    noun: &str,
) -> Result<(&'t Command<Meaning>, Span), Problem> {
    let command = find(table, name.text).ok_or_else(|| unknown(table, name, noun))?;
    Ok((command, name.through(arguments)))
}

/// Sorts the parts of a line at `offset` into `words`, and gives its comment.
pub(super) fn split<'a, R: RuleType>(
    parts: Pairs<'a, R>,
    offset: usize,
    [number, comment]: [R; 2],
    words: &mut Vec<Word<'a>>,
) -> Option<Stmt> {
    words.clear();
    for part in parts {
        let (rule, word) = (part.as_rule(), Word::new(&part, offset, false));
        if word.text.is_empty() {
            continue;
        }
        if rule == comment {
            return Some(Stmt::comment(&word.text[1..], !words.is_empty(), word.span));
        }
        words.push(Word { is_number: rule == number, ..word });
    }
    None
}

pub(super) fn names<Meaning>(table: &'static [Command<Meaning>]) -> impl Iterator<Item = &'static str> {
    table.iter().map(|command| command.name)
}

pub(super) fn unknown<Meaning>(table: &[Command<Meaning>], word: &Word, noun: &str) -> Problem {
    // `F0.1` or `forward100`
    let letters = word.text.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.' || c == '-');
    let unspaced = find(table, letters)
        .map(|command| format!("write `{} {}`", command.name, &word.text[letters.len()..]));
    let help = unspaced.or_else(|| did_you_mean(word.text, table.iter().map(|command| command.name)));
    Problem::error(word.span, format!("`{}` is not {noun}", word.text)).maybe_help(help)
}

impl<Meaning> Command<Meaning> {
    pub fn arity(&self) -> usize {
        self.parameters.bytes().filter(|&byte| byte == b' ').count()
            + usize::from(!self.parameters.is_empty())
    }

    /// Checks the number of `arguments` that follow the command at `span`.
    pub fn check(&self, arguments: &[Word], span: Span) -> Result<(), Problem> {
        if arguments.len() == self.arity() {
            return Ok(());
        }
        let usage =
            || format!("write `{}`", format!("{} {}", self.name, self.parameters.to_uppercase()).trim_end());
        if let Some(extra) = arguments.get(self.arity()) {
            let message = format!("`{}` is one argument too many for `{}`", extra.text, self.name);
            return Err(Problem::error(extra.span, message).help(usage()));
        }
        match self.parameters.split_whitespace().nth(arguments.len()) {
            Some(missing) => {
                Err(Problem::error(span, format!("`{}` is missing its {missing}", self.name)).help(usage()))
            }
            None => Ok(()),
        }
    }
}

/// A command's name or one of its arguments.
#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
    pub is_number: bool,
}

impl<'a> Word<'a> {
    pub fn new<R: RuleType>(pair: &Pair<'a, R>, offset: usize, is_number: bool) -> Word<'a> {
        Word { text: pair.as_str(), span: Span::of(pair, offset), is_number }
    }

    /// From this word to the last of those that `follow` it.
    pub fn through(&self, follow: &[Word]) -> Span {
        follow.last().map_or(self.span, |last| self.span.to(last.span))
    }

    pub fn wrong(&self, wanted: &str) -> Problem {
        Problem::error(self.span, format!("expected {wanted}, but found `{}`", self.text))
    }

    pub fn number(&self) -> Result<f64, Problem> {
        self.text
            .parse()
            .ok()
            .filter(|number: &f64| self.is_number && number.is_finite())
            .ok_or_else(|| self.wrong("a number"))
    }

    pub fn expr(&self) -> Result<Expr, Problem> {
        Ok(Expr::number(self.number()?, self.span))
    }

    pub fn not_negative(&self) -> Result<Expr, Problem> {
        if self.number()? < 0.0 { Err(self.wrong("a number that is not negative")) } else { self.expr() }
    }

    fn whole(&self, range: RangeInclusive<f64>, wanted: &str) -> Result<f64, Problem> {
        self.number()
            .ok()
            .filter(|number| number.fract() == 0.0 && range.contains(number))
            .ok_or_else(|| self.wrong(wanted))
    }

    pub fn count(&self) -> Result<Expr, Problem> {
        self.whole(0.0..=f64::MAX, "a whole number that is not negative")
            .map(|count| Expr::number(count, self.span))
    }

    pub fn byte(&self) -> Result<u8, Problem> {
        self.whole(0.0..=255.0, "a whole number from 0 to 255").map(|byte| byte as u8)
    }

    pub fn grey(&self) -> Result<Color, Problem> {
        self.byte().map(Color::grey)
    }
}

/// Each argument as a number.
pub(super) fn numbers(arguments: &[Word]) -> Result<Vec<Expr>, Problem> {
    let mut numbers = Vec::with_capacity(arguments.len());
    for argument in arguments {
        numbers.push(argument.expr()?);
    }
    Ok(numbers)
}
