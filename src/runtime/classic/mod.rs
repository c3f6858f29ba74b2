//! The Logos and the small dialects: their built-ins, their coercions and their turtle.

pub mod builtins;
mod coerce;
mod equality;
pub mod eval_cache;
pub mod printer;
pub mod property_lists;
pub mod task;
pub mod turtle;
