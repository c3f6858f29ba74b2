//! The reports that other programs read: JSON, CSV, JUnit's XML and Gradescope's `results.json`.

use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};
use serde_json::{Value, json};

use super::Report;
use crate::grade::{Grade, Item, Verdict};

/// A spreadsheet takes a cell that starts with one of four signs for a formula, so such a cell gets an apostrophe.
pub(crate) fn csv_cell(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

impl Report<'_> {
    pub fn json(&self) -> String {
        format!("{:#}\n", json!({"version": 1, "students": self.grades, "ignored": self.ignored}))
    }

    /// Excel reads UTF-8 only after a byte order mark.
    pub fn csv(&self) -> String {
        let cases = self.exercise.cases.iter().map(|case| case.name.clone());
        let items =
            cases.chain(self.exercise.rules.iter().map(|rule| rule.name())).map(|name| csv_cell(&name));
        let heading = ["name", "score", "max"]
            .map(String::from)
            .into_iter()
            .chain(items)
            .chain(["file".into(), "feedback".into()]);
        let row = |grade: &Grade| {
            let points = [grade.score, grade.max].into_iter().chain(grade.items().map(|item| item.score));
            let texts = [grade.file.clone().unwrap_or_default(), grade.faults().join(". ")]
                .map(|text| csv_cell(&text));
            [csv_cell(&grade.name)]
                .into_iter()
                .chain(points.map(|points| points.to_string()))
                .chain(texts)
                .collect()
        };
        let rows = std::iter::once(heading.collect()).chain(self.grades.iter().map(row));
        rows.fold("\u{feff}".to_owned(), |table, row: Vec<String>| table + &row.join(",") + "\r\n")
    }

    /// Each student is a suite.
    pub fn junit(&self) -> String {
        let mut report = quick_junit::Report::new("turtle grade");
        for grade in &self.grades {
            let mut suite = TestSuite::new(&*grade.name);
            for item in grade.items() {
                let mut status = match item.verdict {
                    Verdict::Same => TestCaseStatus::success(),
                    Verdict::Different => TestCaseStatus::non_success(NonSuccessKind::Failure),
                    Verdict::Error => TestCaseStatus::non_success(NonSuccessKind::Error),
                };
                status.set_message(item.account());
                let mut case = TestCase::new(&*item.name, status);
                case.set_classname(&*grade.name);
                suite.add_test_case(case);
            }
            report.add_test_suite(suite);
        }
        report.to_string().unwrap_or_default()
    }

    /// It is meant for one student. With more, each test has its student's name.
    pub fn gradescope(&self) -> String {
        let test = |grade: &Grade, item: &Item| {
            let student = if self.grades.len() > 1 { format!("{}: ", grade.name) } else { String::new() };
            json!({
                "name": student + &item.name,
                "score": item.score,
                "max_score": item.max,
                "status": if item.passed { "passed" } else { "failed" },
                "output": item.feedback.iter().map(ToString::to_string).chain(item.nearness()).collect::<Vec<_>>().join("\n"),
                "visibility": "visible",
            })
        };
        let tests: Value =
            self.grades.iter().flat_map(|grade| grade.items().map(move |item| test(grade, item))).collect();
        let notes: Vec<&str> =
            self.grades.iter().flat_map(|grade| &grade.notes).map(String::as_str).collect();
        let score = self.grades.iter().fold(0.0, |sum, grade| sum + grade.score);
        format!("{:#}\n", json!({"score": score, "output": notes.join("\n"), "tests": tests}))
    }
}
