//! Turtle graphics.
#![allow(dead_code, unused_imports)]

mod ast;
mod dialect;
mod drawing;
mod render;
mod runtime;
mod source;
