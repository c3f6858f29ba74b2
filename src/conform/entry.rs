//! Runs one case, and keeps what came of it.

use std::time::Duration;

use super::implementation::Ending;
use super::judge::{Evidence, Judge, Verdict};
use super::suite::Case;
use super::{Implementation, Rules, Suite};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Status {
    Passed,
    Failed,
    Skipped,
    KnownFailure,
    UnexpectedPass,
}

pub(super) struct Entry<'a> {
    pub case: &'a Case,
    pub status: Status,
    /// What differs, or why it was skipped.
    pub detail: String,
    /// Whether it fails the run.
    pub counts: bool,
    /// Whether the interpreter got to its end, and said that all was well.
    pub has_run: bool,
    pub evidence: Evidence,
    pub stderr: String,
    pub time: Duration,
}

impl<'a> Entry<'a> {
    pub(super) fn of(
        suite: &Suite,
        case: &'a Case,
        implementation: &Implementation,
        rules: &Rules,
    ) -> Result<Entry<'a>, String> {
        let mut entry = Entry {
            case,
            status: Status::Skipped,
            detail: String::new(),
            counts: false,
            has_run: false,
            evidence: Evidence::default(),
            stderr: String::new(),
            time: Duration::ZERO,
        };
        if case.input.is_some() && !implementation.mentions("{in}") {
            return Ok(Entry { detail: "the program reads input, so it needs `{in}`".into(), ..entry });
        }
        if case.needs_flags() && !implementation.mentions("{flags}") {
            return Ok(Entry {
                detail: "the case has a time or events, so it needs `{flags}`".into(),
                ..entry
            });
        }
        let cannot_start =
            |reason: &dyn std::fmt::Display| format!("cannot start `{}`: {reason}", implementation.program());
        let behaviour =
            implementation.run(suite, case, rules.kind.extension()).map_err(|error| cannot_start(&error))?;
        // These are a shell's ways of saying that it could not start the command.
        if let (Ending::Exited(126 | 127), Some(complaint)) =
            (behaviour.ending, behaviour.stderr.lines().next())
        {
            return Err(cannot_start(&complaint));
        }
        let mut judge = Judge { dialect: suite.dialect, case, rules, evidence: Evidence::default() };
        entry.settle(judge.verdict(&behaviour), suite, rules);
        Ok(Entry {
            has_run: behaviour.ending == Ending::Exited(0),
            evidence: judge.evidence,
            stderr: behaviour.stderr,
            time: behaviour.time,
            ..entry
        })
    }

    pub(super) fn settle(&mut self, verdict: Verdict, suite: &Suite, rules: &Rules) {
        (self.status, self.detail) = match (verdict, rules.known_failures.matches(suite.dialect, self.case)) {
            (Verdict::Pass, false) => (Status::Passed, String::new()),
            (Verdict::Pass, true) => (Status::UnexpectedPass, "it is listed as a known failure".into()),
            (Verdict::Fail(fault), false) => (Status::Failed, fault),
            (Verdict::Fail(fault), true) => (Status::KnownFailure, fault),
            (Verdict::Skip(reason), _) => (Status::Skipped, reason),
        };
        self.counts = self.status == Status::UnexpectedPass
            || (self.status == Status::Failed && self.case.about.level <= rules.level);
    }

    pub fn section(&self) -> &str {
        if self.case.about.section.is_empty() { "(no section)" } else { &self.case.about.section }
    }
}
