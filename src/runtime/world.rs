//! Everything that a primitive can touch, and how it takes values as the types it needs.

use super::canvas::Canvas;
use super::console::Console;
use super::fault::{Result, bad_input};
use super::journal::{Journal, Quirk};
use super::meter::Meter;
use super::primitives::{Input, NamedColors};
use super::symbols::{Slot, Symbols};
use super::turtle::Turtle;
use super::value::{Brackets, CELL_BYTES, List, Printer, Text, Value};
use super::{Execution, Job};
use crate::ast::{Category, Layout, Profile, Reader, Typing, parse_number};
use crate::drawing::Point;
use crate::source::{Limits, Problem, SourceMap, Span};

/// What a new name takes in the symbol table, besides its characters.
const SYMBOL_BYTES: usize = 192;

pub(super) struct World<'a> {
    pub profile: &'static Profile,
    pub sources: &'a SourceMap,
    pub limits: Limits,
    pub console: &'a mut dyn Console,
    pub input: Input,
    pub meter: Meter,
    pub symbols: Symbols,
    pub journal: Journal,
    pub turtle: Turtle,
    pub canvas: Canvas,
    pub colors: NamedColors,
    pub layout: Layout,
    pub seed: u64,
    pub random: fastrand::Rng,
    pub unique_words: u64,
    /// The last error that was caught, as `ERROR` gives it.
    pub caught: Option<Value>,
    /// The place of the running primitive.
    pub span: Span,
    /// The height of the binding stack when the running procedure started.
    pub scope: usize,
    notices: Vec<Problem>,
}

