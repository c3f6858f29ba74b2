//! Runs a suite, and reports on it for a terminal and for CI.

use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::time::Duration;

use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};
use rayon::prelude::*;
use serde_json::json;

use super::implementation::{Ending, Implementation};
use super::judge::{Evidence, Judge, Rules, Verdict};
use super::suite::{Case, Suite};
use crate::source::{WORKER_STACK_BYTES, printable};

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
    pub evidence: Evidence,
    pub stderr: String,
    time: Duration,
}

pub(crate) struct Report<'a> {
    pub(super) suite: &'a Suite,
    pub(super) entries: Vec<Entry<'a>>,
}

impl<'a> Report<'a> {
    /// With 0 `jobs` there is one for each processor. Fails if the command cannot be started.
    pub fn of(
        suite: &'a Suite,
        implementation: &Implementation,
        rules: &Rules,
        jobs: usize,
    ) -> Result<Report<'a>, String> {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(jobs)
            .stack_size(WORKER_STACK_BYTES)
            .build()
            .map_err(|error| error.to_string())?;
        let entries = pool.install(|| {
            suite
                .cases
                .par_iter()
                .map(|case| Entry::of(suite, case, implementation, rules))
                .collect::<Result<_, _>>()
        })?;
        Ok(Report { suite, entries })
    }

    pub fn is_success(&self) -> bool {
        !self.entries.iter().any(|entry| entry.counts)
    }

    pub(super) fn name(&self, entry: &Entry) -> String {
        printable(&format!("{}/{}", self.suite.dialect, entry.case.name))
    }

    /// How many cases of each section passed, failed and were skipped.
    pub(super) fn sections(&self) -> BTreeMap<&str, [usize; 3]> {
        let mut sections: BTreeMap<&str, [usize; 3]> = BTreeMap::new();
        for entry in &self.entries {
            let column = match entry.status {
                Status::Passed | Status::UnexpectedPass => 0,
                Status::Failed | Status::KnownFailure => 1,
                Status::Skipped => 2,
            };
            sections.entry(entry.section()).or_default()[column] += 1;
        }
        sections
    }

    fn count(&self, status: Status) -> usize {
        self.entries.iter().filter(|entry| entry.status == status).count()
    }

    pub(super) fn summary(&self) -> String {
        let [passed, failed, skipped] =
            [Status::Passed, Status::Failed, Status::Skipped].map(|status| self.count(status));
        let tolerated =
            self.entries.iter().filter(|entry| entry.status == Status::Failed && !entry.counts).count();
        let remarks = [
            (tolerated, "of the failures are above `--level`, and do not fail the run"),
            (self.count(Status::KnownFailure), "known to fail"),
            (self.count(Status::UnexpectedPass), "passed unexpectedly"),
        ];
        let remarks: String = remarks
            .into_iter()
            .filter(|remark| remark.0 > 0)
            .map(|(count, words)| format!("; {count} {words}"))
            .collect();
        format!("{}: {passed} passed, {failed} failed, {skipped} skipped{remarks}", self.suite.dialect)
    }

    /// `rerun` gives the command that runs the case with a given name.
    pub fn text(&self, rerun: impl Fn(&str) -> String) -> String {
        let mut text = String::new();
        let notable = || {
            self.entries
                .iter()
                .filter(|entry| matches!(entry.status, Status::Failed | Status::UnexpectedPass))
        };
        for entry in notable() {
            let label = if entry.status == Status::Failed { "FAIL" } else { "UNEXPECTED PASS" };
            writeln!(
                text,
                "{label} {} [{}, {}]: {}",
                self.name(entry),
                entry.case.about.level.name(),
                printable(entry.section()),
                entry.detail
            )
            .ok();
        }
        let sections = self.sections();
        let width =
            sections.keys().map(|section| section.chars().count()).max().unwrap_or(0).max("section".len());
        writeln!(
            text,
            "{}{:width$}  passed  failed  skipped",
            if text.is_empty() { "" } else { "\n" },
            "section"
        )
        .ok();
        for (section, [passed, failed, skipped]) in sections {
            writeln!(text, "{:width$}  {passed:6}  {failed:6}  {skipped:7}", printable(section)).ok();
        }
        if let Some(first) = notable().find(|entry| entry.counts).or(notable().next()) {
            writeln!(text, "\nTo run one case again:\n  {}", printable(&rerun(&first.case.name))).ok();
        }
        text + "\n" + &self.summary() + "\n"
    }

    pub fn json(&self) -> String {
        let case = |entry: &Entry| {
            json!({
                "name": self.name(entry),
                "section": entry.case.about.section,
                "level": entry.case.about.level,
                "status": entry.status,
                "detail": entry.detail,
                "stderr": entry.stderr,
            })
        };
        let report = json!({
            "version": 1,
            "dialect": self.suite.dialect.name(),
            "success": self.is_success(),
            "passed": self.count(Status::Passed),
            "failed": self.count(Status::Failed),
            "skipped": self.count(Status::Skipped),
            "known_failures": self.count(Status::KnownFailure),
            "unexpected_passes": self.count(Status::UnexpectedPass),
            "cases": self.entries.iter().map(case).collect::<Vec<_>>(),
        });
        format!("{report:#}\n")
    }

    /// Only what fails the run is a failure here, so that CI agrees with the exit status.
    pub fn junit(&self) -> String {
        let mut suite = TestSuite::new(self.suite.dialect.name());
        for entry in &self.entries {
            let mut status = match entry.status {
                _ if entry.counts => TestCaseStatus::non_success(NonSuccessKind::Failure),
                Status::Passed | Status::UnexpectedPass => TestCaseStatus::success(),
                _ => TestCaseStatus::skipped(),
            };
            status.set_message(entry.detail.as_str());
            let mut case = TestCase::new(self.name(entry), status);
            case.set_classname(printable(entry.section())).set_time(entry.time);
            if entry.status == Status::Failed {
                case.set_system_err(entry.stderr.lines().map(printable).collect::<Vec<_>>().join("\n"));
            }
            suite.add_test_case(case);
        }
        let mut report = quick_junit::Report::new("turtle conform");
        report.add_test_suite(suite);
        report.to_string().unwrap_or_default()
    }
}

impl<'a> Entry<'a> {
    fn of(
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
            evidence: Evidence::default(),
            stderr: String::new(),
            time: Duration::ZERO,
        };
        if case.input.is_some() && !implementation.mentions("{in}") {
            return Ok(Entry { detail: "the program reads input, so it needs `{in}`".into(), ..entry });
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
        (entry.status, entry.detail) =
            match (judge.verdict(&behaviour), rules.known_failures.matches(suite.dialect, case)) {
                (Verdict::Pass, false) => (Status::Passed, String::new()),
                (Verdict::Pass, true) => (Status::UnexpectedPass, "it is listed as a known failure".into()),
                (Verdict::Fail(fault), false) => (Status::Failed, fault),
                (Verdict::Fail(fault), true) => (Status::KnownFailure, fault),
                (Verdict::Skip(reason), _) => (Status::Skipped, reason),
            };
        let counts = entry.status == Status::UnexpectedPass
            || (entry.status == Status::Failed && case.about.level <= rules.level);
        Ok(Entry {
            counts,
            evidence: judge.evidence,
            stderr: behaviour.stderr,
            time: behaviour.time,
            ..entry
        })
    }

    pub fn section(&self) -> &str {
        if self.case.about.section.is_empty() { "(no section)" } else { &self.case.about.section }
    }
}
