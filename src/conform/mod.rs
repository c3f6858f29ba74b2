//! The conformance kit: runs another interpreter on a suite, and judges what it produces.

mod html;
mod implementation;
mod judge;
#[cfg(feature = "raster")]
mod picture;
mod report;
mod suite;

pub(crate) use implementation::Implementation;
pub(crate) use judge::{ResultKind, Rules};
pub(crate) use report::Report;
pub(crate) use suite::{Level, Patterns, Suite};
