//! The programs in `fixtures/`.

use std::fs;
use std::path::PathBuf;

use turtlekit::{Diagnostic, Dialect, Folder, Program, Source};

pub struct Fixture {
    pub dialect: Dialect,
    pub name: String,
    pub path: String,
    pub text: String,
    pub input: Option<String>,
}

impl Fixture {
    pub fn all(dialect: Dialect) -> Vec<Fixture> {
        let entries = walkdir::WalkDir::new(format!("fixtures/{dialect}")).max_depth(1).sort_by_file_name();
        let paths = entries.into_iter().map(|entry| entry.unwrap().into_path());
        let read = |path: PathBuf| Fixture {
            dialect,
            name: path.file_stem().unwrap().to_string_lossy().into(),
            path: path.to_string_lossy().replace('\\', "/"),
            text: fs::read_to_string(&path).unwrap(),
            input: fs::read_to_string(path.with_extension("stdin")).ok(),
        };
        paths
            .filter(|path| path.extension().is_some_and(|end| end == dialect.extension()))
            .map(read)
            .collect()
    }

    /// Whether it needs keys or clicks, which only the kit gives it.
    pub fn has_events(&self) -> bool {
        PathBuf::from(&self.path).with_extension("events").exists()
    }

    pub fn parse(&self) -> Result<Program, Diagnostic> {
        Program::parse(
            Source::new(&self.path, &*self.text).dialect(self.dialect).files(Folder::new("fixtures")),
        )
    }
}

/// The files with this extension in a folder and all those inside it.
pub fn files_under(folder: &str, extension: &str) -> Vec<std::path::PathBuf> {
    let mut files = Vec::new();
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            files.extend(files_under(path.to_str().unwrap(), extension));
        } else if path.extension().is_some_and(|own| own == extension) {
            files.push(path);
        }
    }
    files
}
