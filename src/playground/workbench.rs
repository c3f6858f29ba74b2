//! What the page is given to work on: the examples, and the file that it follows.

use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};
use serde_json::{Value, json};

use super::http::LARGEST_BODY;
use crate::dialect::Dialect;
use crate::source::decode;

static GALLERY: Dir = include_dir!("$CARGO_MANIFEST_DIR/gallery");

pub(super) struct Workbench {
    pub file: Option<PathBuf>,
    dialect: Option<Dialect>,
}

impl Workbench {
    pub fn new(file: Option<PathBuf>, dialect: Option<Dialect>) -> Result<Workbench, String> {
        file.as_deref().map(read).transpose()?;
        Ok(Workbench { file, dialect })
    }

    pub fn setup(&self) -> Value {
        let mut examples: Vec<_> =
            GALLERY.files().filter(|file| Dialect::of_path(file.path()).is_some()).collect();
        examples.sort_by_key(|file| file.path());
        let examples = examples.iter().map(|file| json!({"name": file.path(), "text": file.contents_utf8()}));
        let dialects =
            Dialect::all().map(|each| json!({"name": each.name(), "readable": each.is_readable()}));
        json!({
            "dialects": Value::from_iter(dialects),
            "examples": Value::from_iter(examples),
            "from": self.dialect.map(Dialect::name),
            "follows": self.file.is_some(),
        })
    }

    /// `null` while it cannot be read, as happens for a moment when some editors save.
    pub fn followed_file(&self) -> Value {
        let contents = |path: &Path| {
            Some(json!({"name": path.file_name()?.to_string_lossy(), "text": read(path).ok()?}))
        };
        self.file.as_deref().and_then(contents).unwrap_or_default()
    }
}

fn read(path: &Path) -> Result<String, String> {
    let unreadable = |reason: &dyn std::fmt::Display| format!("cannot read {}: {reason}", path.display());
    let is_small = std::fs::metadata(path).map_err(|error| unreadable(&error))?.len() <= LARGEST_BODY as u64;
    let bytes = is_small
        .then(|| std::fs::read(path))
        .ok_or_else(|| unreadable(&"it is too large for the playground"))?;
    decode(&bytes.map_err(|error| unreadable(&error))?).ok_or_else(|| unreadable(&"it is a binary file"))
}
