//! What the passes may know: what the source means, what its run showed, and what the target has.

use super::Tree;
use crate::ast::types::Types;
use crate::ast::{Builtin, Profile};
use crate::convert::expectation::Expectation;
use crate::convert::ink_map::InkMap;
use crate::convert::placement::Placement;
use crate::dialect::{Dialect, Feature};
use crate::drawing::{Mark, Shape};
use crate::program::Observed;
use crate::runtime::{Journal, Lehmer, Quirk};
use crate::source::Span;

pub(super) struct Context<'a> {
    pub from: &'a Profile,
    pub target: Dialect,
    pub to: &'static Profile,
    /// Whether the target is the source's own dialect.
    pub is_tidying: bool,
    /// What the source did when it was run, unless the tree was made from that.
    pub run: Option<&'a Observed>,
    pub expected: &'a Expectation,
    pub ink_map: InkMap,
    pub placement: Placement,
    pub manner: Manner,
    /// The generator that the run took its random numbers from, if the result is to carry it.
    pub generator: Option<Lehmer>,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::convert) enum Manner {
    Natural,
    /// Imitates the source's arithmetic to the last digit, and takes no procedure for a helper. That reads less well.
    Literal,
}

impl<'a> Context<'a> {
    /// For a tree that is already in the target's frame and colours.
    pub fn new(from: &'a Profile, target: Dialect, expected: &'a Expectation) -> Context<'a> {
        Context {
            from,
            target,
            to: target.profile(),
            is_tidying: false,
            run: None,
            expected,
            ink_map: InkMap::unchanged(from.background),
            placement: Placement::IDENTITY,
            manner: Manner::Natural,
            generator: None,
        }
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.target.writer().has(feature)
    }

    pub fn can(&self, builtin: impl Into<Builtin>) -> bool {
        self.target.writer().can(builtin)
    }

    pub fn journal(&self) -> Option<&'a Journal> {
        Some(&self.run?.execution.journal)
    }

    /// Where the run first relied on `quirk`.
    pub fn quirk(&self, quirk: Quirk) -> Option<Span> {
        self.journal()?.first(quirk)
    }

    /// Whether the run got to its end, so that what did not happen in it does not happen.
    pub fn is_fully_known(&self) -> bool {
        self.run.is_none_or(|run| run.execution.error.is_none())
    }

    pub fn may_rely_on(&self, quirk: Quirk) -> bool {
        self.quirk(quirk).is_some() || !self.is_fully_known()
    }

    /// Whether the source has words, and the target has numbers and texts in their place.
    pub fn leaves_words(&self) -> bool {
        self.from.has_words() && !self.to.has_words()
    }

    /// Whether the source's run printed `text`, or put it in a label.
    pub fn was_printed(&self, text: &str) -> bool {
        let labels_it = |mark: &Mark| matches!(&mark.shape, Shape::Label(label) if label.text.contains(text));
        self.run.is_some_and(|run| {
            run.output.contains(text) || self.expected.drawing.marks.heads().any(labels_it)
        })
    }

    /// The types in `tree`, if the target has any use for them.
    pub fn types(&self, tree: &Tree) -> Types {
        if self.has(Feature::Expressions) { Types::infer(&tree.body, self.from) } else { Types::default() }
    }
}
