//! The first step of reading Logo: text becomes lines of words, lists and arrays.

use std::borrow::Cow;

use pest::Parser as _;
use pest::iterators::Pair;

use super::token::parenthesis_balance;
use crate::ast::{Datum, DatumKind};
use crate::dialect::logo_family::{Syntax, Vocabulary, bare_tildes};
use crate::source::{Lexicon, Problem, Span};

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/logo.pest"]
pub(super) struct Grammar;

const LEXICON: Lexicon = Lexicon {
    brackets: &[(b'[', b']'), (b'{', b'}')],
    comment: Some(b';'),
    quote: Some(b'|'),
    free_quoting: true,
};

const XLOGO_LEXICON: Lexicon =
    Lexicon { brackets: &[(b'[', b']')], comment: Some(b'#'), quote: None, ..LEXICON };

/// An instruction line, with its continuations. A blank one is empty.
pub(super) type Line = Vec<Datum>;

/// The lines of `text`, which begins at `offset`.
pub(super) fn lines(vocabulary: &Vocabulary, text: &str, offset: usize) -> Result<Vec<Line>, Problem> {
    let mut lines: Vec<Line> = Vec::new();
    let (mut depth, mut opening) = (0, Span::NONE);
    for mut line in physical_lines(vocabulary.syntax, text, offset)? {
        let first = line.iter().find(|datum| !datum.is_comment());
        if depth > 0 && first.is_some_and(|first| vocabulary.is(first, "end")) {
            break;
        }
        // No instruction starts with a list or an operator, so a line that does is more of the one before.
        let continues = depth > 0
            || first.is_some_and(|first| {
                first.as_list().is_some()
                    || first.as_word().is_some_and(|word| word.starts_with(['+', '*', '=']))
            }) && lines.last().is_some_and(|line| takes_more(vocabulary, line));
        for datum in &line {
            opening = if depth == 0 { datum.span } else { opening };
            depth = (depth + datum.as_word().map_or(0, parenthesis_balance)).max(0);
        }
        match lines.last_mut() {
            Some(last) if continues => last.append(&mut line),
            _ => lines.push(line),
        }
    }
    if depth > 0 {
        return Err(Problem::error(opening, "this `(` is never closed").help("add the matching `)`"));
    }
    Ok(lines)
}

fn takes_more(vocabulary: &Vocabulary, line: &Line) -> bool {
    let first = line.iter().find(|datum| !datum.is_comment());
    first.is_some_and(|first| !["to", ".macro", "end"].iter().any(|own| vocabulary.is(first, own)))
}

/// The data in a text that the running program made, all placed at `span`.
pub(super) fn of_text(syntax: Syntax, text: &str, span: Span) -> Result<Vec<Datum>, Problem> {
    fn relocate(data: &mut [Datum], span: Span) {
        for datum in data {
            datum.span = span;
            if let DatumKind::List(items) | DatumKind::Array { items, .. } = &mut datum.kind {
                relocate(items, span);
            }
        }
    }
    let lines = physical_lines(syntax, text, 0).map_err(|mut problem| {
        problem.span = span;
        problem
    });
    let mut data = lines?.concat();
    relocate(&mut data, span);
    Ok(data)
}

fn physical_lines(syntax: Syntax, text: &str, offset: usize) -> Result<Vec<Line>, Problem> {
    let (lexicon, rule) =
        if syntax == Syntax::XLogo { (XLOGO_LEXICON, Rule::xlogo_line) } else { (LEXICON, Rule::line) };
    lexicon.check(text, offset)?;
    let (mut lines, mut start) = (Vec::new(), 0);
    while start < text.len() {
        let rest = &text[start..];
        let pairs =
            Grammar::parse(rule, rest).map_err(|error| Problem::unreadable(&error, offset + start))?;
        let (mut line, mut length) = (Vec::with_capacity(pairs.len() - 1), rest.len());
        for pair in pairs {
            match pair.as_rule() {
                Rule::line_end => length = pair.as_span().end(),
                _ => line.push(datum(pair, rest, offset + start)),
            }
        }
        lines.push(line);
        start += length;
    }
    Ok(lines)
}

