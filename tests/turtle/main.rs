//! The tests, by topic, in one binary so that they are linked once.

mod calls;
mod class;
mod commands;
#[cfg(unix)]
mod conform;
mod conversion;
mod diagnostics;
mod documentation;
mod files;
mod fixtures;
mod functions;
mod generated;
mod grade;
mod hostile;
mod idioms;
mod keywords;
mod kturtle;
mod layers;
mod limits;
mod lists;
mod live;
mod logos;
mod machine;
mod moving;
mod mutated;
mod pictures;
mod playground;
mod plots;
mod python;
mod real_targets;
mod scripts;
mod support;
mod tail_calls;
mod templates;
mod traces;
mod words;
