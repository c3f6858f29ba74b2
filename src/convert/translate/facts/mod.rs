//! What can be worked out about a tree without running it.

pub(super) mod calls;
pub(super) mod leaps;
pub(super) mod pen_state;
pub(super) mod unset;
