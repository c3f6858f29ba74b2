//! The conformance kit: runs another interpreter on a suite, and judges what it produces.

mod anchor;
mod complaint;
mod entry;
mod implementation;
mod inherited;
mod judge;
mod patterns;
#[cfg(feature = "raster")]
mod picture;
mod process;
mod report;
mod suite;

pub(crate) use implementation::Implementation;
pub(crate) use judge::{ResultKind, Rules};
pub(crate) use patterns::Patterns;
pub(crate) use report::Report;
pub(crate) use suite::{Level, Suite};