impl<'a> World<'a> {
    pub fn new(job: Job<'a>, console: &'a mut dyn Console) -> World<'a> {
        let Job { profile, sources, options, .. } = job;
        let meter = Meter::new(&options.limits);
        let mut symbols = Symbols::new(profile.typing == Typing::Words);
        for (name, value) in profile.presets {
            let slot = symbols.intern(name);
            symbols.set(slot, Value::word(value, &profile.notation));
            symbols.buried.insert((Category::Variables, slot));
        }
        let canvas = Canvas::new(profile, options);
        World {
            profile,
            sources,
            limits: options.limits,
            console,
            input: Input::default(),
            meter,
            symbols,
            journal: Journal::new(job.journal),
            turtle: canvas.fresh_turtle(),
            canvas,
            colors: NamedColors::default(),
            layout: Layout::Text,
            seed: options.seed,
            random: fastrand::Rng::with_seed(options.seed),
            unique_words: 0,
            caught: None,
            span: Span::NONE,
            scope: 0,
            notices: Vec::new(),
        }
    }

    pub fn finish(mut self, title: Option<String>, error: Option<Problem>) -> Execution {
        if let Some(span) = self.journal.first(Quirk::Wrapped).filter(|_| !self.canvas.edge_was_chosen) {
            let message =
                "the turtle wrapped around the window's edge; `--fit` runs the program without edges";
            self.notices.push(Problem::note(span, message));
        }
        let drawing = crate::drawing::Drawing { title, ..self.canvas.drawing };
        Execution { drawing, error, notices: self.notices, journal: self.journal }
    }

    /// Warns at the running primitive, once for each place, and a few times at most.
    pub fn warn(&mut self, message: &str) {
        const MOST: usize = 10;
        if self.notices.len() < MOST && !self.notices.iter().any(|notice| notice.span == self.span) {
            self.notices.push(Problem::warning(self.span, message));
        }
    }

    /// Notes that the run depends on `quirk`, if `it_does`, and gives `it_does` back.
    pub fn relies_on(&mut self, quirk: Quirk, it_does: bool) -> bool {
        if it_does {
            self.journal.note(quirk, self.span);
        }
        it_does
    }

    pub fn ignores_case(&self) -> bool {
        self.profile.typing == Typing::Words && self.setting(Slot::IGNORE_CASE) != Some(false)
    }

    fn setting(&self, slot: Slot) -> Option<bool> {
        as_truth(self.symbols.value(slot))
    }

    pub fn reader(&self, data: &Value) -> Result<&'static dyn Reader> {
        self.profile.reader.ok_or_else(|| bad_input("a language that can run data", data))
    }

    #[inline]
    pub fn number(&mut self, value: &Value) -> Result<f64> {
        match value {
            Value::Number(number) => Ok(*number),
            _ => self.coerced_number(value)?.ok_or_else(|| bad_input("a number", value)),
        }
    }

    pub fn coerced_number(&mut self, value: &Value) -> Result<Option<f64>> {
        Ok(match value {
            Value::Number(number) => Some(*number),
            Value::Integer(integer) => Some(*integer as f64),
            Value::Text(text) if self.profile.typing == Typing::Words => {
                self.meter.text(text.len())?;
                parse_number(text).filter(|_| self.relies_on(Quirk::Coerced, true))
            }
            _ => None,
        })
    }

    #[inline]
    pub fn finite(&mut self, value: &Value) -> Result<f64> {
        Some(self.number(value)?)
            .filter(|number| number.is_finite())
            .ok_or_else(|| bad_input("a finite number", value))
    }

    pub fn integer(&mut self, value: &Value) -> Result<i64> {
        if let Value::Integer(integer) = value {
            return Ok(*integer);
        }
        let whole = self
            .coerced_number(value)?
            .filter(|number| number.fract() == 0.0 && number.abs() < 2_f64.powi(63));
        whole.map(|number| number as i64).ok_or_else(|| bad_input("a whole number", value))
    }

    /// A whole number that is at least `least`.
    pub fn count(&mut self, value: &Value, least: usize) -> Result<usize> {
        let wanted =
            if least == 0 { "a whole number that is not negative" } else { "a positive whole number" };
        usize::try_from(self.integer(value)?)
            .ok()
            .filter(|&count| count >= least)
            .ok_or_else(|| bad_input(wanted, value))
    }

    #[inline]
    pub fn truth(&self, value: &Value) -> Result<bool> {
        match value {
            Value::Bool(truth) => Ok(*truth),
            _ => as_truth(value)
                .filter(|_| self.profile.typing == Typing::Words)
                .ok_or_else(|| bad_input("true or false", value)),
        }
    }

    /// A word's characters, without counting them as work.
    pub fn word(&mut self, value: &Value) -> Result<Text> {
        match value {
            Value::Text(text) => Ok(text.clone()),
            _ if value.is_word() => Ok(Text::new(self.format(value, Brackets::Shown)?)),
            _ => Err(bad_input("a word", value)),
        }
    }

    /// A word's characters, all of which will be looked at.
    pub fn text(&mut self, value: &Value) -> Result<Text> {
        let text = self.word(value)?;
        self.meter.text(text.len())?;
        Ok(text)
    }

    /// The slot of the name that `value` spells.
    pub fn slot(&mut self, value: &Value) -> Result<Slot> {
        let name = self.text(value)?;
        self.meter.items(1)?;
        match self.symbols.find(&name) {
            Some(slot) => Ok(slot),
            None => self.meter.keep(SYMBOL_BYTES + 2 * name.len()).map(|()| self.symbols.intern(&name)),
        }
    }

    pub fn list(&self, value: &Value) -> Result<List> {
        match value {
            Value::List(list) => Ok(list.clone()),
            _ => Err(bad_input("a list", value)),
        }
    }

    pub fn items(&mut self, value: &Value) -> Result<Vec<Value>> {
        // A list cannot have more items than there are cells, unless it is circular.
        let most = self.meter.used() as usize / CELL_BYTES;
        let items: Vec<Value> = self.list(value)?.iter().take(most + 1).collect();
        self.meter.items(items.len())?;
        if items.len() > most { Err(bad_input("a list that ends", value)) } else { Ok(items) }
    }

    /// Makes a list, within the limits.
    pub fn new_list(&mut self, items: Vec<Value>, rest: List) -> Result {
        self.meter.items(items.len())?;
        self.meter.reserve(items.len() * CELL_BYTES)?;
        Ok(Value::List(List::new(items, rest)))
    }

    /// A list of exactly `N` numbers.
    pub fn tuple<const N: usize>(&mut self, value: &Value, wanted: &'static str) -> Result<[f64; N]> {
        let Value::List(list) = value else { return Err(bad_input(wanted, value)) };
        let numbers: Result<Option<Vec<f64>>> =
            list.iter().take(N + 1).map(|item| self.coerced_number(&item)).collect();
        numbers?.and_then(|numbers| numbers.try_into().ok()).ok_or_else(|| bad_input(wanted, value))
    }

    pub fn point(&mut self, value: &Value) -> Result<Point> {
        self.tuple(value, "a list of two numbers").map(|[x, y]| Point::new(x, y))
    }

    /// `value` as the program prints it.
    pub fn format(&mut self, value: &Value, brackets: Brackets) -> Result<String> {
        let readable = self.setting(Slot::PRINT_READABLY) == Some(true);
        self.format_as(value, brackets, readable)
    }

    pub fn format_as(&mut self, value: &Value, brackets: Brackets, readable: bool) -> Result<String> {
        let limit = |slot| match self.symbols.value(slot) {
            Value::Number(limit) if *limit >= 0.0 && self.profile.typing == Typing::Words => *limit as usize,
            _ => usize::MAX,
        };
        let (depth, width) = (limit(Slot::PRINT_DEPTH), limit(Slot::PRINT_WIDTH));
        let readable = readable && self.profile.typing == Typing::Words;
        let mut text = String::new();
        self.meter.items(4)?;
        Printer { notation: &self.profile.notation, depth, width, readable }.write(
            &mut text,
            value,
            brackets,
            &mut self.meter,
        )?;
        Ok(text)
    }
}

fn as_truth(value: &Value) -> Option<bool> {
    match value {
        Value::Bool(truth) => Some(*truth),
        Value::Text(text) if text.eq_ignore_ascii_case("true") => Some(true),
        Value::Text(text) if text.eq_ignore_ascii_case("false") => Some(false),
        _ => None,
    }
}
