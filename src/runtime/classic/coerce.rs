//! Takes values as the types that an operation needs, by the dialect's rules.

use super::printer::Brackets;
use crate::ast::{Typing, parse_number, parse_truth, small_natural};
use crate::drawing::Point;
use crate::runtime::Quirk;
use crate::runtime::fault::{Result, bad_input};
use crate::runtime::symbols::Slot;
use crate::runtime::value::{CELL_BYTES, List, Text, Value};
use crate::runtime::world::World;

/// What a new name takes in the symbol table, besides its characters.
const SYMBOL_BYTES: usize = 192;

impl World {
    pub fn ignores_case(&self) -> bool {
        self.profile.typing == Typing::Words
            && self.setting(Slot::IGNORE_CASE).unwrap_or(!self.is_javascript())
    }

    pub fn setting(&self, slot: Slot) -> Option<bool> {
        as_truth(self.symbols.value(slot))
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
            Value::Bool(truth) if self.relies_on(Quirk::TRUTH_AS_DATA, self.is_javascript()) => {
                Some(f64::from(*truth))
            }
            _ => None,
        })
    }

    #[inline]
    pub fn finite(&mut self, value: &Value) -> Result<f64> {
        let number = self.number(value)?;
        if number.is_finite() { Ok(number) } else { Err(bad_input("a finite number", value)) }
    }

    pub fn integer(&mut self, value: &Value) -> Result<i64> {
        if let Value::Integer(integer) = value {
            return Ok(*integer);
        }
        if let Value::Number(number) = *value
            && let Some(whole) = small_natural(number)
        {
            return Ok(whole.into());
        }
        let drops_fraction = self.is_javascript();
        let number = self.coerced_number(value)?;
        self.relies_on(Quirk::LENIENT_INPUT, number.is_some_and(|number| number.fract() != 0.0));
        let whole = number
            .map(|number| if drops_fraction { number.trunc() } else { number })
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
    pub fn truth(&mut self, value: &Value) -> Result<bool> {
        if let Value::Bool(truth) = value {
            return Ok(*truth);
        }
        if self.profile.mixes_types && matches!(value, Value::Text(_) | Value::Null) {
            return Ok(self.relies_on(Quirk::TRUTH_AS_DATA, true) && !matches!(value, Value::Null));
        }
        let as_number = if self.is_javascript()
            || (self.profile.typing == Typing::Strict && matches!(value, Value::Number(_)))
        {
            self.coerced_number(value)?
        } else {
            None
        };
        self.relies_on(Quirk::TRUTH_AS_DATA, as_number.is_some());
        let in_own_language = || match value {
            Value::Text(text) => {
                self.profile.notation.truth.iter().position(|truth| text.eq_ignore_ascii_case(truth))
            }
            _ => None,
        };
        let as_word = || {
            let truth = as_truth(value).or_else(|| in_own_language().map(|index| index == 1));
            truth.filter(|_| self.profile.typing == Typing::Words)
        };
        as_number
            .map(|number| number != 0.0)
            .or_else(as_word)
            .ok_or_else(|| bad_input("true or false", value))
    }

    /// A word's characters, without counting them as work.
    pub fn word(&mut self, value: &Value) -> Result<Text> {
        match value {
            Value::Text(text) => Ok(text.clone()),
            &Value::Number(number) if number == f64::from(number as i32) => {
                Ok(Text::of_integer((number as i32).into()))
            }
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
        match self.symbols.find_text(&name) {
            Some(slot) => Ok(slot),
            None => self.meter.keep(SYMBOL_BYTES + 2 * name.len()).map(|()| self.symbols.intern(&name)),
        }
    }

    pub fn items(&mut self, value: &Value) -> Result<Vec<Value>> {
        // A list cannot have more items than there are cells, unless it is circular.
        let most = self.meter.used() as usize / CELL_BYTES;
        let items = value.list_or_fault()?.items(most + 1);
        self.meter.items(items.len())?;
        if items.len() > most { Err(bad_input("a list that ends", value)) } else { Ok(items) }
    }

    /// A list of exactly `N` numbers.
    pub fn tuple<const N: usize>(&mut self, value: &Value, wanted: &'static str) -> Result<[f64; N]> {
        let Value::List(list) = value else { return Err(bad_input(wanted, value)) };
        let (mut items, mut numbers) = (list.iter(), [0.0; N]);
        for number in &mut numbers {
            let item = items.next().unwrap_or_default();
            *number = self.coerced_number(&item)?.ok_or_else(|| bad_input(wanted, value))?;
        }
        self.meter.items(N)?;
        if items.next().is_none() { Ok(numbers) } else { Err(bad_input(wanted, value)) }
    }

    pub fn point(&mut self, value: &Value) -> Result<Point> {
        self.tuple(value, "a list of two numbers").map(|[x, y]| Point::new(x, y))
    }
}

impl Value {
    pub fn list_or_fault(&self) -> Result<&List> {
        match self {
            Value::List(list) => Ok(list),
            _ => Err(bad_input("a list", self)),
        }
    }
}

fn as_truth(value: &Value) -> Option<bool> {
    match value {
        Value::Bool(truth) => Some(*truth),
        Value::Text(text) => parse_truth(text),
        _ => None,
    }
}
