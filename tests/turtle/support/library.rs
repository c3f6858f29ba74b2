//! Short ways to call the library.

use serde_json::Value;
use turtlekit::{Conversion, ConvertOptions, DiagnosticKind, Dialect, Program, Run, RunOptions, Source};

pub fn dialect(name: &str) -> Dialect {
    name.parse().unwrap()
}

pub fn readable() -> impl Iterator<Item = Dialect> {
    Dialect::all()
}

pub fn parse(from: &str, text: &str) -> Program {
    let source = Source::new("test", text).dialect(dialect(from));
    Program::parse(source).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

pub fn run(from: &str, text: &str) -> Run {
    parse(from, text).run(&RunOptions::default(), "")
}

#[track_caller]
pub fn assert_prints(dialect: &str, text: &str, printed: &str) {
    let run = run_both_ways(&parse(dialect, text), "");
    assert_eq!((run.output.as_str(), run.error.map(|error| error.to_string())), (printed, None));
}

/// A program that runs a variable may run anything, and is compiled more warily.
#[track_caller]
pub fn assert_prints_open_or_closed(text: &str, printed: &str) {
    assert_prints("ucblogo", text, printed);
    assert_prints("ucblogo", &format!("make \"idle [] run :idle\n{text}"), printed);
}

pub fn convert(from: &str, to: &str, text: &str) -> Conversion {
    let conversion = parse(from, text).convert(dialect(to), &ConvertOptions::default());
    let conversion = conversion.unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert!(!is_fallback(&conversion), "{}\n{text}", conversion.reason);
    conversion
}

/// Whether the program was evaluated only because a pass went wrong.
pub fn is_fallback(conversion: &Conversion) -> bool {
    conversion.reason.kind() == DiagnosticKind::Mismatch
}

pub fn trace(run: &Run) -> Value {
    let mut json = Vec::new();
    run.write_trace(&mut json).unwrap();
    serde_json::from_slice(&json).unwrap()
}

/// Runs it with the optimiser and without, which must come to the same.
#[track_caller]
pub fn run_both_ways(program: &Program, input: &str) -> Run {
    let mut plain = RunOptions::default();
    plain.unoptimized = true;
    let (fast, plain) = (program.run(&RunOptions::default(), input), program.run(&plain, input));
    assert_eq!(trace(&fast), trace(&plain), "with the optimiser on the left, and without it on the right");
    fast
}
