//! What of a program has run, for a grader's rules. Only the plain interpreter notes it.

#![cfg_attr(not(feature = "cli"), expect(dead_code))]

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::ast::Name;
use crate::source::Span;

#[derive(Clone, Debug, Default)]
pub(crate) struct Coverage {
    /// How often each instruction has run, up to twice: by its offset in the source, and then by its address.
    counts: BTreeMap<(u32, usize), u8>,
    /// Each function that was entered, with a place in it.
    pub entered: FxHashSet<(Name, Span)>,
    /// A place in each one that was entered while it was running.
    pub recursive: FxHashSet<Span>,
    /// The spellings of each of Python's built-ins that was called, with the place of the call.
    pub natives: FxHashSet<(&'static str, Span)>,
}

impl Coverage {
    pub fn note(&mut self, span: Span, address: usize) {
        let count = self.counts.entry((span.start, address)).or_default();
        *count = (*count + 1).min(2);
    }

    /// Whether the instructions of this text have run never, once, or more often.
    pub fn times(&self, span: Span) -> u8 {
        let within = self.counts.range((span.start, 0)..(span.end.max(span.start), 0));
        within.map(|(_, &count)| count).max().filter(|_| span != Span::NONE).unwrap_or(0)
    }
}
