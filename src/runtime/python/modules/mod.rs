//! The modules of the standard library that are written in Rust, but for `turtle`.

pub mod math;
pub mod random;
pub mod support;
pub mod system;
