//! Formats: a field's specification, `str.format`, and `%`.

use std::borrow::Cow;

use arrayvec::ArrayString;
use num_traits::Signed;

use super::{
    Real, exception, float_repr, integer, real, string, text_repr, type_error, type_name, unsupported,
    value_error, whole,
};
use crate::runtime::fault::Result;
use crate::runtime::machine::Machine;
use crate::runtime::meter::Meter;
use crate::runtime::printf::{Field, WIDEST};
use crate::runtime::value::{Characters, Value};

/// What follows the colon of a field.
#[derive(Default)]
struct Specification {
    field: Field,
    fill: Option<char>,
    align: Option<char>,
    separator: Option<char>,
}

impl Specification {
    fn parse(text: &str) -> Option<Specification> {
        #[inline(always)]
        fn take(rest: &mut &str, choices: &str) -> Option<char> {
            let next = rest.bytes().next().filter(|&next| choices.bytes().any(|choice| choice == next))?;
            *rest = &rest[1..];
            Some(next.into())
        }
        let count = |rest: &mut &str| {
            let digits;
            (digits, *rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
            digits.parse().ok().map(|count: usize| count.min(WIDEST + 1))
        };
        let mut rest = text;
        let fill = text.chars().next().filter(|_| matches!(text.chars().nth(1), Some('<' | '>' | '^' | '=')));
        rest = &rest[fill.map_or(0, char::len_utf8)..];
        let align = take(&mut rest, "<>^=");
        let sign = match take(&mut rest, "+- ") {
            Some('+') => "+",
            Some(' ') => " ",
            _ => "",
        };
        let (is_alternate, has_zeros, width) =
            (take(&mut rest, "#").is_some(), take(&mut rest, "0").is_some(), count(&mut rest).unwrap_or(0));
        let separator = take(&mut rest, ",_");
        let precision = if take(&mut rest, ".").is_some() { Some(count(&mut rest)?) } else { None };
        let conversion = take(&mut rest, "bcdeEfFgGnosxX%").unwrap_or_default();
        rest.is_empty().then_some(Specification {
            field: Field { is_left: false, has_zeros, is_alternate, sign, width, precision, conversion },
            fill,
            align,
            separator,
        })
    }

    fn padded(&self, prefix: &str, body: &str, usual: char) -> Characters {
        if self.field.width == 0 && prefix.is_empty() {
            return body.into();
        }
        let length = if body.is_ascii() { body.len() } else { body.chars().count() };
        let room = self.field.width.saturating_sub(prefix.len() + length);
        let (before, inside) = match self.align.unwrap_or(usual) {
            '<' => (0, 0),
            '^' => (room / 2, 0),
            '=' => (0, room),
            _ => (room, 0),
        };
        let (fill, mut text) =
            (self.fill.unwrap_or(if self.field.has_zeros { '0' } else { ' ' }), Characters::default());
        let mut add = |count, part: &str| {
            if count > 0 {
                text.push_many(fill, count);
            }
            text += part;
        };
        add(before, prefix);
        add(inside, body);
        add(room - before - inside, "");
        text
    }

    fn text(&self, text: &str) -> Characters {
        let cut = self.field.precision.and_then(|most| text.char_indices().nth(most));
        self.padded("", cut.map_or(text, |(end, _)| &text[..end]), '<')
    }

    /// `None` if the conversion is not for such a number.
    fn number(&self, number: Real) -> Result<Option<Characters>> {
        let field = self.field;
        let radix = match field.conversion {
            'b' => 2,
            'o' => 8,
            'x' | 'X' => 16,
            _ => 10,
        };
        let usual = if field.has_zeros { '=' } else { '>' };
        let sign = |is_negative| if is_negative { "-" } else { field.sign };
        let mark = match (field.is_alternate, field.conversion) {
            (true, 'b') => "0b",
            (true, 'o') => "0o",
            (true, 'x') => "0x",
            (true, 'X') => "0X",
            _ => "",
        };
        let prefix = |is_negative| {
            let mut prefix = Characters::default();
            prefix += sign(is_negative);
            prefix += mark;
            prefix
        };
        if let (Real::Small(small), None, None) = (number, field.precision, self.separator) {
            let (prefix, size) = (prefix(small < 0), small.unsigned_abs());
            match field.conversion {
                '\0' | 'd' => return Ok(Some(self.padded(&prefix, itoa::Buffer::new().format(size), usual))),
                'b' | 'o' | 'x' => return Ok(Some(self.padded(&prefix, &in_radix(size, radix), usual))),
                _ => {}
            }
        }
        let (is_negative, digits) = match (field.conversion, number.exact()) {
            ('c', Some(code)) => {
                return Ok(u32::try_from(&*code)
                    .ok()
                    .and_then(char::from_u32)
                    .map(|letter| self.padded("", &letter.to_string(), '>')));
            }
            ('\0' | 'd' | 'n' | 'b' | 'o' | 'x' | 'X', Some(integer)) => (
                integer.is_negative(),
                format!("{:0>1$}", integer.magnitude().to_str_radix(radix), field.precision.unwrap_or(0)),
            ),
            _ => {
                let number = number.float()?;
                let Some(digits) = fraction(field, number.abs()) else { return Ok(None) };
                (number.is_sign_negative() && !number.is_nan(), digits)
            }
        };
        let digits = if field.conversion == 'X' { digits.to_uppercase() } else { digits };
        let prefix = prefix(is_negative);
        if self.separator.is_none() {
            return Ok(Some(self.padded(&prefix, &digits, usual)));
        }
        let (whole, rest) =
            digits.split_at(digits.find(|letter: char| !letter.is_digit(radix)).unwrap_or(digits.len()));
        let groups: Vec<_> = whole
            .as_bytes()
            .rchunks(if radix == 10 { 3 } else { 4 })
            .rev()
            .map(String::from_utf8_lossy)
            .collect();
        Ok(Some(self.padded(&prefix, &(groups.join(&String::from_iter(self.separator)) + rest), usual)))
    }
}

/// For a radix that is a power of two.
fn in_radix(size: u64, radix: u32) -> ArrayString<64> {
    let (bits, mut digits) = (radix.ilog2(), ArrayString::new());
    for place in (0..=size.max(1).ilog2() / bits).rev() {
        let digit = b"0123456789abcdef"[(size >> (place * bits)) as usize & (radix as usize - 1) & 15];
        digits.push((digit & 0x7f).into());
    }
    digits
}

fn fraction(field: Field, size: f64) -> Option<String> {
    let with = |conversion, number| Field { conversion, ..field }.magnitude(number);
    match (field.conversion, field.precision) {
        ('\0', None) => Some(float_repr(size)),
        ('\0', Some(precision)) => with('g', size).map(|digits| match digits.len() {
            _ if !digits.bytes().all(|byte| byte.is_ascii_digit()) => digits,
            length if length < precision => digits + ".0",
            _ => Field {
                conversion: 'e',
                precision: Some(digits.trim_end_matches('0').len().max(1) - 1),
                ..field
            }
            .magnitude(size)
            .unwrap_or(digits),
        }),
        ('n', _) => with('g', size),
        ('%', _) => with('f', size * 100.0).map(|digits| digits + "%"),
        _ => field.magnitude(size),
    }
}

/// As `split_once` at an ASCII letter. Formats are short, and that takes long to start.
#[inline]
fn cut(text: &str, letter: u8) -> Option<(&str, &str)> {
    let at = text.bytes().position(|byte| byte == letter)?;
    Some((&text[..at], &text[at + 1..]))
}

/// Adds the value of a `%s` or a `%d` that needs no work, and says how long it is. `field` starts after the `%`.
#[inline]
fn write_plainly(text: &mut Characters, field: &str, value: &Value) -> Option<usize> {
    let mut digits = itoa::Buffer::new();
    let written = match (field.as_bytes().first()?, value) {
        (b's', Value::Text(plain)) => plain,
        (b'd' | b's', Value::Integer(plain)) => digits.format(*plain),
        _ => return None,
    };
    *text += written;
    Some(written.len())
}

/// Where the `}` is that closes a field whose `{` is just before `text`.
fn closing_brace(text: &str) -> Option<usize> {
    let mut depth = 1;
    text.bytes().position(|byte| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth == 0
    })
}

