//! `turtle grade`

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::arguments::Grade as Arguments;
use super::reporter::Reporter;
use super::{Failure, Outcome, batch, load, output};
use crate::grade::intake::Class;
use crate::grade::report::Report;
use crate::{Exercise, Grade, Limits, Submission, workers};

/// So many answers are run at once at most. Each gets its share of the memory and the marks, however many processors there are.
const SHARES: usize = 4;

pub(super) fn share_of(limits: Limits) -> Limits {
    let share = |whole: u64| whole.div_ceil(SHARES as u64);
    Limits { memory_bytes: share(limits.memory_bytes), marks: share(limits.marks), ..limits }
}

pub(super) fn each<T: Sync>(
    students: &[T],
    grade: impl Fn(&T) -> Grade + Sync,
    reporter: &Reporter,
) -> Outcome<Vec<Grade>> {
    let threads = std::thread::available_parallelism().map_or(1, usize::from).min(SHARES);
    let (pool, (_, progress)) = (
        workers::pool(threads).map_err(|reason| reporter.refuse(reason))?,
        reporter.with_progress(students.len()),
    );
    let grades = pool.install(|| students.par_iter().map(&grade).inspect(|_| progress.inc(1)).collect());
    progress.finish_and_clear();
    Ok(grades)
}

pub(super) fn grade(arguments: &Arguments, reporter: &Reporter) -> Outcome {
    let Arguments { path, json, csv, html, junit, gradescope, feedback, .. } = arguments;
    let source = load::source(&arguments.exercise, &arguments.reading, None, reporter)?;
    let mut exercise =
        Exercise::parse(source.limits(share_of(arguments.reading.limits.limits()))).map_err(|error| {
            reporter.fail(&error);
            Failure::Call
        })?;
    exercise.shows_pictures = html.is_some() || feedback.is_some();
    let outputs: Vec<PathBuf> =
        [json, csv, html, junit, gradescope, feedback].into_iter().flatten().cloned().collect();
    for (input, report) in exercise
        .paths
        .iter()
        .chain([path])
        .flat_map(|input| outputs.iter().map(move |report| (input, report)))
    {
        output::spare(input, Some(report), reporter)?;
    }
    // An earlier report among the answers is no one's, but an answer is never written over.
    let is_report = |report: &&PathBuf| {
        report.is_dir()
            || report
                .extension()
                .is_some_and(|end| ["json", "csv", "html", "xml"].iter().any(|own| end == *own))
    };
    let teachers: Vec<PathBuf> =
        exercise.paths.iter().chain(outputs.iter().filter(is_report)).cloned().collect();
    let class = Class::open(path, arguments.one, &teachers)
        .map_err(|error| reporter.refuse(format!("cannot read {}: {error}", path.display())))?;
    for report in outputs.iter().filter(|report| report.exists()) {
        class.paths().try_for_each(|answer| output::spare(answer, Some(report), reporter))?;
    }
    if class.students.is_empty() {
        return Err(reporter.refuse(format!("{} holds no students", path.display())));
    }
    let grade = |student: &_| exercise.grade(&with_neighbours(class.read(student), path, &exercise));
    let grades = each(&class.students, grade, reporter)?;
    let report = Report { exercise: &exercise, grades, ignored: class.ignored.into_iter().collect() };

    let is_printing_report = outputs.iter().any(|path| output::file(Some(path)).is_none());
    output::print(if is_printing_report { String::new() } else { report.text() }.as_bytes(), reporter)?;
    reporter.say(&report.summary());
    let write = |path: &Option<PathBuf>, text: &dyn Fn() -> String| {
        path.as_deref().map_or(Ok(()), |path| output::deliver(Some(path), text().as_bytes(), reporter))
    };
    write(json, &|| report.json())?;
    write(csv, &|| report.csv())?;
    write(html, &|| report.page(&report.summary()))?;
    write(junit, &|| report.junit())?;
    write(gradescope, &|| report.gradescope())?;
    if gradescope.is_some() && report.grades.len() > 1 {
        reporter.note("Gradescope's results are for one student; `--one` takes the whole folder as one's");
    }
    if let Some(folder) = feedback {
        batch::create_folder(folder, reporter)?;
        report.feedback_pages().try_for_each(|(name, page)| {
            output::deliver(Some(&folder.join(name)), page.as_bytes(), reporter)
        })?;
    }
    if report.grades.iter().all(Grade::is_perfect) { Ok(()) } else { Err(Failure::Program) }
}

/// A pupil's own file may use the modules beside it, but for the model.
fn with_neighbours(mut submission: Submission, path: &Path, exercise: &Exercise) -> Submission {
    let reading = crate::Folder::new(path.parent().unwrap_or(Path::new("")));
    let program = std::fs::read(path)
        .ok()
        .map(|bytes| crate::Source::new(path.to_string_lossy(), bytes).files(reading));
    let Some(Ok(program)) = program.map(crate::Program::parse) else { return submission };
    for name in program.sources.names().skip(1).map(Path::new) {
        let is_teachers = exercise.paths.iter().any(|own| output::is_same_file(own, Some(name)));
        if let (Ok(own), Ok(bytes), false) =
            (name.strip_prefix(path.with_file_name("")), std::fs::read(name), is_teachers)
        {
            submission = submission.helper(own, bytes);
        }
    }
    submission
}
