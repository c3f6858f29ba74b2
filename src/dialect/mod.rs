//! The dialects. Each has a folder with its parser, its emitter and its profile, and a line in the registry.

mod clike;
mod definition;
mod detect;
mod escapes;
mod fmslogo;
mod foreign;
mod indent;
mod jslogo;
mod keywords;
mod kturtle;
mod layout;
pub(crate) mod library;
mod line;
mod logo;
mod logo_family;
mod phrase;
mod python;
mod tg;
#[cfg(feature = "cli")]
mod trace;
mod turtel;
mod ucblogo;
mod unsupported;
mod writer;
mod xlogo;

use std::fmt;
use std::str::FromStr;

use definition::Definition;
pub(crate) use definition::Lowered;
#[cfg(feature = "workbench")]
pub(crate) use detect::is_misnamed;
#[cfg(feature = "cli")]
pub(crate) use detect::is_recognized;
pub(crate) use detect::{Guess, Parsed, parse};
pub(crate) use unsupported::{Cause, Unsupported};
pub(crate) use writer::{Emission, Feature, NameKind, Writer};

use crate::ast::Profile;

static REGISTRY: &[&Definition] = &[
    &indent::DEFINITION,
    &clike::DEFINITION,
    &tg::DEFINITION,
    &logo::DEFINITION,
    &ucblogo::DEFINITION,
    &fmslogo::DEFINITION,
    &jslogo::DEFINITION,
    &xlogo::DEFINITION,
    &kturtle::DEFINITION,
    &turtel::DEFINITION,
    &python::DEFINITION,
];

const ENGLISH: &str = "en";

/// One of the languages, found by its name.
///
/// ```
/// let tg: turtlekit::Dialect = "tg".parse()?;
/// assert_eq!(tg.extension(), "tg");
/// assert!(turtlekit::Dialect::all().any(|dialect| dialect.name() == "python"));
/// # Ok::<(), String>(())
/// ```
#[derive(Clone, Copy)]
pub struct Dialect(pub(crate) &'static Definition);

impl Dialect {
    /// Every dialect.
    pub fn all() -> impl Iterator<Item = Dialect> {
        REGISTRY.iter().map(|definition| Dialect(definition))
    }

    /// Its name on the command line, such as `ucblogo`.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// Its usual file extension, without the dot.
    pub fn extension(self) -> &'static str {
        self.0.extensions[0]
    }

    /// Whether its programs can be read, and not only written. That is so for all of them.
    pub fn is_readable(self) -> bool {
        true
    }

    pub(crate) fn profile(self) -> &'static Profile {
        self.0.profile
    }

    #[cfg(feature = "cli")]
    pub(crate) fn commands(self) -> definition::Commands {
        (self.0.commands)()
    }

    pub(crate) fn writer(self) -> &'static Writer {
        &self.0.writer
    }

    /// The name of the dialect whose coordinates and colours its pictures have. That is its own, unless it is a trace's.
    pub(crate) fn author(self) -> &'static str {
        #[cfg(feature = "cli")]
        if self.name() == trace::NAME {
            return self.0.title;
        }
        self.name()
    }

    /// The other languages that it has keywords in.
    pub(crate) fn languages(self) -> &'static [keywords::Keywords] {
        self.0.translations.map_or(&[], keywords::Translations::languages)
    }

    /// The code of its keywords' language.
    pub(crate) fn language(self) -> &'static str {
        self.0.keywords.map_or(ENGLISH, |keywords| keywords.code)
    }

    /// The same dialect, with its keywords in the language that has this code or English name.
    pub(crate) fn speaking(self, language: &str) -> Option<Dialect> {
        let is_it = |names: [&str; 2]| names.iter().any(|name| name.eq_ignore_ascii_case(language));
        if is_it([ENGLISH, "English"]) {
            return Dialect::all().find(|&english| english == self);
        }
        let keywords = self.languages().iter().find(|each| is_it([each.code, each.name]))?;
        Some(Dialect(self.0.translations?.variant(keywords)))
    }

    /// The dialects that a file's extension may stand for, likeliest first.
    fn with_extension(path: &std::path::Path) -> impl Iterator<Item = Dialect> {
        let extension = path.extension().unwrap_or_default();
        Dialect::all()
            .filter(move |dialect| dialect.0.extensions.iter().any(|own| extension.eq_ignore_ascii_case(own)))
    }

    /// Whether some dialect has the file's extension.
    #[cfg(any(feature = "cli", feature = "workbench"))]
    pub(crate) fn knows_extension(path: &std::path::Path) -> bool {
        Dialect::with_extension(path).next().is_some()
    }
}

impl FromStr for Dialect {
    type Err = String;

    fn from_str(name: &str) -> Result<Dialect, String> {
        Dialect::all().find(|dialect| dialect.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            let names: Vec<&str> = Dialect::all().map(Dialect::name).collect();
            format!("`{name}` is not a dialect; there are {}", names.join(", "))
        })
    }
}

impl PartialEq for Dialect {
    fn eq(&self, other: &Dialect) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Dialect {}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}
