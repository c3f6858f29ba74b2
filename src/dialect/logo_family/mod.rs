//! What the two Logos share: the grammar, the parser, the emitter, and the words that both have.
//! Each of them is a [`Vocabulary`] and a profile.

mod common;
mod emit;
mod parse;
mod primitive;
mod vocabulary;

pub(super) use common::COMMON;
pub(super) use primitive::{Form, Primitive, between, fixed, form, refused, variadic};
pub(super) use vocabulary::{Syntax, Vocabulary};

use crate::ast::Operator;
use crate::drawing::Color;

/// The colours that both number from 0 to 7.
pub(super) const BASIC_COLORS: [Color; 8] = [
    Color::BLACK,
    Color::hex(0x0000ff),
    Color::hex(0x00ff00),
    Color::hex(0x00ffff),
    Color::hex(0xff0000),
    Color::hex(0xff00ff),
    Color::hex(0xffff00),
    Color::WHITE,
];

/// What a name may hold besides letters, digits and `_`.
pub(super) const NAME_PUNCTUATION: &str = ".?!#$%&@^'`,";

static OPERATORS: [(&str, Operator); 10] = [
    ("+", Operator::Add),
    ("-", Operator::Subtract),
    ("*", Operator::Multiply),
    ("/", Operator::Divide),
    ("=", Operator::Equal),
    ("<>", Operator::NotEqual),
    ("<", Operator::Less),
    ("<=", Operator::LessOrEqual),
    (">", Operator::Greater),
    (">=", Operator::GreaterOrEqual),
];
