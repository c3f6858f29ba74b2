//! `turtle diff`

use std::path::Path;

use super::arguments::Diff;
use super::reporter::Reporter;
use super::{Failure, Outcome, load, output};
use crate::{CompareOptions, RunOptions};

impl Diff {
    /// The files that reports go to.
    pub fn reports(&self) -> impl Iterator<Item = &Path> {
        [&self.html, &self.csv, &self.json].into_iter().filter_map(Option::as_deref)
    }
}

pub(super) fn diff(arguments: &Diff, reporter: &Reporter) -> Outcome {
    let Diff { a, b, reading, .. } = arguments;
    for input in [a, b] {
        output::spare(input, arguments.output.as_deref(), reporter)?;
    }
    let model = load::source(a, reading, None, reporter)?;
    let first = load::parse(model.clone(), reporter)?;
    let options = CompareOptions {
        ignore: arguments.ignore.clone(),
        tolerance: arguments.tolerance,
        input: load::input(arguments.input.as_deref(), reading, reporter)?.unwrap_or_default(),
        run: RunOptions {
            calls_main: true,
            wants_picture: true,
            at: arguments.playing.at,
            events: load::events(arguments.playing.events.as_deref(), reading, reporter)?,
            seed: arguments.seed,
            limits: reading.limits.limits(),
            ..RunOptions::default()
        },
    };
    if b.is_dir() || arguments.reports().next().is_some() || !arguments.call.is_empty() {
        return if arguments.output.is_some() && b.is_dir() {
            Err(reporter.refuse("`-o` is for two programs; `--html` shows each overlay of a folder"))
        } else {
            super::class::mark(&model, &first, arguments, &options, reporter)
        };
    }
    let second = load::program(b, reading, None, reporter)?;
    let comparison = first.compare(&second, &options).map_err(|error| reporter.fail(&error))?;
    reporter.report(&comparison.notices);
    let is_same = comparison.differences.is_empty();
    let mut verdict = format!(
        "{} and {} {}\n",
        a.display(),
        b.display(),
        if is_same { "draw and print the same" } else { "differ" }
    );
    verdict.extend(
        comparison
            .differences
            .iter()
            .map(|difference| format!("{}\n", difference.render_as("difference", false))),
    );
    match &arguments.output {
        Some(path) if output::file(Some(path)).is_none() => reporter.say(verdict.trim_end()),
        _ => output::print(verdict.as_bytes(), reporter)?,
    }
    if let Some(path) = &arguments.output {
        output::deliver(Some(path), comparison.overlay_svg().as_bytes(), reporter)?;
    }
    if is_same { Ok(()) } else { Err(Failure::Program) }
}
