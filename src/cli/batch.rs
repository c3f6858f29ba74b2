//! Works through a folder of programs, in parallel.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use walkdir::WalkDir;

use super::Outcome;
use super::reporter::Reporter;
use crate::source::{plural, printable};
use crate::{Dialect, Program, workers};

pub(super) struct Found {
    /// In order.
    pub programs: Vec<PathBuf>,
    /// The other files, and the folders that are empty.
    pub others: Vec<PathBuf>,
    /// Whether all could be read.
    pub outcome: Outcome,
}

/// What is below `root`, outside hidden folders and `except`.
pub(super) fn programs(
    root: &Path,
    except: Option<&Path>,
    from: Option<Dialect>,
    reporter: &Reporter,
) -> Found {
    let except = except.and_then(|except| except.canonicalize().ok());
    let is_wanted = |entry: &walkdir::DirEntry| {
        let is_excepted = entry.file_type().is_dir() && entry.path().canonicalize().ok() == except;
        entry.depth() == 0 || !(entry.file_name().to_string_lossy().starts_with('.') || is_excepted)
    };
    let mut found = Found { programs: Vec::new(), others: Vec::new(), outcome: Ok(()) };
    for entry in WalkDir::new(root).sort_by_file_name().into_iter().filter_entry(is_wanted) {
        match entry.map(walkdir::DirEntry::into_path) {
            Ok(path) if path.is_file() && is_program(&path, from) => found.programs.push(path),
            Ok(path) if path.read_dir().is_ok_and(|mut inside| inside.next().is_some()) => {}
            Ok(path) => found.others.push(path),
            Err(error) => found.outcome = Err(reporter.refuse(error.to_string())),
        }
    }
    found
}

/// A `.txt` file counts unless it looks like no dialect at all.
fn is_program(path: &Path, from: Option<Dialect>) -> bool {
    let is_text = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("txt"));
    let is_prose = |bytes: Vec<u8>| !Program::is_recognized(&bytes);
    Dialect::knows_extension(path)
        || (is_text && (from.is_some() || !std::fs::read(path).is_ok_and(is_prose)))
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
    create_folder(output, reporter)?;
    let Found { programs: inputs, outcome: walked, .. } = programs(root, Some(output), from, reporter);
    let protected: HashSet<PathBuf> = inputs.iter().filter_map(|input| input.canonicalize().ok()).collect();
    let (beside_bar, progress) = reporter.with_progress(inputs.len());
    let attempt = |input: &Path, result: &Path| {
        if result.canonicalize().is_ok_and(|result| protected.contains(&result)) {
            let (input, result) = (input.display(), result.display());
            return Err(
                beside_bar.refuse(format!("the result of {input} would overwrite the program {result}"))
            );
        }
        create_folder(result.parent().unwrap_or(output), &beside_bar)?;
        work(input, result, &beside_bar)
    };
    let jobs = inputs.par_iter().zip(results(root, &inputs, output, extension));
    let outcomes = jobs.map(|(input, result)| attempt(input, &result)).inspect(|_| progress.inc(1));
    let pool = workers::pool(0).map_err(|reason| reporter.refuse(reason))?;
    let outcomes: Vec<Outcome> = pool.install(|| outcomes.collect());
    progress.finish_and_clear();
    summarise(&inputs, &outcomes, output, reporter);
    walked.and(outcomes.into_iter().filter_map(Result::err).max().map_or(Ok(()), Err))
}

pub(super) fn create_folder(folder: &Path, reporter: &Reporter) -> Outcome {
    std::fs::create_dir_all(folder)
        .map_err(|error| reporter.refuse(format!("cannot create {}: {error}", folder.display())))
}

fn summarise(inputs: &[PathBuf], outcomes: &[Outcome], output: &Path, reporter: &Reporter) {
    let failed: Vec<_> = inputs.iter().zip(outcomes).filter(|(_, outcome)| outcome.is_err()).collect();
    let written = plural(inputs.len() - failed.len(), "file");
    reporter.say(&format!("{written} written to {}, {} failed", output.display(), failed.len()));
    for (input, _) in failed {
        reporter.say(&format!("  failed: {}", printable(&input.to_string_lossy())));
    }
}

/// Programs that differ only in their extensions keep those in their results' names. Letter case does not tell files
/// apart on every system.
fn results(root: &Path, inputs: &[PathBuf], output: &Path, extension: &str) -> Vec<PathBuf> {
    let usual =
        |input: &PathBuf| output.join(input.strip_prefix(root).unwrap_or(input)).with_extension(extension);
    let key = |input: &PathBuf| usual(input).to_string_lossy().to_lowercase();
    let mut claims: HashMap<String, usize> = HashMap::new();
    for input in inputs {
        *claims.entry(key(input)).or_default() += 1;
    }
    let long = |input: &PathBuf| {
        usual(input).with_file_name(format!(
            "{}.{extension}",
            input.file_name().unwrap_or_default().to_string_lossy()
        ))
    };
    inputs.iter().map(|input| if claims[&key(input)] > 1 { long(input) } else { usual(input) }).collect()
}
