//! Reads traces, as other people's interpreters write them.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| turtlekit::fuzzing::trace(bytes));
