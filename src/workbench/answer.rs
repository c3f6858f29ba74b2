//! Runs and converts the page's programs, with tight limits and no shell.

use std::path::Path;

use serde::Deserialize;
use serde_json::{Value, json};

use super::LARGEST_PROGRAM;
use super::tokens::tokens;
use crate::dialect::is_misnamed;
use crate::render::outlines;
use crate::source::{abridge, decode};
use crate::{
    ConvertOptions, Diagnostic, DiagnosticKind, Folder, Limits, Program, RenderOptions, Route, Run,
    RunOptions, Source,
};

/// Small enough that a runaway program is stopped between two keystrokes.
const LIMITS: Limits = Limits {
    seconds: None,
    source_bytes: LARGEST_PROGRAM as u64,
    call_depth: 10_000,
    steps: 30_000_000,
    marks: 200_000,
    memory_bytes: 32 << 20,
    pixels: 16_000_000,
};

/// How many characters of printed text are sent.
const LONGEST_OUTPUT: usize = 50_000;

/// What the page asks about.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Question {
    text: String,
    /// A file's name, whose extension may tell the dialect.
    name: String,
    from: Option<String>,
    to: Option<String>,
    input: String,
    fit: bool,
    /// A file that is to be decoded.
    bytes: Vec<u8>,
}

/// An error in a run or a conversion is part of the answer. Only a picture can be refused.
pub(super) fn answer(
    task: &str,
    question: &Question,
    followed: Option<&Path>,
) -> Result<Vec<u8>, Diagnostic> {
    if task == "decode" {
        return Ok(json!(decode(&question.bytes)).to_string().into());
    }
    let source = source(question, followed);
    let program = Program::parse(source.clone());
    let run_options = RunOptions {
        calls_main: true,
        wants_picture: true,
        keeps_history: true,
        fit: question.fit,
        limits: LIMITS,
        ..RunOptions::default()
    };
    let run = |program: &Program| program.run(&run_options, &question.input);
    let options = RenderOptions { max_pixels: LIMITS.pixels, ..RenderOptions::default() };
    let failure =
        |errors: &[Diagnostic]| json!({"diagnostics": Value::from_iter(errors.iter().map(described))});
    let answer = match (task, program) {
        ("svg", program) => return Ok(run(&program?).drawing.to_svg(&options).into()),
        #[cfg(feature = "raster")]
        ("png", program) => return run(&program?).drawing.to_png(&options),
        (_, Err(_)) => failure(&Program::check_source(source)),
        ("convert", Ok(program)) => conversion(&program, question).unwrap_or_else(|error| failure(&[error])),
        (_, Ok(program)) => outcome(&program, &run(&program), &run_options, question),
    };
    Ok(answer.to_string().into())
}

fn source(question: &Question, followed: Option<&Path>) -> Source {
    let name = Path::new(&question.name).file_name().unwrap_or("program".as_ref());
    let source = match followed.filter(|file| file.file_name() == Some(name)) {
        Some(file) => Source::new(file.to_string_lossy(), &*question.text)
            .files(Folder::new(file.parent().unwrap_or(Path::new("")))),
        // A name outlasts the text that it was given for.
        None if is_misnamed(name.as_ref(), &question.text) => {
            Source::new(Path::new(name).with_extension("").to_string_lossy(), &*question.text)
        }
        None => Source::new(name.to_string_lossy(), &*question.text),
    };
    match question.from.as_deref().and_then(|name| name.parse().ok()) {
        Some(dialect) => source.limits(LIMITS).dialect(dialect),
        None => source.limits(LIMITS),
    }
}

/// For each line of the program, the path data of what it drew.
fn strokes(program: &Program, options: &RunOptions, input: &str) -> Value {
    let (program, observed) = program.observe_settled(options, Some(input));
    let starts: Vec<usize> = program
        .sources
        .main()
        .iter()
        .flat_map(|file| file.lines().map(|line| line.0).chain([file.text.len() + 1]))
        .collect();
    let lines = observed
        .execution
        .journal
        .mark_spans
        .iter()
        .map(|span| starts.partition_point(|&start| start <= span.start as usize) % starts.len().max(1));
    json!(outlines(&observed.execution.drawing, lines))
}

fn described(diagnostic: &Diagnostic) -> Value {
    let location = diagnostic.location();
    let help = match diagnostic.kind() {
        DiagnosticKind::Limit if !diagnostic.message().contains("step") => {
            Some("the playground's limits are tight; the command line's are far higher")
        }
        DiagnosticKind::Limit => {
            Some("this loop may never end; if it does, the command line allows far longer runs")
        }
        DiagnosticKind::Shell => Some("the playground never runs the shell"),
        _ => diagnostic.help(),
    };
    json!({
        "severity": diagnostic.severity(),
        "message": diagnostic.message(),
        "help": help,
        "file": location.and_then(|at| Path::new(&at.file).file_name()).map(|name| name.to_string_lossy()),
        "line": location.map(|at| at.line),
        "column": location.map(|at| at.column),
    })
}

fn outcome(program: &Program, run: &Run, options: &RunOptions, question: &Question) -> Value {
    // The run stops at its first error, and there may be more.
    let is_later = |found: &Diagnostic| {
        found.severity() == crate::Severity::Error
            && run
                .error
                .as_ref()
                .is_some_and(|error| found.location().map(|at| at.line) > error.location().map(|at| at.line))
    };
    let later: Vec<Diagnostic> = program.check().into_iter().filter(is_later).collect();
    json!({
        "tokens": tokens(program),
        "strokes": (run.drawing.mark_count() > 0).then(|| strokes(program, options, &question.input)),
        "dialect": program.dialect().name(),
        "svg": run.drawing.to_svg(&RenderOptions { animate: true, ..RenderOptions::default() }),
        "marks": run.drawing.mark_count(),
        "output": abridge(&run.output, LONGEST_OUTPUT),
        "diagnostics": run.error.iter().chain(&later).chain(&run.notices).map(described).collect::<Vec<_>>(),
    })
}

fn conversion(program: &Program, question: &Question) -> Result<Value, Diagnostic> {
    let target = question.to.as_deref().and_then(|name| name.parse().ok()).unwrap_or(program.dialect());
    let input = Some(question.input.clone()).filter(|input| !input.is_empty());
    let conversion =
        program.convert(target, &ConvertOptions { input, limits: LIMITS, ..ConvertOptions::default() })?;
    let reason = (conversion.route == Route::Evaluate
        && conversion.notices.iter().all(|notice| notice.severity() != crate::Severity::Note))
    .then_some(&conversion.reason);
    let diagnostics: Value = reason.into_iter().chain(&conversion.notices).map(described).collect();
    let tokens =
        Program::parse(Source::new("", &*conversion.text).dialect(target)).ok().map(|result| tokens(&result));
    Ok(json!({"text": conversion.text, "tokens": tokens, "diagnostics": diagnostics}))
}
