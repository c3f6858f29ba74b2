//! The page's program, with its other files and its settings.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::Deserialize;

use super::LARGEST_PROGRAM;
use crate::dialect::is_misnamed;
use crate::{Files, Folder, Limits, RunOptions, Source};

/// Small enough that a runaway program is stopped between two keystrokes.
pub(super) const LIMITS: Limits = Limits {
    seconds: None,
    source_bytes: LARGEST_PROGRAM as u64,
    call_depth: 10_000,
    steps: 30_000_000,
    marks: 200_000,
    memory_bytes: 32 << 20,
    pixels: 16_000_000,
};

/// What the page asks about.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Question {
    text: String,
    /// A file's name, whose extension may tell the dialect.
    name: String,
    from: Option<String>,
    pub to: Option<String>,
    pub input: String,
    /// Whether the run stops where it needs more input than that, and is not told that the input has ended.
    pub stops_for_input: bool,
    fit: bool,
    /// The other files by their names: those with text, and the images in Base64.
    files: BTreeMap<String, String>,
    images: BTreeMap<String, String>,
    /// The line whose marks are asked for.
    pub line: usize,
    /// A file that is to be decoded.
    pub bytes: Vec<u8>,
}

/// The files that came with the question, and else those beside the followed one.
struct PageFiles {
    given: BTreeMap<PathBuf, Vec<u8>>,
    folder: Option<Folder>,
}

impl Files for PageFiles {
    fn read(&self, path: &Path, max_bytes: u64) -> io::Result<Vec<u8>> {
        match (self.given.get(path), &self.folder) {
            (Some(bytes), _) => Ok(bytes.clone()),
            (None, Some(folder)) => folder.read(path, max_bytes),
            (None, None) => {
                Err(io::Error::new(io::ErrorKind::NotFound, "the program has no files of this name"))
            }
        }
    }
}

impl Question {
    /// Only the `followed` file can read those on the disk.
    pub fn source(&self, followed: Option<&Path>) -> Source {
        let name = Path::new(Path::new(&self.name).file_name().unwrap_or("program".as_ref()));
        let followed = followed.filter(|file| file.file_name() == Some(name.as_os_str()));
        let path = match followed {
            Some(file) => file.into(),
            // A name outlasts the text that it was given for.
            None if is_misnamed(name, &self.text) => name.with_extension(""),
            None => name.to_owned(),
        };
        let folder = path.parent().unwrap_or(Path::new(""));
        let texts = self.files.iter().map(|(name, text)| (name, text.clone().into_bytes()));
        let images =
            self.images.iter().map(|(name, data)| (name, BASE64_STANDARD.decode(data).unwrap_or_default()));
        let given = texts.chain(images).map(|(name, bytes)| (folder.join(name), bytes)).collect();
        let files = PageFiles { given, folder: followed.map(|_| Folder::new(folder)) };
        let source = Source::new(path.to_string_lossy(), &*self.text).files(files).limits(LIMITS);
        match self.from.as_deref().and_then(|name| name.parse().ok()) {
            Some(dialect) => source.dialect(dialect),
            None => source,
        }
    }

    /// For the picture that follows the typing.
    pub fn run_options(&self) -> RunOptions {
        RunOptions {
            calls_main: true,
            wants_picture: true,
            keeps_history: true,
            fit: self.fit,
            limits: LIMITS,
            ..RunOptions::default()
        }
    }
}
