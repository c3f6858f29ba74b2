//! Chooses a file's dialect, and parses it.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::{Definition, Dialect};
use crate::ast::Script;
use crate::source::{DiagnosticKind, File, Problem, SourceMap, Span, abridge, not_a_program};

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
    let only_ours = &(definition.commands)().spellings() - &(relative.commands)().spellings();
    let is_ours = |error: &Problem| only_ours.contains(&*other.sources.text(error.span).to_lowercase());
    if other.errors().into_iter().any(is_ours) {
        return own;
    }
    let word = abridge(own.sources.text(deciding), 30);
    let message = format!(
        "read as {}, because only {} has `{word}`; `--from` overrides this",
        relative.name, relative.title
    );
    other.add(Problem::note(Span::NONE, message));
    other
}

fn by_content(file: &File, sources: &SourceMap) -> Parsed {
    let candidates = candidates(&file.text);
    let is_recognized = candidates[0].likeness > 0;
    let mut attempts: Vec<(Candidate, Parsed)> = Vec::new();
    for candidate in candidates {
        let parsed = with_relative(candidate.dialect.0, file, sources);
        if attempts.is_empty() || !parsed.has_errors() {
            attempts.push((candidate, parsed));
        }
    }
    attempts.sort_by_key(|(candidate, parsed)| (parsed.has_errors(), !candidate.is_typical));
    let rival = attempts.get(1).filter(|(_, parsed)| !parsed.has_errors()).map(|(_, parsed)| parsed.dialect);
    let mut chosen = attempts.swap_remove(0).1;
    let unknown = |message| Problem::error(file.start(), message).kind(DiagnosticKind::Dialect);
    if file.text.trim().is_empty() {
        chosen.script = Err(unknown("the file is empty, so its dialect cannot be told"));
    } else if !is_recognized && chosen.has_errors() {
        let problem = unknown("this does not look like a program in any of the dialects");
        chosen.script = Err(problem.help("name the dialect with `--from`; `turtle dialects` lists them"));
    } else if let Some(rival) = rival.filter(|_| is_recognized) {
        let dialect = chosen.dialect;
        let message =
            format!("read as {dialect}; the text is also valid {rival}, which `--from {rival}` would choose");
        chosen.add(Problem::note(Span::NONE, message));
    }
    chosen
}

/// Whether any line of `text` looks like some dialect.
#[cfg(feature = "cli")]
pub(crate) fn is_recognized(text: &str) -> bool {
    candidates(text)[0].likeness > 0
}

struct Candidate {
    dialect: Dialect,
    likeness: usize,
    is_typical: bool,
}

/// The dialects that are worth trying on `text`, likeliest first. There is always one.
fn candidates(text: &str) -> Vec<Candidate> {
    let recognitions =
        || Dialect::all().filter_map(|dialect| Some((dialect, dialect.0.recognition.as_ref()?)));
    // A relative is reached through its dialect, and is no rival to it.
    let is_relative =
        |dialect: Dialect| recognitions().any(|(_, other)| other.relative.map(Dialect) == Some(dialect));
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty()).take(LINES_SAMPLED);
    let mut candidates: Vec<Candidate> = recognitions()
        .filter(|&(dialect, _)| !is_relative(dialect))
        .map(|(dialect, recognition)| Candidate {
            dialect,
            likeness: lines.clone().map(|line| usize::from((recognition.likeness)(line))).sum(),
            is_typical: (recognition.is_typical)(text),
        })
        .collect();
    candidates.sort_by_key(|candidate| std::cmp::Reverse(candidate.likeness));
    let best = candidates[0].likeness;
    candidates.retain(|candidate| candidate.likeness * 3 >= best);
    candidates
}