/// `pair` was parsed from `text`, which begins at `offset`.
fn datum(pair: Pair<Rule>, text: &str, offset: usize) -> Datum {
    let (span, written) = (Span::of(&pair, offset), pair.as_str());
    let kind = match pair.as_rule() {
        Rule::comment | Rule::xlogo_comment => {
            let before = text[..pair.as_span().start()].trim_end_matches([' ', '\t']);
            let trailing = !before.is_empty() && !before.ends_with('\n');
            DatumKind::Comment { text: written[1..].trim_end().into(), trailing }
        }
        Rule::xlogo_word if written.contains(['\\', '|']) => DatumKind::Word(from_xlogo(written).into()),
        Rule::list | Rule::xlogo_list => {
            DatumKind::List(pair.into_inner().map(|item| datum(item, text, offset)).collect())
        }
        Rule::array => {
            let (origin, items): (Vec<_>, Vec<_>) =
                pair.into_inner().partition(|part| part.as_rule() == Rule::origin);
            let origin = origin
                .first()
                .and_then(|origin| format!("{:0>1}", origin.as_str()).parse().ok())
                .unwrap_or(1);
            DatumKind::Array {
                items: items.into_iter().map(|item| datum(item, text, offset)).collect(),
                origin,
            }
        }
        _ if written.contains('\n') => DatumKind::Word(without_continuations(written).into()),
        _ => DatumKind::Word(written.into()),
    };
    Datum { kind, span }
}

/// An XLogo word as the other Logos quote it. There `\n` is a line end, `\e` a space, and a bar is a letter.
fn from_xlogo(word: &str) -> String {
    let (mut quoted, mut letters) = (String::new(), word.chars());
    while let Some(letter) = letters.next() {
        match (letter, (letter == '\\').then(|| letters.next()).flatten()) {
            (_, Some('n')) => quoted += "\\\n",
            (_, Some('e')) => quoted += "\\ ",
            (_, Some(escaped)) | (escaped @ ('|' | '\\'), None) => quoted.extend(['\\', escaped]),
            _ => quoted.push(letter),
        }
    }
    quoted
}

fn without_continuations(word: &str) -> String {
    let joined = |line| match str::trim_end(line).strip_suffix('~') {
        Some(start) if str::ends_with(line, '\n') => {
            comment_start(start).map_or(start, |comment| &start[..comment])
        }
        _ => line,
    };
    word.split_inclusive('\n').map(joined).collect()
}

/// Where the comment in a line starts.
fn comment_start(line: &str) -> Option<usize> {
    let (mut bytes, mut is_barred) = (line.bytes().enumerate(), false);
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'|' => is_barred = !is_barred,
            b';' if !is_barred => return Some(at),
            _ => {}
        }
    }
    None
}

/// A backslash at a comment's end quotes the line end. This gives the text with a space in place of each such
/// line end, and a warning for each.
pub(super) fn with_comments_run_on(text: &str, offset: usize) -> (Cow<'_, str>, Vec<Problem>) {
    if !text.contains("\\\n") {
        return (text.into(), Vec::new());
    }
    let (mut result, mut warnings, mut runs_on) = (String::with_capacity(text.len()), Vec::new(), false);
    for line in text.split_inclusive('\n') {
        let content = line.strip_suffix('\n').unwrap_or("");
        let backslashes = content.len() - content.trim_end_matches('\\').len();
        runs_on = backslashes % 2 == 1 && (runs_on || comment_start(line).is_some());
        result.extend(if runs_on { [content, " "] } else { [line, ""] });
        if runs_on {
            let end = offset + result.len() - 1;
            warnings.push(
                Problem::warning(
                    Span::new(end - 1, end),
                    "this backslash makes the comment run on over the next line",
                )
                .help("remove it, if that line is to be run"),
            );
        }
    }
    (result.into(), warnings)
}

/// Berkeley Logo ends a comment at a bare tilde, and runs the rest of the line.
pub(super) fn refuse_tildes_in_comments(data: &[Datum]) -> Result<(), Problem> {
    data.iter().try_for_each(|datum| match &datum.kind {
        DatumKind::Comment { text, .. } => bare_tildes(text).next().map_or(Ok(()), |at| {
            let start = datum.span.start as usize + 1 + at;
            Err(Problem::error(
                Span::new(start, start + 1),
                "Berkeley Logo ends a comment at a `~`, and runs the rest of the line",
            )
            .help("write `\\~`"))
        }),
        DatumKind::List(items) | DatumKind::Array { items, .. } => refuse_tildes_in_comments(items),
        _ => Ok(()),
    })
}

/// Where line ends mean nothing, `to` and `end` may stand anywhere. This gives each a line's start or end.
pub(super) fn split_at_definitions(vocabulary: &Vocabulary, lines: Vec<Line>) -> Vec<Line> {
    let is = |datum: &Datum, word| vocabulary.is(datum, word);
    let goes_on = |a: &Datum, b: &Datum| b.is_comment() || !(is(a, "end") || (is(b, "to") && !is(a, "to")));
    lines
        .into_iter()
        .flat_map(|line| {
            if line.is_empty() { vec![line] } else { line.chunk_by(goes_on).map(<[Datum]>::to_vec).collect() }
        })
        .collect()
}
