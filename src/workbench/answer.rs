//! Runs and converts the page's programs, with tight limits and no shell.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;

use serde_json::{Value, json};

use super::origins;
use super::question::{LIMITS, Question};
use super::tokens::tokens;
use crate::render::Outline;
use crate::source::{Limit, Span, abridge, decode};
use crate::{
    Console, ConvertOptions, Diagnostic, DiagnosticKind, Program, RenderOptions, Route, Run, Severity, Source,
};

/// How many characters of printed text are sent.
pub(super) const LONGEST_OUTPUT: usize = 50_000;

/// Reads the lines that were typed beforehand, and stops the run where it needs more.
struct Typed<'a> {
    lines: std::str::Lines<'a>,
    output: String,
}

impl Console for Typed<'_> {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.output += text;
        Ok(())
    }

    fn read_line(&mut self) -> io::Result<Option<String>> {
        self.lines.next().map(|line| Some(format!("{line}\n"))).ok_or(io::ErrorKind::WouldBlock.into())
    }
}

fn run(program: &Program, question: &Question) -> Run {
    if !question.stops_for_input {
        return program.run(&question.run_options(), &question.input);
    }
    let mut console = Typed { lines: question.input.lines(), output: String::new() };
    let mut run = program.run_with(&question.run_options(), &mut console);
    run.output = console.output;
    run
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
    let source = question.source(followed);
    let program = Program::parse(source.clone());
    let run = |program: &Program| run(program, question);
    let options = RenderOptions { max_pixels: LIMITS.pixels, ..RenderOptions::default() };
    let failure =
        |errors: &[Diagnostic]| json!({"diagnostics": Value::from_iter(errors.iter().map(described))});
    let answer = match (task, program) {
        ("svg", program) => return Ok(run(&program?).drawing.to_svg(&options).into()),
        #[cfg(feature = "raster")]
        ("png", program) => return run(&program?).drawing.to_png(&options),
        (_, Err(_)) => failure(&Program::check_source(source)),
        ("convert", Ok(program)) => conversion(&program, question).unwrap_or_else(|error| failure(&[error])),
        ("drawn", Ok(program)) => {
            json!({"outlines": origins::under_line(&program, &question.run_options(), &question.input, question.line)})
        }
        (_, Ok(program)) => outcome(&program, &run(&program), question),
    };
    Ok(answer.to_string().into())
}

pub(super) fn described(diagnostic: &Diagnostic) -> Value {
    let location = diagnostic.location();
    let help = match diagnostic.kind() {
        DiagnosticKind::Limit => Some("the playground's limits are tight; the command line's are far higher"),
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

/// The error that stopped the run which follows the typing. A run that the user starts may well get further.
fn stoppage(error: &Diagnostic, question: &Question) -> Value {
    let mut described = described(error);
    if error.kind() == DiagnosticKind::Input && question.stops_for_input {
        described["severity"] = json!(Severity::Note);
        described["message"] = json!("the program asks a question here");
        described["help"] = json!("press Run to answer it");
    } else if error.message() == Limit::Steps.exceeded(&LIMITS, Span::NONE).message {
        described["help"] = json!("this loop may never end; if it is only long, press Run");
    }
    described
}

fn outcome(program: &Program, run: &Run, question: &Question) -> Value {
    // The run stops at its first error, and there may be more.
    let is_later = |found: &Diagnostic| {
        found.severity() == Severity::Error
            && run
                .error
                .as_ref()
                .is_some_and(|error| found.location().map(|at| at.line) > error.location().map(|at| at.line))
    };
    let later: Vec<Diagnostic> = program.check().into_iter().filter(is_later).collect();
    let outlines = (run.drawing.mark_count() > 0)
        .then(|| origins::by_line(program, &question.run_options(), &question.input));
    let stoppage = run.error.iter().map(|error| stoppage(error, question));
    json!({
        "tokens": tokens(program),
        "strokes": outlines.as_deref().map(strokes),
        "outlines": outlines,
        "dialect": program.dialect().name(),
        "svg": run.drawing.to_svg(&RenderOptions { animate: true, ..RenderOptions::default() }),
        "marks": run.drawing.mark_count(),
        "output": abridge(&run.output, LONGEST_OUTPUT),
        "diagnostics": stoppage.chain(later.iter().chain(&run.notices).map(described)).collect::<Value>(),
    })
}

/// For each line, the path data of all that it drew.
fn strokes(outlines: &[Outline]) -> BTreeMap<usize, String> {
    let mut paths = BTreeMap::<usize, String>::new();
    for outline in outlines {
        *paths.entry(outline.key).or_default() += &outline.path;
    }
    paths
}

fn conversion(program: &Program, question: &Question) -> Result<Value, Diagnostic> {
    let target = question.to.as_deref().and_then(|name| name.parse().ok()).unwrap_or(program.dialect());
    let input = Some(question.input.clone()).filter(|input| !input.is_empty());
    let conversion =
        program.convert(target, &ConvertOptions { input, limits: LIMITS, ..ConvertOptions::default() })?;
    let reason = (conversion.route == Route::Evaluate
        && conversion.notices.iter().all(|notice| notice.severity() != Severity::Note))
    .then_some(&conversion.reason);
    let diagnostics: Value = reason.into_iter().chain(&conversion.notices).map(described).collect();
    let tokens =
        Program::parse(Source::new("", &*conversion.text).dialect(target)).ok().map(|result| tokens(&result));
    Ok(json!({"text": conversion.text, "tokens": tokens, "diagnostics": diagnostics}))
}
