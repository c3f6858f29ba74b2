//! Objects as text: `repr` and `str`.

use std::fmt::Write;

use super::exceptions::value_error;
use super::string;
use crate::ast::lexical::plain_name;
use crate::runtime::fault::Result;
use crate::runtime::python::native::kinds::Kind;
use crate::runtime::python::types::set::set_members;
use crate::runtime::value::{Class, HeapObject, Text, Value, View};
use crate::runtime::vm::Machine;

/// CPython writes no integer with more digits.
const MOST_DIGITS: usize = 4300;

pub fn type_name(value: &Value) -> &str {
    if let Value::Instance(instance) = value { &instance.class.name } else { Kind::of_value(value).name() }
}

fn full_name(class: &Class) -> String {
    let module = match Kind::of(class) {
        Some(Kind::Turtle | Kind::RawTurtle | Kind::Screen | Kind::Vec2D | Kind::Shape) => "turtle.",
        Some(_) => "",
        None => "__main__.",
    };
    format!("{module}{}", class.name)
}

pub fn float_repr(number: f64) -> String {
    if !number.is_finite() {
        return number.to_string().to_lowercase();
    }
    if number == 0.0 || (1e-4..1e16).contains(&number.abs()) {
        // Of two shortest forms that are equally near, CPython takes the even one, and Rust the larger.
        let shortest = format!("{number:?}");
        let decimals =
            shortest.split_once('.').filter(|_| shortest.len() > 16).map(|(_, decimals)| decimals.len());
        let even = decimals.map(|decimals| format!("{number:.decimals$}"));
        return even.filter(|even| even.parse() == Ok(number)).unwrap_or(shortest);
    }
    let text = format!("{number:e}");
    let (digits, exponent) = text.split_once('e').unwrap_or_default();
    format!("{digits}e{:+03}", exponent.parse::<i32>().unwrap_or(0))
}

/// The most memory that making the `repr` of a string can take. An escape has up to four bytes for each of the letter's.
pub fn repr_bytes(text: &str) -> usize {
    let escaped =
        text.bytes().filter(|byte| !matches!(byte, b' '..=b'~') || matches!(byte, b'\\' | b'\'')).count();
    text.len().saturating_add(escaped.saturating_mul(3)).saturating_mul(2)
}

