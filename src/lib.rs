//! Turtle graphics.
#![allow(dead_code, unused_imports)]

mod ast;
mod convert;
mod dialect;
mod diff;
mod drawing;
mod program;
mod render;
mod runtime;
mod source;
