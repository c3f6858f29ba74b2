//! What came of a suite, and the counts that every form of report has.

mod ci;
mod html;
mod text;

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::entry::{Entry, Status};
use crate::conform::implementation::Implementation;
use crate::conform::judge::{Rules, Verdict};
use crate::conform::suite::Suite;
use crate::source::printable;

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
        let entries = suite.cases.par_iter().map(|case| Entry::of(suite, case, implementation, rules));
        let mut entries: Vec<Entry> =
            crate::workers::pool(jobs)?.install(|| entries.collect::<Result<_, _>>())?;
        // To refuse an invalid program means nothing if valid ones are refused too.
        let has_valid = entries
            .iter()
            .any(|entry| entry.case.expected.error.is_none() && entry.status != Status::Skipped);
        let probe = || {
            suite.probe.as_ref().map_or(Ok(!has_valid), |case| {
                Entry::of(suite, case, implementation, rules).map(|entry| entry.has_run)
            })
        };
        if !entries.iter().any(|entry| entry.has_run && entry.case.expected.error.is_none()) && !probe()? {
            let refusals = entries.iter_mut().filter(|entry| {
                entry.case.expected.error.is_some()
                    && matches!(entry.status, Status::Passed | Status::UnexpectedPass)
            });
            for entry in refusals {
                entry.settle(
                    Verdict::Fail("refuses this program, but runs no valid one".into()),
                    suite,
                    rules,
                );
            }
        }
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
}
