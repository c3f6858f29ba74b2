//! The second phase: the source's own ways of saying things become common ones.

pub(super) mod coercions;
mod dispatch;
pub(super) mod empty_arcs;
mod fields;
mod globals;
mod graph;
pub(super) mod jumps;
pub(super) mod loop_variables;
pub(super) mod objects;
pub(super) mod repcount;
pub(super) mod rounding;
pub(super) mod scopes;
mod selection;
mod set_up;
mod shared;
mod structurize;
pub(super) mod tables;
