//! Runs turtle-graphics programs in six dialects to pictures, and converts them into each other and
//! into Python.
//!
//! ```
//! use turtlekit::{ConvertOptions, Program, RenderOptions, RunOptions, Source};
//!
//! let square = Program::parse(Source::new("square.tg", "R 4\nF 0.1\nT 90\nE\n"))?;
//!
//! let run = square.run(&RunOptions::default(), "");
//! assert_eq!(run.drawing.mark_count(), 4);
//! assert!(run.drawing.to_svg(&RenderOptions::default()).starts_with("<svg"));
//!
//! let logo = square.convert("logo".parse()?, &ConvertOptions::default())?;
//! assert!(logo.text.contains("REPEAT 4 [FD 50 RT 90]"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The library prints nothing. It reaches files only through [`Files`], and input and the shell only
//! through [`Console`].
//!
//! | feature | adds |
//! | --- | --- |
//! | `raster` | PNG and PGM output |
//! | `cli` | the `turtle` command |
//! | `playground` | `turtle serve` |
//!
//! All three are on by default.

#![cfg_attr(not(test), warn(clippy::unwrap_used))]

mod ast;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod conform;
mod convert;
mod dialect;
mod drawing;
#[cfg(all(fuzzing, feature = "cli"))]
#[doc(hidden)]
pub mod fuzzing;
#[cfg(feature = "playground")]
mod playground;
mod program;
mod render;
mod runtime;
mod source;
#[cfg(feature = "cli")]
mod workers;

pub use convert::{Conversion, ConvertOptions, Route};
pub use dialect::Dialect;
pub use drawing::{Color, Drawing};
pub use program::{CompareOptions, Comparison, Program, Run, Source};
pub use render::RenderOptions;
pub use runtime::{Console, RunOptions};
pub use source::{Diagnostic, DiagnosticKind, Files, Folder, Limits, Location, Severity};
