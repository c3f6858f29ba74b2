//! Which types each expression can have, for targets that need to know.

mod fixed;
mod infer;
mod owners;

use std::ops::BitOr;

pub(crate) use fixed::gives_nothing;
pub(crate) use infer::Types;
pub(crate) use owners::{Owners, Within};

/// A set of types.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Type(u16);

impl Type {
    pub const NONE: Type = Type(0);
    pub const WHOLE: Type = Type(1 << 0);
    pub const FRACTION: Type = Type(1 << 1);
    pub const TEXT: Type = Type(1 << 2);
    pub const TRUTH: Type = Type(1 << 3);
    pub const NULL: Type = Type(1 << 4);
    pub const LIST: Type = Type(1 << 5);
    pub const COLOR: Type = Type(1 << 6);
    pub const TURTLE: Type = Type(1 << 7);
    pub const OTHER: Type = Type(1 << 8);
    /// A line of input, which is a number or a text according to what was typed.
    pub const INPUT: Type = Type(1 << 9);

    pub const ARRAY: Type = Type(1 << 10);
    pub const NUMBER: Type = Type(Type::WHOLE.0 | Type::FRACTION.0);
    pub const WORD: Type = Type(Type::NUMBER.0 | Type::TEXT.0 | Type::INPUT.0);
    /// All that come before `INPUT`.
    pub const ANY: Type = Type(Type::INPUT.0 - 1);

    pub fn may_be(self, other: Type) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether it can be nothing but `other`.
    pub fn is(self, other: Type) -> bool {
        self.0 & !other.0 == 0
    }

    fn except(self, other: Type) -> Type {
        Type(self.0 & !other.0)
    }
}

impl BitOr for Type {
    type Output = Type;

    fn bitor(self, other: Type) -> Type {
        Type(self.0 | other.0)
    }
}
