//! A class's grades, for people and for other programs.

mod machine;
mod page;

pub(crate) use machine::csv_cell;

use super::{Exercise, Grade, Item};

pub(crate) struct Report<'a> {
    pub exercise: &'a Exercise,
    pub grades: Vec<Grade>,
    /// What was passed over and is no student's, each with the reason.
    pub ignored: Vec<String>,
}

impl Item {
    /// How near a failed case came.
    fn nearness(&self) -> Option<String> {
        let tolerance =
            self.passing_tolerance.map(|pixels| format!(", and would pass at a tolerance of {pixels}"));
        Some(format!(
            "similarity {}{}",
            self.similarity.filter(|_| !self.passed)?,
            tolerance.unwrap_or_default()
        ))
    }
}

impl Grade {
    /// A line for each thing that is wrong.
    pub(crate) fn faults(&self) -> Vec<String> {
        let failed = || self.items().filter(|item| !item.passed);
        let is_all_one =
            self.cases.iter().all(|case| !case.passed && case.account() == self.cases[0].account());
        if is_all_one && (self.problem.is_some() || self.cases[0].similarity.is_none()) {
            return vec![self.cases[0].account()];
        }
        let fault = |item: &Item| {
            let nearness = item.nearness().map_or(String::new(), |nearness| format!(" ({nearness})"));
            let name = if self.items().count() > 1 { format!("{}: ", item.name) } else { String::new() };
            format!("{name}{}{nearness}", item.account())
        };
        failed().map(fault).collect()
    }
}

impl Report<'_> {
    pub fn text(&self) -> String {
        let mut text = String::new();
        for grade in &self.grades {
            let file = grade.file.as_ref().map_or(String::new(), |file| format!(" ({file})"));
            text += &format!("{:>7}  {}{file}\n", format!("{}/{}", grade.score, grade.max), grade.name);
            text.extend(grade.faults().iter().chain(&grade.notes).map(|line| format!("{:11}{line}\n", "")));
        }
        text.extend(self.ignored.iter().map(|line| format!("passed over {line}\n")));
        text
    }

    pub fn summary(&self) -> String {
        let perfect = self.grades.iter().filter(|grade| grade.is_perfect()).count();
        format!("{}, {perfect} with full marks", crate::source::plural(self.grades.len(), "student"))
    }
}