pub fn text_repr(text: &str, only_ascii: bool) -> String {
    let has = |quote| text.bytes().any(|byte| byte == quote);
    let quote = if has(b'\'') && !has(b'"') { '"' } else { '\'' };
    let mut repr = String::with_capacity(text.len() + 2);
    repr.push(quote);
    for letter in text.chars() {
        if matches!(letter, ' '..='~') && letter != quote && letter != '\\' {
            repr.push(letter);
            continue;
        }
        let is_hidden = letter.is_control()
            || (letter.is_whitespace() && letter != ' ')
            || matches!(letter, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{feff}');
        let _ = match letter as u32 {
            _ if letter == quote || letter == '\\' => write!(repr, "\\{letter}"),
            9 | 10 | 13 => write!(repr, "{}", letter.escape_default()),
            _ if !is_hidden && (letter.is_ascii() || !only_ascii) => write!(repr, "{letter}"),
            code @ ..=0xff => write!(repr, "\\x{code:02x}"),
            code @ ..=0xffff => write!(repr, "\\u{code:04x}"),
            code => write!(repr, "\\U{code:08x}"),
        };
    }
    repr.push(quote);
    repr
}

impl Machine {
    pub fn str(&mut self, value: &Value) -> Result<Text> {
        match value {
            Value::Text(text) => return Ok(text.clone()),
            Value::Integer(integer) => {
                return self.world.meter.afford_text(0).map(|()| Text::of_integer(*integer));
            }
            _ => {}
        }
        match self.call_special(value, "__str__", &[])? {
            Some(text) => string(&text).cloned(),
            None => self.repr(value).map(Text::new),
        }
    }

    pub fn repr(&mut self, value: &Value) -> Result<String> {
        let mut text = String::new();
        self.write_repr(value, &mut text, &mut Vec::new())?;
        Ok(text)
    }

    /// `open` holds the addresses of the containers that are being written.
    fn write_repr(&mut self, value: &Value, out: &mut String, open: &mut Vec<usize>) -> Result<()> {
        let (brackets, members) = match (value, value.as_heap_object()) {
            (Value::Integer(integer), _) => {
                *out += itoa::Buffer::new().format(*integer);
                return self.world.meter.steps(10).and_then(|()| self.world.meter.reserve(out.len()));
            }
            (Value::Array(items), _) => (["[", "]"], items.to_vec()),
            (Value::Tuple(items), _) => (["(", if items.len() == 1 { ",)" } else { ")" }], items.to_vec()),
            (Value::Dictionary(set), _) if set.is_set => (
                if set.len() == 0 { ["set(", ")"] } else { ["{", "}"] },
                set_members(set, &mut self.world.meter)?.to_vec(),
            ),
            (Value::Dictionary(dictionary), _) => {
                (["{", "}"], dictionary.pairs().into_iter().flat_map(<[Value; 2]>::from).collect())
            }
            (_, Some(HeapObject::View(_, view))) => (
                [
                    match view {
                        View::Keys => "dict_keys([",
                        View::Values => "dict_values([",
                        View::Items => "dict_items([",
                    },
                    "])",
                ],
                self.members(value)?,
            ),
            _ => {
                let text = self.plain_repr(value)?;
                self.world.meter.afford_text(text.len())?;
                self.world.meter.steps(50 + text.len().min(1 << 20))?;
                *out += &text;
                return self.world.meter.reserve(out.len());
            }
        };
        *out += brackets[0];
        if open.contains(&value.address()) {
            *out += "...";
        } else {
            self.world.meter.afford_items(members.len() + open.len())?;
            open.push(value.address());
            let has_pairs = matches!(value, Value::Dictionary(dictionary) if !dictionary.is_set);
            for (index, member) in members.iter().enumerate() {
                *out += if index == 0 {
                    ""
                } else if has_pairs && index % 2 == 1 {
                    ": "
                } else {
                    ", "
                };
                self.deeper(|machine| machine.write_repr(member, out, open))?;
            }
            open.pop();
        }
        *out += brackets[1];
        Ok(())
    }

    fn plain_repr(&mut self, value: &Value) -> Result<String> {
        if let Some(text) = self.call_special(value, "__repr__", &[])? {
            return Ok(string(&text)?.to_string());
        }
        Ok(match (value, value.as_heap_object()) {
            (Value::Null, _) => "None".into(),
            (Value::Bool(truth), _) => if *truth { "True" } else { "False" }.into(),
            (Value::Number(number), _) => float_repr(*number),
            (Value::Text(text), _) => {
                self.world.meter.afford_text(repr_bytes(text))?;
                text_repr(text, false)
            }
            (Value::Vector(_), _) => string(&self.interpolate("(%.2f,%.2f)", value)?)?.to_string(),
            (Value::Class(module), _) if Kind::of(module).is_some_and(Kind::is_module) => {
                format!("<module '{}'>", module.name)
            }
            (Value::Class(class), _) => format!("<class '{}'>", full_name(class)),
            (Value::Function(function), _) => {
                format!("<function {}>", plain_name(&function.code.signature.name))
            }
            (_, Some(HeapObject::BigInt(large))) => {
                self.world.meter.afford_bits(large.bits().min(1 << 15) * 3, large.bits().min(1 << 15))?;
                let digits = Some(large)
                    .filter(|large| large.bits() < 4 * MOST_DIGITS as u64)
                    .map(ToString::to_string);
                digits.filter(|digits| digits.trim_start_matches('-').len() <= MOST_DIGITS).ok_or_else(
                    || value_error("Exceeds the limit (4300 digits) for integer string conversion"),
                )?
            }
            (_, Some(HeapObject::Range { start, stop, step: 1 })) => format!("range({start}, {stop})"),
            (_, Some(HeapObject::Range { start, stop, step })) => format!("range({start}, {stop}, {step})"),
            (Value::Instance(instance), _) => format!("<{} object at 0x0>", full_name(&instance.class)),
            _ => format!("<{} object>", type_name(value)),
        })
    }
}
