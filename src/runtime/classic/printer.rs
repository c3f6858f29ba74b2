//! Writes values as text, without recursion.

use std::borrow::Cow;

use crate::ast::{Notation, Typing, unmask, unmasked};
use crate::runtime::fault::Result;
use crate::runtime::meter::Meter;
use crate::runtime::symbols::Slot;
use crate::runtime::value::Value;
use crate::runtime::world::World;
use crate::source::{Limits, abridge};

/// Whether the outermost list is written with its brackets.
#[derive(Clone, Copy, PartialEq)]
pub enum Brackets {
    Shown,
    Omitted,
}

pub struct Printer<'a> {
    pub notation: &'a Notation,
    /// Lists below this depth, and items beyond this width, become an ellipsis.
    pub depth: usize,
    pub width: usize,
    /// Whether words are quoted so that they read back the same.
    pub readable: bool,
}

/// A list or array that is being written.
struct Open {
    items: Box<dyn Iterator<Item = Value>>,
    written: usize,
    closer: Cow<'static, str>,
}

/// What finding the digits of a number costs, unless it is a small whole one.
fn digit_steps(value: &Value) -> usize {
    if matches!(*value, Value::Number(number) if number != f64::from(number as i32)) { 60 } else { 0 }
}

impl Printer<'_> {
    /// A short form for a message.
    pub fn sketch(notation: &Notation, value: &Value) -> String {
        let printer = Printer { notation, depth: 3, width: 12, readable: false };
        let text = match value {
            Value::Text(text) => unmasked(&abridge(text, 60)).into_owned(),
            _ => {
                let mut text = String::new();
                let unlimited = &mut Meter::new(&Limits::default());
                printer.write(&mut text, value, Brackets::Shown, unlimited).map(|()| text).unwrap_or_default()
            }
        };
        abridge(&text, 60)
    }

    pub fn write(
        &self,
        out: &mut String,
        value: &Value,
        brackets: Brackets,
        meter: &mut Meter,
    ) -> Result<()> {
        let (mut open, start): (Vec<Open>, _) = (Vec::new(), out.len());
        self.begin(out, value, brackets, &mut open);
        meter.steps(digit_steps(value))?;
        while let Some(current) = open.last_mut() {
            meter.items(2)?;
            meter.reserve(out.len())?;
            let padded = self.notation.padded_lists && !current.closer.is_empty();
            let Some(item) = current.items.next().filter(|_| current.written <= self.width) else {
                out.extend(padded.then_some(' '));
                out.push_str(&current.closer);
                open.pop();
                continue;
            };
            out.extend((current.written > 0 || padded).then_some(' '));
            current.written += 1;
            if current.written > self.width {
                out.push_str("...");
            } else {
                self.begin(out, &item, Brackets::Shown, &mut open);
                meter.steps(digit_steps(&item))?;
                meter.reserve(open.len() * 8 * size_of::<Open>())?;
            }
        }
        meter.text(out.len() - start)
    }

    /// Writes a word whole, or the opening of a container.
    fn begin(&self, out: &mut String, value: &Value, brackets: Brackets, open: &mut Vec<Open>) {
        let mut enter = |out: &mut String, opener, closer: Cow<'static, str>, items| {
            out.push_str(opener);
            open.push(Open { items, written: 0, closer });
        };
        match value {
            Value::List(list) if brackets == Brackets::Omitted => {
                enter(out, "", "".into(), Box::new(list.iter()));
            }
            Value::List(list) => enter(out, "[", "]".into(), Box::new(list.iter())),
            Value::Array(array) => {
                let (array, shows_origin) = (array.clone(), array.origin != 1 && self.notation.shows_origins);
                let closer = if shows_origin { format!("}}@{}", array.origin).into() } else { "}".into() };
                enter(
                    out,
                    "{",
                    closer,
                    Box::new((0..).map_while(move |index| array.items.borrow().get(index).cloned())),
                );
            }
            Value::Text(text) => self.word(out, text),
            Value::Number(number) => out.push_str(&self.notation.number(*number)),
            Value::Integer(integer) => out.push_str(itoa::Buffer::new().format(*integer)),
            Value::Bool(truth) => out.push_str(self.notation.truth[usize::from(*truth)]),
            Value::Color(color) => out.push_str(&color.to_string()),
            Value::Null => out.push_str("null"),
            Value::Record(object) => {
                let field = |&field: &_| {
                    let mut text = String::new();
                    self.begin(&mut text, &object.get(field).unwrap_or_default(), brackets, &mut Vec::new());
                    text
                };
                let fields: Vec<String> = object.class.fields().iter().map(field).collect();
                out.push_str(&format!("{}({})", object.class.name(), fields.join(", ")));
            }
            Value::Code(_) => out.push_str("[...]"),
            _ => {}
        }
        if let Some(deep) = open.get_mut(self.depth).filter(|deep| deep.written == 0) {
            deep.items = Box::new(deep.items.next().map(|_| Value::text("...")).into_iter());
        }
    }

    fn word(&self, out: &mut String, word: &str) {
        const NARROWEST: usize = 10;
        if word.len() <= self.width && !self.readable && word.is_ascii() {
            return out.push_str(word);
        }
        let cut =
            (word.len() > self.width).then(|| word.char_indices().nth(self.width.max(NARROWEST))).flatten();
        let shown = cut.map_or(word, |(end, _)| &word[..end]);
        let needs_bars = || shown.is_empty() || shown.chars().any(|c| c != unmask(c) || c == ' ');
        let bar = if self.readable && needs_bars() { "|" } else { "" };
        out.extend([bar, &unmasked(shown), bar, if cut.is_some() { "..." } else { "" }]);
    }
}

impl World {
    /// `value` as the program prints it.
    pub fn format(&mut self, value: &Value, brackets: Brackets) -> Result<String> {
        self.format_as(value, brackets, self.prints_readably())
    }

    pub fn format_as(&mut self, value: &Value, brackets: Brackets, readable: bool) -> Result<String> {
        let mut text = String::new();
        self.append_as(&mut text, value, brackets, readable).map(|()| text)
    }

    pub fn prints_readably(&self) -> bool {
        self.setting(Slot::PRINT_READABLY) == Some(true)
    }

    pub fn append_as(
        &mut self,
        text: &mut String,
        value: &Value,
        brackets: Brackets,
        readable: bool,
    ) -> Result<()> {
        let limit = |slot| match self.symbols.value(slot) {
            Value::Number(limit) if *limit >= 0.0 && self.profile.typing == Typing::Words => *limit as usize,
            _ => usize::MAX,
        };
        let (depth, width) = (limit(Slot::PRINT_DEPTH), limit(Slot::PRINT_WIDTH));
        let readable = readable && self.profile.typing == Typing::Words;
        self.meter.items(4)?;
        let printer = Printer { notation: &self.profile.notation, depth, width, readable };
        printer.write(text, value, brackets, &mut self.meter)
    }
}
