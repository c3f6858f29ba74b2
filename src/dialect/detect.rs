//! Chooses a file's dialect, and parses it.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::{Definition, Dialect};
use crate::ast::Script;
use crate::source::{DiagnosticKind, File, Problem, SourceMap, Span, not_a_program};

/// How many lines decide which dialects a text resembles.
const LINES_SAMPLED: usize = 200;

/// One dialect's reading of a file.
pub(crate) struct Parsed {
    pub dialect: Dialect,
    pub script: Result<Script, Problem>,
    pub sources: SourceMap,
}

/// Parses `file` in the dialect that is given, or that its extension or else its content shows.
pub(crate) fn parse(file: &File, sources: &SourceMap, given: Option<Dialect>) -> Parsed {
    let mut parsed = match (given, Dialect::of_path(Path::new(&*file.name))) {
        (Some(dialect), _) => Parsed::new(dialect.0, file, sources),
        (None, Some(dialect)) => with_relative(dialect.0, file, sources),
        (None, None) => by_content(file, sources),
    };
    if let Some(problem) = parsed.has_errors().then(|| not_a_program(file)).flatten() {
        parsed.script = Err(problem);
    }
    if file.text.trim().is_empty() {
        parsed.add(Problem::warning(file.start(), "the file is empty"));
    }
    parsed
}

impl Parsed {
    fn new(definition: &'static Definition, file: &File, sources: &SourceMap) -> Parsed {
        let mut sources = sources.clone();
        Parsed { dialect: Dialect(definition), script: (definition.parse)(file, &mut sources), sources }
    }

    fn errors(&self) -> Vec<&Problem> {
        match &self.script {
            Ok(script) => script.findings.iter().filter(|finding| finding.is_error()).collect(),
            Err(problem) => vec![problem],
        }
    }

    fn has_errors(&self) -> bool {
        !self.errors().is_empty()
    }

    /// The place of an error that `other` does not have.
    fn error_unknown_to(&self, other: &Parsed) -> Option<Span> {
        let theirs: FxHashSet<u32> = other.errors().iter().map(|error| error.span.start).collect();
        self.errors().iter().map(|error| error.span).find(|span| !theirs.contains(&span.start))
    }

    fn add(&mut self, finding: Problem) {
        if let Ok(script) = &mut self.script {
            script.findings.insert(0, finding);
        }
    }
}

fn with_relative(definition: &'static Definition, file: &File, sources: &SourceMap) -> Parsed {
    let own = Parsed::new(definition, file, sources);
    let relative = definition.recognition.as_ref().and_then(|recognition| recognition.relative);
    let Some(relative) = relative.filter(|_| own.has_errors()) else { return own };
    let mut other = Parsed::new(relative, file, sources);
    let Some(deciding) = own.error_unknown_to(&other) else { return own };
    let words = |of: &Definition| {
        (of.commands)().into_iter().flat_map(|(names, _)| names.split(' ')).collect::<FxHashSet<_>>()
    };
    let only_ours = &words(definition) - &words(relative);
    if other.errors().iter().any(|error| only_ours.contains(&*other.sources.text(error.span).to_lowercase()))
    {
        return own;
    }
    let word = crate::source::abridge(own.sources.text(deciding), 30);
    let message = format!(
        "read as {}, because only {} has `{word}`; `--from` overrides this",
        relative.name, relative.title
    );
    other.add(Problem::note(Span::NONE, message));
    other
}

fn by_content(file: &File, sources: &SourceMap) -> Parsed {
    let lines: Vec<&str> =
        file.text.lines().map(str::trim).filter(|line| !line.is_empty()).take(LINES_SAMPLED).collect();
    let mut candidates = Vec::new();
    for (dialect, recognition) in
        Dialect::all().filter_map(|dialect| Some((dialect, dialect.0.recognition.as_ref()?)))
    {
        let likeness: usize = lines.iter().map(|line| usize::from((recognition.likeness)(line))).sum();
        candidates.push((likeness, (recognition.is_typical)(&file.text), dialect));
    }
    candidates.sort_by_key(|(likeness, ..)| std::cmp::Reverse(*likeness));
    let best = candidates[0].0;
    candidates.retain(|(likeness, ..)| *likeness * 3 >= best);

    // A relative is reached through its dialect, and is no rival to it.
    let is_relative = |of: &Dialect| {
        Dialect::all()
            .filter_map(|dialect| dialect.0.recognition.as_ref()?.relative)
            .any(|relative| relative.name == of.name())
    };
    candidates.retain(|(.., dialect)| !is_relative(dialect));
    let mut attempts: Vec<(bool, Parsed)> = Vec::new();
    for (_, is_typical, dialect) in candidates {
        let parsed = with_relative(dialect.0, file, sources);
        if attempts.is_empty() || !parsed.has_errors() {
            attempts.push((is_typical, parsed));
        }
    }
    attempts.sort_by_key(|(is_typical, parsed)| (parsed.has_errors(), !is_typical));
    let rival = attempts.get(1).filter(|(_, parsed)| !parsed.has_errors()).map(|(_, parsed)| parsed.dialect);
    let mut chosen = attempts.swap_remove(0).1;
    if lines.is_empty() {
        chosen.script = Err(Problem::error(file.start(), "the file is empty, so its dialect cannot be told")
            .kind(DiagnosticKind::Dialect));
    } else if best == 0 && chosen.has_errors() {
        let problem =
            Problem::error(file.start(), "this does not look like a program in any of the dialects");
        chosen.script = Err(problem
            .kind(DiagnosticKind::Dialect)
            .help("name the dialect with `--from`; `turtle dialects` lists them"));
    } else if let Some(rival) = rival.filter(|_| best > 0) {
        let message = format!(
            "read as {}; the text is also valid {rival}, which `--from {rival}` would choose",
            chosen.dialect
        );
        chosen.add(Problem::note(Span::NONE, message));
    }
    chosen
}
