//! `turtle check`

use serde_json::json;

use super::arguments::{Check, Format};
use super::output::{self, Reporter};
use super::{Failure, Outcome, batch, load};
use crate::source::plural;
use crate::{Diagnostic, Program, Severity};

pub(super) fn check(arguments: &Check, reporter: &Reporter) -> Outcome {
    let (mut failure, mut files, mut entries) = (None, 0, Vec::new());
    let mut counts = [Severity::Error, Severity::Warning].map(|severity| (severity, 0));
    for root in &arguments.paths {
        let (paths, walked) = if root.is_dir() {
            batch::programs(root, None, arguments.reading.from, reporter)
        } else {
            (vec![root.clone()], Ok(()))
        };
        failure = failure.max(walked.err());
        for path in paths {
            let Ok(source) = load::source(&path, &arguments.reading, None, reporter) else {
                failure = Some(Failure::Call);
                continue;
            };
            let diagnostics =
                Program::parse(source).map_or_else(|error| vec![error], |program| program.check());
            files += 1;
            counts.iter_mut().for_each(|(severity, count)| {
                *count += diagnostics.iter().filter(|each| each.severity() == *severity).count()
            });
            match arguments.format {
                Format::Text => reporter.report(&diagnostics),
                Format::Json => entries
                    .extend(diagnostics.iter().map(|diagnostic| entry(diagnostic, &path.to_string_lossy()))),
            }
        }
    }
    let [(_, errors), (_, warnings)] = counts;
    match arguments.format {
        Format::Text => reporter.say(&format!(
            "checked {}: {}, {}",
            plural(files, "file"),
            plural(errors, "error"),
            plural(warnings, "warning")
        )),
        Format::Json => output::print(format!("{:#}\n", json!(entries)).as_bytes(), reporter)?,
    }
    failure.or((errors > 0).then_some(Failure::Program)).map_or(Ok(()), Err)
}

/// One that is about a file as a whole is placed at its start.
fn entry(diagnostic: &Diagnostic, path: &str) -> serde_json::Value {
    let (file, line, column) =
        diagnostic.location().map_or((path, 1, 1), |at| (&at.file, at.line, at.column));
    json!({
        "file": file,
        "line": line,
        "column": column,
        "severity": diagnostic.severity(),
        "message": diagnostic.message(),
        "help": diagnostic.help(),
    })
}
