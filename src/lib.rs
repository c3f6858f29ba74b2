//! Turtle graphics.
#![allow(dead_code, unused_imports)]

mod ast;
mod dialect;
mod drawing;
mod runtime;
mod source;