/// `None` if the specification is not for such a value.
fn written(specification: &Specification, value: &Value, meter: &mut Meter) -> Result<Option<Characters>> {
    let Field { width, precision, conversion, .. } = specification.field;
    if width.max(precision.unwrap_or(0)) > WIDEST {
        return Err(unsupported("so wide a field"));
    }
    meter.steps(60 + width + precision.unwrap_or(0))?;
    if let Some(large) = value.as_large() {
        meter.afford_bits(large.bits() * 16, large.bits())?;
    }
    match (value, Real::of(value)) {
        (Value::Text(text), _) if matches!(conversion, '\0' | 's') => {
            meter.afford_text(4 * text.len()).map(|()| Some(specification.text(text)))
        }
        (_, Some(number)) => specification.number(number),
        _ => Ok(None),
    }
}

/// A number or a text in a format that is not empty.
pub(in crate::runtime) fn formatted(value: &Value, format: &str, meter: &mut Meter) -> Result<Characters> {
    let unfit = || format!("the format `{format}` is not one for `{}`", type_name(value));
    let specification = Specification::parse(format).ok_or_else(|| value_error(unfit()))?;
    let Field { precision, conversion, .. } = specification.field;
    let is_integer = Real::of(value).is_some() && !matches!(value, Value::Number(_));
    if is_integer && precision.is_some() && !"eEfFgG%".contains(conversion) {
        return Err(value_error("a whole number takes a precision only with a type such as `f`"));
    }
    written(&specification, value, meter)?.ok_or_else(|| {
        if Real::of(value).is_some() || string(value).is_ok() {
            value_error(unfit())
        } else {
            type_error(unfit())
        }
    })
}

