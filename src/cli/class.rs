//! `turtle diff MODEL FOLDER`: marks a class's programs against a model answer.

use std::path::Path;

use rayon::prelude::*;

use super::arguments::Diff;
use super::reporter::Reporter;
use super::{Failure, Outcome, batch, load, output};
use crate::html::{STYLE, escaped, figure, image_address, prose};
use crate::program::Side;
use crate::source::printable;
use crate::{CompareOptions, Diagnostic, Drawing, Program, RenderOptions, workers};

/// A picture with more marks than this would make the page too heavy to open.
const MOST_MARKS_SHOWN: usize = 200_000;

/// Unless `--max-steps` is given, answers get the second number of steps if the model needs less than the first, so
/// that an endless loop holds up the class for a moment only.
const BRIEF_STEPS: (u64, u64) = (5_000_000, 100_000_000);

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Same,
    Different,
    Error,
}

struct Answer {
    name: String,
    verdict: Verdict,
    /// The line of the answer that is at fault, if one is.
    line: Option<usize>,
    detail: String,
    figures: String,
}

impl Verdict {
    fn name(self) -> &'static str {
        match self {
            Verdict::Same => "same",
            Verdict::Different => "different",
            Verdict::Error => "error",
        }
    }
}

pub(super) fn mark(
    model: &Program,
    arguments: &Diff,
    options: &CompareOptions,
    reporter: &Reporter,
) -> Outcome {
    let with_steps = |steps| {
        let mut options = options.clone();
        options.run.limits.steps = steps;
        options
    };
    let brief = arguments
        .reading
        .limits
        .max_steps
        .is_none()
        .then(|| Side::run(model, &with_steps(BRIEF_STEPS.0)).ok())
        .flatten();
    let (model, options) = match brief {
        Some(model) => (model, &with_steps(BRIEF_STEPS.1)),
        None => (Side::run(model, options).map_err(|error| reporter.fail(&error))?, options),
    };
    let (mut paths, walked) = if arguments.b.is_dir() {
        batch::programs(&arguments.b, None, arguments.reading.from, reporter)
    } else {
        (vec![arguments.b.clone()], Ok(()))
    };
    paths.retain(|path| !output::is_same_file(&arguments.a, Some(path)));
    if paths.is_empty() {
        return Err(reporter.refuse(format!("{} holds no programs", arguments.b.display())));
    }
    for (path, report) in
        paths.iter().chain([&arguments.a]).flat_map(|path| [(path, &arguments.html), (path, &arguments.csv)])
    {
        output::spare(path, report.as_deref(), reporter)?;
    }
    let (_, progress) = reporter.with_progress(paths.len());
    let answers = paths
        .par_iter()
        .map(|path| Answer::of(path, &model, arguments, options))
        .inspect(|_| progress.inc(1));
    let answers: Vec<Answer> =
        workers::pool(0).map_err(|reason| reporter.refuse(reason))?.install(|| answers.collect());
    progress.finish_and_clear();

    output::print(answers.iter().map(Answer::line).collect::<String>().as_bytes(), reporter)?;
    let count = |verdict| answers.iter().filter(|answer| answer.verdict == verdict).count();
    let summary = format!(
        "{} the same, {} different, {} with errors",
        count(Verdict::Same),
        count(Verdict::Different),
        count(Verdict::Error)
    );
    reporter.say(&summary);
    if let Some(path) = &arguments.csv {
        output::deliver(Some(path), table(&answers).as_bytes(), reporter)?;
    }
    if let Some(path) = &arguments.html {
        output::deliver(
            Some(path),
            page(&arguments.a, &model.observed.execution.drawing, &summary, &answers).as_bytes(),
            reporter,
        )?;
    }
    walked.and(if count(Verdict::Same) == answers.len() { Ok(()) } else { Err(Failure::Program) })
}

