//! The tests, by topic, in one binary so that they are linked once.

mod adapting;
mod arguments;
mod built_ins;
mod class;
mod commands;
#[cfg(unix)]
mod conform;
mod conversion;
mod diagnostics;
mod documentation;
mod exceptions;
mod files;
mod fixtures;
mod functions;
mod generated;
mod hostile;
mod idioms;
mod limits;
mod lists;
mod logos;
mod machine;
mod mutated;
mod objects;
mod pictures;
mod playground;
mod plots;
mod python;
mod real_targets;
mod support;
mod tail_calls;
mod templates;
mod words;
