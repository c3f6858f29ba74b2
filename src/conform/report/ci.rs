//! The reports for CI: JSON and JUnit XML.

use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};
use serde_json::json;

use super::Report;
use crate::conform::entry::{Entry, Status};
use crate::source::printable;

impl<'a> Report<'a> {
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
