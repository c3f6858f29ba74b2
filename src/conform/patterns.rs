//! Chooses cases by their names.

use std::fs;
use std::path::Path;

use globset::{Glob, GlobMatcher};

use super::suite::Case;
use crate::dialect::Dialect;
use crate::source::decode;

/// Globs that match a case's name, with or without its dialect in front.
#[derive(Default)]
pub(crate) struct Patterns(Vec<GlobMatcher>);

impl Patterns {
    pub fn new(globs: &[impl AsRef<str>]) -> Result<Patterns, String> {
        let matcher = |glob: &str| {
            Glob::new(glob).map(|glob| glob.compile_matcher()).map_err(|error| error.to_string())
        };
        globs.iter().map(|glob| matcher(glob.as_ref())).collect::<Result<_, _>>().map(Patterns)
    }

    /// From a file with one on each line, where `#` starts a comment.
    pub fn read(path: &Path) -> Result<Patterns, String> {
        let bytes = fs::read(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
        let text = decode(&bytes).ok_or_else(|| format!("{} is a binary file", path.display()))?;
        let globs = text.lines().map(|line| line.split('#').next().unwrap_or("").trim());
        Patterns::new(&globs.filter(|glob| !glob.is_empty()).collect::<Vec<_>>())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn matches(&self, dialect: Dialect, case: &Case) -> bool {
        self.0
            .iter()
            .any(|glob| glob.is_match(&case.name) || glob.is_match(format!("{dialect}/{}", case.name)))
    }
}
