//! `turtle check`

use std::path::PathBuf;

use serde_json::json;

use super::arguments::{Check, Format};
use super::reporter::{Reporter, as_json};
use super::{Failure, Outcome, batch, load, output};
use crate::source::plural;
use crate::{Diagnostic, Program, Severity};

pub(super) fn check(arguments: &Check, reporter: &Reporter) -> Outcome {
    let (paths, mut outcome) = paths(arguments, reporter);
    let (mut files, mut errors, mut warnings, mut entries) = (0, 0, 0, Vec::new());
    for path in paths {
        let Ok(source) = load::source(&path, &arguments.reading, None, reporter) else {
            outcome = Err(Failure::Call);
            continue;
        };
        let diagnostics = Program::check_source(source);
        let count = |severity| diagnostics.iter().filter(|each| each.severity() == severity).count();
        files += 1;
        errors += count(Severity::Error);
        warnings += count(Severity::Warning);
        match arguments.format {
            Format::Text => reporter.report(&diagnostics),
            Format::Json => {
                entries.extend(diagnostics.iter().map(|each| entry(each, &path.to_string_lossy())));
            }
        }
    }
    let counts = [plural(errors, "error"), plural(warnings, "warning")].join(", ");
    match arguments.format {
        Format::Text => reporter.say(&format!("checked {}: {counts}", plural(files, "file"))),
        Format::Json => output::print(format!("{:#}\n", json!(entries)).as_bytes(), reporter)?,
    }
    outcome.and(if errors > 0 { Err(Failure::Program) } else { Ok(()) })
}

/// The files to check, and whether all folders could be read.
fn paths(arguments: &Check, reporter: &Reporter) -> (Vec<PathBuf>, Outcome) {
    let (mut paths, mut outcome) = (Vec::new(), Ok(()));
    for path in &arguments.paths {
        if path.is_dir() {
            let batch::Found { programs, outcome: walked, .. } =
                batch::programs(path, None, arguments.reading.from, reporter);
            paths.extend(programs);
            outcome = outcome.and(walked);
        } else {
            paths.push(path.clone());
        }
    }
    (paths, outcome)
}

/// One that is about a file as a whole is placed at its start.
fn entry(diagnostic: &Diagnostic, path: &str) -> serde_json::Value {
    let mut entry = as_json(diagnostic);
    if diagnostic.location().is_none() {
        (entry["file"], entry["line"], entry["column"]) = (path.into(), 1.into(), 1.into());
    }
    entry
}
