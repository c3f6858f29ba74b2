//! Runs and converts the page's programs, with tight limits and no shell.

use std::path::Path;

use serde::Deserialize;
use serde_json::{Value, json};

use super::http::{LARGEST_BODY, Response};
use super::workbench::Workbench;
use crate::source::abridge;
use crate::{
    ConvertOptions, Diagnostic, DiagnosticKind, Folder, Limits, Program, RenderOptions, Route, Run,
    RunOptions, Source,
};

/// Small enough that a runaway program is stopped between two keystrokes.
const LIMITS: Limits = Limits {
    source_bytes: LARGEST_BODY as u64,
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
}

/// What the page wants done with it.
#[derive(Clone, Copy)]
pub(super) enum Task {
    Run,
    Convert,
    Svg,
    Png,
}

impl Workbench {
    pub(super) fn answer(&self, task: Task, question: &Question) -> Response {
        let run_options =
            RunOptions { calls_main: true, fit: question.fit, limits: LIMITS, ..RunOptions::default() };
        let options = RenderOptions { max_pixels: LIMITS.pixels, ..RenderOptions::default() };
        let answer = self.parse(question).and_then(|program| {
            let run = || program.run(&run_options, &question.input);
            Ok(match task {
                Task::Run => Response::json(&outcome(&program, &run())),
                Task::Convert => Response::json(&conversion(&program, question)?),
                Task::Svg => Response::new("image/svg+xml", run().drawing.to_svg(&options).into()),
                Task::Png => Response::new("image/png", run().drawing.to_png(&options)?),
            })
        });
        answer.unwrap_or_else(|error| match task {
            Task::Run | Task::Convert => Response::json(&json!({"diagnostics": [described(&error)]})),
            Task::Svg | Task::Png => Response::refusal(422, error.message()),
        })
    }

    /// Only the followed file can read other files, and only those below its own folder.
    fn parse(&self, question: &Question) -> Result<Program, Diagnostic> {
        let name = Path::new(&question.name).file_name().unwrap_or("program".as_ref());
        let source = match self.file.as_deref().filter(|file| file.file_name() == Some(name)) {
            Some(file) => Source::new(file.to_string_lossy(), &*question.text)
                .files(Folder::new(file.parent().unwrap_or(Path::new("")))),
            None => Source::new(name.to_string_lossy(), &*question.text),
        };
        Program::parse(match question.from.as_deref().and_then(|name| name.parse().ok()) {
            Some(dialect) => source.limits(LIMITS).dialect(dialect),
            None => source.limits(LIMITS),
        })
    }
}

fn described(diagnostic: &Diagnostic) -> Value {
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

fn outcome(program: &Program, run: &Run) -> Value {
    json!({
        "dialect": program.dialect().name(),
        "svg": run.drawing.to_svg(&RenderOptions { animate: true, ..RenderOptions::default() }),
        "marks": run.drawing.mark_count(),
        "output": abridge(&run.output, LONGEST_OUTPUT),
        "diagnostics": run.error.iter().chain(&run.notices).map(described).collect::<Vec<_>>(),
    })
}

fn conversion(program: &Program, question: &Question) -> Result<Value, Diagnostic> {
    let target = question.to.as_deref().and_then(|name| name.parse().ok()).unwrap_or(program.dialect());
    let input = Some(question.input.clone()).filter(|input| !input.is_empty());
    let conversion =
        program.convert(target, &ConvertOptions { input, limits: LIMITS, ..ConvertOptions::default() })?;
    let reason = (conversion.route == Route::Evaluate).then_some(&conversion.reason);
    let diagnostics: Value = reason.into_iter().chain(&conversion.notices).map(described).collect();
    Ok(json!({"text": conversion.text, "diagnostics": diagnostics}))
}
