//! Places in a program's text.

/// A range of bytes. All files of a program share one address space, which the source map divides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The place of something that no file holds, such as generated code.
    pub const NONE: Span = Span { start: u32::MAX, end: u32::MAX };

    /// The source map keeps every offset below `u32::MAX`.
    pub fn new(start: usize, end: usize) -> Span {
        Span { start: start as u32, end: end as u32 }
    }

    /// The place of `pair`, which was parsed from text that begins at `offset`.
    pub fn of<R: pest::RuleType>(pair: &pest::iterators::Pair<R>, offset: usize) -> Span {
        let span = pair.as_span();
        Span::new(offset + span.start(), offset + span.end())
    }

    /// The place where parsing of the text at `offset` failed.
    pub fn of_failure<R>(error: &pest::error::Error<R>, offset: usize) -> Span {
        let (pest::error::InputLocation::Pos(at) | pest::error::InputLocation::Span((at, _))) =
            error.location;
        Span::new(offset + at, offset + at + 1)
    }

    /// From the start of this span to the end of `other`.
    pub fn to(self, other: Span) -> Span {
        if other == Span::NONE { self } else { Span { start: self.start, end: other.end.max(self.end) } }
    }

    /// This span, or `fallback` if there is none.
    pub fn or(self, fallback: Span) -> Span {
        if self == Span::NONE { fallback } else { self }
    }
}
