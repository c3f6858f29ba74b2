//! An exercise, and its file.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use globset::{GlobBuilder, GlobMatcher};
use serde::Deserialize;
use toml::Spanned;

use super::case::Case;
use super::rules::Rule;
use super::submission::{FileSet, Sandbox};
use crate::source::{File, Problem, SourceMap, Span, did_you_mean};
use crate::{Aspect, CompareOptions, Diagnostic, Events, Files, Limits, Program, RunOptions, Source};

/// A model answer, the cases on which answers are compared with it, and rules for how they are written.
///
/// ```
/// use turtlekit::{Exercise, Folder, Source, Submission};
///
/// let file = Source::new("examples/square/exercise.toml", std::fs::read("examples/square/exercise.toml")?);
/// let exercise = Exercise::parse(file.files(Folder::new("examples/square")))?;
/// let answer = "def square(t, side):\n    for _ in range(4): t.fd(side * 1.2); t.lt(90)";
/// let grade = exercise.grade(&Submission::new("Ada").file("square.py", answer.as_bytes()));
/// assert_eq!(grade.cases[0].feedback[0].text, "the right shape, 1.2 times too large");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Exercise {
    pub(crate) title: String,
    pub(crate) cases: Vec<Case>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) has_model: bool,
    pub(crate) answer: Option<GlobMatcher>,
    pub(crate) provided: FileSet,
    /// The paths of the teacher's own files.
    pub(crate) paths: Vec<std::path::PathBuf>,
    pub(crate) limits: Limits,
    /// Whether grades keep their pictures.
    pub(crate) shows_pictures: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    version: Spanned<i64>,
    model: Option<Spanned<String>>,
    answer: Option<Spanned<String>>,
    #[serde(default)]
    provide: Vec<Spanned<String>>,
    ignore: Option<Vec<Spanned<String>>>,
    tolerance: Option<Spanned<f64>>,
    #[serde(default)]
    case: Vec<Spanned<WrittenCase>>,
    #[serde(default)]
    rule: Vec<Spanned<WrittenRule>>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenCase {
    name: Option<String>,
    call: Option<Spanned<String>>,
    #[serde(default)]
    input: String,
    #[serde(default)]
    seed: u64,
    events: Option<Spanned<String>>,
    at: Option<Spanned<f64>>,
    ignore: Option<Vec<Spanned<String>>>,
    tolerance: Option<Spanned<f64>>,
    points: Option<Spanned<f64>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenRule {
    uses: Option<Spanned<String>>,
    avoids: Option<Spanned<String>>,
    points: Option<Spanned<f64>>,
}

/// The exercise's file, as it is being read.
struct Reader {
    sources: SourceMap,
    file: File,
    limits: Limits,
}

impl Exercise {
    /// Reads an exercise file, and runs its model on every case. The source's files are the model and those it provides.
    pub fn parse(source: Source) -> Result<Exercise, Diagnostic> {
        let mut sources = SourceMap::new(source.files.clone(), source.limits);
        let file = sources.add(&source.name, &source.bytes).map_err(|problem| sources.diagnose(problem))?;
        let reader = Reader { sources, file, limits: source.limits };
        let written: Written = toml::from_str(&reader.file.text)
            .map_err(|error| reader.fault(error.span().unwrap_or(0..0), error.message().trim()))?;
        if *written.version.get_ref() != 1 {
            return Err(reader.fault(written.version.span(), "this release reads version 1 of exercises"));
        }
        let (folder, mut provided) =
            (Path::new(&source.name).parent().unwrap_or(Path::new("")), FileSet::new());
        for path in &written.provide {
            let bytes: Arc<[u8]> = reader.read(path)?.into();
            // It can be named by its path, or as if it lay beside the answer.
            let path = Path::new(path.get_ref());
            provided.extend(
                [path.as_os_str()]
                    .into_iter()
                    .chain(path.file_name())
                    .map(|name| (name.into(), bytes.clone())),
            );
        }
        let named = written.model.iter().chain(&written.provide).map(|path| folder.join(path.get_ref()));
        let mut exercise = Exercise {
            title: written.model.as_ref().map_or(source.name.clone(), |model| model.get_ref().clone()),
            cases: Vec::new(),
            rules: Vec::new(),
            has_model: written.model.is_some(),
            answer: written.answer.as_ref().map(|pattern| reader.pattern(pattern)).transpose()?,
            provided,
            paths: named.chain([source.name.clone().into()]).collect(),
            limits: source.limits,
            shows_pictures: false,
        };
        let model = written.model.as_ref().map(|path| {
            let name = folder.join(path.get_ref());
            let sandbox = Sandbox {
                own: FileSet::new(),
                provided: exercise.provided.clone(),
                folder: name.with_file_name(""),
            };
            let files = ModelFiles(source.files.clone(), sandbox);
            Ok::<_, Diagnostic>(
                Source::new(name.to_string_lossy(), reader.read(path)?).files(files).limits(source.limits),
            )
        });
        exercise.prepare(&written, model.transpose()?, &reader)?;
        Ok(exercise)
    }

    /// With a case that has its model already.
    pub(crate) fn of_case(title: &str, case: Case) -> Exercise {
        Exercise {
            title: title.into(),
            limits: case.options.run.limits,
            cases: vec![case],
            rules: Vec::new(),
            has_model: true,
            answer: None,
            provided: FileSet::new(),
            paths: Vec::new(),
            shows_pictures: false,
        }
    }

    /// Adds the cases and the rules, which the model must pass.
    fn prepare(
        &mut self,
        written: &Written,
        model: Option<Source>,
        reader: &Reader,
    ) -> Result<(), Diagnostic> {
        let program = model.clone().map(Program::parse).transpose()?;
        let whole =
            [Spanned::new(written.model.as_ref().map_or(0..0, Spanned::span), WrittenCase::default())];

        for (index, each) in
            (if written.case.is_empty() { &whole[..] } else { &written.case }).iter().enumerate()
        {
            let mut case = reader.case(each.get_ref(), written, index)?;
            if let (Some(model), Some(program)) = (&model, &program) {
                let place = each.get_ref().call.as_ref().map_or(each.span(), Spanned::span);
                let failure = |reason| reader.fault(place, format!("the model fails this case: {reason}"));
                case.learn(model, program).map_err(failure)?;
            }
            self.cases.push(case);
        }
        for each in &written.rule {
            let WrittenRule { uses, avoids, points } = each.get_ref();
            let ((Some(subject), None) | (None, Some(subject))) = (uses, avoids) else {
                return Err(reader.fault(each.span(), "a rule has either `uses` or `avoids`"));
            };
            let rule = Rule::new(subject.get_ref(), uses.is_some(), reader.number(points, 1.0)?);
            if let Some(complaint) = program.as_ref().and_then(|program| rule.complaint(program)) {
                return Err(reader.fault(subject.span(), complaint));
            }
            let is_own = |path: &Path| {
                !path.file_name().is_some_and(|name| self.provided.contains_key(Path::new(name)))
            };
            let found = self.cases.iter().find_map(|case| rule.use_in(case.model.as_ref()?, &is_own));
            if let Some(remark) = rule.breach(found).filter(|_| self.has_model) {
                return Err(reader.fault(subject.span(), format!("the model breaks this rule: {remark}")));
            }
            self.rules.push(rule);
        }
        Ok(())
    }
}

/// The model reads what lies beside it, and what is provided.
struct ModelFiles(Option<Arc<dyn Files>>, Sandbox);

impl Files for ModelFiles {
    fn read(&self, path: &Path, max_bytes: u64) -> std::io::Result<Vec<u8>> {
        self.1.read(path, max_bytes).or_else(|error| self.0.as_ref().ok_or(error)?.read(path, max_bytes))
    }
}

impl Reader {
    fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.file.offset + range.start, self.file.offset + range.end)
    }

    fn fault(&self, range: Range<usize>, message: impl Into<String>) -> Diagnostic {
        self.sources.diagnose(Problem::error(self.span(range), message))
    }

    fn read(&self, path: &Spanned<String>) -> Result<Vec<u8>, Diagnostic> {
        self.sources
            .read_bytes(path.get_ref(), self.span(path.span()))
            .map_err(|problem| self.sources.diagnose(problem))
    }

    fn pattern(&self, pattern: &Spanned<String>) -> Result<GlobMatcher, Diagnostic> {
        let glob = GlobBuilder::new(pattern.get_ref()).case_insensitive(true).build();
        glob.map(|glob| glob.compile_matcher()).map_err(|error| self.fault(pattern.span(), error.to_string()))
    }

    fn number(&self, number: &Option<Spanned<f64>>, usual: f64) -> Result<f64, Diagnostic> {
        match number {
            Some(number) if !(0.0..1e9).contains(number.get_ref()) => {
                Err(self.fault(number.span(), "this needs a number from 0 to a thousand million"))
            }
            _ => Ok(number.as_ref().map_or(usual, |number| *number.get_ref())),
        }
    }

    fn aspect(&self, name: &Spanned<String>) -> Result<Aspect, Diagnostic> {
        const NAMES: [&str; 6] = ["color", "width", "position", "size", "rotation", "text"];
        clap::ValueEnum::from_str(name.get_ref(), true).map_err(|_| {
            let problem =
                Problem::error(self.span(name.span()), format!("`{}` cannot be ignored", name.get_ref()));
            let help =
                did_you_mean(name.get_ref(), NAMES).unwrap_or(format!("these can: {}", NAMES.join(", ")));
            self.sources.diagnose(problem.help(help))
        })
    }

    /// They are given as lines, or by the name of their file.
    fn events(&self, events: &Spanned<String>) -> Result<Events, Diagnostic> {
        let text = events.get_ref();
        if !text.contains('\n')
            && !text.starts_with(|first: char| first.is_ascii_digit() && text.contains(' '))
        {
            return Events::parse(text, &String::from_utf8_lossy(&self.read(events)?));
        }
        Events::parse("", text).map_err(|error| self.fault(events.span(), error.message()))
    }

    fn case(&self, case: &WrittenCase, shared: &Written, index: usize) -> Result<Case, Diagnostic> {
        let ignore = case.ignore.as_ref().or(shared.ignore.as_ref()).into_iter().flatten();
        let usual = CompareOptions::default();
        let options = CompareOptions {
            tolerance: self.number(&case.tolerance, self.number(&shared.tolerance, usual.tolerance)?)?,
            input: case.input.lines().map(|line| format!("{line}\n")).collect(),
            ignore: ignore.map(|name| self.aspect(name)).collect::<Result<_, _>>()?,
            run: RunOptions {
                seed: case.seed,
                at: case.at.as_ref().map(|_| self.number(&case.at, 0.0)).transpose()?,
                events: case.events.as_ref().map_or(Ok(Events::default()), |events| self.events(events))?,
                calls_main: case.call.is_none(),
                wants_picture: true,
                hides_prompts: true,
                notes_coverage: !shared.rule.is_empty(),
                limits: self.limits,
                ..usual.run
            },
        };
        let call = case.call.as_ref().map(|call| call.get_ref().clone());
        let usual_name =
            if shared.case.len() > 1 { format!("case {}", index + 1) } else { "the drawing".into() };
        let name = case.name.clone().or(call.clone()).unwrap_or(usual_name);
        let shows_turtles = case.at.is_some() || case.events.is_some();
        Ok(Case { shows_turtles, call, ..Case::new(name, self.number(&case.points, 1.0)?, options) })
    }
}

impl std::fmt::Debug for Exercise {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Exercise").field("title", &self.title).finish_non_exhaustive()
    }
}
