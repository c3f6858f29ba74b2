//! A Logo's primitives, found by name or by meaning.

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::primitive::{Meaning, Standing};
use super::{Form, Primitive};
use crate::ast::{Builtin, Datum, Operator, Profile};
use crate::dialect::definition::Commands;
use crate::dialect::keywords::Keywords;
use crate::dialect::{ENGLISH, NameKind};

/// Variables that change how the interpreter works.
const SETTINGS: [&str; 6] =
    ["caseignoredp", "printdepthlimit", "printwidthlimit", "fullprintp", "erract", "redefp"];

#[derive(Clone, Copy, PartialEq)]
pub(in crate::dialect) enum Syntax {
    /// Written in upper case.
    Plain,
    /// With arrays, `<>`, `?` templates, optional inputs, macros, lists as conditions and `LOAD`.
    Berkeley,
    /// As `Berkeley`, but line ends mean nothing, `%` and `^` are operators, and there are no bars to quote with.
    Stream,
    /// Line ends mean nothing, comments start with `#`, `&` and `|` are operators, a minus sign after a value always
    /// subtracts, and only a backslash quotes.
    XLogo,
}

impl Syntax {
    pub(super) fn ignores_line_ends(self) -> bool {
        matches!(self, Syntax::Stream | Syntax::XLogo)
    }

    /// Whether it has `<>`.
    pub(super) fn has_inequality(self) -> bool {
        matches!(self, Syntax::Berkeley | Syntax::Stream)
    }

    pub(super) fn comment_sign(self) -> &'static str {
        if self == Syntax::XLogo { "#" } else { ";" }
    }
}

pub(in crate::dialect) struct Vocabulary {
    /// A row hides those of its names in earlier tables.
    tables: &'static [&'static [Primitive]],
    /// The first names of the rows that the original does not have.
    lacking: &'static str,
    /// The comment that starts a converted program, where the extension does not tell the dialect.
    pub heading: Option<&'static str>,
    /// Finds the instruction that a line of comment names as the program's start.
    pub(super) start_in: fn(&str) -> Option<&str>,
    keywords: Option<&'static Keywords>,
    pub syntax: Syntax,
    pub profile: &'static Profile,
    lacking_names: OnceLock<FxHashSet<&'static str>>,
    by_name: OnceLock<FxHashMap<&'static str, &'static Primitive>>,
    by_builtin: OnceLock<FxHashMap<Builtin, &'static Primitive>>,
}

