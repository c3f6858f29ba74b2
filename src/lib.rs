//! Turtle graphics.
#![allow(dead_code, unused_imports)]

mod drawing;
mod source;
