//! Chooses a file's dialect and the language of its keywords, and parses it.

use std::path::Path;

use super::keywords::words_of;
use super::{Definition, Dialect, foreign};
use crate::ast::{Builtin, Misfit, Script, walk};
use crate::drawing::Color;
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
    /// Whether it is shown black on white, although its dialect has a dark screen.
    pub is_on_white: bool,
    file: File,
    sources: SourceMap,
}

impl Guess {
    /// The readings in the other dialects that have its language.
    pub fn rivals(&self) -> impl Iterator<Item = Parsed> {
        let others = family(self.first).filter(|&other| other != self.chosen);
        others
            .filter_map(|other| other.speaking(self.chosen.language()))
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
            family(self.first).filter(|&other| other != self.chosen).map(Dialect::name).collect();
        let shown = if self.is_on_white { ", and shown black on white" } else { "" };
        let message = format!(
            "read as {}{shown}; `--from` chooses another of {}",
            described(self.chosen),
            others.join(", ")
        );
        Problem::note(Span::NONE, message)
    }

    /// Most Logos in use have a white screen, so a text that any of those reads in full was likely written for one.
    fn suits_white(&self, script: &Script) -> bool {
        let is_white = |dialect: Dialect| dialect.profile().background == Color::WHITE;
        let reads_it = |rival: Parsed| {
            is_white(rival.dialect) && rival.script.is_ok_and(|it| it.misfit <= script.misfit)
        };
        !is_white(self.chosen) && script.suits_any_screen && self.rivals().any(reads_it)
    }
}

/// As in `fmslogo (FMSLogo) with French keywords`.
fn described(dialect: Dialect) -> String {
    let Definition { name, title, keywords, .. } = dialect.0;
    let title = if name == title { String::new() } else { format!(" ({title})") };
    let language = keywords.map(|keywords| format!(" with {} keywords", keywords.name));
    format!("{name}{title}{}", language.unwrap_or_default())
}

fn family(first: &'static Definition) -> impl Iterator<Item = Dialect> + Clone {
    std::iter::once(first).chain(first.recognition.relatives.iter().copied()).map(Dialect)
}

/// Parses `file` in the dialect that is given, or that its extension or else its content shows.
pub(crate) fn parse(file: &File, sources: &SourceMap, given: Option<Dialect>) -> Parsed {
    #[cfg(feature = "cli")]
    if let Some(trace) = super::trace::parse(file, sources, given) {
        return trace;
    }
    let named: Vec<Dialect> =
        Dialect::with_extension(Path::new(&*file.name)).filter(|&each| !is_relative(each)).collect();
    let mut parsed = match (given, &named[..]) {
        (Some(dialect), _) => {
            Parsed::new(dialect, file, sources).in_its_language([dialect], file, sources).noted()
        }
        (None, []) => by_content(file, sources),
        (None, named) => by_extension(named, file, sources),
    };
    let is_something_else =
        || not_a_program(file).or_else(|| foreign::refusal(file, parsed.dialect, &parsed.errors()));
    if let Some(problem) = parsed.has_errors().then(is_something_else).flatten() {
        parsed.script = Err(problem);
    }
    if file.text.trim().is_empty() {
        parsed.add(Problem::warning(file.start(), "the file is empty"));
    }
    parsed
}

