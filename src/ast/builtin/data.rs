//! Operations on truths, numbers, lists, words and arrays.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Logic {
    Not,
    /// Of any number of inputs, all of which are evaluated.
    And,
    Or,
    /// Whether an odd number of its inputs are true.
    Xor,
    /// `condition, a, b`: evaluates only the chosen one.
    Choose,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Math {
    Negate,
    /// A number as it is.
    Plus,
    Abs,
    /// The remainder's size, with the divisor's sign.
    RemainderLike,
    /// −1, 0 or 1.
    Sign,
    /// Towards zero.
    Truncate,
    /// Halves go away from zero.
    Round,
    /// Halves go upward.
    RoundUp,
    Sqrt,
    Exp,
    Ln,
    Log10,
    Pi,
    Degrees(Trig),
    Radians(Trig),
    BitAnd,
    BitOr,
    BitXor,
    BitNot,
    ShiftSigned,
    ShiftUnsigned,
    /// Below its one input, or between its two.
    Random,
    RandomTruth,
    /// From 0 up to 1.
    RandomFraction,
    /// Any number between its two inputs.
    Uniform,
    Reseed,
    Randomize,
    /// `number, width, decimals`
    Format,
    /// The whole numbers from one to another.
    Integers,
    /// `from, to, count`
    Spaced,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Trig {
    Sin,
    Cos,
    Tan,
    ArcSin,
    ArcCos,
    ArcTan,
    /// `y, x`
    ArcTan2,
}

/// Most of these take a word as the sequence of its characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Lists {
    List,
    Sentence,
    Prepend,
    Append,
    Combine,
    Reverse,
    First,
    Last,
    ButFirst,
    ButLast,
    Firsts,
    ButFirsts,
    /// `index, thing`, counted from 1.
    Item,
    Count,
    Pick,
    Remove,
    RemoveDuplicates,
    /// `list, index, item`: a new list with the item in that place, instead of the one there or before it.
    Replace,
    Insert,
    /// `separator, thing`: the stretches between separators.
    Split,
    Member,
    IsMember,
    IsEmpty,
    IsList,
    IsSame,
    /// `array, like`: its items as a word if `like` is one, and else as a list.
    Assemble,
    SetFirst,
    SetRest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Text {
    /// Joins any number of words or numbers.
    Join,
    Quoted,
    Code,
    Character,
    Uppercase,
    Lowercase,
    Emphasis,
    /// In Unicode's bold letters.
    Bold,
    Unique,
    Parse,
    Tokenize,
    IsWord,
    IsNumber,
    IsInteger,
    IsBefore,
    IsSubstring,
    IsBarred,
    /// A value as it is printed, without and with a list's outer brackets. A second input that is
    /// not empty asks for spaces inside brackets.
    Spaced,
    Bracketed,
    /// The integer with which a text starts, or 0.
    LeadingInteger,
    /// The same, for a text that holds nothing else.
    ToInteger,
    /// The code of the first character, or −1.
    FirstCode,
}

/// What a language of words does unasked, and a conversion must say in other languages. No source has these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Implicit {
    /// A word as the number that it spells, if it does, or a list with each of its items so.
    Number,
    /// A number as a word. Anything else stays as it is.
    Word,
    /// A word, or each item of a list, in lower case.
    Caseless,
    /// A number that is rounded to 53 bits, even if it is whole.
    Float,
    /// A sine, a cosine or a tangent that is exact where it is 0, a half or 1.
    Exact,
    /// A new list of the members of a list or a word.
    Members,
    /// For each member, its position, and the members after it.
    Positions,
    Rests,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Arrays {
    New,
    NewNested,
    FromList,
    ToList,
    IsArray,
    NestedItem,
    SetItem,
    /// Does not look for cycles.
    SetItemUnchecked,
    SetNestedItem,
}
