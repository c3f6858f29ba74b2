//! Program text: decoding it, naming places in it, and reporting what is wrong there.

mod causes;
mod decode;
mod diagnostic;
mod files;
mod limits;
mod map;
mod nesting;
mod place;
mod problem;
mod span;
mod suggest;
mod wording;

pub(crate) use causes::not_a_program;
pub(crate) use decode::decode;
pub use diagnostic::Diagnostic;
pub use files::{Files, Folder};
pub use limits::Limits;
pub(crate) use limits::{Limit, MAX_COMPUTED_WORDS, MAX_EXPRESSION_DEPTH, MAX_NESTING};
pub(crate) use map::{File, SourceMap};
pub(crate) use nesting::{Lexicon, never_closed};
pub use place::Location;
pub(crate) use problem::Problem;
pub use problem::{DiagnosticKind, Severity};
pub(crate) use span::Span;
pub(crate) use suggest::did_you_mean;
pub(crate) use wording::{abridge, plural, printable};
