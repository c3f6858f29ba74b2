//! Fills in formats: a field of an f-string, `str.format`, and `%`.

use std::borrow::Cow;

use super::specification::{Specification, formatted, written};
use crate::runtime::fault::Result;
use crate::runtime::python::protocols::exceptions::{exception, type_error, value_error};
use crate::runtime::python::protocols::repr::{repr_bytes, text_repr, type_name};
use crate::runtime::python::protocols::string;
use crate::runtime::python::types::number::{integer, real, whole};
use crate::runtime::value::printf::Field;
use crate::runtime::value::{Characters, Value};
use crate::runtime::vm::Machine;

/// As `split_once` at an ASCII letter. Formats are short, and that takes long to start.
#[inline]
fn cut(text: &str, letter: u8) -> Option<(&str, &str)> {
    let at = text.bytes().position(|byte| byte == letter)?;
    Some((&text[..at], &text[at + 1..]))
}

/// Where the `}` is that closes a field whose `{` is just before `text`.
fn closing_brace(text: &str) -> Option<usize> {
    let mut depth = 1;
    text.bytes().position(|byte| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth == 0
    })
}

/// `{path!conversion:format}`
struct Replacement<'t> {
    path: &'t str,
    conversion: &'t str,
    format: &'t str,
}

/// Adds the start of a template to `text`, and takes the field that follows, if there is one.
#[inline(always)]
fn next_field<'t>(rest: &mut &'t str, text: &mut Characters) -> Result<Option<Replacement<'t>>> {
    while let Some(at) = rest.bytes().position(|byte| matches!(byte, b'{' | b'}')) {
        let (brace, after) = rest[at..].split_at(1);
        *text += &rest[..at];
        if after.as_bytes().first() == brace.as_bytes().first() {
            *text += brace;
            *rest = &after[1..];
            continue;
        }
        let end = closing_brace(after)
            .filter(|_| brace == "{")
            .ok_or_else(|| value_error(format!("Single '{brace}' encountered in format string")))?;
        let (path, format) = cut(&after[..end], b':').unwrap_or((&after[..end], ""));
        let (path, conversion) = cut(path, b'!').unwrap_or((path, ""));
        *rest = &after[end + 1..];
        return Ok(Some(Replacement { path, conversion, format }));
    }
    *text += *rest;
    Ok(None)
}

impl Machine {
    /// `{value!conversion:format}`
    pub fn field(&mut self, value: &Value, conversion: &str, format: &str) -> Result {
        let converted = match (conversion, value) {
            ("", _) => None,
            ("s", _) => Some(Value::Text(self.str(value)?)),
            ("a", Value::Text(text)) => Some(
                self.world
                    .meter
                    .afford_text(repr_bytes(text))
                    .map(|()| Value::text(text_repr(text, true)))?,
            ),
            _ => Some(Value::text(self.repr(value)?)),
        };
        let value = converted.as_ref().unwrap_or(value);
        if let Value::Instance(_) = value
            && let Some(own) = self.call_special(value, "__format__", &[Value::text(format)])?
        {
            return Ok(own);
        }
        if format.is_empty() {
            return self.str(value).map(Value::Text);
        }
        formatted(value, format, &mut self.world.meter).map(Value::text)
    }

    /// `template.format(…)`. `next` counts the fields that name no argument.
    pub fn fill_in(
        &mut self,
        template: &str,
        positional: &[Value],
        named: &Value,
        next: &mut usize,
    ) -> Result<Characters> {
        let (mut text, mut rest) = (Characters::with_capacity(template.len()), template);
        self.world.meter.afford_text(template.len())?;
        while let Some(Replacement { path, conversion, format }) = next_field(&mut rest, &mut text)? {
            let value = self.argument_at(path, positional, named, next)?;
            let nested = cut(format, b'{')
                .map(|_| self.deeper(|machine| machine.fill_in(format, positional, named, next)));
            let nested = nested.transpose()?;
            text += string(&self.field(&value, conversion, nested.as_deref().unwrap_or(format))?)?;
            self.world.meter.steps(10)?;
            self.world.meter.reserve(text.len())?;
        }
        Ok(text)
    }