impl Vocabulary {
    pub const fn new(
        tables: &'static [&'static [Primitive]],
        syntax: Syntax,
        profile: &'static Profile,
    ) -> Vocabulary {
        Vocabulary {
            tables,
            lacking: "",
            heading: None,
            start_in: |_| None,
            keywords: None,
            syntax,
            profile,
            by_name: OnceLock::new(),
            lacking_names: OnceLock::new(),
            by_builtin: OnceLock::new(),
        }
    }

    pub const fn lacking(mut self, names: &'static str) -> Vocabulary {
        self.lacking = names;
        self
    }

    pub const fn headed(mut self, heading: &'static str) -> Vocabulary {
        self.heading = Some(heading);
        self
    }

    pub const fn starting_from(mut self, start_in: fn(&str) -> Option<&str>) -> Vocabulary {
        self.start_in = start_in;
        self
    }

    pub(super) fn with_keywords(&self, keywords: &'static Keywords, profile: &'static Profile) -> Vocabulary {
        let Vocabulary { tables, lacking, heading, start_in, syntax, .. } = *self;
        Vocabulary {
            lacking,
            heading,
            start_in,
            keywords: Some(keywords),
            ..Vocabulary::new(tables, syntax, profile)
        }
    }

    /// The code of its keywords' language.
    pub fn language(&self) -> &'static str {
        self.keywords.map_or(ENGLISH, |keywords| keywords.code)
    }

    /// The English for a program's word in lower case.
    pub(super) fn english<'w>(&self, word: &'w str) -> &'w str {
        self.keywords.and_then(|keywords| keywords.english(word)).unwrap_or(word)
    }

    /// Whether a program's `datum` is this English word.
    pub(super) fn is(&self, datum: &Datum, english: &str) -> bool {
        datum.as_word().is_some_and(|word| match self.keywords {
            Some(_) => self.english(&word.to_lowercase()) == english,
            None => word.eq_ignore_ascii_case(english),
        })
    }

    /// The primitive that a program means by this word in lower case.
    pub(super) fn read(&self, word: &str) -> Option<&'static Primitive> {
        self.find(self.english(word))
    }

    /// What a program has for an English word.
    pub(super) fn spelt<'w>(&self, english: &'w str) -> &'w str {
        let Some(keywords) = self.keywords else { return english };
        let others = self.find(english).map_or("", |primitive| primitive.names).split_whitespace();
        keywords.written(std::iter::once(english).chain(others)).unwrap_or(english)
    }

    /// The words that a program can use for primitives, in its own language if that has any.
    pub(super) fn spellings(&self) -> Vec<&'static str> {
        match self.keywords {
            Some(keywords) => {
                keywords.spellings().filter(|row| self.find(row.1).is_some()).map(|row| row.0).collect()
            }
            None => {
                let own = self.primitives().filter(|primitive| primitive.standing != Standing::Borrowed);
                own.flat_map(|primitive| primitive.names.split(' ')).collect()
            }
        }
    }

    pub(super) fn standing(&self, primitive: &Primitive) -> Standing {
        let lacking = self.lacking_names.get_or_init(|| self.lacking.split(' ').collect());
        let is_lacking = !self.lacking.is_empty() && lacking.contains(primitive.name());
        if is_lacking { Standing::Borrowed } else { primitive.standing }
    }

    /// The names of a row that no later one hides.
    pub(super) fn names_of(&self, primitive: &'static Primitive) -> impl Iterator<Item = &'static str> {
        primitive
            .names
            .split(' ')
            .filter(move |name| self.find(name).is_some_and(|found| std::ptr::eq(found, primitive)))
    }

    /// The name of a form, if the original has it.
    pub(super) fn form_name(&self, form: Form) -> Option<&'static str> {
        let is_it = |row: &&'static Primitive| row.meaning == Meaning::Form(form) && self.is_written(row);
        self.primitives().find(is_it).map(Primitive::name)
    }

    pub(super) fn is_written(&self, primitive: &'static Primitive) -> bool {
        matches!(self.standing(primitive), Standing::Core | Standing::Library)
            && self.names_of(primitive).next() == Some(primitive.name())
    }

    pub(super) fn primitives(&self) -> impl DoubleEndedIterator<Item = &'static Primitive> + use<> {
        self.tables.iter().copied().flatten()
    }

    /// The primitive with this English name in lower case.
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
            Meaning::Builtin(builtin) if self.is_written(primitive) => Some((builtin, primitive)),
            _ => None,
        };
        self.by_builtin
            .get_or_init(|| self.primitives().rev().filter_map(entry).collect())
            .get(&builtin)
            .copied()
    }

    pub fn offers(&self, builtin: Builtin) -> bool {
        use crate::ast::{Colors, Input, Logic, Motion, Pen};
        match builtin {
            Builtin::Operator(Operator::AndThen | Operator::OrElse) => self.syntax.has_inequality(),
            Builtin::Logic(Logic::Choose) => self.syntax != Syntax::XLogo,
            Builtin::Motion(Motion::ArcAround) | Builtin::Input(Input::Ask)
                if self.syntax == Syntax::XLogo =>
            {
                true
            }
            Builtin::Motion(Motion::ArcAround) if self.form_name(Form::ArcBehind).is_some() => true,
            Builtin::Pen(Pen::BeginFill) => self.form_name(Form::Filled).is_some(),
            Builtin::Operator(Operator::NotEqual) | Builtin::Colors(Colors::Rgb) => true,
            _ => self.written(builtin).is_some(),
        }
    }

    pub fn is_reserved(&self, name: &str, kind: NameKind) -> bool {
        let name = name.to_lowercase();
        match kind {
            NameKind::Procedure => {
                let is_taken =
                    self.read(&name).is_some_and(|primitive| self.standing(primitive) != Standing::Borrowed);
                is_taken || ["to", "end"].contains(&self.english(&name))
            }
            NameKind::Variable => SETTINGS.contains(&&*name),
        }
    }

    pub fn commands(&self) -> Commands {
        let mut commands = Commands::supporting(match self.syntax {
            Syntax::Plain => vec!["to", "end"],
            Syntax::XLogo => vec!["to", "end", "load"],
            Syntax::Berkeley | Syntax::Stream => vec!["to", ".macro", "end", "load cslsload"],
        });
        for primitive in self.primitives() {
            match primitive.meaning {
                Meaning::Refused(_) => commands.refused.extend(self.names_of(primitive)),
                _ if self.names_of(primitive).next().is_none() => {}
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
