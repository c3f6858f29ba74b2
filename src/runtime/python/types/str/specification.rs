//! What follows the colon of a field, and a number or a text written by it.

use num_traits::Signed;

use crate::runtime::fault::Result;
use crate::runtime::meter::Meter;
use crate::runtime::python::protocols::exceptions::{type_error, unsupported, value_error};
use crate::runtime::python::protocols::repr::{float_repr, type_name};
use crate::runtime::python::protocols::string;
use crate::runtime::value::printf::{Field, WIDEST};
use crate::runtime::value::{Characters, Real, Value};

/// What follows the colon of a field.
#[derive(Default)]
pub struct Specification {
    pub field: Field,
    pub fill: Option<char>,
    pub align: Option<char>,
    pub separator: Option<char>,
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
        let whole =
            |digits: &dyn std::fmt::Display| format!("{digits:0>0$}", field.precision.unwrap_or(0)).into();
        let (is_negative, digits) = match (field.conversion, number) {
            ('\0' | 'd' | 'n', Real::Small(integer)) => (integer < 0, whole(&integer.unsigned_abs())),
            ('c', Real::Small(_) | Real::BigInt(_)) => {
                return Ok(number
                    .exact()
                    .and_then(|code| u32::try_from(&*code).ok())
                    .and_then(char::from_u32)
                    .map(|letter| self.padded("", &letter.to_string(), '>')));
            }
            ('\0' | 'd' | 'n' | 'b' | 'o' | 'x' | 'X', Real::Small(_) | Real::BigInt(_)) => {
                let integer = number.exact().unwrap_or_default();
                (integer.is_negative(), whole(&integer.magnitude().to_str_radix(radix)))
            }
            _ => {
                let number = number.float()?;
                let Some(digits) = fraction(field, number.abs()) else { return Ok(None) };
                (number.is_sign_negative() && !number.is_nan(), digits)
            }
        };
        let digits = if field.conversion == 'X' { digits.to_uppercase().into() } else { digits };
        let prefix = prefix(is_negative);
        if self.separator.is_none() {
            return Ok(Some(self.padded(&prefix, &digits, usual)));
        }
        let (whole, rest) =
            digits.split_at(digits.find(|letter: char| !letter.is_digit(radix)).unwrap_or(digits.len()));
        // Zeros that fill the width are grouped too.
        let group = if radix == 10 { 3 } else { 4 };
        let is_zero_filled =
            self.align.unwrap_or(usual) == '=' && self.fill.map_or(field.has_zeros, |fill| fill == '0');
        let room = if is_zero_filled && !whole.is_empty() {
            field.width.saturating_sub(prefix.len() + rest.len())
        } else {
            0
        };
        let whole =
            "0".repeat((room - room.saturating_sub(1) / (group + 1)).saturating_sub(whole.len())) + whole;
        let groups: Vec<_> = whole.as_bytes().rchunks(group).rev().map(String::from_utf8_lossy).collect();
        Ok(Some(self.padded(&prefix, &(groups.join(&String::from_iter(self.separator)) + rest), usual)))
    }
}

fn fraction(field: Field, size: f64) -> Option<Characters> {
    let with = |conversion, number| Field { conversion, ..field }.magnitude(number);
    match (field.conversion, field.precision) {
        ('\0', None) => Some(float_repr(size).into()),
        ('\0', Some(precision)) => with('g', size).map(|digits| match digits.len() {
            _ if !digits.bytes().all(|byte| byte.is_ascii_digit()) => digits,
            length if length < precision => [&digits, ".0"].concat().into(),
            _ => Field {
                conversion: 'e',
                precision: Some(digits.trim_end_matches('0').len().max(1) - 1),
                ..field
            }
            .magnitude(size)
            .unwrap_or(digits),
        }),
        ('n', _) => with('g', size),
        ('%', _) => with('f', size * 100.0).map(|digits| [&digits, "%"].concat().into()),
        _ => field.magnitude(size),
    }
}

/// `None` if the specification is not for such a value.
pub fn written(
    specification: &Specification,
    value: &Value,
    meter: &mut Meter,
) -> Result<Option<Characters>> {
    let Field { width, precision, conversion, .. } = specification.field;
    if width.max(precision.unwrap_or(0)) > WIDEST {
        return Err(unsupported("so wide a field"));
    }
    // These write a number once to choose its notation, and then again.
    let tries = if matches!(conversion, 'g' | 'G' | 'n') { 2 } else { 1 };
    meter.steps(60 * tries + width + precision.unwrap_or(0))?;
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
pub fn formatted(value: &Value, format: &str, meter: &mut Meter) -> Result<Characters> {
    let unfit = || format!("the format `{format}` is not one for `{}`", type_name(value));
    let specification = Specification::parse(format).ok_or_else(|| value_error(unfit()))?;
    let Field { precision, conversion, .. } = specification.field;
    let is_integer = Real::of(value).is_some() && !matches!(value, Value::Number(_));
    if is_integer && precision.is_some() && !"eEfFgG%".contains(conversion) {
        return Err(value_error("a whole number takes a precision only with a type such as `f`"));
    }
    let Specification { field, separator, align, .. } = specification;
    let conversion = if matches!(value, Value::Text(_)) && conversion == '\0' { 's' } else { conversion };
    if let Some(separator) = separator
        .filter(|&separator| "scn".contains(conversion) || (separator == ',' && "boxX".contains(conversion)))
    {
        return Err(value_error(format!("Cannot specify '{separator}' with '{conversion}'.")));
    }
    if conversion == 's' && (!field.sign.is_empty() || field.is_alternate || align == Some('=')) {
        return Err(value_error(unfit()));
    }
    written(&specification, value, meter)?.ok_or_else(|| {
        if Real::of(value).is_some() || string(value).is_ok() {
            value_error(unfit())
        } else {
            type_error(unfit())
        }
    })
}
