//! Turtle graphics.
#![allow(dead_code, unused_imports)]

mod source;
