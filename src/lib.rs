//! Turtle graphics.
#![allow(dead_code, unused_imports)]

mod ast;
mod drawing;
mod runtime;
mod source;
