//! Writes constants and names so that they read back the same.

use super::Emitter;
use crate::ast::*;
use crate::dialect::logo_family::{Form, Syntax};
use crate::dialect::phrase::{Phrase, number_text};
use crate::drawing::Color;

const SPECIAL: &str = " \t[]{}()|\\;~";
const XLOGO_SPECIAL: &str = " []()\\#";

impl<'a> Emitter<'a> {
    pub(super) fn literal(&self, literal: &Literal) -> Phrase {
        let profile = self.vocabulary.profile;
        match literal {
            Literal::Large(large) => Phrase::atom(large.to_string()),
            Literal::Null => Phrase::atom("\"null"),
            Literal::Bool(truth) if self.vocabulary.syntax == Syntax::Stream => {
                Phrase::atom(truth.to_string())
            }
            Literal::Bool(truth) => {
                Phrase::atom(format!("\"{}", profile.notation.truth[usize::from(*truth)]))
            }
            Literal::Number(number) => Phrase::number(*number),
            Literal::Integer(integer) => Phrase::number(*integer as f64),
            Literal::Text(text) => self.text(text),
            Literal::Data(datum) => match datum.as_word() {
                Some(word) => self.text(&word_text(word, Escapes::Lasting)),
                None => Phrase::atom(self.data_text(std::slice::from_ref(datum))),
            },
            Literal::Color(color) => Phrase::atom(self.color(*color)),
        }
    }

    /// A list of constants, in brackets, if it reads back as they are.
    pub(super) fn constant_list(&self, list: &Expr) -> Option<String> {
        let item = |item: &Expr| match item.as_literal() {
            Some(Literal::Number(number)) => Some(number_text(*number)),
            Some(Literal::Color(color)) if self.is_xlogo() => Some(self.numbered_color(*color)),
            Some(Literal::Color(color)) => Some(self.color(*color).trim_start_matches('"').to_owned()),
            Some(Literal::Text(word)) => {
                (!word.is_empty() && word.chars().all(char::is_alphabetic)).then(|| word.to_string())
            }
            _ => self.constant_list(item),
        };
        let items: Option<Vec<String>> = list.inputs_of(Lists::List)?.iter().map(item).collect();
        Some(format!("[{}]", items?.join(" ")))
    }

    /// By its name, its number or its parts.
    fn color(&self, color: Color) -> String {
        let palette = &self.vocabulary.profile.palette;
        let own = palette.named.iter().find(|row| row.1 == color).map(|row| row.0);
        if let Some(name) =
            own.or_else(|| color.name().filter(|_| palette.open)).filter(|_| palette.has_names)
        {
            return format!("\"{}", self.word(name));
        }
        self.color_word(color).unwrap_or_else(|| self.numbered_color(color))
    }

    /// The primitive that gives a colour, if there is one.
    pub(super) fn color_word(&self, color: Color) -> Option<String> {
        let number = self.vocabulary.profile.palette.number_of(color)?;
        self.vocabulary.form_name(Form::Color(number as u8)).map(|name| self.word(name))
    }

    fn numbered_color(&self, color: Color) -> String {
        let palette = &self.vocabulary.profile.palette;
        match palette.number_of(color) {
            Some(number) => number.to_string(),
            // Two digits cannot name every colour.
            None if palette.scale == ColorScale::TwoDigits => format!("\"{color}"),
            None => format!("[{}]", palette.short_parts(color).map(number_text).join(" ")),
        }
    }

    pub(super) fn quoted_word(&self, word: &str) -> Phrase {
        let quoted = match self.vocabulary.syntax {
            Syntax::Stream => backslashed(&unmasked(word), SPECIAL),
            Syntax::XLogo => backslashed(&unmasked(word), XLOGO_SPECIAL),
            _ => escaped(word, ""),
        };
        Phrase::atom(format!("\"{quoted}"))
    }

