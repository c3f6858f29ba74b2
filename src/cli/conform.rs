//! `turtle conform`

use std::path::Path;
use std::time::Duration;

use super::arguments::Conform;
use super::output::{self, Reporter};
use super::{Failure, Outcome};
use crate::conform::{Implementation, Patterns, Report, Rules, Suite};

pub(super) fn conform(arguments: &Conform, reporter: &Reporter) -> Outcome {
    let refuse = |reason: String| reporter.refuse(reason);
    let mut suite = Suite::load(arguments.dialect, arguments.suite.as_deref()).map_err(refuse)?;
    suite
        .select(
            &Patterns::new(&arguments.run).map_err(refuse)?,
            &Patterns::new(&arguments.skip).map_err(refuse)?,
        )
        .map_err(refuse)?;
    if let Some(folder) = &arguments.export {
        suite
            .export(folder)
            .map_err(|error| refuse(format!("cannot write {}: {error}", folder.display())))?;
        reporter.say(&format!(
            "{} written to {}",
            crate::source::plural(suite.cases.len(), "case"),
            folder.display()
        ));
        return Ok(());
    } else if arguments.list {
        return output::print(suite.listing().as_bytes(), reporter);
    }
    let known_failures = arguments
        .known_failures
        .as_deref()
        .map_or(Ok(Patterns::default()), Patterns::read)
        .map_err(refuse)?;
    let rules = Rules {
        kind: arguments.result,
        tolerance: arguments.tolerance,
        level: arguments.level,
        error_lines: arguments.error_lines,
        known_failures,
    };
    let implementation = Implementation::new(&arguments.command, Duration::from_secs_f64(arguments.timeout));
    let report =
        Report::of(&suite, &implementation, &rules, arguments.jobs.map_or(0, usize::from)).map_err(refuse)?;

    output::print(report.text(|case| rerun(arguments, case)).as_bytes(), reporter)?;
    let write = |path: Option<&Path>, text: &dyn Fn() -> String| {
        path.map_or(Ok(()), |path| output::deliver(Some(path), text().as_bytes(), reporter))
    };
    write(arguments.json.as_deref(), &|| report.json())?;
    write(arguments.junit.as_deref(), &|| report.junit())?;
    write(arguments.html.as_deref(), &|| report.html())?;
    if report.is_success() { Ok(()) } else { Err(Failure::Program) }
}

/// The command that runs one case again.
fn rerun(arguments: &Conform, case: &str) -> String {
    let kind = clap::ValueEnum::to_possible_value(&arguments.result)
        .map(|value| value.get_name().to_owned())
        .filter(|kind| kind != "trace");
    let flags = [
        ("--dialect", Some(arguments.dialect.to_string())),
        ("--suite", arguments.suite.as_ref().map(|suite| suite.display().to_string())),
        ("--result", kind),
        ("--tolerance", arguments.tolerance.map(|tolerance| tolerance.to_string())),
        (
            "--timeout",
            Some(arguments.timeout).filter(|&seconds| seconds != 10.0).map(|seconds| seconds.to_string()),
        ),
        ("--run", Some(case.to_owned())),
    ];
    let flags = flags.into_iter().filter_map(|(flag, value)| Some([flag.to_owned(), value?])).flatten();
    let words = flags
        .chain(arguments.error_lines.then(|| "--error-lines".into()))
        .chain(["--".into()])
        .chain(arguments.command.iter().cloned());
    let quoted = |word: String| match word.chars().all(|c| c.is_alphanumeric() || "-_./{}=:".contains(c))
        && !word.is_empty()
    {
        true => word,
        false => format!("'{}'", word.replace('\'', r"'\''")),
    };
    format!("turtle conform {}", words.map(quoted).collect::<Vec<_>>().join(" "))
}
