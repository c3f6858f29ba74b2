//! `turtle diff MODEL FOLDER`: marks each program in a folder against a model answer, as an exercise of one case.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::arguments::Diff;
use super::reporter::Reporter;
use super::{Failure, Outcome, batch, grade, load, output};
use crate::grade::report::{Report, csv_cell};
use crate::grade::{Case, Verdict};
use crate::program::Side;
use crate::source::{Problem, Span, decode, printable};
use crate::{CompareOptions, Exercise, Files, Grade, Item, Program, Remark, Source};

impl Verdict {
    fn name(self) -> &'static str {
        match self {
            Verdict::Same => "same",
            Verdict::Different => "different",
            Verdict::Error => "error",
        }
    }
}

/// Notes which files a program reads.
struct Watched(Arc<dyn Files>, Arc<Mutex<Vec<PathBuf>>>);

impl Files for Watched {
    fn read(&self, path: &Path, max_bytes: u64) -> std::io::Result<Vec<u8>> {
        self.0
            .read(path, max_bytes)
            .inspect(|_| self.1.lock().unwrap_or_else(PoisonError::into_inner).push(path.into()))
    }
}

/// The exercise's one case, with the model's result.
fn case(
    source: &Source,
    model: &Program,
    arguments: &Diff,
    options: &CompareOptions,
    reporter: &Reporter,
) -> Outcome<Case> {
    let mut case = Case::new("the drawing".into(), 1.0, options.clone());
    (case.minds_all_text, case.keeps_overlay) = (true, arguments.output.is_some());
    match &arguments.call[..] {
        [] => {
            let Side { program, observed, judged } =
                Side::run(model, options).map_err(|error| reporter.fail(&error))?;
            case.set_model(Side { program: Cow::Owned(program.into_owned()), observed, judged });
        }
        [_, _, _, ..] => {
            return Err(reporter.refuse("`--call` is given once for both programs, or once for each"));
        }
        [call, other @ ..] => {
            case.call = Some(call.clone());
            case.learn(source, model).map_err(|reason| {
                let message = format!("the call fails in {}: {reason}", arguments.a.display());
                reporter.fail(&Problem::error(Span::NONE, message).into())
            })?;
            if let [other] = other {
                case.change_call(other);
            }
        }
    }
    let (limits, share) = (&mut case.options.run.limits, grade::share_of(options.run.limits));
    (limits.memory_bytes, limits.marks) = (share.memory_bytes, limits.marks.min(share.marks));
    Ok(case)
}

pub(super) fn mark(
    source: &Source,
    model: &Program,
    arguments: &Diff,
    options: &CompareOptions,
    reporter: &Reporter,
) -> Outcome {
    let case = case(source, model, arguments, options, reporter)?;
    let exercise = Exercise::of_case(&arguments.a.to_string_lossy(), case);

    let mut found = if arguments.b.is_dir() {
        batch::programs(&arguments.b, None, arguments.reading.from, reporter)
    } else {
        batch::Found { programs: vec![arguments.b.clone()], others: Vec::new(), outcome: Ok(()) }
    };
    found.programs.retain(|path| !arguments.b.is_dir() || !output::is_same_file(&arguments.a, Some(path)));
    if found.programs.is_empty() {
        return Err(reporter.refuse(format!("{} holds no programs", arguments.b.display())));
    }
    for path in found.programs.iter().chain([&arguments.a]) {
        arguments.reports().try_for_each(|report| output::spare(path, Some(report), reporter))?;
    }
    let grades = grade::each(
        &found.programs,
        |path| answer(path, &exercise.cases[0], &found.programs, arguments),
        reporter,
    )?;
    let ignored = found
        .others
        .iter()
        .map(|path| format!("`{}`: it holds no program", name_of(path, arguments)))
        .collect();
    let report = Report { exercise: &exercise, grades, ignored };

    if arguments.reports().chain(arguments.output.as_deref()).all(|path| output::file(Some(path)).is_some()) {
        output::print(report.grades.iter().map(line).collect::<String>().as_bytes(), reporter)?;
    }
    report.ignored.iter().for_each(|line| reporter.say(&format!("passed over {line}")));
    let [same, different, errors] = [Verdict::Same, Verdict::Different, Verdict::Error]
        .map(|verdict| report.grades.iter().filter(|grade| grade.cases[0].verdict == verdict).count());
    let summary = format!("{same} the same, {different} different, {errors} with errors");
    reporter.say(&summary);
    if let Some(path) = &arguments.csv {
        output::deliver(Some(path), table(&report.grades).as_bytes(), reporter)?;
    }
    if let Some(path) = &arguments.html {
        output::deliver(Some(path), report.page(&summary).as_bytes(), reporter)?;
    }
    if let Some(path) = &arguments.json {
        output::deliver(Some(path), report.json().as_bytes(), reporter)?;
    }
    if let Some((path, overlay)) = arguments.output.as_ref().zip(report.grades[0].cases[0].overlay.as_ref()) {
        output::deliver(Some(path), overlay.as_bytes(), reporter)?;
    }
    found.outcome.and(if same == report.grades.len() { Ok(()) } else { Err(Failure::Program) })
}

