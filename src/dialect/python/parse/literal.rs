//! Numbers and strings, formatted ones included.

use num_bigint::BigInt;
use pest::Parser as _;

use super::layout::{self, Indent, Line};
use super::{Grammar, Pair, Parser, Result, Rule, next};
use crate::ast::*;
use crate::source::{Problem, Span};

/// CPython reads no longer integer.
const MOST_DIGITS: usize = 4300;

fn number(text: &str, span: Span) -> Result<Literal> {
    if let (Ok(integer), false) = (text.parse(), text.starts_with('0')) {
        return Ok(Literal::Integer(integer));
    }
    let text = text.replace('_', "").to_ascii_lowercase();
    let refuse = |message: &str| Problem::error(span, message);
    let (digits, radix) = match text.split_at_checked(2) {
        _ if text.ends_with('j') => return Err(refuse("a complex number is not supported")),
        Some(("0x", digits)) => (digits, 16),
        Some(("0o", digits)) => (digits, 8),
        Some(("0b", digits)) => (digits, 2),
        _ if text.contains(['.', 'e']) => {
            return text.parse().map(Literal::Number).map_err(|_| refuse("this is not a number"));
        }
        _ if text.starts_with('0') && text.contains(|digit| digit != '0') => {
            return Err(refuse("an integer cannot start with 0")
                .help(format!("write `{}`", text.trim_start_matches('0'))));
        }
        _ => (&*text, 10),
    };
    if digits.len() > MOST_DIGITS {
        return Err(refuse("this integer has more digits than Python reads"));
    }
    let integer = BigInt::parse_bytes(digits.as_bytes(), radix)
        .ok_or_else(|| refuse("this number has a digit that its base lacks"))?;
    Ok(i64::try_from(&integer).map_or_else(|_| Literal::Large(integer.into()), Literal::Integer))
}

fn unescaped(mut rest: &str, span: Span) -> Result<String> {
    let mut text = String::new();
    while let Some((before, after)) = rest.split_once('\\') {
        text += before;
        let coded = |skipped: usize, count: usize, radix| {
            let digits = after.get(skipped..skipped + count).filter(|digits| !digits.starts_with('+'));
            let letter = digits.and_then(|digits| char::from_u32(u32::from_str_radix(digits, radix).ok()?));
            letter.map(|letter| (Some(letter), skipped + count)).ok_or_else(|| {
                Problem::error(span, "an escape in this string is no character")
                    .help("for a backslash itself, write two")
            })
        };
        let (letter, length) = match after.chars().next().unwrap_or_default() {
            '\n' => (None, 1),
            'x' => coded(1, 2, 16)?,
            'u' => coded(1, 4, 16)?,
            'U' => coded(1, 8, 16)?,
            '0'..='7' => coded(0, after.chars().take(3).take_while(|digit| digit.is_digit(8)).count(), 8)?,
            'N' => return Err(Problem::error(span, "a character given by its name is not supported")),
            letter => "\\'\"abfnrtv"
                .find(letter)
                .map_or((Some('\\'), 0), |at| ("\\'\"\x07\x08\x0c\n\r\t\x0b".chars().nth(at), 1)),
        };
        text.extend(letter);
        rest = &after[length..];
    }
    Ok(text + rest)
}

/// What is left of a formatted string.
struct Template<'a> {
    rest: &'a str,
    end: usize,
    is_raw: bool,
    span: Span,
}

fn joined(mut pieces: Vec<Expr>, span: Span) -> Expr {
    match pieces.iter().map(|piece| piece.as_text().map(|text| &**text)).collect::<Option<String>>() {
        Some(text) => Expr::text(&text, span),
        None => {
            pieces.retain(|piece| piece.as_text().is_none_or(|text| !text.is_empty()));
            if pieces.len() == 1 { pieces.remove(0) } else { Expr::builtin(Text::Join, pieces, span) }
        }
    }
}

