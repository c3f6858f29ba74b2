//! Functions that a program gets when it uses them.

pub(super) const SHOW: &str = include_str!("show.py");
pub(super) const SHOW_ROUNDED: &str = include_str!("show_rounded.py");
pub(super) const SPACED: &str = include_str!("spaced.py");
pub(super) const ASK: &str = include_str!("ask.py");
pub(super) const ARC: &str = include_str!("arc.py");

/// One of those files without its imports.
pub(super) fn definition_in(file: &str) -> &str {
    file[file.find("def ").unwrap_or(0)..].trim_end()
}