fn name_of(path: &Path, arguments: &Diff) -> String {
    printable(
        &path
            .strip_prefix(&arguments.b)
            .ok()
            .filter(|rest| rest.file_name().is_some())
            .unwrap_or(path)
            .to_string_lossy(),
    )
}

fn answer(path: &Path, case: &Case, answers: &[PathBuf], arguments: &Diff) -> Grade {
    let (name, read, mut text) = (name_of(path, arguments), Arc::default(), None);
    let stopped = |error| Remark::of_error(&error, &path.to_string_lossy());
    let trial = load::try_source(path, &arguments.reading, None).map_err(stopped).and_then(|mut source| {
        text = decode(&source.bytes);
        source.files = source.files.map(|files| Arc::new(Watched(files, Arc::clone(&read))) as _);
        case.run(&source, &Program::parse(source.clone()).map_err(stopped)?)
    });
    let item = match trial {
        Ok(mut trial) => case.judge(&mut trial, arguments.html.is_some()),
        Err(remark) => Item::new(&case.name, case.points, vec![remark]),
    };
    let read = read.lock().unwrap_or_else(PoisonError::into_inner);
    let borrowed = answers
        .iter()
        .chain([&arguments.a])
        .filter(|other| *other != path && read.iter().any(|file| output::is_same_file(file, Some(other))));
    let notes =
        borrowed.map(|other| format!("it imports or reads `{}`", name_of(other, arguments))).collect();
    Grade {
        notes,
        file: Some(name.clone()),
        source: text.unwrap_or_default(),
        ..Grade::new(&name, vec![item], Vec::new())
    }
}

/// The line at fault, and all that is said.
fn detail(grade: &Grade) -> (Option<usize>, String) {
    let remarks = &grade.cases[0].feedback;
    let said = remarks
        .iter()
        .take(1)
        .map(|first| first.text.clone())
        .chain(remarks.iter().skip(1).map(ToString::to_string));
    (
        remarks.first().and_then(|first| first.line),
        said.chain(grade.notes.iter().cloned()).collect::<Vec<_>>().join("; "),
    )
}

fn line(grade: &Grade) -> String {
    let (line, detail) = detail(grade);
    let place = line.map_or(String::new(), |line| format!("line {line}: "));
    format!(
        "{:9}  {}{}{place}{detail}\n",
        grade.cases[0].verdict.name(),
        grade.name,
        if detail.is_empty() { "" } else { ": " }
    )
}

fn table(grades: &[Grade]) -> String {
    let row = |grade: &Grade| {
        let ((line, detail), verdict) = (detail(grade), grade.cases[0].verdict.name());
        let line = line.map_or(String::new(), |line| line.to_string());
        format!("{},{verdict},{line},{}\r\n", csv_cell(&grade.name), csv_cell(&detail))
    };
    grades.iter().map(row).fold("file,result,line,detail\r\n".to_owned(), |table, row| table + &row)
}