    fn argument_at(&mut self, path: &str, positional: &[Value], named: &Value, next: &mut usize) -> Result {
        let mut parts = path.split(['.', '[']);
        let first = parts.next().unwrap_or("");
        let mut value =
            match if first.is_empty() { Ok(std::mem::replace(next, *next + 1)) } else { first.parse() } {
                Ok(index) => positional.get(index).cloned().ok_or_else(|| {
                    exception("IndexError", format!("there is no argument for field {index} of the format"))
                })?,
                Err(_) if named.is_nothing() => return Err(self.missing_key(&Value::text(first))),
                Err(_) => self.item(named, &Value::text(first))?,
            };
        for part in parts {
            value = match part.strip_suffix(']') {
                Some(index) => {
                    self.item(&value, &index.parse().map_or_else(|_| Value::text(index), Value::Integer))?
                }
                None => self.slot_named(&Value::text(part)).and_then(|slot| self.attribute(&value, slot))?,
            };
        }
        Ok(value)
    }

    /// `template % arguments`
    pub fn interpolate(&mut self, template: &str, arguments: &Value) -> Result {
        let items = arguments
            .as_items()
            .filter(|_| !matches!(arguments, Value::Array(_)))
            .map(|tuple| tuple.items.borrow());
        let mut unused = items.as_deref().map_or(std::slice::from_ref(arguments), Vec::as_slice).iter();
        let (mut text, mut rest) = (Characters::with_capacity(template.len()), template);
        self.world.meter.afford_text(template.len())?;
        while let Some((before, after)) = cut(rest, b'%') {
            text += before;

            let mut next =
                || unused.next().cloned().ok_or_else(|| type_error("not enough arguments for format string"));
            let (key, after) = after
                .strip_prefix('(')
                .and_then(|after| after.split_once(')'))
                .map_or((None, after), |(key, after)| (Some(key), after));
            let length = after
                .find(|letter: char| {
                    letter == '%' || (letter.is_alphabetic() && !matches!(letter, 'l' | 'L' | 'h'))
                })
                .ok_or_else(|| value_error("incomplete format"))?;
            let end = length + after[length..].chars().next().map_or(0, char::len_utf8);
            let mut written = Cow::from(&after[..end]);
            while cut(&written, b'*').is_some() {
                written = written.replacen('*', &integer(&next()?)?.to_string(), 1).into();
            }
            let (field, _) =
                Field::parse(&written).ok_or_else(|| value_error(format!("`%{written}` is not a format")))?;
            rest = &after[end..];
            if field.conversion == '%' {
                text += "%";
                continue;
            }
            let value = key.map_or_else(next, |key| self.item(arguments, &Value::text(key)))?;
            match (&*written, &value) {
                ("d" | "s", Value::Integer(_)) | ("s", Value::Text(_)) => text += &*self.str(&value)?,
                _ => text += &*self.printed(field, value)?,
            }
            self.world.meter.reserve(text.len())?;
        }
        if unused.next().is_some() && !matches!(arguments, Value::Dictionary(_) | Value::Array(_)) {
            return Err(type_error("not all arguments converted during string formatting"));
        }
        text += rest;
        Ok(Value::text(text))
    }

    fn printed(&mut self, mut field: Field, value: Value) -> Result<Characters> {
        let letter = field.conversion;
        let (conversion, value) = match (letter, &value) {
            ('s' | 'r' | 'a', _) | ('c', Value::Text(_)) => {
                field.has_zeros = false;
                (
                    's',
                    self.field(
                        &value,
                        if letter == 'c' { 's' } else { letter }.encode_utf8(&mut [0; 4]),
                        "",
                    )?,
                )
            }
            ('d' | 'i' | 'u', Value::Number(number)) => ('d', whole(*number)?),
            ('d' | 'i' | 'u', _) => ('d', value),
            ('e' | 'E' | 'f' | 'F' | 'g' | 'G', _) => (letter, real(&value)?.into()),
            ('c' | 'o' | 'x' | 'X', _) => (letter, value),
            _ => return Err(value_error(format!("unsupported format character '{letter}'"))),
        };
        let align = if field.is_left {
            '<'
        } else if field.has_zeros {
            '='
        } else {
            '>'
        };
        let specification = Specification {
            field: Field { conversion, has_zeros: align == '=', ..field },
            align: Some(align),
            ..Specification::default()
        };
        written(&specification, &value, &mut self.world.meter)?
            .ok_or_else(|| type_error(format!("`%{letter}` needs a number, not `{}`", type_name(&value))))
    }
}
