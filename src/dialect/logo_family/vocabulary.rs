//! A Logo's primitives, found by name or by meaning.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::Primitive;
use super::primitive::{Meaning, Standing};
use crate::ast::{Builtin, Operator, Profile};
use crate::dialect::NameKind;
use crate::dialect::definition::Commands;

/// Variables that change how the interpreter works.
const SETTINGS: [&str; 6] =
    ["caseignoredp", "printdepthlimit", "printwidthlimit", "fullprintp", "erract", "redefp"];

#[derive(Clone, Copy, PartialEq)]
pub(in crate::dialect) enum Syntax {
    /// Written in upper case.
    Plain,
    /// With arrays, `<>`, `?` templates, optional inputs, macros, lists as conditions and `LOAD`.
    Berkeley,
}

pub(in crate::dialect) struct Vocabulary {
    tables: &'static [&'static [Primitive]],
    pub syntax: Syntax,
    pub profile: &'static Profile,
    by_name: OnceLock<FxHashMap<&'static str, &'static Primitive>>,
    by_builtin: OnceLock<FxHashMap<Builtin, &'static Primitive>>,
}

impl Vocabulary {
    pub const fn new(
        tables: &'static [&'static [Primitive]],
        syntax: Syntax,
        profile: &'static Profile,
    ) -> Vocabulary {
        Vocabulary { tables, syntax, profile, by_name: OnceLock::new(), by_builtin: OnceLock::new() }
    }

    pub(super) fn primitives(&self) -> impl DoubleEndedIterator<Item = &'static Primitive> + use<> {
        self.tables.iter().copied().flatten()
    }

    /// The primitive with this lower-case name.
    pub(super) fn find(&self, name: &str) -> Option<&'static Primitive> {
        let index = || {
            self.primitives()
                .flat_map(|primitive| primitive.names.split(' ').map(move |name| (name, primitive)))
                .collect()
        };
        self.by_name.get_or_init(index).get(name).copied()
    }

    /// The primitive that is written for `builtin`.
    pub(super) fn written(&self, builtin: Builtin) -> Option<&'static Primitive> {
        let entry = |primitive: &'static Primitive| match primitive.meaning {
            Meaning::Builtin(builtin) if matches!(primitive.standing, Standing::Core | Standing::Library) => {
                Some((builtin, primitive))
            }
            _ => None,
        };
        self.by_builtin
            .get_or_init(|| self.primitives().rev().filter_map(entry).collect())
            .get(&builtin)
            .copied()
    }

    pub fn offers(&self, builtin: Builtin) -> bool {
        use crate::ast::{Colors, Logic};
        match builtin {
            Builtin::Operator(Operator::AndThen | Operator::OrElse) => self.syntax == Syntax::Berkeley,
            Builtin::Operator(Operator::NotEqual)
            | Builtin::Logic(Logic::Choose)
            | Builtin::Colors(Colors::Rgb) => true,
            _ => self.written(builtin).is_some(),
        }
    }

    pub fn is_reserved(&self, name: &str, kind: NameKind) -> bool {
        let name = name.to_lowercase();
        match kind {
            NameKind::Procedure => {
                let is_taken =
                    self.find(&name).is_some_and(|primitive| primitive.standing != Standing::Borrowed);
                is_taken || ["to", "end"].contains(&&*name)
            }
            NameKind::Variable => SETTINGS.contains(&&*name),
        }
    }

    pub fn commands(&self) -> Commands {
        let mut commands = Commands::supporting(match self.syntax {
            Syntax::Plain => vec!["to", "end"],
            Syntax::Berkeley => vec!["to", ".macro", "end", "load cslsload"],
        });
        for primitive in self.primitives() {
            match primitive.meaning {
                Meaning::Refused(_) => commands.refused.extend(primitive.names.split(' ')),
                _ => commands.supported.push(primitive.names),
            }
        }
        commands
    }

    /// How much a line looks like this Logo.
    pub fn likeness(&self, line: &str) -> u8 {
        let first =
            line.trim_start_matches(['(', '[']).split([' ', '\t', '[']).next().unwrap_or("").to_lowercase();
        let is_known = self.find(&first).is_some() || ["to", "end"].contains(&&*first);
        match line {
            _ if line.starts_with(';') => 3,
            _ if line.ends_with([';', '{']) || line.starts_with('#') => 0,
            _ if line.contains(" :") || line.contains(['[', ']']) => 2 + u8::from(is_known),
            _ => 2 * u8::from(is_known),
        }
    }
}