impl Answer {
    fn of(path: &Path, model: &Side, arguments: &Diff, options: &CompareOptions) -> Answer {
        let name = printable(
            &path
                .strip_prefix(&arguments.b)
                .ok()
                .filter(|rest| rest.file_name().is_some())
                .unwrap_or(path)
                .to_string_lossy(),
        );
        let is_here = |fault: &&Diagnostic| fault.location().is_some_and(|at| Path::new(&at.file) == path);
        let answer = |verdict, faults: &[Diagnostic], figures| {
            let fault = faults.iter().find(is_here).or(faults.first());
            let line = fault.filter(is_here).and_then(Diagnostic::location).map(|at| at.line);
            Answer {
                name,
                verdict,
                line,
                detail: fault.map_or(String::new(), |fault| printable(fault.message())),
                figures,
            }
        };
        let source = load::try_source(path, &arguments.reading, None);
        match source.and_then(Program::parse).and_then(|program| model.compare(&program, options)) {
            Err(error) => answer(Verdict::Error, &[error], String::new()),
            Ok(comparison) => {
                let is_shown = arguments.html.is_some()
                    && comparison.second.marks.len().max(model.observed.execution.drawing.marks.len())
                        <= MOST_MARKS_SHOWN;
                let figures = if is_shown {
                    picture("Answer", &comparison.second) + &picture("Overlay", &comparison.overlay())
                } else {
                    String::new()
                };
                answer(
                    if comparison.differences.is_empty() { Verdict::Same } else { Verdict::Different },
                    &comparison.differences,
                    figures,
                )
            }
        }
    }

    fn account(&self) -> String {
        self.line.map_or(String::new(), |line| format!("line {line}: ")) + &self.detail
    }

    fn line(&self) -> String {
        format!(
            "{:9}  {}{}{}\n",
            self.verdict.name(),
            self.name,
            if self.detail.is_empty() { "" } else { ": " },
            self.account()
        )
    }
}

fn picture(caption: &str, drawing: &Drawing) -> String {
    let svg = drawing.to_svg(&RenderOptions::default());
    #[cfg(feature = "raster")]
    if let Some(png) = thumbnail(drawing, svg.len()) {
        return figure(caption, "image/png", &png);
    }
    figure(caption, "image/svg+xml", svg.as_bytes())
}

/// A PNG of the size that the page gives it, where that is shorter than a long SVG.
#[cfg(feature = "raster")]
fn thumbnail(drawing: &Drawing, svg_length: usize) -> Option<Vec<u8>> {
    const LONG: usize = 100_000;
    let small = RenderOptions { size: Some((320, 320)), ..RenderOptions::default() };
    (svg_length > LONG).then(|| drawing.to_png(&small).ok())?.filter(|png| png.len() < svg_length)
}

fn table(answers: &[Answer]) -> String {
    // A spreadsheet takes a cell that starts with one of these for a formula.
    let cell = |text: &str| {
        format!(
            "\"{}{}\"",
            if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" },
            text.replace('"', "\"\"")
        )
    };
    let row = |answer: &Answer| {
        format!(
            "{},{},{},{}\r\n",
            cell(&answer.name),
            answer.verdict.name(),
            answer.line.map_or(String::new(), |line| line.to_string()),
            cell(&answer.detail)
        )
    };
    answers.iter().map(row).fold("file,result,line,detail\r\n".to_owned(), |table, row| table + &row)
}

/// The model's picture is in the style sheet, so that the page holds it once.
fn page(name: &Path, model: &Drawing, summary: &str, answers: &[Answer]) -> String {
    let article = |answer: &Answer| {
        let model = if answer.figures.is_empty() {
            ""
        } else {
            "<figure><figcaption>Model</figcaption><div class=\"model\" role=\"img\" aria-label=\"Model\"></div></figure>"
        };
        let (class, verdict) =
            (if answer.verdict == Verdict::Same { "" } else { "bad" }, answer.verdict.name());
        format!(
            "<article>\n<h2>{} <small class=\"{class}\">{verdict}</small></h2>\n<p>{}</p>\n<div>{model}{}</div>\n</article>\n",
            escaped(&answer.name),
            prose(&answer.account()),
            answer.figures
        )
    };
    format!(
        include_str!("class.html"),
        name = escaped(&name.to_string_lossy()),
        style = STYLE,
        model = image_address("image/svg+xml", model.to_svg(&RenderOptions::default()).as_bytes()),
        summary = summary,
        answers = answers.iter().map(article).collect::<String>()
    )
}