impl Machine<'_> {
    /// `{value!conversion:format}`
    pub(in crate::runtime) fn field(&mut self, value: &Value, conversion: &str, format: &str) -> Result {
        let converted = match (conversion, value) {
            ("", _) => None,
            ("s", _) => Some(Value::Text(self.str(value)?)),
            ("a", Value::Text(text)) => Some(Value::text(text_repr(text, true))),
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
    pub(in crate::runtime) fn fill_in(
        &mut self,
        template: &str,
        positional: &[Value],
        named: &Value,
        next: &mut usize,
    ) -> Result<String> {
        let (mut text, mut rest) = (String::with_capacity(template.len() + 32), template);
        self.world.meter.afford_text(template.len())?;
        while let Some(at) = rest.bytes().position(|byte| matches!(byte, b'{' | b'}')) {
            let (brace, after) = rest[at..].split_at(1);
            text += &rest[..at];
            if let Some(after) = after.strip_prefix(brace) {
                text += brace;
                rest = after;
                continue;
            }
            let end = closing_brace(after)
                .filter(|_| brace == "{")
                .ok_or_else(|| value_error(format!("Single '{brace}' encountered in format string")))?;
            let (path, format) = cut(&after[..end], b':').unwrap_or((&after[..end], ""));
            let (path, conversion) = cut(path, b'!').unwrap_or((path, ""));
            let value = self.argument_at(path, positional, named, next)?;
            let format = if cut(format, b'{').is_some() {
                Cow::Owned(self.deeper(|machine| machine.fill_in(format, positional, named, next))?)
            } else {
                format.into()
            };
            text += string(&self.field(&value, conversion, &format)?)?;
            self.world.meter.reserve(text.len())?;
            rest = &after[end + 1..];
        }
        Ok(text + rest)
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
    pub(super) fn interpolate(&mut self, template: &str, arguments: &Value) -> Result {
        let items = arguments
            .as_items()
            .filter(|_| !matches!(arguments, Value::Array(_)))
            .map(|tuple| tuple.items.borrow());
        let mut unused = items.as_deref().map_or(std::slice::from_ref(arguments), Vec::as_slice).iter();
        let (mut text, mut rest) = (Characters::with_capacity(template.len()), template);
        self.world.meter.afford_text(template.len())?;
        while let Some((before, after)) = cut(rest, b'%') {
            text += before;
            if let Some(length) =
                unused.as_slice().first().and_then(|value| write_plainly(&mut text, after, value))
            {
                self.world.meter.afford_text(20 + length)?;
                self.world.meter.reserve(text.len())?;
                unused.next();
                rest = &after[1..];
                continue;
            }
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
            text += &*self.printed(field, value)?;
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
