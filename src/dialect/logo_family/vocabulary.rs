//! A Logo's primitives, declared in tables, and the reader that they make.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::parser::Parser;
use super::{data, token};
use crate::ast::{
    Arity, Block, Builtin, Datum, Definitions, Misreading, Name, Operator, PrimitiveInfo, Procedure, Profile,
    Reader, Template,
};
use crate::dialect::NameKind;
use crate::source::Span;

pub(in crate::dialect) struct Primitive {
    /// In lower case, with spaces between them. The first is the one that is written.
    pub names: &'static str,
    pub arity: Arity,
    pub meaning: Meaning,
    pub standing: Standing,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::dialect) enum Meaning {
    Builtin(Builtin),
    Form(Form),
    /// Out of scope; it says what the primitive works with.
    Refused(&'static str),
}

/// A primitive that becomes a statement, or a tree of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::dialect) enum Form {
    If,
    IfElse,
    IfTrue,
    IfFalse,
    Case,
    Cond,
    Repeat,
    Forever,
    While,
    Until,
    DoWhile,
    DoUntil,
    For,
    Catch,
    Stop,
    Output,
    MaybeOutput,
    Bye,
    Tag,
    Filled,
    Backquote,
    Truth(bool),
    Circle,
    /// A template's input by another name.
    Slot(u8),
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::dialect) enum Standing {
    /// Built into the original.
    Core,
    /// In the original's library, so programs may well define it themselves.
    Library,
    /// Read, but never written: the original lacks it, or does not do what its manual says.
    Unwritten,
}

pub(in crate::dialect) const fn fixed(names: &'static str, inputs: usize, builtin: Builtin) -> Primitive {
    between(names, [inputs; 3], builtin)
}

/// With the least, usual and greatest number of inputs.
pub(in crate::dialect) const fn between(
    names: &'static str,
    [min, usual, max]: [usize; 3],
    builtin: Builtin,
) -> Primitive {
    Primitive {
        names,
        arity: Arity { min, usual, max },
        meaning: Meaning::Builtin(builtin),
        standing: Standing::Core,
    }
}

/// With the least and the usual number of inputs, and any number more in parentheses.
pub(in crate::dialect) const fn variadic(
    names: &'static str,
    [min, usual]: [usize; 2],
    builtin: Builtin,
) -> Primitive {
    between(names, [min, usual, usize::MAX], builtin)
}

pub(in crate::dialect) const fn form(names: &'static str, inputs: usize, form: Form) -> Primitive {
    Primitive { names, arity: Arity::exactly(inputs), meaning: Meaning::Form(form), standing: Standing::Core }
}

/// Unlike the others, these names are separate primitives.
pub(in crate::dialect) const fn refused(names: &'static str, subject: &'static str) -> Primitive {
    Primitive {
        names,
        arity: Arity { min: 0, usual: 0, max: usize::MAX },
        meaning: Meaning::Refused(subject),
        standing: Standing::Library,
    }
}

impl Primitive {
    pub const fn library(self) -> Primitive {
        Primitive { standing: Standing::Library, ..self }
    }

    pub const fn unwritten(self) -> Primitive {
        Primitive { standing: Standing::Unwritten, ..self }
    }

    pub const fn at_most(self, max: usize) -> Primitive {
        Primitive { arity: Arity { max, ..self.arity }, ..self }
    }

    pub fn name(&self) -> &'static str {
        self.names.split(' ').next().unwrap_or(self.names)
    }
}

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
            Meaning::Builtin(builtin) if primitive.standing != Standing::Unwritten => {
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
                let is_taken = self
                    .find(&name)
                    .is_some_and(|primitive| primitive.standing != Standing::Unwritten || name == "home");
                is_taken || ["to", "end"].contains(&&*name)
            }
            NameKind::Variable => {
                ["caseignoredp", "printdepthlimit", "printwidthlimit", "fullprintp", "erract", "redefp"]
                    .contains(&&*name)
            }
        }
    }

    pub fn commands(&self) -> Vec<(&'static str, bool)> {
        let rows = |primitive: &Primitive| match primitive.meaning {
            Meaning::Refused(_) => primitive.names.split(' ').map(|name| (name, false)).collect(),
            _ => vec![(primitive.names, true)],
        };
        let special: &[&str] = if self.syntax == Syntax::Berkeley {
            &["to", ".macro", "end", "load cslsload"]
        } else {
            &["to", "end"]
        };
        special.iter().map(|&word| (word, true)).chain(self.primitives().flat_map(rows)).collect()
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

impl Reader for Vocabulary {
    fn instructions(&self, data: &[Datum], definitions: &dyn Definitions) -> Result<Block, Misreading> {
        Parser::running(self, definitions).instructions(data)
    }

    fn template(&self, data: &[Datum], definitions: &dyn Definitions) -> Result<Template, Misreading> {
        Parser::running(self, definitions).template(data)
    }

    fn procedure(
        &self,
        name: Name,
        text: &[Datum],
        definitions: &dyn Definitions,
    ) -> Result<Procedure, Misreading> {
        Parser::running(self, definitions).procedure_from_text(name, text)
    }

    fn data(&self, text: &str, span: Span) -> Result<Vec<Datum>, Misreading> {
        Ok(data::of_text(text, span)?)
    }

    fn tokens(&self, data: &[Datum]) -> Vec<Datum> {
        token::as_data(data)
    }

    fn primitive(&self, name: &str) -> Option<PrimitiveInfo> {
        let primitive = self.find(&name.to_lowercase())?;
        let builtin = if let Meaning::Builtin(builtin) = primitive.meaning { Some(builtin) } else { None };
        Some(PrimitiveInfo { arity: primitive.arity, builtin, is_core: primitive.standing == Standing::Core })
    }

    fn primitive_names(&self) -> Vec<&'static str> {
        let core = self.primitives().filter(|primitive| primitive.standing == Standing::Core);
        let mut names: Vec<&str> = core.flat_map(|primitive| primitive.names.split(' ')).collect();
        names.sort_unstable();
        names
    }

    fn spelling(&self, builtin: Builtin) -> Option<&'static str> {
        self.written(builtin).map(Primitive::name)
    }
}
