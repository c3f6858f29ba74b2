//! All that the rest of the crate knows about a dialect.

use super::Writer;
use crate::ast::{Profile, Script};
use crate::source::{File, Problem, SourceMap};

pub(crate) struct Definition {
    pub name: &'static str,
    /// The language's own name.
    pub title: &'static str,
    /// The usual one first.
    pub extensions: &'static [&'static str],
    pub profile: &'static Profile,
    /// A dialect that is only a target has a parser too, with which its conversions are verified.
    pub parse: fn(&File, &mut SourceMap) -> Result<Script, Problem>,
    /// `None` if it is only a target.
    pub recognition: Option<Recognition>,
    pub commands: fn() -> Commands,
    pub writer: Writer,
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
