//! Suites: programs with their expected traces, built in or in a folder.

use std::collections::BTreeMap;
use std::path::Path;
use std::{fs, io};

use include_dir::{Dir, include_dir};
use serde::{Deserialize, Serialize};

use super::{Patterns, inherited};
use crate::dialect::Dialect;
use crate::drawing::trace::read::{Trace, json_object};
use crate::source::printable;

static BUILT_IN: Dir = include_dir!("$CARGO_MANIFEST_DIR/fixtures");

/// On whose authority a case stands.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize, clap::ValueEnum,
)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Level {
    /// The manual says so
    #[default]
    Required,
    /// The manual is silent, and this is our reading
    Ruling,
    /// It goes beyond the manual
    Extension,
}

impl Level {
    pub(super) fn name(self) -> &'static str {
        match self {
            Level::Required => "required",
            Level::Ruling => "ruling",
            Level::Extension => "extension",
        }
    }
}

/// The keys that an expected trace has besides those of any trace.
#[derive(Deserialize)]
pub(crate) struct About {
    #[serde(default)]
    pub section: String,
    #[serde(default)]
    pub level: Level,
    /// How exact the expected coordinates are, in pixels.
    #[serde(default)]
    pub tolerance: f64,
    /// The time of the program's clock at which it is to be stopped.
    pub at: Option<f64>,
}

pub(crate) struct Case {
    pub name: String,
    pub file_name: String,
    pub about: About,
    pub expected: Trace,
    pub program: Vec<u8>,
    pub input: Option<Vec<u8>>,
    pub events: Option<Vec<u8>>,
    json: Vec<u8>,
}

impl Case {
    pub fn needs_flags(&self) -> bool {
        self.about.at.is_some() || self.events.is_some()
    }
}

pub(crate) struct Suite {
    pub dialect: Dialect,
    pub cases: Vec<Case>,
    /// A valid case that was not selected, by which to tell whether an interpreter runs at all.
    pub probe: Option<Case>,
    /// The files that are no case's own, which programs may include; by their paths in the dialect's folder.
    pub shared_files: BTreeMap<String, Vec<u8>>,
}

impl Suite {
    pub fn load(dialect: Dialect, folder: Option<&Path>) -> Result<Suite, String> {
        let mut files = folder
            .map_or_else(|| Ok(built_in(dialect)), |folder| from_folder(&folder.join(dialect.name())))?;
        let programs: Vec<String> = files
            .keys()
            .filter(|path| !path.contains('/') && Dialect::knows_extension(Path::new(path)))
            .cloned()
            .collect();
        let mut cases = Vec::new();
        for file_name in programs {
            let name = file_name.rsplit_once('.').map_or("", |(name, _)| name).to_owned();
            let Some(json) = files.remove(&format!("{name}.json")) else { continue };
            let invalid =
                |reason: String| format!("{dialect}/{name}.json is not an expected trace: {reason}");
            let expected = Trace::read(&json).map_err(invalid)?;
            let about = json_object(&json).map_err(invalid)?;
            let (program, input) =
                (files.remove(&file_name).unwrap_or_default(), files.remove(&format!("{name}.stdin")));
            let events = files.remove(&format!("{name}.events"));
            cases.push(Case { name, file_name, about, expected, program, input, events, json });
        }
        cases.sort_by(|a, b| a.name.cmp(&b.name));
        if cases.is_empty() {
            Err(format!("the suite has no cases for {dialect}"))
        } else {
            Ok(Suite { dialect, cases, probe: None, shared_files: files })
        }
    }

    pub fn select(&mut self, wanted: &Patterns, unwanted: &Patterns) -> Result<(), String> {
        let dialect = self.dialect;
        let is_selected = |case: &Case| {
            (wanted.is_empty() || wanted.matches(dialect, case)) && !unwanted.matches(dialect, case)
        };
        let others = self.cases.extract_if(.., |case| !is_selected(case));
        self.probe = others
            .filter(|case| case.expected.error.is_none() && case.input.is_none() && !case.needs_flags())
            .min_by_key(|case| (case.about.level, case.program.len()));
        if self.cases.is_empty() { Err("no case matches; `--list` shows their names".into()) } else { Ok(()) }
    }

