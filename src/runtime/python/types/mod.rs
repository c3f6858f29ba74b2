//! Python's built-in types, each with its operations and its methods.

pub mod dict;
mod inherited;
pub mod int;
pub mod list;
pub mod number;
pub mod object;
pub mod set;
pub mod str;
