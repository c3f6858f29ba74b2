//! Handlers that take Logo's words apart, and put them in order. A whole number is the word of its digits.

use super::operands::{Operands, Wide};
use super::{Handler, Then, Threaded, classic, in_place};
use crate::ast::{Builtin, Lists, small_natural};
use crate::runtime::classic::equality::may_be_number;
use crate::runtime::value::{Text, Value};

/// For `first`, `last`, all but those, and `count`.
pub(super) const PART: Handler = handler!(Wide, part, handler!(Wide, classic::unary));

pub(super) const ITEM: Handler = handler!(Wide, item, handler!(Wide, classic::dyadic));

pub(super) const IS_BEFORE: Handler = handler!(Wide, is_before, handler!(Wide, classic::dyadic));

/// Other languages cannot take a number apart, and the primitives tell a journal where this one does.
#[inline(always)]
fn spelling<'t>(it: &Operands<Wide>, word: &'t Value, digits: &'t mut itoa::Buffer) -> Option<&'t str> {
    in_place::spelling(word, digits).filter(|word| !(it.world.journal.is_enabled() && may_be_number(word)))
}

/// A digit is a number.
#[inline(always)]
fn put_letter(it: &mut Operands<Wide>, letter: char) -> Option<Then> {
    let member = match letter.to_digit(10) {
        Some(_) if it.world.journal.is_enabled() => return None,
        Some(digit) => f64::from(digit).into(),
        None => it.world.symbols.letters.get(letter),
    };
    it.spend(4);
    it.put_copy(member)
}

#[inline(always)]
fn part(it: &mut Operands<Wide>) -> Option<Then> {
    let (Builtin::Lists(operation), mut digits) = (it.threaded.builtin, itoa::Buffer::new()) else {
        return None;
    };
    let word = spelling(it, it.a(), &mut digits)?;
    let range = match operation {
        Lists::First => return put_letter(it, word.chars().next()?),
        Lists::Last => return put_letter(it, word.chars().next_back()?),
        Lists::ButFirst => word.chars().next()?.len_utf8()..word.len(),
        Lists::ButLast => 0..word.char_indices().next_back()?.0,
        _ => return matches!(it.a(), Value::Number(_)).then_some(word.len()).and_then(|count| it.put(count)),
    };
    let rest =
        if let Value::Text(whole) = it.a() { whole.part(range) } else { Text::joined(&[&word[range]]) };
    it.pay_for_value();
    it.put(Value::Text(rest))
}

#[inline(always)]
fn item(it: &mut Operands<Wide>) -> Option<Then> {
    let (&Value::Number(index), mut digits) = (it.a(), itoa::Buffer::new()) else { return None };
    (!matches!(it.b(), Value::Text(word) if !word.is_plain())).then_some(())?;
    let letters = spelling(it, it.b(), &mut digits)?.as_bytes();
    let letter = *letters.get(small_natural(index)?.checked_sub(1)? as usize)?;
    put_letter(it, letter.into())
}

/// For short words that are all ASCII.
#[inline(always)]
fn is_before(it: &mut Operands<Wide>) -> Option<Then> {
    let (Value::Text(a), Value::Text(b)) = (it.a(), it.b()) else { return None };
    (a.is_plain() && b.is_plain() && a.len() <= Text::SHORT).then_some(())?;
    let (a, b) = (a.as_bytes(), b.as_bytes());
    let [lower_a, lower_b] = [a, b].map(|word| word.iter().map(u8::to_ascii_lowercase));
    let is_before = if it.world.ignores_case() { lower_a.lt(lower_b) } else { a < b };
    it.spend(8);
    it.put(is_before)
}
