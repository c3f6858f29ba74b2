//! A parsed program, and a run of it.

use std::io::{self, Write};
use std::sync::Arc;

use crate::ast::types::Types;
use crate::ast::{Expr, ExprKind, Script, procedures, walk};
use crate::dialect::{self, Dialect, Emission, Parsed, lint};
use crate::drawing::{Drawing, trace};
use crate::runtime::{self, Captured, Console, Execution, Job, RunOptions};
use crate::source::{Diagnostic, Files, Limits, Problem, Severity, SourceMap, Span};

/// A program's text, and how to read it.
#[derive(Clone)]
pub struct Source {
    name: String,
    bytes: Vec<u8>,
    dialect: Option<Dialect>,
    files: Option<Arc<dyn Files>>,
    limits: Limits,
    entry: Option<String>,
}

impl Source {
    /// The `name` appears in diagnostics, and its extension tells the dialect. The bytes may be in
    /// UTF-8, UTF-16 or a Windows code page.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Source {
        Source {
            name: name.into(),
            bytes: bytes.into(),
            dialect: None,
            files: None,
            limits: Limits::default(),
            entry: None,
        }
    }

    /// Reads it in this dialect, whatever its name and content.
    pub fn dialect(self, dialect: Dialect) -> Source {
        Source { dialect: Some(dialect), ..self }
    }

    /// Lets it read other files. Without this it can read none.
    pub fn files(self, files: impl Files + 'static) -> Source {
        Source { files: Some(Arc::new(files)), ..self }
    }

    /// Sets the limit on its size.
    pub fn limits(self, limits: Limits) -> Source {
        Source { limits, ..self }
    }

    /// Adds code to run after the file's own, such as a call of a procedure that it defines.
    pub fn entry(self, code: impl Into<String>) -> Source {
        Source { entry: Some(code.into()), ..self }
    }
}

/// A program that has been parsed.
#[derive(Clone)]
pub struct Program {
    pub(crate) dialect: Dialect,
    pub(crate) script: Script,
    pub(crate) sources: SourceMap,
}

/// What a program did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// What it drew, up to its end or its error.
    pub drawing: Drawing,
    /// What it printed, unless that went to a [`Console`].
    pub output: String,
    /// Why it stopped, if it did not get to its end.
    pub error: Option<Diagnostic>,
    /// Warnings and notes, those about its text included.
    pub notices: Vec<Diagnostic>,
    dialect: Dialect,
}

/// A run with its journal, for those who need to know where each mark came from.
pub(crate) struct Observed {
    pub execution: Execution,
    pub output: String,
}

impl Program {
    /// Parses a program, in the dialect that is given or else detected.
    ///
    /// ```
    /// use turtlekit::{Program, Source};
    ///
    /// let error = Program::parse(Source::new("a.draw", "forward 10\nforwrd 20")).unwrap_err();
    /// assert_eq!(error.location().unwrap().line, 2);
    /// assert_eq!(error.help(), Some("did you mean `forward`?"));
    /// ```
    pub fn parse(source: Source) -> Result<Program, Diagnostic> {
        Program::detect(source).map_err(|(_, error)| error)
    }

    /// Like `parse`, and on failure also says which dialect was tried.
    pub(crate) fn detect(source: Source) -> Result<Program, (Option<Dialect>, Diagnostic)> {
        if let Some(dialect) = source.dialect.filter(|dialect| !dialect.is_readable()) {
            return Err((
                None,
                Problem::error(Span::NONE, format!("{dialect} can be written, but not read")).into(),
            ));
        }
        let mut sources = SourceMap::new(source.files, source.limits);
        let file = sources
            .add(&source.name, &source.bytes)
            .map_err(|problem| (source.dialect, sources.diagnose(problem)))?;
        drop(source.bytes);
        let file = source.entry.and_then(|code| sources.append("--entry", &code)).unwrap_or(file);
        let Parsed { dialect, script, mut sources } = dialect::parse(&file, &sources, source.dialect);
        match script {
            Ok(mut script) => {
                script.findings.append(&mut sources.guesses);
                Ok(Program { dialect, script, sources })
            }
            Err(problem) => Err((Some(dialect), sources.diagnose(problem))),
        }
    }

    /// The dialect that it was read in.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// Every error, warning and note that can be found without running it.
    pub fn check(&self) -> Vec<Diagnostic> {
        const MOST: usize = 100;
        let mut problems = self.script.findings.clone();
        problems.extend(lint::unknown_names(&self.script.body, self.dialect.0.profile));
        problems.sort_by_key(|problem| problem.span.start.wrapping_add(1));
        // Errors must not be crowded out by warnings.
        let mut counts = [0; 2];
        problems.retain(|problem| {
            let count = &mut counts[usize::from(problem.is_error())];
            *count += 1;
            *count <= MOST
        });
        self.diagnose(problems)
    }