    pub fn listing(&self) -> String {
        let width = self.cases.iter().map(|case| case.name.len()).max().unwrap_or(0);
        let line = |case: &Case| {
            format!(
                "{}/{:width$}  {:9}  {}",
                self.dialect,
                case.name,
                case.about.level.name(),
                case.about.section
            )
        };
        self.cases.iter().map(|case| printable(line(case).trim_end()) + "\n").collect()
    }

    /// The shared files that a case's program names, and those that they name.
    pub(super) fn included_by(&self, case: &Case) -> Vec<(&str, &[u8])> {
        let mut included: Vec<(&str, &[u8])> = Vec::new();
        let mut unread = vec![&case.program[..]];
        while let Some(text) = unread.pop().map(String::from_utf8_lossy) {
            for (path, bytes) in &self.shared_files {
                let name = path.rsplit('/').next().unwrap_or(path);
                let is_imported = |module: &str| {
                    let mut imports = text.lines().filter(|line| line.contains("import "));
                    imports.any(|line| line.split([' ', '.', ',']).any(|word| word == module))
                };
                let is_named = text.contains(name) || name.strip_suffix(".py").is_some_and(is_imported);
                if is_named && included.iter().all(|(known, _)| known != path) {
                    included.push((path, bytes));
                    unread.push(bytes);
                }
            }
        }
        included
    }

    /// Writes the suite in the form that `--suite` reads.
    pub fn export(&self, folder: &Path) -> io::Result<()> {
        let folder = folder.join(self.dialect.name());
        self.write_shared_files(&folder)?;
        for case in &self.cases {
            fs::write(folder.join(&case.file_name), &case.program)?;
            fs::write(folder.join(format!("{}.json", case.name)), &case.json)?;
            for (extension, bytes) in [("stdin", &case.input), ("events", &case.events)] {
                if let Some(bytes) = bytes {
                    fs::write(folder.join(format!("{}.{extension}", case.name)), bytes)?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn write_shared_files(&self, folder: &Path) -> io::Result<()> {
        fs::create_dir_all(folder)?;
        for (path, bytes) in &self.shared_files {
            let path = folder.join(path);
            fs::create_dir_all(path.parent().unwrap_or(folder))?;
            fs::write(path, bytes)?;
        }
        Ok(())
    }
}

fn relative(path: &Path, root: &Path) -> String {
    path.strip_prefix(root).unwrap_or(path).to_string_lossy().replace('\\', "/")
}

fn built_in(dialect: Dialect) -> BTreeMap<String, Vec<u8>> {
    let mut files = own_files(dialect);
    inherited::add(dialect, &mut files, own_files);
    files
}

fn own_files(dialect: Dialect) -> BTreeMap<String, Vec<u8>> {
    let mut waiting: Vec<&Dir> = BUILT_IN.get_dir(dialect.name()).into_iter().collect();
    let mut files = BTreeMap::new();
    while let Some(folder) = waiting.pop() {
        waiting.extend(folder.dirs());
        files.extend(
            folder
                .files()
                .map(|file| (relative(file.path(), Path::new(dialect.name())), file.contents().to_vec())),
        );
    }
    files
}

fn from_folder(root: &Path) -> Result<BTreeMap<String, Vec<u8>>, String> {
    let unreadable =
        |error: &dyn std::fmt::Display| format!("cannot read the suite in {}: {error}", root.display());
    let mut files = BTreeMap::new();
    for entry in walkdir::WalkDir::new(root) {
        let path = entry.map_err(|error| unreadable(&error))?.into_path();
        if path.is_file() {
            files.insert(relative(&path, root), fs::read(&path).map_err(|error| unreadable(&error))?);
        }
    }
    Ok(files)
}
