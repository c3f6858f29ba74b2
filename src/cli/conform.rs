//! `turtle conform`

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::ValueEnum;

use super::arguments::{Conform, USUAL_TIMEOUT};
use super::reporter::Reporter;
use super::{Failure, Outcome, output};
use crate::conform::{Implementation, Level, Patterns, Report, ResultKind, Rules, Suite};
use crate::shell;
use crate::source::plural;

pub(super) fn conform(arguments: &Conform, reporter: &Reporter) -> Outcome {
    let refuse = |reason: String| reporter.refuse(reason);
    let mut suite = Suite::load(arguments.dialect, arguments.suite.as_deref()).map_err(refuse)?;
    let (wanted, unwanted) = (Patterns::new(&arguments.run), Patterns::new(&arguments.skip));
    suite.select(&wanted.map_err(refuse)?, &unwanted.map_err(refuse)?).map_err(refuse)?;
    if let Some(folder) = &arguments.export {
        suite
            .export(folder)
            .map_err(|error| refuse(format!("cannot write {}: {error}", folder.display())))?;
        reporter.say(&format!("{} written to {}", plural(suite.cases.len(), "case"), folder.display()));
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
    let mut words = vec!["turtle".to_owned(), "conform".to_owned()];
    let mut flag = |flag: &str, value: Option<String>| {
        if let Some(value) = value {
            words.extend([flag.to_owned(), value]);
        }
    };
    let path = |path: &Option<PathBuf>| path.as_ref().map(|path| path.display().to_string());
    flag("--dialect", Some(arguments.dialect.to_string()));
    flag("--suite", path(&arguments.suite));
    flag("--result", unless_usual(&arguments.result, &ResultKind::Trace));
    flag("--level", unless_usual(&arguments.level, &Level::Required));
    flag("--known-failures", path(&arguments.known_failures));
    flag("--tolerance", arguments.tolerance.map(|tolerance| tolerance.to_string()));
    flag("--timeout", (arguments.timeout != USUAL_TIMEOUT).then(|| arguments.timeout.to_string()));
    flag("--run", Some(case.to_owned()));
    if arguments.error_lines {
        words.push("--error-lines".into());
    }
    words.push("--".into());
    words.iter().chain(&arguments.command).map(|word| shell::word(word)).collect::<Vec<_>>().join(" ")
}

fn unless_usual<T: ValueEnum + PartialEq>(choice: &T, usual: &T) -> Option<String> {
    choice.to_possible_value().filter(|_| choice != usual).map(|value| value.get_name().to_owned())
}