    /// A quoted word. A character that cannot be written in one is joined on by its code: a control character, and in
    /// jslogo any that needs a backslash, which loses its effect inside brackets there.
    pub(super) fn text(&self, text: &str) -> Phrase {
        let has_escapes = self.vocabulary.syntax != Syntax::Stream;
        let needs_code = |c: char| unmask(c).is_control() || (!has_escapes && SPECIAL.contains(unmask(c)));
        let mut pieces = Vec::new();
        for piece in text.split_inclusive(needs_code) {
            let coded = piece.chars().next_back().filter(|&last| needs_code(last));
            let plain = &piece[..piece.len() - coded.map_or(0, char::len_utf8)];
            if !plain.is_empty() {
                pieces.push(self.quoted_word(plain));
            }
            if let Some(coded) = coded {
                let code = Phrase::number(u32::from(unmask(coded)).into());
                pieces.push(self.vocabulary.syntax.application(&self.word("char"), vec![code], false));
            }
        }
        match pieces.len() {
            0 if self.vocabulary.syntax == Syntax::Stream => Phrase::atom("(word)"),
            0 if self.is_xlogo() => Phrase::atom("\""),
            0 => Phrase::atom("\"||"),
            1 => pieces.remove(0),
            count => self.vocabulary.syntax.application(&self.word("word"), pieces, count > 2),
        }
    }

    /// Whether `text` is better printed as a list, and is then printed the same.
    pub(super) fn prints_as_list(&self, text: &str) -> bool {
        (is_sentence(text) && !(self.is_xlogo() && text.contains('#')))
            || (self.vocabulary.syntax == Syntax::Stream && is_nested_list(&unmasked(text)))
    }

    /// Data as it was written.
    pub(super) fn data_text(&self, data: &[Datum]) -> String {
        let text = |datum: &Datum| match &datum.kind {
            DatumKind::Word(word) if self.is_xlogo() && word.contains(['\\', '|', '#']) => {
                backslashed(&unmasked(&word_text(word, Escapes::Spent)), XLOGO_SPECIAL).replace('\n', "\\n")
            }
            DatumKind::Word(word) => word.to_string(),
            DatumKind::List(items) => format!("[{}]", self.data_text(items)),
            DatumKind::Array { items, origin: 1 } => format!("{{{}}}", self.data_text(items)),
            DatumKind::Array { items, origin } => format!("{{{}}}@{origin}", self.data_text(items)),
            DatumKind::Comment { text, .. } => format!("{}{text}\n", self.vocabulary.syntax.comment_sign()),
            DatumKind::Held(_) => String::new(),
        };
        data.iter().map(text).collect::<Vec<_>>().join(" ").replace("\n ", "\n")
    }
}

pub(super) fn list_of(text: &str) -> Phrase {
    Phrase::atom(format!("[{}]", unmasked(text)))
}

/// Whether it is words and lists, with the brackets and spaces that `print` gives those.
fn is_nested_list(text: &str) -> bool {
    let depth = text.split(' ').try_fold(0_usize, |depth, item| {
        let opened = item.trim_start_matches('[');
        let word = opened.trim_end_matches(']');
        let (opens, closes) = (item.len() - opened.len(), opened.len() - word.len());
        let is_plain = !word.contains(is_special_in_list) && (!word.is_empty() || (opens > 0 && closes > 0));
        (depth + opens).checked_sub(closes).filter(|_| is_plain)
    });
    depth == Some(0) && text.contains('[')
}

fn is_special_in_list(c: char) -> bool {
    c.is_control() || "[]{}|\\;~()".contains(c)
}

/// Whether `text` has several words, and prints the same when it is written as a list.
fn is_sentence(text: &str) -> bool {
    let text = unmasked(text);
    text.contains(' ') && !text.split(' ').any(str::is_empty) && !text.contains(is_special_in_list)
}

pub(super) fn name_text(name: &str) -> String {
    escaped(name, "+-*/=<>")
}

/// A word with its special characters quoted, those in `also` among them.
fn escaped(word: &str, also: &str) -> String {
    let is_special = |c: char| SPECIAL.contains(c) || also.contains(c);
    let only_spaces_are_special = word.contains(' ') && word.chars().all(|c| c == ' ' || !is_special(c));
    if only_spaces_are_special || word.chars().any(|c| c != unmask(c)) {
        return format!("|{}|", unmasked(word).replace('\\', "\\\\").replace('|', "\\|"));
    }
    backslashed(word, &[SPECIAL, also].concat())
}

fn backslashed(word: &str, special: &str) -> String {
    word.chars().flat_map(|c| special.contains(c).then_some('\\').into_iter().chain([c])).collect()
}
