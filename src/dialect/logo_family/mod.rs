//! What the Logos share: the grammar, the parser, the emitter, and the words that several have.
//! Each of them is a [`Vocabulary`] and a profile.

mod berkeley;
mod common;
mod doubts;
mod emit;
mod parse;
mod primitive;
mod translated;
mod vocabulary;

pub(super) use berkeley::{BERKELEY, BORROWED};
pub(super) use common::COMMON;
pub(super) use primitive::{Form, Primitive, between, fixed, form, manage, refused, variadic};
pub(super) use vocabulary::{Syntax, Vocabulary};

use crate::ast::Operator;
use crate::drawing::Color;

/// The colours that Turtle Tracks and Berkeley Logo number from 0 to 7.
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

/// The 16 of Berkeley Logo and FMSLogo.
pub(super) static BERKELEY_COLORS: [Color; 16] = {
    let [black, blue, green, cyan, red, magenta, yellow, white] = BASIC_COLORS;
    let (brown, tan, forest, aqua) =
        (Color::hex(0x9b603b), Color::hex(0xc58812), Color::hex(0x64a240), Color::hex(0x78bbbb));
    let (salmon, purple, orange, grey) =
        (Color::hex(0xff9577), Color::hex(0x9071d0), Color::hex(0xffa300), Color::grey(183));
    [
        black, blue, green, cyan, red, magenta, yellow, white, brown, tan, forest, aqua, salmon, purple,
        orange, grey,
    ]
};

/// What a name may hold besides letters, digits and `_`.
pub(super) const NAME_PUNCTUATION: &str = ".?!#$%&@^'`,";

static OPERATORS: [(&str, Operator); 11] = [
    ("+", Operator::Add),
    ("-", Operator::Subtract),
    ("*", Operator::Multiply),
    ("/", Operator::Divide),
    ("=", Operator::Equal),
    ("==", Operator::Equal),
    ("<>", Operator::NotEqual),
    ("<", Operator::Less),
    ("<=", Operator::LessOrEqual),
    (">", Operator::Greater),
    (">=", Operator::GreaterOrEqual),
];

/// Where a comment has a tilde without a backslash.
fn bare_tildes(comment: &str) -> impl DoubleEndedIterator<Item = usize> {
    let is_bare = |before: &str| (before.len() - before.trim_end_matches('\\').len()).is_multiple_of(2);
    comment.match_indices('~').map(|(at, _)| at).filter(move |&at| is_bare(&comment[..at]))
}

/// The definition of Berkeley Logo or a descendant, in a module that has its `VOCABULARY` and its `PROFILE`.
/// The last input has the features that not all of them share.
macro_rules! berkeley_definition {
    ($name:literal, $title:literal, $extensions:expr, $name_punctuation:expr, [$($feature:ident),*]) => {
        Definition {
            name: $name,
            title: $title,
            extensions: &$extensions,
            profile: &PROFILE,
            parse: &|file, sources| VOCABULARY.parse(file, sources),
            mend: |_| "",
            lowering: None,
            recognition: $crate::dialect::definition::Recognition {
                likeness: |line| VOCABULARY.likeness(line),
                is_typical: |_| true,
                relatives: &[],
            },
            commands: || VOCABULARY.commands(),
            translations: None,
            keywords: None,
            writer: $crate::dialect::Writer {
                features: {
                    use $crate::dialect::Feature::*;
                    &[
                        Comments, Expressions, Fractions, Procedures, MixedJoins, OptionalInputs, CountLoop,
                        ForeverLoop, RangeLoop, EitherWayRanges, DoWhileLoop, Exit, Hues, Repainting, Colons,
                        VerbatimNumbers, WordsAsLists, $($feature),*
                    ]
                },
                offers: |builtin| VOCABULARY.offers(builtin),
                is_reserved: &|name, kind| VOCABULARY.is_reserved(name, kind),
                name_punctuation: $name_punctuation,
                emit: &|emission| VOCABULARY.emit(emission),
            },
        }
    };
}
pub(super) use berkeley_definition;
