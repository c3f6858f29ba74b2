//! All that the rest of the crate knows about a dialect.

use super::{Unsupported, Writer};
use crate::ast::{Block, Name, Profile, Script};
use crate::source::{File, Problem, SourceMap};

pub(crate) struct Definition {
    pub name: &'static str,
    /// The language's own name.
    pub title: &'static str,
    /// The usual one first.
    pub extensions: &'static [&'static str],
    pub profile: &'static Profile,
    pub parse: fn(&File, &mut SourceMap) -> Result<Script, Problem>,
    /// Gives a harmless line to stand for a trimmed one that has an error, so that the errors after it can be
    /// found.
    #[cfg_attr(not(any(feature = "cli", feature = "workbench")), expect(dead_code))]
    pub mend: fn(&str) -> &'static str,
    pub recognition: Recognition,
    /// For a language with objects, whose tree the translator cannot work on as it is.
    pub lowering: Option<Lowering>,
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub commands: fn() -> Commands,
    pub writer: Writer,
}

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
pub(crate) struct Recognition {
    /// How much a line, trimmed and not empty, looks like the dialect: from 0 to 3.
    pub likeness: fn(&str) -> u8,
    /// Whether a text that other dialects also accept is written in this one's usual manner.
    pub is_typical: fn(&str) -> bool,
    /// The close dialects that a text may be in instead, likeliest first.
    pub relatives: &'static [&'static Definition],
}
