//! The `turtle` command.

fn main() {}
