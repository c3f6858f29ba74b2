//! Converts a program into another dialect: by translating it where the target can express it,
//! and otherwise by running it and folding what it did back into structure.

mod evaluate;
mod expectation;
mod ink_map;
mod loss;
mod obstacle;
mod placement;
mod route;
mod text;
mod translate;
mod verify;

#[cfg(feature = "cli")]
pub(crate) use translate::pass_names;

use crate::dialect::Dialect;
use crate::program::{Observed, Program};
use crate::runtime::{Replay, RunOptions};
use crate::source::{Diagnostic, Limits, Problem, Span};

/// How a program is converted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ConvertOptions {
    /// The program's standard input. Without it, a program that reads cannot be verified or evaluated.
    pub input: Option<String>,
    /// Makes every loss an error.
    pub strict: bool,
    /// Whether the result is run and compared with the source.
    pub verify: bool,
    /// Where `RANDOM` starts.
    pub seed: u64,
    /// What the program may use when it is run.
    pub limits: Limits,
    /// The language of the result's keywords, by its code, such as `fr`. Without one it is English, unless the
    /// program stays in its own dialect.
    pub language: Option<String>,
}

impl Default for ConvertOptions {
    fn default() -> ConvertOptions {
        ConvertOptions {
            input: None,
            strict: false,
            verify: true,
            seed: 0,
            limits: Limits::default(),
            language: None,
        }
    }
}

/// The way by which a program was converted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Route {
    /// Its procedures, loops, names and comments were carried over.
    Translate,
    /// It was run, and what it did was folded into loops and blocks.
    Evaluate,
}

/// A converted program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conversion {
    /// The program in the target dialect.
    pub text: String,
    /// How it was made.
    pub route: Route,
    /// A note that names the route and the reason for it. Its kind is [`Mismatch`](crate::DiagnosticKind::Mismatch)
    /// if the program was evaluated because its translation was faulty.
    pub reason: Diagnostic,
    /// Whether it was run, and did what the source does.
    pub is_verified: bool,
    /// A warning of the kind [`Loss`](crate::DiagnosticKind::Loss) for each kind of loss, and other notes.
    pub notices: Vec<Diagnostic>,
    /// Notes on changes that leave the picture as good as it was, such as exchanged colours.
    pub details: Vec<Diagnostic>,
}

impl Program {
    /// Converts the program into `target`. Converting it into its own dialect tidies it.
    ///
    /// ```
    /// use turtlekit::{ConvertOptions, DiagnosticKind, Program, Route, Source};
    ///
    /// let program = Program::parse(Source::new("a.logo", "SETPC \"RED\nFOR [i 1 3] [FD 10 * :i RT 90]"))?;
    /// let tg = program.convert("tg".parse()?, &ConvertOptions::default())?;
    /// assert_eq!(tg.route, Route::Evaluate);
    /// assert!(tg.notices.iter().any(|notice| notice.kind() == DiagnosticKind::Loss));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn convert(&self, target: Dialect, options: &ConvertOptions) -> Result<Conversion, Diagnostic> {
        let (program, source) = self.observe_for(options);
        let job = program
            .in_language(target, options)
            .and_then(|target| route::Job::new(&program, source, target, options));
        job.and_then(|job| job.convert()).map_err(|problem| program.sources.diagnose(problem))
    }

    /// The `target` with the keywords that are asked for.
    fn in_language(&self, target: Dialect, options: &ConvertOptions) -> Result<Dialect, Problem> {
        let usual = if self.dialect == target { self.dialect.language() } else { target.language() };
        let language = options.language.as_deref().unwrap_or(usual);
        target.speaking(language).ok_or_else(|| {
            let own: Vec<String> =
                target.languages().iter().map(|each| format!("{} ({})", each.code, each.name)).collect();
            let others: Vec<&str> =
                Dialect::all().filter(|each| !each.languages().is_empty()).map(Dialect::name).collect();
            let help = match &own[..] {
                [] => format!("it has only English; those with other languages are {}", others.join(", ")),
                own => format!("it has en (English), {}", own.join(", ")),
            };
            Problem::error(Span::NONE, format!("{target} has no keywords in the language `{language}`"))
                .help(help)
        })
    }

    fn observe_for(&self, options: &ConvertOptions) -> (Program, Observed) {
        let program = Program { replay: Replay::for_conversion(), ..self.clone() };
        let (settled, source) = program.observe_settled(&options.run_options(), options.input.as_deref());
        (settled.into_owned(), source)
    }

    /// The tree of a translation into `target` as it is after the pass with this name.
    #[cfg(feature = "cli")]
    pub(crate) fn tree_after(
        &self,
        pass: &str,
        target: Dialect,
        options: &ConvertOptions,
    ) -> Result<String, Diagnostic> {
        let (program, source) = self.observe_for(options);
        let outline = route::Job::new(&program, source, target, options).and_then(|job| {
            let tree = translate::tree_after(&job, pass).map_err(obstacle::Obstacle::Unsupported);
            tree.map(|tree| crate::ast::outline(&tree)).map_err(|obstacle| obstacle.error(&program, target))
        });
        outline.map_err(|problem| program.sources.diagnose(problem))
    }

    /// A conversion that may take the program's place: one that keeps its structure, into a dialect in which
    /// it can be read.
    #[cfg(feature = "cli")]
    pub(crate) fn tidy_as(
        &self,
        target: Dialect,
        options: &ConvertOptions,
    ) -> Option<Result<Conversion, Diagnostic>> {
        if self.dialect == target {
            return Some(self.convert(target, options));
        }
        let as_target = self.rivals().find(|rival| rival.dialect == target)?;
        let lossless = self.convert(target, &ConvertOptions { strict: true, ..options.clone() }).ok();
        Some(
            lossless
                .filter(|kept| kept.route == Route::Translate)
                .map_or_else(|| as_target.convert(target, options), Ok),
        )
    }
}

impl ConvertOptions {
    fn run_options(&self) -> RunOptions {
        RunOptions { seed: self.seed, limits: self.limits, ..RunOptions::default() }
    }
}
