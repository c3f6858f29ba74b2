//! Grades answers to an exercise: runs each case, compares it with the model's, and says what differs.

mod answer;
mod case;
mod exercise;
mod feedback;
pub(crate) mod intake;
mod likeness;
pub(crate) mod report;
mod rules;
mod signature;
mod submission;

pub(crate) use case::{Case, Verdict};
pub use exercise::Exercise;
pub use submission::Submission;

/// What one student has earned.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Grade {
    /// The student's.
    pub name: String,
    /// The points that were earned.
    pub score: f64,
    /// Those that there are.
    pub max: f64,
    /// The file that was graded, if there is one.
    pub file: Option<String>,
    /// Why nothing could be run, if it could not.
    pub problem: Option<Remark>,
    /// What the teacher should know besides, such as the files that were passed over.
    pub notes: Vec<String>,
    /// In the exercise's order.
    pub cases: Vec<Item>,
    /// In the exercise's order.
    pub rules: Vec<Item>,
    /// The text of that file.
    #[serde(skip)]
    pub(crate) source: String,
}

/// How an answer did on one case or one rule.
#[derive(Clone, Debug, Default, serde::Serialize)]
#[non_exhaustive]
pub struct Item {
    /// The case's, or the rule in words.
    pub name: String,
    /// Whether it has earned the points.
    pub passed: bool,
    /// The points that were earned.
    pub score: f64,
    /// Those that there are.
    pub max: f64,
    /// What is wrong, the most important first.
    pub feedback: Vec<Remark>,
    /// How alike the picture and the model's are, from 0 to 100.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub similarity: Option<u8>,
    /// The tolerance in pixels at which a failed case would pass, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub passing_tolerance: Option<f64>,
    #[serde(skip)]
    pub(crate) verdict: Verdict,
    /// The answer's picture and the overlay, as HTML, if pictures are kept.
    #[serde(skip)]
    pub(crate) figures: Vec<String>,
    /// The overlay as SVG, if its case keeps that.
    #[serde(skip)]
    pub(crate) overlay: Option<String>,
}

/// Something that a student is told.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Remark {
    /// The line of the graded file that it is about, if there is one.
    pub line: Option<usize>,
    /// In words.
    pub text: String,
    /// Whether the program stopped there.
    #[serde(skip)]
    pub(crate) is_error: bool,
}

impl Remark {
    pub(crate) fn new(line: Option<usize>, text: impl Into<String>) -> Remark {
        Remark { line, text: crate::source::printable(&text.into()), is_error: false }
    }
}

impl std::fmt::Display for Remark {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match (self.line, self.is_error) {
            (Some(line), true) => write!(f, "stops on line {line}: {}", self.text),
            (Some(line), false) => write!(f, "line {line}: {}", self.text),
            (None, _) => f.write_str(&self.text),
        }
    }
}

impl Item {
    pub(crate) fn new(name: &str, max: f64, feedback: Vec<Remark>) -> Item {
        let passed = feedback.is_empty();
        let verdict = match feedback.first() {
            None => Verdict::Same,
            Some(remark) if remark.is_error => Verdict::Error,
            Some(_) => Verdict::Different,
        };
        Item {
            name: name.into(),
            passed,
            score: if passed { max } else { 0.0 },
            max,
            feedback,
            verdict,
            ..Item::default()
        }
    }

    /// All its feedback, in one line.
    pub(crate) fn account(&self) -> String {
        self.feedback.iter().map(Remark::to_string).collect::<Vec<_>>().join("; ")
    }
}

impl Grade {
    pub(crate) fn items(&self) -> impl Iterator<Item = &Item> {
        self.cases.iter().chain(&self.rules)
    }

    /// Whether it has passed every case and every rule.
    pub fn is_perfect(&self) -> bool {
        self.items().all(|item| item.passed)
    }
}
