//! The flags of every command that reads a program, and the limits that they set.

use std::path::PathBuf;

use clap::Args;

use super::values::{bytes, count};
use crate::{Dialect, Limits};

#[derive(Args)]
pub(super) struct Reading {
    /// The dialect, if not the one that the extension or the content shows
    #[arg(long, value_name = "DIALECT")]
    pub from: Option<Dialect>,
    /// Let programs read files below this folder too, and not only below their own
    #[arg(long, value_name = "DIR")]
    pub allow_read: Vec<PathBuf>,
    #[command(flatten)]
    pub limits: LimitFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub(super) struct LimitFlags {
    /// Bytes of source, with includes and macros [default: 64M]
    #[arg(long, value_name = "N", value_parser = bytes)]
    max_source: Option<u64>,
    /// Calls in progress, tail calls not counted [default: 200000]
    #[arg(long, value_name = "N", value_parser = count)]
    max_depth: Option<u64>,
    /// Steps, with the work inside primitives [default: 1000M]
    #[arg(long, value_name = "N", value_parser = count)]
    pub max_steps: Option<u64>,
    /// Marks in the drawing [default: 10M]
    #[arg(long, value_name = "N", value_parser = count)]
    max_marks: Option<u64>,
    /// Bytes in values and printed text [default: 1G]
    #[arg(long, value_name = "N", value_parser = bytes)]
    max_memory: Option<u64>,
    /// Pixels in a PNG, PGM or GIF [default: 100M]
    #[arg(long, value_name = "N", value_parser = count)]
    max_pixels: Option<u64>,
    /// Pixels painted for a PNG, PGM or GIF, each as often as it is painted [default: 4G]
    #[arg(long, value_name = "N", value_parser = count)]
    pub max_paint: Option<u64>,
}

impl LimitFlags {
    pub fn limits(&self) -> Limits {
        /// With the rest of the command's work, an endless loop is then refused within ten.
        const SECONDS: u64 = 8;
        let usual = Limits::default();
        Limits {
            source_bytes: self.max_source.unwrap_or(usual.source_bytes),
            call_depth: self.max_depth.unwrap_or(usual.call_depth),
            steps: self.max_steps.unwrap_or(usual.steps),
            marks: self.max_marks.unwrap_or(usual.marks),
            memory_bytes: self.max_memory.unwrap_or(usual.memory_bytes),
            pixels: self.max_pixels.unwrap_or(usual.pixels),
            seconds: self.max_steps.is_none().then_some(SECONDS),
        }
    }
}
