//! What can be told about a file's procedures before it runs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::file::Item;
use super::name_of;
use super::procedure::arity_of;
use crate::ast::{Arity, Datum, Definitions, Held, Name};
use crate::dialect::logo_family::Vocabulary;
use crate::source::Span;

#[derive(Default)]
pub(super) struct Known {
    /// By lower-case name. `None` if the inputs depend on when the call is made.
    arities: FxHashMap<String, Option<Arity>>,
    names: Vec<Name>,
    pub defines_as_it_runs: bool,
    /// The names that it gives procedures then, in lower case.
    defined_late: FxHashSet<String>,
    pub changes_palette: bool,
    /// Those that a `make` names, in lower case.
    variables: FxHashSet<String>,
}

impl Known {
    pub(super) fn of(vocabulary: &Vocabulary, items: &[Item]) -> Known {
        let mut known = Known::default();
        for item in items {
            match item {
                Item::Lines(lines) => lines.iter().for_each(|line| known.scan(vocabulary, line)),
                Item::Definition(definition) => {
                    let arity = arity_of(&definition.inputs);
                    let entry = known.arities.entry(definition.name.to_lowercase()).or_insert(Some(arity));
                    *entry = entry.filter(|earlier| *earlier == arity);
                    known.names.push(definition.name.clone());
                    definition.lines.iter().for_each(|line| known.scan(vocabulary, line));
                }
            }
        }
        known
    }

    fn scan(&mut self, vocabulary: &Vocabulary, data: &[Datum]) {
        let is = |datum, word| vocabulary.is(datum, word);
        for (index, datum) in data.iter().enumerate() {
            self.changes_palette |= is(datum, "setpalette");
            if is(datum, "make") || is(datum, "localmake") {
                self.variables.extend(
                    data.get(index + 1)
                        .and_then(|name| name.as_word()?.strip_prefix('"'))
                        .map(str::to_lowercase),
                );
            }
            if ["define", ".defmacro", "copydef"].iter().any(|word| is(datum, word)) {
                self.defines_as_it_runs = true;
                if let Some(name) =
                    data.get(index + 1).and_then(Datum::as_word).and_then(|word| word.strip_prefix('"'))
                {
                    self.arities.insert(name_of(name).to_lowercase(), None);
                    self.defined_late.insert(name_of(name).to_lowercase());
                }
            }
            self.scan(vocabulary, datum.as_list().unwrap_or_default());
        }
    }

    pub(super) fn defines_late(&self, name: &str) -> bool {
        self.defined_late.contains(&name.to_lowercase())
    }

    /// Whether a call of `name`, in lower case, can only be read when it is run.
    pub fn is_uncertain(&self, name: &str) -> bool {
        self.arities.get(name) == Some(&None)
    }
}

impl Definitions for Known {
    fn arity(&self, name: &str) -> Option<Arity> {
        self.arities.get(name).copied().flatten()
    }

    fn has_variable(&self, name: &str) -> bool {
        !self.defines_as_it_runs && self.variables.contains(name)
    }

    fn procedure_names(&self) -> Vec<Name> {
        self.names.clone()
    }

    fn open(&self, _: usize, _: Span) -> Held {
        Held::Other
    }
}
