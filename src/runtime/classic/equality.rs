//! Decides whether values are equal, without recursion.

use std::rc::Rc;

use crate::ast::{Typing, parse_number, parse_truth, unmask};
use crate::runtime::fault::Result;
use crate::runtime::journal::Quirk;
use crate::runtime::value::{CELL_BYTES, Value};
use crate::runtime::world::World;

pub fn may_be_number(word: &str) -> bool {
    matches!(word.as_bytes().first(), Some(b'0'..=b'9' | b'+' | b'-' | b'.'))
}

/// Whether two values are equal, where a glance shows that and every dialect agrees.
#[inline(always)]
pub fn try_equal_fast(a: &Value, b: &Value) -> Option<bool> {
    use Value::{Bool, List, Number, Text};
    match (a, b) {
        (Number(a), Number(b)) => Some(a == b),
        (Bool(a), Bool(b)) => Some(a == b),
        (Text(a), Text(b)) => a.is_same(b).then_some(true).or_else(|| a.is_alike(b)),
        (Text(word), Number(_)) | (Number(_), Text(word)) if !may_be_number(word) => Some(false),
        (List(_), Number(_) | Text(_)) | (Number(_) | Text(_), List(_)) => Some(false),
        (List(a), List(b)) if a.is_empty() || b.is_empty() => Some(a.is_empty() == b.is_empty()),
        _ => None,
    }
}

impl World {
    #[inline]
    pub fn equal(&mut self, a: &Value, b: &Value) -> Result<bool> {
        try_equal_fast(a, b).map_or_else(|| self.equal_values(a, b), Ok)
    }

    fn equal_values(&mut self, a: &Value, b: &Value) -> Result<bool> {
        let (Value::List(a), Value::List(b)) = (a, b) else { return self.equal_items(a, b) };
        let (mut next, mut waiting) = (Some((a.clone(), b.clone())), Vec::new());
        while let Some((a, b)) = next.take().or_else(|| waiting.pop()) {
            self.meter.items(1)?;
            if a.identity() == b.identity() {
                continue;
            }
            let (Some(x), Some(y)) = (a.first(), b.first()) else { return Ok(false) };
            match (x, y) {
                (Value::List(x), Value::List(y)) => {
                    waiting.extend(a.rest().zip(b.rest()));
                    self.meter.reserve(waiting.len() * CELL_BYTES)?;
                    next = Some((x, y));
                }
                (x, y) if self.equal(&x, &y)? => next = a.rest().zip(b.rest()),
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    fn equal_items(&mut self, a: &Value, b: &Value) -> Result<bool> {
        let loose = self.profile.typing == Typing::Words;
        Ok(match (a, b) {
            (Value::Integer(a), Value::Integer(b)) => a == b,
            (Value::Number(a), Value::Integer(b)) | (Value::Integer(b), Value::Number(a)) => *a == *b as f64,

            (Value::Null, Value::Null) => true,
            (Value::Color(a), Value::Color(b)) => a == b,
            (Value::Array(a), Value::Array(b)) => Rc::ptr_eq(a, b),
            (Value::Record(a), Value::Record(b)) => Rc::ptr_eq(a, b),
            (Value::Text(a), Value::Text(b)) => {
                self.meter.text(a.len().min(b.len()))?;
                **a == **b || self.equal_words(a, b)
            }
            (Value::Text(text), Value::Number(number)) | (Value::Number(number), Value::Text(text)) => {
                self.meter.text(text.len())?;
                self.relies_on(Quirk::Coerced, parse_number(text) == Some(*number)) && loose
            }
            (Value::Text(text), Value::Bool(truth)) | (Value::Bool(truth), Value::Text(text)) => {
                let is_spelt = parse_truth(text) == Some(*truth)
                    || **text == *self.profile.notation.truth[usize::from(*truth)];
                self.relies_on(Quirk::Coerced, is_spelt) && loose
            }
            (Value::Number(number), Value::Bool(truth)) | (Value::Bool(truth), Value::Number(number)) => {
                let is_js = self.is_javascript();
                self.relies_on(
                    if is_js { Quirk::TRUTH_AS_DATA } else { Quirk::TruthIsNoNumber },
                    *number == f64::from(*truth),
                ) && is_js
            }
            _ => false,
        })
    }

    /// For words that are not the same byte for byte.
    fn equal_words(&mut self, a: &str, b: &str) -> bool {
        let last_letters = a.bytes().next_back().zip(b.bytes().next_back());
        if a.starts_with(|first: char| first.is_ascii_alphabetic())
            && last_letters.is_some_and(|(x, y)| x.is_ascii() && y.is_ascii() && !x.eq_ignore_ascii_case(&y))
        {
            return false;
        }
        if let Some(number) = parse_number(a) {
            // Two words are compared as words. Another language may have made numbers of them.
            self.relies_on(Quirk::LENIENT_INPUT, parse_number(b) == Some(number));
            return a.eq_ignore_ascii_case(b) && self.ignores_case();
        }
        if a.is_ascii() && b.is_ascii() {
            return self.relies_on(Quirk::LetterCase, a.eq_ignore_ascii_case(b)) && self.ignores_case();
        }
        let [a, b] = [a, b].map(|word| word.chars().map(unmask));
        let same_letters = a.clone().flat_map(char::to_lowercase).eq(b.clone().flat_map(char::to_lowercase));
        same_letters && (a.eq(b) || (self.relies_on(Quirk::LetterCase, true) && self.ignores_case()))
    }
}
