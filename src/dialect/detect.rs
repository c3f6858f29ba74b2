//! Chooses a file's dialect, and parses it.

use std::path::Path;

use super::{Definition, Dialect, foreign};
use crate::ast::{Builtin, Misfit, Script, walk};
use crate::source::{DiagnosticKind, File, Problem, SourceMap, Span, not_a_program};

/// How many lines decide which dialects a text resembles.
const LINES_SAMPLED: usize = 200;

/// One dialect's reading of a file.
pub(crate) struct Parsed {
    pub dialect: Dialect,
    pub script: Result<Script, Problem>,
    pub sources: SourceMap,
    pub guess: Option<Guess>,
}

/// A text whose dialect was chosen among close ones.
#[derive(Clone)]
pub(crate) struct Guess {
    first: &'static Definition,
    chosen: Dialect,
    file: File,
    sources: SourceMap,
}

impl Guess {
    /// The readings in the other dialects.
    pub fn rivals(&self) -> impl Iterator<Item = Parsed> {
        family(self.first)
            .filter(|&other| Dialect(other) != self.chosen)
            .map(|other| Parsed::new(other, &self.file, &self.sources))
    }

    /// A note on the choice, if nothing but the order of the dialects made it, and another would print
    /// `output` otherwise.
    pub fn note_on(&self, output: &str) -> Option<Problem> {
        let notation = self.first.profile.notation;
        let has_long_number = || output.split(|c: char| !c.is_ascii_digit()).any(|digits| digits.len() > 13);
        let matters = output.contains('[')
            || notation.truth.iter().any(|truth| output.contains(truth))
            || has_long_number();
        (matters && self.chosen == Dialect(self.first) && self.rivals().any(|rival| !rival.has_errors()))
            .then(|| self.note())
    }

    fn note(&self) -> Problem {
        let others: Vec<&str> =
            family(self.first).map(|other| other.name).filter(|&name| name != self.chosen.name()).collect();
        let Definition { name, title, .. } = self.chosen.0;
        let title = if name == title { String::new() } else { format!(" ({title})") };
        Problem::note(
            Span::NONE,
            format!("read as {name}{title}; `--from` chooses another of {}", others.join(", ")),
        )
    }
}

fn family(first: &'static Definition) -> impl Iterator<Item = &'static Definition> {
    std::iter::once(first).chain(first.recognition.relatives.iter().copied())
}

/// Parses `file` in the dialect that is given, or that its extension or else its content shows.
pub(crate) fn parse(file: &File, sources: &SourceMap, given: Option<Dialect>) -> Parsed {
    let mut parsed = match (given, Dialect::of_path(Path::new(&*file.name))) {
        (Some(dialect), _) => Parsed::new(dialect.0, file, sources),
        (None, Some(dialect)) => with_relatives(dialect.0, file, sources),
        (None, None) => by_content(file, sources),
    };
    let is_something_else = || not_a_program(file).or_else(|| foreign::refusal(file, &parsed.errors()));
    if let Some(problem) = parsed.has_errors().then(is_something_else).flatten() {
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
        Parsed {
            dialect: Dialect(definition),
            script: (definition.parse)(file, &mut sources),
            sources,
            guess: None,
        }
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

    fn misfit(&self) -> Misfit {
        self.script
            .as_ref()
            .map_or(Misfit { errors: usize::MAX, ..Misfit::default() }, |script| script.misfit)
    }

    fn add(&mut self, finding: Problem) {
        if let Ok(script) = &mut self.script {
            script.findings.insert(0, finding);
        }
    }
}

/// The reading that fits best, in `first` or one of its relatives.
fn with_relatives(first: &'static Definition, file: &File, sources: &SourceMap) -> Parsed {
    // Conversions name their dialect in their first line, where its extension cannot.
    let heading = file.text.lines().next().and_then(|line| line.strip_prefix("; "));
    if let Some(named) = family(first).find(|each| heading == Some(each.title)) {
        return Parsed::new(named, file, sources);
    }
    let mut best = Parsed::new(first, file, sources);
    for relative in family(first).skip(1) {
        if best.misfit() != Misfit::default() {
            best = std::cmp::min_by_key(best, Parsed::new(relative, file, sources), Parsed::misfit);
        }
    }
    let guess = Guess { first, chosen: best.dialect, file: file.clone(), sources: sources.clone() };
    let draws =
        |script: &Script| walk::any(&script.body, |expr| expr.operation().is_some_and(Builtin::draws));
    if best.dialect != Dialect(first) && best.script.as_ref().is_ok_and(draws) {
        best.add(guess.note());
    }
    Parsed { guess: family(first).nth(1).map(|_| guess), ..best }
}

fn by_content(file: &File, sources: &SourceMap) -> Parsed {
    let candidates = candidates(&file.text);
    let is_recognized = candidates[0].likeness > 0;
    let mut attempts: Vec<(Candidate, Parsed)> = Vec::new();
    for candidate in candidates {
        let parsed = with_relatives(candidate.dialect.0, file, sources);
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
        if let Ok(script) = &mut chosen.script {
            script.findings.retain(|finding| finding.span != Span::NONE);
        }
        chosen.add(Problem::note(Span::NONE, message));
    }
    chosen
}

/// Whether any line of `text` looks like some dialect.
#[cfg(feature = "cli")]
pub(crate) fn is_recognized(text: &str) -> bool {
    candidates(text)[0].likeness > 0
}

/// Whether `text` looks far more like another dialect than the one that the file's extension stands for.
#[cfg(feature = "workbench")]
pub(crate) fn is_misnamed(path: &Path, text: &str) -> bool {
    let has = |candidate: &Candidate, named| family(candidate.dialect.0).any(|each| Dialect(each) == named);
    Dialect::of_path(path).is_some_and(|named| !candidates(text).iter().any(|each| has(each, named)))
}

struct Candidate {
    dialect: Dialect,
    likeness: usize,
    is_typical: bool,
}

/// The dialects that are worth trying on `text`, likeliest first. There is always one.
fn candidates(text: &str) -> Vec<Candidate> {
    let recognitions = || Dialect::all().map(|dialect| (dialect, &dialect.0.recognition));
    // A relative is reached through its dialect, and is no rival to it.
    let is_relative = |dialect: Dialect| {
        recognitions().any(|(_, other)| other.relatives.iter().any(|&each| Dialect(each) == dialect))
    };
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
