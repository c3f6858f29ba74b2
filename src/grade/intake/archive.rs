//! Reads zips in memory, within bounds. Nothing is ever unpacked to the disk.

use std::io::{Read, Seek};
use std::path::PathBuf;

use zip::ZipArchive;

use super::names::is_litter;

/// One of a zip's entries.
pub(super) struct Entry {
    pub index: usize,
    /// The parts of its path.
    pub parts: Vec<String>,
    pub is_folder: bool,
    /// Whether that path leads out of the zip.
    pub escapes: bool,
}

pub(super) fn is_zip(name: &str) -> bool {
    crate::grade::submission::unnumbered(name).to_lowercase().ends_with(".zip")
}

pub(super) fn entries(archive: &mut ZipArchive<impl Read + Seek>) -> Vec<Entry> {
    let count = archive.len();
    let entry = |index| {
        let file = archive.by_index_raw(index).ok()?;
        // Many tools write UTF-8 without saying so.
        let name = std::str::from_utf8(file.name_raw())
            .map(String::from)
            .ok()
            .or_else(|| file.name().ok().map(String::from))?;
        let parts = name.split(['/', '\\']).filter(|part| !matches!(*part, "" | "."));
        let parts: Vec<String> = parts.map(String::from).collect();
        let escapes = name.starts_with(['/', '\\'])
            || name.chars().nth(1) == Some(':')
            || parts.iter().any(|part| part == "..");
        (!parts.is_empty()).then(|| Entry { index, parts, is_folder: name.ends_with(['/', '\\']), escapes })
    };
    (0..count).filter_map(entry).collect()
}

impl Entry {
    /// The first part of its path that is litter, with those before it.
    pub fn litter(&self) -> Option<PathBuf> {
        self.parts.iter().position(|part| is_litter(part)).map(|last| self.parts[..=last].iter().collect())
    }
}

/// Up to one byte more than `most`, whatever the entry says of its size.
pub(super) fn read(
    archive: &mut ZipArchive<impl Read + Seek>,
    index: usize,
    most: u64,
) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    archive.by_index(index)?.take(most + 1).read_to_end(&mut bytes).map(|_| bytes)
}