    /// Runs it with `input` as its standard input, and keeps what it prints.
    pub fn run(&self, options: &RunOptions, input: &str) -> Run {
        let mut console = Captured::new(Some(input));
        let run = self.run_with(options, &mut console);
        Run { output: console.output, ..run }
    }

    /// Runs it with its text going to and coming from `console`.
    pub fn run_with(&self, options: &RunOptions, console: &mut dyn Console) -> Run {
        let Execution { drawing, error, notices, .. } = runtime::execute(self.job(options, false), console);
        let mut problems = self.remarks(error.is_none());
        problems.extend(notices);
        problems.extend(self.uncalled_note().filter(|_| drawing.marks.is_empty() && error.is_none()));
        let error = error.map(|problem| self.sources.diagnose(problem));
        Run { drawing, output: String::new(), error, notices: self.diagnose(problems), dialect: self.dialect }
    }

    /// Without `input`, reading stops the run.
    pub(crate) fn observe(&self, options: &RunOptions, input: Option<&str>, journal: bool) -> Observed {
        let mut console = Captured::new(input);
        let execution = runtime::execute(self.job(options, journal), &mut console);
        Observed { execution, output: console.output }
    }

    fn job<'a>(&'a self, options: &'a RunOptions, journal: bool) -> Job<'a> {
        Job {
            script: &self.script,
            profile: self.dialect.0.profile,
            sources: &self.sources,
            options,
            journal,
        }
    }

    pub(crate) fn diagnose(&self, problems: impl IntoIterator<Item = Problem>) -> Vec<Diagnostic> {
        problems.into_iter().map(|problem| self.sources.diagnose(problem)).collect()
    }

    /// What parsing found. If the program `got_past` its errors, they are worth a warning.
    pub(crate) fn remarks(&self, got_past: bool) -> Vec<Problem> {
        const MOST: usize = 10;
        let mut remarks: Vec<Problem> = self
            .script
            .findings
            .iter()
            .filter(|finding| got_past || !finding.is_error())
            .take(MOST)
            .cloned()
            .collect();
        remarks
            .iter_mut()
            .filter(|remark| remark.is_error())
            .for_each(|remark| remark.severity = Severity::Warning);
        remarks
    }

    /// Suggests a call, for a file that defines procedures and calls none.
    fn uncalled_note(&self) -> Option<Problem> {
        let body = &self.script.body;
        let last = procedures(body).next_back()?;
        let may_call = |expr: &Expr| {
            matches!(expr.kind, ExprKind::Call(..))
                || expr.operation().is_some_and(|op| matches!(op, crate::ast::Builtin::Io(_)))
        };
        if body
            .iter()
            .filter(|stmt| stmt.is_action())
            .any(|stmt| walk::find(std::slice::from_ref(stmt), &may_call).is_some())
        {
            return None;
        }
        let mut called = rustc_hash::FxHashSet::default();
        for procedure in procedures(body) {
            walk::expressions(&procedure.body, |expr| {
                called.extend(expr.callee().filter(|&callee| *callee != procedure.name))
            });
        }
        let main = procedures(body).rfind(|procedure| !called.contains(&procedure.name)).unwrap_or(last);
        let call = [Expr::call(
            main.name.clone(),
            vec![Expr::number(100.0, Span::NONE); main.arity().usual],
            Span::NONE,
        )
        .into()];
        let call = (self.dialect.0.writer.emit)(&Emission {
            body: &call,
            types: &Types::default(),
            digits: None,
            marks: 0,
            call_depth: 0,
        })
        .ok()?;
        let call = call.trim_end();
        let message = "nothing was drawn: the file defines procedures, and calls none of them";
        Some(
            Problem::note(Span::NONE, message)
                .help(format!("make a call with `--entry`, such as `--entry '{call}'`")),
        )
    }
}

impl std::fmt::Debug for Program {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Program").field("dialect", &self.dialect).finish_non_exhaustive()
    }
}

impl Run {
    /// Writes the run as a trace: its marks, its output and its error in JSON.
    pub fn write_trace(&self, out: &mut dyn Write) -> io::Result<()> {
        trace::write(out, self.dialect.name(), &self.drawing, &self.output, self.error.as_ref())
    }
}