impl Parsed {
    fn new(dialect: Dialect, file: &File, sources: &SourceMap) -> Parsed {
        let mut sources = sources.clone();
        Parsed { dialect, script: (dialect.0.parse)(file, &mut sources), sources, guess: None }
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

    /// This reading in English, unless it has errors and the file's words are mostly those of another language of the
    /// `dialects`. Languages share words, so those that come close are all tried.
    fn in_its_language(
        self,
        dialects: impl IntoIterator<Item = Dialect>,
        file: &File,
        sources: &SourceMap,
    ) -> Parsed {
        if !self.has_errors() {
            return self;
        }
        let words = words_of(&file.text);
        let variants = dialects.into_iter().flat_map(|dialect| {
            let words = &words;
            dialect
                .languages()
                .iter()
                .filter_map(move |each| Some((dialect.speaking(each.code)?, each.lead_in(words))))
        });
        let mut variants: Vec<(Dialect, usize)> = variants.filter(|&(_, lead)| lead > 0).collect();
        let greatest = variants.iter().map(|&(_, lead)| lead).max().unwrap_or(0);
        variants.retain(|&(_, lead)| 3 * lead >= 2 * greatest);
        let readings =
            variants.into_iter().map(|(variant, lead)| (Parsed::new(variant, file, sources), lead));
        match readings.min_by_key(|(parsed, lead)| (parsed.misfit(), greatest - lead)) {
            // One word that happens to be a keyword somewhere is more likely a slip.
            Some((parsed, lead)) if lead > 1 || !parsed.has_errors() => parsed,
            _ => self,
        }
    }

    /// With a note on its language, if that is not English.
    fn noted(mut self) -> Parsed {
        if self.dialect.0.keywords.is_some() {
            self.add(Problem::note(Span::NONE, format!("read as {}", described(self.dialect))));
        }
        self
    }
}

/// The first of the dialects with the file's extension that reads it, or else the one that it looks most like.
fn by_extension(named: &[Dialect], file: &File, sources: &SourceMap) -> Parsed {
    let mut best = with_relatives(named[0].0, file, sources);
    for &other in &named[1..] {
        if best.has_errors() {
            let theirs = with_relatives(other.0, file, sources);
            if !theirs.has_errors()
                || theirs.dialect.0.keywords.is_some()
                || likeness(other, &file.text) > likeness(named[0], &file.text)
            {
                best = theirs;
            }
        }
    }
    best
}

/// The reading that fits best, in `first` or one of its relatives.
fn with_relatives(first: &'static Definition, file: &File, sources: &SourceMap) -> Parsed {
    // Conversions name their dialect in their first line, where its extension cannot.
    let heading = file.text.lines().next().and_then(|line| line.strip_prefix("; "));
    let named = family(first).find(|each| heading == Some(each.0.title));
    if let Some(only) = named.or(first.recognition.relatives.is_empty().then_some(Dialect(first))) {
        return Parsed::new(only, file, sources).in_its_language([only], file, sources).noted();
    }
    let mut best = Parsed::new(Dialect(first), file, sources);
    for relative in family(first).skip(1) {
        if best.misfit() != Misfit::default() {
            best = std::cmp::min_by_key(best, Parsed::new(relative, file, sources), Parsed::misfit);
        }
    }
    let mut best = best.in_its_language(family(first), file, sources);
    let mut guess = Guess {
        first,
        chosen: best.dialect,
        is_on_white: false,
        file: file.clone(),
        sources: sources.clone(),
    };
    let draws =
        |script: &&Script| walk::any(&script.body, |expr| expr.operation().is_some_and(Builtin::draws));
    let drawing = best.script.as_ref().ok().filter(draws).filter(|_| best.dialect != Dialect(first));
    guess.is_on_white = drawing.is_some_and(|script| guess.suits_white(script));
    if drawing.is_some() || best.dialect.0.keywords.is_some() {
        best.add(guess.note());
    }
    Parsed { guess: Some(guess), ..best }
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
    } else if let Some(rival) = rival.filter(|_| is_recognized && chosen.dialect.0.keywords.is_none()) {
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

/// Whether `text` looks far more like another dialect than those that the file's extension stands for.
#[cfg(feature = "workbench")]
pub(crate) fn is_misnamed(path: &Path, text: &str) -> bool {
    let is_named = |dialect: Dialect| Dialect::with_extension(path).any(|named| named == dialect);
    Dialect::knows_extension(path)
        && !candidates(text).iter().any(|each| family(each.dialect.0).any(is_named))
}

struct Candidate {
    dialect: Dialect,
    likeness: usize,
    is_typical: bool,
}

/// A relative is reached through its dialect, unless it has an extension of its own.
fn is_relative(dialect: Dialect) -> bool {
    parent_of(dialect).is_some_and(|parent| parent.0.extensions.contains(&dialect.extension()))
}

fn parent_of(dialect: Dialect) -> Option<Dialect> {
    Dialect::all().find(|other| family(other.0).skip(1).any(|each| each == dialect))
}

fn likeness(dialect: Dialect, text: &str) -> usize {
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty()).take(LINES_SAMPLED);
    lines.map(|line| usize::from((dialect.0.recognition.likeness)(line))).sum()
}

/// The dialects that are worth trying on `text`, likeliest first. There is always one.
fn candidates(text: &str) -> Vec<Candidate> {
    let mut candidates: Vec<Candidate> = Dialect::all()
        .filter(|&dialect| parent_of(dialect).is_none())
        .map(|dialect| Candidate {
            dialect,
            likeness: likeness(dialect, text),
            is_typical: (dialect.0.recognition.is_typical)(text),
        })
        .collect();
    candidates.sort_by_key(|candidate| std::cmp::Reverse(candidate.likeness));
    let best = candidates[0].likeness;
    candidates.retain(|candidate| candidate.likeness * 3 >= best);
    candidates
}
