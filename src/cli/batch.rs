//! Works through a folder of programs, in parallel.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use walkdir::WalkDir;

use super::Outcome;
use super::output::Reporter;
use crate::source::{WORKER_STACK_BYTES, plural};
use crate::{DiagnosticKind, Dialect, Program, Source};

/// The programs below `root` in order, outside hidden folders and `except`; and whether all of it could be read.
pub(super) fn programs(
    root: &Path,
    except: Option<&Path>,
    from: Option<Dialect>,
    reporter: &Reporter,
) -> (Vec<PathBuf>, Outcome) {
    let except = except.and_then(|except| except.canonicalize().ok());
    let is_wanted = |entry: &walkdir::DirEntry| {
        let is_excepted = entry.file_type().is_dir() && entry.path().canonicalize().ok() == except;
        entry.depth() == 0 || !(entry.file_name().to_string_lossy().starts_with('.') || is_excepted)
    };
    let (mut paths, mut outcome) = (Vec::new(), Ok(()));
    for entry in WalkDir::new(root).into_iter().filter_entry(is_wanted) {
        match entry {
            Ok(entry) => {
                paths.extend(Some(entry.into_path()).filter(|path| path.is_file() && is_program(path, from)))
            }
            Err(error) => outcome = Err(reporter.refuse(error.to_string())),
        }
    }
    paths.sort();
    (paths, outcome)
}

/// A `.txt` file counts unless it looks like no dialect at all.
fn is_program(path: &Path, from: Option<Dialect>) -> bool {
    let is_prose = || {
        let parsed = std::fs::read(path).map(|bytes| Program::parse(Source::new("", bytes)));
        matches!(parsed, Ok(Err(error)) if error.kind() == DiagnosticKind::Dialect)
    };
    Dialect::of_path(path).is_some()
        || (path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("txt"))
            && (from.is_some() || !is_prose()))
}

/// Calls `work` with each program below `root`, and the file with `extension` that its result goes to.
pub(super) fn run(
    root: &Path,
    output: Option<&Path>,
    extension: &str,
    from: Option<Dialect>,
    reporter: &Reporter,
    work: impl Fn(&Path, &Path, &Reporter) -> Outcome + Sync,
) -> Outcome {
    let output = super::output::file(output)
        .ok_or_else(|| reporter.refuse("a folder needs an output folder: add `-o OUTDIR`"))?;
    let create = |folder: &Path| {
        std::fs::create_dir_all(folder)
            .map_err(|error| reporter.refuse(format!("cannot create {}: {error}", folder.display())))
    };
    create(output)?;
    let (inputs, walked) = programs(root, Some(output), from, reporter);
    let protected: HashSet<PathBuf> = inputs.iter().filter_map(|input| input.canonicalize().ok()).collect();
    let progress =
        if reporter.is_quiet { ProgressBar::hidden() } else { ProgressBar::new(inputs.len() as u64) };
    progress.set_style(
        ProgressStyle::with_template("{bar:40} {pos}/{len}").unwrap_or_else(|_| ProgressStyle::default_bar()),
    );
    let mut beside_bar = reporter.clone();
    beside_bar.progress = Some(progress.clone());

    let one = |(input, result): (&PathBuf, PathBuf)| {
        let outcome = if result.canonicalize().is_ok_and(|result| protected.contains(&result)) {
            Err(beside_bar.refuse(format!(
                "the result of {} would overwrite the program {}",
                input.display(),
                result.display()
            )))
        } else {
            create(result.parent().unwrap_or(output)).and_then(|()| work(input, &result, &beside_bar))
        };
        progress.inc(1);
        outcome.err().map(|failure| (failure, input.clone()))
    };
    let pool = rayon::ThreadPoolBuilder::new()
        .stack_size(WORKER_STACK_BYTES)
        .build()
        .map_err(|error| reporter.refuse(error.to_string()))?;
    let failures: Vec<_> = pool.install(|| {
        inputs.par_iter().zip(results(root, &inputs, output, extension)).filter_map(one).collect()
    });
    progress.finish_and_clear();
    reporter.say(&format!(
        "{} written to {}, {} failed",
        plural(inputs.len() - failures.len(), "file"),
        output.display(),
        failures.len()
    ));
    failures.iter().for_each(|(_, input)| {
        reporter.say(&format!("  failed: {}", crate::source::printable(&input.to_string_lossy())))
    });
    walked.and(failures.into_iter().map(|(failure, _)| failure).max().map_or(Ok(()), Err))
}

/// Programs that differ only in their extensions keep those in their results' names.
fn results(root: &Path, inputs: &[PathBuf], output: &Path, extension: &str) -> Vec<PathBuf> {
    let usual =
        |input: &PathBuf| output.join(input.strip_prefix(root).unwrap_or(input)).with_extension(extension);
    let mut claims: HashMap<PathBuf, usize> = HashMap::new();
    inputs.iter().for_each(|input| *claims.entry(usual(input)).or_default() += 1);
    let long = |input: &PathBuf| {
        usual(input).with_file_name(format!(
            "{}.{extension}",
            input.file_name().unwrap_or_default().to_string_lossy()
        ))
    };
    inputs.iter().map(|input| if claims[&usual(input)] > 1 { long(input) } else { usual(input) }).collect()
}
