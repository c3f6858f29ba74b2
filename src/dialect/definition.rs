//! All that the rest of the crate knows about a dialect.

use super::keywords::{Keywords, Translations};
use super::{Emission, NameKind, Unsupported, Writer};
use crate::ast::{Block, Name, Profile, Script};
use crate::source::{File, Problem, SourceMap};

type Parse = dyn Fn(&File, &mut SourceMap) -> Result<Script, Problem> + Sync;

#[derive(Clone, Copy)]
pub(crate) struct Definition {
    pub name: &'static str,
    /// The language's own name.
    pub title: &'static str,
    /// The usual one first.
    pub extensions: &'static [&'static str],
    pub profile: &'static Profile,
    pub parse: &'static Parse,
    /// Gives a harmless line to stand for a trimmed one that has an error, so that the errors after it can be
    /// found.
    #[cfg_attr(not(any(feature = "cli", feature = "workbench")), expect(dead_code))]
    pub mend: fn(&str) -> &'static str,
    pub recognition: Recognition,
    /// For a language with objects, whose tree the translator cannot work on as it is.
    pub lowering: Option<Lowering>,
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub commands: fn() -> Commands,
    /// The other languages that it has keywords in.
    pub translations: Option<&'static Translations>,
    /// Those of this variant, unless it is the English one.
    pub keywords: Option<&'static Keywords>,
    pub writer: Writer,
}

impl Definition {
    /// The same dialect with other keywords. It is made once, and lasts as long as the process.
    pub fn variant(
        &self,
        profile: &'static Profile,
        parse: impl Fn(&File, &mut SourceMap) -> Result<Script, Problem> + Sync + 'static,
        is_reserved: impl Fn(&str, NameKind) -> bool + Sync + 'static,
        emit: impl Fn(&Emission) -> Result<String, Unsupported> + Sync + 'static,
    ) -> Definition {
        let writer = Writer {
            is_reserved: Box::leak(Box::new(is_reserved)),
            emit: Box::leak(Box::new(emit)),
            ..self.writer
        };
        Definition { profile, parse: Box::leak(Box::new(parse)), writer, ..*self }
    }
}

#[derive(Clone, Copy)]

pub(crate) struct Lowering {
    pub lower: fn(&Script) -> Result<Lowered, Unsupported>,
    /// What the lowered tree means.
    pub profile: &'static Profile,
}

pub(crate) struct Lowered {
    pub body: Block,
    /// The variables that belong to no function, though functions assign to them.
    pub globals: Vec<Name>,
}

/// An entry holds the spellings of one command, with spaces between them.
#[derive(Default)]
pub(crate) struct Commands {
    pub supported: Vec<&'static str>,
    /// Those that are out of scope, and an error that names them.
    pub refused: Vec<&'static str>,
}

impl Commands {
    pub fn supporting(commands: impl IntoIterator<Item = &'static str>) -> Commands {
        Commands { supported: commands.into_iter().collect(), refused: Vec::new() }
    }
}

/// How a dialect is told from the others by a file's content.
#[derive(Clone, Copy)]
pub(crate) struct Recognition {
    /// How much a line, trimmed and not empty, looks like the dialect: from 0 to 3.
    pub likeness: fn(&str) -> u8,
    /// Whether a text that other dialects also accept is written in this one's usual manner.
    pub is_typical: fn(&str) -> bool,
    /// The close dialects that a text may be in instead, likeliest first.
    pub relatives: &'static [&'static Definition],
}