impl<'a> Parser<'a, '_> {
    pub(super) fn literal(&mut self, pair: Pair<'a>) -> Result {
        let span = self.span(&pair);
        let literal = match (pair.as_rule(), pair.as_str()) {
            (Rule::number, text) => number(text, span)?,
            (Rule::constant, truth @ ("True" | "False")) => Literal::Bool(truth == "True"),
            (Rule::constant, _) => Literal::Null,
            _ => {
                return pair
                    .into_inner()
                    .map(|string| self.string(&string))
                    .collect::<Result<Vec<_>>>()
                    .map(|pieces| joined(pieces.concat(), span));
            }
        };
        Ok(Expr::literal(literal, span))
    }

    fn string(&mut self, pair: &Pair<'a>) -> Result<Vec<Expr>> {
        let (span, (prefix, quoted)) =
            (self.span(pair), pair.as_str().split_at(pair.as_str().find(['"', '\'']).unwrap_or(0)));
        if prefix.contains(['b', 'B']) {
            return Err(Problem::error(span, "a string of bytes is not supported"));
        }
        let quotes = if quoted.len() >= 6 && (quoted.starts_with("'''") || quoted.starts_with("\"\"\"")) {
            3
        } else {
            1
        };
        let mut template = Template {
            rest: &quoted[quotes..quoted.len() - quotes],
            end: self.offset + pair.as_span().end() - quotes,
            is_raw: prefix.contains(['r', 'R']),
            span,
        };
        if prefix.contains(['f', 'F']) {
            self.pieces(&mut template, 0)
        } else {
            Ok(vec![template.text(template.rest.len())?])
        }
    }

    /// Reads to the string's end, or at a greater `depth` to that of a field's format.
    fn pieces(&mut self, template: &mut Template<'a>, depth: usize) -> Result<Vec<Expr>> {
        let mut pieces = Vec::new();
        loop {
            pieces.push(template.text(template.rest.find(['{', '}']).unwrap_or(template.rest.len()))?);
            if depth == 0
                && let Some(brace) = ["{{", "}}"].into_iter().find(|brace| template.take(brace))
            {
                pieces.push(Expr::text(&brace[1..], template.span));
            } else if depth < 2 && template.take("{") {
                self.field(template, depth, &mut pieces)?;
            } else if if depth == 0 { template.rest.is_empty() } else { template.take("}") } {
                return Ok(pieces);
            } else {
                return Err(template.unmatched());
            }
        }
    }

    fn field(&mut self, template: &mut Template<'a>, depth: usize, pieces: &mut Vec<Expr>) -> Result<()> {
        let (offset, span) = (template.end - template.rest.len(), template.span);
        let written;
        (written, template.rest) = template.rest.split_at(
            layout::expression_end(template.rest.as_bytes(), 0, 0).ok_or_else(|| template.unmatched())?,
        );
        let shown = written.trim_end().strip_suffix('=');
        let code = shown.unwrap_or(written);
        layout::scan(
            &format!("({code}\n)"),
            &mut Line { code: "", offset, indent: Indent::default(), comments: Vec::new() },
        )?;
        let mut parts = Grammar::parse(Rule::field, code).map_err(|error| {
            Problem::error(Span::of_failure(&error, offset), "this field holds no expression")
        })?;
        let outer = std::mem::replace(&mut self.offset, offset);
        let value = self.value(next(&mut parts))?;
        self.offset = outer;
        let conversion = ["!r", "!s", "!a"].into_iter().find(|conversion| template.take(conversion));
        let format = if template.take(":") {
            Some(joined(self.pieces(template, depth + 1)?, span))
        } else if template.take("}") {
            None
        } else {
            return Err(template.unmatched());
        };
        let conversion = conversion
            .map_or(if shown.is_some() && format.is_none() { "r" } else { "" }, |conversion| {
                &conversion[1..]
            });
        pieces.extend(shown.map(|_| Expr::text(written, span)));
        pieces.push(Expr::builtin(
            Access::Format,
            vec![value, Expr::text(conversion, span), format.unwrap_or(Expr::text("", span))],
            span,
        ));
        Ok(())
    }
}

impl Template<'_> {
    fn take(&mut self, start: &str) -> bool {
        self.rest.strip_prefix(start).map(|rest| self.rest = rest).is_some()
    }

    fn text(&mut self, length: usize) -> Result {
        let text;
        (text, self.rest) = self.rest.split_at(length);
        Ok(Expr::text(&if self.is_raw { text.into() } else { unescaped(text, self.span)? }, self.span))
    }

    fn unmatched(&self) -> Problem {
        Problem::error(self.span, "the braces of this formatted string do not match")
            .help("for a brace itself, write two")
    }
}
