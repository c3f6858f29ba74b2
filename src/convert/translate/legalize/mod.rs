//! The last phase: what the target lacks is built from what it has, and the result is put in order.

pub(super) mod arrays;
mod breaks;
pub(super) mod choices;
pub(super) mod comments;
pub(super) mod connectives;
pub(super) mod division;
mod exits;
pub(super) mod globals;
pub(super) mod loops;
pub(super) mod names;
pub(super) mod order;
pub(super) mod pen;
pub(super) mod random;
pub(super) mod results;
mod stepped;
pub(super) mod supply;
mod window;
