//! Parses, checks, runs and converts programs in the dialect that `DIALECT` names.
#![no_main]

use std::sync::LazyLock;

use turtlekit::{ConvertOptions, Dialect, Program, RenderOptions, RunOptions, Source};

static DIALECT: LazyLock<Dialect> =
    LazyLock::new(|| std::env::var("DIALECT").expect("set DIALECT").parse().expect("a dialect's name"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut run = RunOptions::default();
    let limits = &mut run.limits;
    (limits.source_bytes, limits.steps, limits.marks, limits.memory_bytes) = (1 << 16, 20_000, 200, 1 << 20);
    let program = match Program::parse(Source::new("fuzz", bytes).dialect(*DIALECT).limits(run.limits)) {
        Ok(program) => program,
        Err(error) => return drop(error.to_string()),
    };
    program.check();
    let result = program.run(&run, "1\nword\n");
    result.error.map(|error| error.to_string());
    result.drawing.to_svg(&RenderOptions::default());

    let mut convert = ConvertOptions::default();
    convert.limits = run.limits;
    let target = Dialect::all().nth(bytes.len() % Dialect::all().count()).unwrap_or(*DIALECT);
    program.convert(target, &convert).ok();
});
