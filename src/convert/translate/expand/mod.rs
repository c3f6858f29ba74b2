//! The first phase: what only a language of words can say, with its lists that are code and its names that are
//! data, is said in ways that others have too.

pub(super) mod code;
pub(super) mod definitions;
mod forms;
pub(super) mod idioms;
pub(super) mod iterations;
pub(super) mod letter_case;
pub(super) mod lifting;
pub(super) mod own_helpers;
pub(super) mod refusals;
pub(super) mod sequences;
pub(super) mod stacks;
mod templates;
pub(super) mod variables;
