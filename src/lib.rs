//! Runs turtle-graphics programs in Python, Logo and other dialects to pictures, and converts them into each
//! other.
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
//! [`Program::start`] gives a [`LiveRun`], which pauses for input, frames and waits.
//!
//! The library prints nothing. It reaches files only through [`Files`], and input and the shell only
//! through [`Console`].
//!
//! | feature | adds |
//! | --- | --- |
//! | `raster` | PNG, PGM, GIF and PDF output |
//! | `cli` | the `turtle` command, and grading with `Exercise` |
//! | `playground` | `turtle serve` |
//!
//! All three are on by default. A label's letter that the built-in fonts lack is looked for in the system's.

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
#[cfg(feature = "cli")]
mod grade;
#[cfg(feature = "cli")]
mod html;
#[cfg(feature = "playground")]
mod playground;
mod program;
mod render;
mod runtime;
mod scene;
#[cfg(feature = "cli")]
mod shell;
mod source;
#[cfg(feature = "workbench")]
#[doc(hidden)]
pub mod workbench;
mod workers;

pub use convert::{Conversion, ConvertOptions, Route};
pub use dialect::Dialect;
pub use drawing::{Color, Drawing, ShownTurtles};
#[cfg(feature = "cli")]
pub use grade::{Exercise, Grade, Item, Remark, Submission};
pub use program::{Aspect, CompareOptions, Comparison, Program, Run, Source};
pub use program::{LiveRun, Pause};
pub use render::{Pens, Plot, PlotOptions, RenderOptions};
pub use runtime::{Console, Events, Reply, RunOptions};
pub use source::{Diagnostic, DiagnosticKind, Files, Folder, Limits, Location, Severity};
