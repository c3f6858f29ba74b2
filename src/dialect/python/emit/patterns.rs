//! The operations that are written by filling in a pattern.

use super::{Emitter, Result};
use crate::ast::{Builtin as B, *};
use crate::dialect::phrase::Precedence::{Atom, Comparison, Not, Open, Product, Sign};
use crate::dialect::phrase::{Phrase, Precedence};

/// A sign and a digit stand for an input: `$` as it is, `@` as an operand, `#` as an `int`, and `~` as a key, in
/// which letter case does not count. The row with as many inputs as there are is taken.
static PATTERNS: &[(Builtin, &str, Precedence)] = &[
    (B::Operator(Operator::Is), "@1 is @2", Comparison),
    (B::Math(Math::BitNot), "~#1", Sign),
    (B::Math(Math::Spaced), "[@1 + (@2 - @1) * nth / (@3 - 1) for nth in range(#3)]", Atom),
    (B::Lists(Lists::IsList), "isinstance($1, list)", Atom),
    (B::Lists(Lists::IsSame), "@1 is @2", Comparison),
    (B::Lists(Lists::Firsts), "[inner[0] for inner in @1]", Atom),
    (B::Lists(Lists::ButFirsts), "[inner[1:] for inner in @1]", Atom),
    (B::Lists(Lists::Combine), "combined($1, $2)", Atom),
    (B::Lists(Lists::Assemble), "assembled($1, $2)", Atom),
    (B::Lists(Lists::Remove), "without($1, $2)", Atom),
    (B::Lists(Lists::RemoveDuplicates), "without_repeats($1)", Atom),
    (B::Lists(Lists::Member), "starting_at($1, $2)", Atom),
    (B::Lists(Lists::SetFirst), "@1[0] = $2", Open),
    (B::Text(Text::Code), "ord($1)", Atom),
    (B::Text(Text::Character), "chr(#1)", Atom),
    (B::Text(Text::Uppercase), "@1.upper()", Atom),
    (B::Text(Text::Lowercase), "@1.lower()", Atom),
    (B::Text(Text::IsWord), "not isinstance($1, list)", Not),
    (B::Text(Text::IsNumber), "is_numeric($1)", Atom),
    (B::Text(Text::IsBefore), "@1.lower() < @2.lower()", Comparison),
    (B::Text(Text::IsSubstring), "@1.lower() in @2.lower()", Comparison),
    (B::Text(Text::Parse), "parsed($1)", Atom),
    (B::Input(Input::ReadList), "parsed(input())", Atom),
    (B::Implicit(Implicit::Number), "as_number($1)", Atom),
    (B::Implicit(Implicit::Word), "as_word($1)", Atom),
    (B::Implicit(Implicit::Caseless), "caseless($1)", Atom),
    (B::Implicit(Implicit::Float), "float($1)", Atom),
    (B::Implicit(Implicit::Exact), "snapped($1)", Atom),
    (B::Implicit(Implicit::Members), "list($1)", Atom),
    (B::Implicit(Implicit::Positions), "range(1, len($1) + 1)", Atom),
    (B::Implicit(Implicit::Rests), "tails($1)", Atom),
    (B::Variables(Variables::Push), "@1.insert(0, $2)", Atom),
    (B::Variables(Variables::Queue), "@1.append($2)", Atom),
    (B::Variables(Variables::Pop), "@1.pop(0)", Atom),
    (B::Variables(Variables::PopLast), "@1.pop()", Atom),
    (B::Variables(Variables::Thing), "variables[~1]", Atom),
    (B::Variables(Variables::Make), "variables[~1] = $2", Open),
    (B::Variables(Variables::IsSet), "~1 in variables", Comparison),
    (B::Properties(Properties::Put), "properties.setdefault(~1, {})[~2] = $3", Open),
    (B::Properties(Properties::Get), "properties.get(~1, {}).get(~2, [])", Atom),
    (B::Properties(Properties::Remove), "properties.get(~1, {}).pop(~2, None)", Atom),
    (B::Properties(Properties::All), "property_list(~1)", Atom),
    (B::Properties(Properties::HasAny), "bool(properties.get(~1))", Atom),
    (B::Arrays(Arrays::ToList), "list($1)", Atom),
    (B::Arrays(Arrays::IsArray), "isinstance($1, Array)", Atom),
];

/// How arrays are made when they are lists, and when they are objects.
pub(super) static PLAIN_ARRAYS: &[(Builtin, &str, Precedence)] = &[
    (B::Arrays(Arrays::New), "[[]] * #1", Product),
    (B::Arrays(Arrays::NewNested), "nested_lists($1)", Atom),
    (B::Arrays(Arrays::FromList), "list($1)", Atom),
];
pub(super) static ARRAY_OBJECTS: &[(Builtin, &str, Precedence)] = &[
    (B::Arrays(Arrays::New), "Array([[]] * #1)", Atom),
    (B::Arrays(Arrays::New), "Array([[]] * #1, #2)", Atom),
    (B::Arrays(Arrays::NewNested), "nested_arrays($1)", Atom),
    (B::Arrays(Arrays::NewNested), "nested_arrays($1, #2)", Atom),
    (B::Arrays(Arrays::FromList), "Array($1)", Atom),
    (B::Arrays(Arrays::FromList), "Array($1, #2)", Atom),
];

pub(super) fn has_pattern(builtin: Builtin) -> bool {
    PATTERNS.iter().any(|row| row.0 == builtin)
}

/// Each place for an input: its offset, its sign and its index.
fn places(pattern: &str) -> impl Iterator<Item = (usize, u8, usize)> {
    let pairs = pattern.as_bytes().windows(2).enumerate();
    pairs
        .filter(|(_, pair)| b"$@#~".contains(&pair[0]) && pair[1].is_ascii_digit())
        .map(|(at, pair)| (at, pair[0], usize::from(pair[1] - b'1')))
}

impl Emitter<'_> {
    pub(super) fn by_pattern(&mut self, builtin: Builtin, inputs: &[Expr], expr: &Expr) -> Result<Phrase> {
        self.by_pattern_in(PATTERNS, builtin, inputs, expr)
    }

    pub(super) fn by_pattern_in(
        &mut self,
        table: &[(Builtin, &'static str, Precedence)],
        builtin: Builtin,
        inputs: &[Expr],
        expr: &Expr,
    ) -> Result<Phrase> {
        let count = |pattern| places(pattern).map(|place| place.2 + 1).max().unwrap_or(0);
        let &(_, pattern, precedence) =
            table.iter().find(|row| row.0 == builtin && count(row.1) == inputs.len()).ok_or(expr)?;
        self.require(pattern);
        let (mut text, mut done) = (String::new(), 0);
        for (at, sign, index) in places(pattern) {
            text += &pattern[done..at];
            let (input, is_enclosed) = (&inputs[index], text.ends_with(['(', '[']) || text.ends_with(", "));
            let needed = if is_enclosed { Open } else { Atom };
            text += &match sign {
                b'$' => self.value(input)?.text,
                b'#' => self.whole(input)?.within(needed),
                b'~' => self.key(input)?.within(needed),
                _ => self.value(input)?.within(Atom),
            };
            done = at + 2;
        }
        Ok(Phrase::new(text + &pattern[done..], precedence))
    }

    fn key(&mut self, key: &Expr) -> Result<Phrase> {
        if key.as_text().is_some() || self.has_capitals { self.caseless(key) } else { self.value(key) }
    }
}
