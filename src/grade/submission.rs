//! One student's files, and all that their program can read.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::Value;

use crate::source::decode;
use crate::{Dialect, Files};

pub(super) type FileSet = BTreeMap<PathBuf, Arc<[u8]>>;

/// What one student has handed in.
#[derive(Clone, Debug)]
pub struct Submission {
    pub(super) name: String,
    pub(super) files: FileSet,
    /// Those among them that are not the answer.
    pub(super) helpers: Vec<PathBuf>,
    /// Why it is not graded, if it is refused.
    pub(super) refusal: Option<String>,
    /// What was handed in and is not among the files, each with the reason.
    pub(super) unread: Vec<(String, &'static str)>,
}

impl Submission {
    /// Of the student with this name, and with no files yet.
    pub fn new(name: impl Into<String>) -> Submission {
        Submission {
            name: name.into(),
            files: FileSet::new(),
            helpers: Vec::new(),
            refusal: None,
            unread: Vec::new(),
        }
    }

    /// Adds a file, by its path among the student's files.
    pub fn file(mut self, path: impl Into<PathBuf>, bytes: impl Into<Arc<[u8]>>) -> Submission {
        self.files.insert(path.into(), bytes.into());
        self
    }

    pub(crate) fn helper(mut self, path: &Path, bytes: Vec<u8>) -> Submission {
        self.helpers.push(path.into());
        self.file(path, bytes)
    }
}

/// A program among a student's files.
pub(super) struct Candidate {
    pub path: PathBuf,
    /// The name by which its dialect is detected.
    pub name: PathBuf,
    pub bytes: Arc<[u8]>,
}

/// A name without the number that a browser gives a second download: `ed.py (1)`, `ed (1).py`.
pub(super) fn unnumbered(name: &str) -> String {
    let number = name.rfind('(').and_then(|open| Some((open, name[open + 1..].split_once(')')?)));
    match number {
        Some((open, (digits, rest)))
            if digits.parse::<u16>().is_ok() && (rest.is_empty() || rest.starts_with('.')) =>
        {
            format!("{}{rest}", name[..open].trim_end())
        }
        _ => name.into(),
    }
}

impl Candidate {
    pub fn of(path: &Path, bytes: &Arc<[u8]>) -> Option<Candidate> {
        let name = path.with_file_name(unnumbered(&path.file_name()?.to_string_lossy()));
        let extension = name.extension().map(|end| end.to_string_lossy().to_lowercase());
        let (name, bytes) = match extension.as_deref() {
            Some("ipynb") => (name.with_extension("py"), notebook_code(bytes)?.into_bytes().into()),
            _ if Dialect::knows_extension(&name) => (name, bytes.clone()),
            Some("md" | "html" | "htm" | "rtf" | "json" | "csv" | "xml" | "svg" | "toml" | "cfg" | "ini") => {
                return None;
            }
            _ => crate::Program::is_recognized(bytes).then(|| (name, bytes.clone()))?,
        };
        Some(Candidate { path: path.into(), name, bytes })
    }

    pub fn text(&self) -> String {
        decode(&self.bytes).unwrap_or_default()
    }
}

/// The code cells of a Jupyter notebook, one after another. Its magics and shell commands become comments.
fn notebook_code(bytes: &[u8]) -> Option<String> {
    let notebook: Value = serde_json::from_str(&decode(bytes)?).ok()?;
    let mut code = String::new();
    for cell in notebook["cells"].as_array()?.iter().filter(|cell| cell["cell_type"] == "code") {
        let pieces = cell["source"].as_array().map_or(std::slice::from_ref(&cell["source"]), Vec::as_slice);
        for line in pieces.iter().filter_map(Value::as_str).collect::<String>().lines() {
            code.extend([if line.starts_with(['%', '!']) { "# " } else { "" }, line, "\n"]);
        }
        code.push('\n');
    }
    Some(code)
}

/// A student's own files, and else those that the exercise provides, as if they lay beside the program.
#[derive(Clone)]
pub(super) struct Sandbox {
    pub own: FileSet,
    pub provided: FileSet,
    /// The program's.
    pub folder: PathBuf,
}

impl Files for Sandbox {
    fn read(&self, path: &Path, _: u64) -> io::Result<Vec<u8>> {
        let provided = || self.provided.get(path.strip_prefix(&self.folder).ok()?);
        let bytes = self.own.get(path).or_else(provided);
        bytes
            .map(|bytes| bytes.to_vec())
            .ok_or_else(|| io::Error::new(io::ErrorKind::NotFound, "it was not handed in"))
    }
}
