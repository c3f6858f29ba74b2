//! Reads programs and their input from files.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::Outcome;
use super::reading::Reading;
use super::reporter::Reporter;
use crate::source::{Problem, Span, decode};
use crate::{Diagnostic, Folder, Program, Source};

/// The file's bytes, up to one more than `most`.
fn bytes(path: &Path, most: u64) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    let mut read = |from: &mut dyn Read| from.take(most.saturating_add(1)).read_to_end(&mut bytes);
    let result = if path == Path::new("-") {
        read(&mut io::stdin().lock())
    } else {
        File::open(path).and_then(|mut file| read(&mut file))
    };
    result.map(|_| bytes).map_err(|error| {
        Problem::error(Span::NONE, format!("cannot read {}: {error}", path.display())).into()
    })
}

pub(super) fn source(
    path: &Path,
    reading: &Reading,
    entry: Option<&str>,
    reporter: &Reporter,
) -> Outcome<Source> {
    try_source(path, reading, entry).map_err(|error| reporter.refuse(error.message()))
}

pub(super) fn try_source(path: &Path, reading: &Reading, entry: Option<&str>) -> Result<Source, Diagnostic> {
    let limits = reading.limits.limits();
    let name = if path == Path::new("-") { "<stdin>".into() } else { path.to_string_lossy() };
    let folders =
        reading.allow_read.iter().fold(Folder::new(path.parent().unwrap_or(Path::new(""))), Folder::and);
    let mut source = Source::new(name, bytes(path, limits.source_bytes)?).files(folders).limits(limits);
    if let Some(dialect) = reading.from {
        source = source.dialect(dialect);
    }
    if let Some(code) = entry {
        source = source.entry(code);
    }
    Ok(source)
}

pub(super) fn program(
    path: &Path,
    reading: &Reading,
    entry: Option<&str>,
    reporter: &Reporter,
) -> Outcome<Program> {
    parse(source(path, reading, entry, reporter)?, reporter)
}

pub(super) fn parse(source: Source, reporter: &Reporter) -> Outcome<Program> {
    Program::parse(source).map_err(|error| reporter.fail(&error))
}

/// The text that `--input` names.
pub(super) fn input(path: Option<&Path>, reading: &Reading, reporter: &Reporter) -> Outcome<Option<String>> {
    let read = |path: &Path| {
        let bytes = bytes(path, reading.limits.limits().memory_bytes)
            .map_err(|error| reporter.refuse(error.message()))?;
        decode(&bytes).ok_or_else(|| {
            reporter.refuse(format!("{} is a binary file, not a program's input", path.display()))
        })
    };
    path.map(read).transpose()
}

/// The events that `--events` names.
pub(super) fn events(path: Option<&Path>, reading: &Reading, reporter: &Reporter) -> Outcome<crate::Events> {
    let (Some(path), Some(text)) = (path, input(path, reading, reporter)?) else {
        return Ok(crate::Events::default());
    };
    crate::Events::parse(&path.to_string_lossy(), &text).map_err(|error| {
        reporter.fail(&error);
        super::Failure::Call
    })
}
