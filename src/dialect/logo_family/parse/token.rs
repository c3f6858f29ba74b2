//! The second step of reading Logo: words are split into tokens.

use pest::Parser as _;

use super::data::{Grammar, Rule};
use crate::ast::{Datum, DatumKind, Operator, parse_number};
use crate::dialect::logo_family::{OPERATORS, Syntax};
use crate::source::Span;

#[derive(Clone, Copy)]
pub(super) struct Token<'d> {
    pub kind: Kind<'d>,
    /// As written; empty for a list, an array, a held value or a comment.
    pub text: &'d str,
    pub span: Span,
    /// Which datum it comes from, and where in it it starts.
    pub origin: (usize, usize),
}

#[derive(Clone, Copy)]
pub(super) enum Kind<'d> {
    Number(f64),
    Quoted,
    Variable,
    Name,
    Infix(Operator),
    /// A minus sign that cannot be a subtraction.
    Sign,
    Open,
    Close,
    Datum(&'d Datum),
}

pub(super) fn tokenize(data: &[Datum], syntax: Syntax) -> Vec<Token<'_>> {
    let mut tokens = Vec::with_capacity(data.len());
    for (index, datum) in data.iter().enumerate() {
        let Some(word) = datum.as_word() else {
            tokens.push(Token { kind: Kind::Datum(datum), text: "", span: datum.span, origin: (index, 0) });
            continue;
        };
        // A computed word has the place of the call that runs it, which cannot be divided.
        let is_in_place = (datum.span.end - datum.span.start) as usize == word.len();
        let mut add = |kind, start: usize, text| {
            let at = datum.span.start as usize + start;
            let span = if is_in_place { Span::new(at, at + str::len(text)) } else { datum.span };
            tokens.push(Token { kind, text, span, origin: (index, start) });
        };
        split(word, |kind, start, text| match kind {
            Kind::Name if syntax == Syntax::Stream && text.starts_with('\'') => {
                add(Kind::Quoted, start, text);
            }
            Kind::Name if syntax == Syntax::XLogo && text == "\\|" => {
                add(Kind::Infix(Operator::OrElse), start, text);
            }
            Kind::Sign if syntax == Syntax::XLogo => add(Kind::Infix(Operator::Subtract), start, text),
            Kind::Name | Kind::Variable if syntax.ignores_line_ends() => {
                let signs: &[char] =
                    if syntax == Syntax::XLogo { &['&'] } else { &['%', '^', '←', '↑', '→', '↓'] };
                split_further(text, signs, |kind, within, text| add(kind, start + within, text));
            }
            _ => add(kind, start, text),
        });
    }
    tokens
}

/// Gives each token of `word` with the byte at which it starts.
fn split<'d>(word: &'d str, mut found: impl FnMut(Kind<'d>, usize, &'d str)) {
    // Nearly every word is one token, and needs no parser to tell which.
    let is_simple = !word.is_empty() && !word.bytes().any(|byte| b"()+-*/=<>".contains(&byte));
    if let Some(&(_, operator)) = OPERATORS.iter().find(|row| !is_simple && row.0 == word) {
        return found(Kind::Infix(operator), 0, word);
    }
    let Some(pairs) = (!is_simple).then(|| Grammar::parse(Rule::tokens, word).ok()).flatten() else {
        return found(operand(word), 0, word);
    };
    for pair in pairs {
        let (start, text) = (pair.as_span().start(), pair.as_str());
        let kind = match pair.as_rule() {
            Rule::open => Kind::Open,
            Rule::close => Kind::Close,
            Rule::operator if text == "-" && start == 0 && word.len() > 1 => Kind::Sign,
            Rule::operator => {
                OPERATORS.iter().find(|row| row.0 == text).map_or(Kind::Name, |row| Kind::Infix(row.1))
            }
            Rule::EOI => break,
            _ => operand(text),
        };
        found(kind, start, text);
    }
}

/// Splits a word at the further `signs` of jslogo or XLogo.
fn split_further<'d>(word: &'d str, signs: &[char], mut found: impl FnMut(Kind<'d>, usize, &'d str)) {
    let mut start = 0;
    for (at, sign) in word.match_indices(signs).chain([(word.len(), "")]) {
        if at > start {
            found(operand(&word[start..at]), start, &word[start..at]);
        }
        match sign {
            "" => {}
            "&" => found(Kind::Infix(Operator::AndThen), at, sign),
            "%" => found(Kind::Infix(Operator::Remainder), at, sign),
            "^" => found(Kind::Infix(Operator::Power), at, sign),
            _ => found(Kind::Name, at, sign),
        }
        start = at + sign.len();
    }
}

fn operand(text: &str) -> Kind<'static> {
    match text.as_bytes().first() {
        Some(b'"') => Kind::Quoted,
        Some(b':') => Kind::Variable,
        _ => parse_number(text).map_or(Kind::Name, Kind::Number),
    }
}

/// How many more parentheses `word` opens than it closes.
pub(super) fn parenthesis_balance(word: &str) -> isize {
    let mut balance = 0;
    if word.contains(['(', ')']) {
        split(word, |kind, _, _| {
            balance += isize::from(matches!(kind, Kind::Open)) - isize::from(matches!(kind, Kind::Close));
        });
    }
    balance
}

/// The data from `token` on.
pub(super) fn remainder(data: &[Datum], token: &Token) -> Vec<Datum> {
    let (index, start) = token.origin;
    let mut rest = data[index..].to_vec();
    if let Some(word) = data[index].as_word().filter(|_| start > 0) {
        rest[0] = Datum::word(&word[start..], Span { start: token.span.start, ..data[index].span });
    }
    rest
}

/// A datum for each token, as `RUNPARSE` gives them.
pub(super) fn as_data(data: &[Datum], syntax: Syntax) -> Vec<Datum> {
    let (mut result, mut tokens) = (Vec::new(), tokenize(data, syntax).into_iter().peekable());
    while let Some(token) = tokens.next() {
        let word = |text: &str| Datum::word(text, token.span);
        match token.kind {
            Kind::Datum(Datum { kind: DatumKind::Comment { .. }, .. }) => {}
            Kind::Datum(datum) => result.push(datum.clone()),
            Kind::Sign => match tokens.next_if(|next| matches!(next.kind, Kind::Number(_))) {
                Some(number) => result.push(word(&format!("-{}", number.text))),
                None => result.extend([word("0"), word("-")]),
            },
            Kind::Name if slot_number(token.text).is_some() => {
                result.extend(["(", "?", &token.text[1..], ")"].map(word));
            }
            _ => result.push(word(token.text)),
        }
    }
    result
}

/// The number in a slot's name, such as `?2`.
pub(super) fn slot_number(name: &str) -> Option<f64> {
    name.strip_prefix('?')?.parse::<u16>().ok().map(f64::from)
}
