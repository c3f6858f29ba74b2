//! Runs and converts the page's programs, with tight limits and no shell.

use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};
use serde::Deserialize;
use serde_json::{Value, json};

use super::http::{LARGEST_BODY, Response};
use crate::{
    ConvertOptions, Diagnostic, Dialect, Folder, Limits, Program, RenderOptions, Route, Run, RunOptions,
    Source,
};

static GALLERY: Dir = include_dir!("$CARGO_MANIFEST_DIR/gallery");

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

pub(super) struct Workbench {
    file: Option<PathBuf>,
    dialect: Option<Dialect>,
}

impl Workbench {
    pub fn new(file: Option<PathBuf>, dialect: Option<Dialect>) -> Result<Workbench, String> {
        file.as_deref().map(read).transpose()?;
        Ok(Workbench { file, dialect })
    }

    pub fn setup(&self) -> Value {
        let mut examples: Vec<_> =
            GALLERY.files().filter(|file| Dialect::of_path(file.path()).is_some()).collect();
        examples.sort_by_key(|file| file.path());
        let examples = examples.iter().map(|file| json!({"name": file.path(), "text": file.contents_utf8()}));
        let dialects =
            Dialect::all().map(|each| json!({"name": each.name(), "readable": each.is_readable()}));
        json!({
            "dialects": Value::from_iter(dialects),
            "examples": Value::from_iter(examples),
            "from": self.dialect.map(Dialect::name),
            "follows": self.file.is_some(),
        })
    }

    /// `null` while it cannot be read, as happens for a moment when some editors save.
    pub fn followed_file(&self) -> Value {
        let contents = |path: &Path| {
            Some(json!({"name": path.file_name()?.to_string_lossy(), "text": read(path).ok()?}))
        };
        self.file.as_deref().and_then(contents).unwrap_or_default()
    }

    pub fn answer(&self, path: &str, question: &Question) -> Response {
        let program = self.parse(question);
        let run = |program: &Program| {
            program.run(
                &RunOptions { fit: question.fit, limits: LIMITS, ..RunOptions::default() },
                &question.input,
            )
        };
        let options = RenderOptions { max_pixels: LIMITS.pixels, ..RenderOptions::default() };
        let download = match path {
            "/run" => {
                return Response::json(
                    &program
                        .map_or_else(|error| failure(&error), |program| outcome(&program, &run(&program))),
                );
            }
            "/convert" => {
                return Response::json(
                    &program
                        .and_then(|program| conversion(&program, question))
                        .unwrap_or_else(|error| failure(&error)),
                );
            }
            "/svg" => program
                .map(|program| Response::new("image/svg+xml", run(&program).drawing.to_svg(&options).into())),
            _ => program
                .and_then(|program| run(&program).drawing.to_png(&options))
                .map(|png| Response::new("image/png", png)),
        };
        download.unwrap_or_else(|error| Response::refusal(422, error.message()))
    }

    /// Only the followed file can read other files, and only those below its own folder.
    fn parse(&self, question: &Question) -> Result<Program, Diagnostic> {
        let name = Path::new(&question.name).file_name().unwrap_or("program".as_ref());
        let source = match self.file.as_deref().filter(|file| file.file_name() == Some(name)) {
            Some(file) => Source::new(file.to_string_lossy(), &*question.text)
                .files(Folder::new(file.parent().unwrap_or(Path::new("")))),
            None => Source::new(name.to_string_lossy(), &*question.text),
        };
        let dialect = question.from.as_deref().and_then(|name| name.parse().ok());
        Program::parse(dialect.into_iter().fold(source.limits(LIMITS), Source::dialect))
    }
}

fn read(path: &Path) -> Result<String, String> {
    let unreadable = |reason: &dyn std::fmt::Display| format!("cannot read {}: {reason}", path.display());
    let is_small = std::fs::metadata(path).map_err(|error| unreadable(&error))?.len() <= LARGEST_BODY as u64;
    let bytes = is_small
        .then(|| std::fs::read(path))
        .ok_or_else(|| unreadable(&"it is too large for the playground"))?;
    crate::source::decode(&bytes.map_err(|error| unreadable(&error))?)
        .ok_or_else(|| unreadable(&"it is a binary file"))
}

fn described(diagnostic: &Diagnostic) -> Value {
    let location = diagnostic.location();
    let help = match diagnostic.kind() {
        crate::DiagnosticKind::Limit => {
            Some("the playground's limits are tight; the command line's are far higher")
        }
        crate::DiagnosticKind::Shell => Some("the playground never runs the shell"),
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

fn failure(error: &Diagnostic) -> Value {
    json!({"diagnostics": [described(error)]})
}

fn outcome(program: &Program, run: &Run) -> Value {
    json!({
        "dialect": program.dialect().name(),
        "svg": run.drawing.to_svg(&RenderOptions { animate: true, ..RenderOptions::default() }),
        "marks": run.drawing.mark_count(),
        "output": crate::source::abridge(&run.output, LONGEST_OUTPUT),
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
