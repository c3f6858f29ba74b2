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

// Parts of the core are there for the command line alone.
#![cfg_attr(not(feature = "playground"), allow(dead_code, unused_imports))]

mod ast;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod conform;
mod convert;
mod dialect;
mod diff;
mod drawing;
#[cfg(feature = "playground")]
mod playground;
mod program;
mod render;
mod runtime;
mod source;

/// Reads a trace and compares it with itself, for the fuzzer.
#[cfg(fuzzing)]
#[doc(hidden)]
pub fn fuzz_trace(bytes: &[u8]) {
    use drawing::{Frame, Point, compare, trace::Trace};
    let drawing =
        Trace::read(bytes).ok().and_then(|trace| trace.drawing(Frame::SCREEN, Color::BLACK, Color::WHITE));
    if let Some(drawing) = drawing {
        compare::marks(&drawing, &drawing, Point::ORIGIN, compare::TOLERANCE);
        drawing.to_svg(&RenderOptions::default());
    }
}

pub use convert::{Conversion, ConvertOptions, Route};
pub use dialect::Dialect;
pub use diff::{CompareOptions, Comparison};
pub use drawing::{Color, Drawing};
pub use program::{Program, Run, Source};
pub use render::RenderOptions;
pub use runtime::{Console, RunOptions};
pub use source::{Diagnostic, DiagnosticKind, Files, Folder, Limits, Location, Severity};
