//! Grades one student: finds the answer among their files, and takes it through the cases and the rules.

use std::path::Path;

use super::submission::{Candidate, Sandbox};
use super::{Exercise, Grade, Item, Remark, Submission};
use crate::source::printable;
use crate::{Program, Source};

/// Of more programs than this, the others are not tried.
const MOST_CANDIDATES: usize = 20;

fn quoted<'a>(paths: impl IntoIterator<Item = &'a Path>) -> String {
    const MOST: usize = 10;
    let names: Vec<String> = paths.into_iter().map(|path| format!("`{}`", path.display())).collect();
    let more = if names.len() > MOST { format!(" and {} more", names.len() - MOST) } else { String::new() };
    printable(&(names[..names.len().min(MOST)].join(", ") + &more))
}

impl Exercise {
    /// Of several programs that may be the answer, the one that does best counts.
    pub fn grade(&self, submission: &Submission) -> Grade {
        let files = || submission.files.iter().filter(|_| submission.refusal.is_none());
        let mut candidates: Vec<Candidate> =
            files().filter_map(|(path, bytes)| Candidate::of(path, bytes)).collect();
        candidates.retain(|candidate| !self.provided.values().any(|provided| *provided == candidate.bytes));
        candidates.retain(|candidate| !submission.helpers.contains(&candidate.path));
        let is_named = |candidate: &Candidate| {
            let names = [candidate.path.as_os_str()].into_iter().chain(candidate.name.file_name());
            self.answer.as_ref().is_some_and(|pattern| names.into_iter().any(|name| pattern.is_match(name)))
        };
        if candidates.iter().any(is_named) {
            candidates.retain(is_named);
        }
        let grades =
            candidates.iter().take(MOST_CANDIDATES).map(|candidate| self.try_out(submission, candidate));
        let merit = |(grade, _): &(Grade, _)| {
            let similarity: usize = grade
                .cases
                .iter()
                .map(|case| case.similarity.map_or(0, |share| usize::from(share) + 1))
                .sum();
            (grade.score, similarity, grade.problem.is_none())
        };
        let best = grades.reduce(|best, other| if merit(&other) > merit(&best) { other } else { best });
        let unread = || submission.unread.iter().map(|(name, _)| Path::new(name));
        let (mut grade, used) = best.unwrap_or_else(|| {
            let all: Vec<&Path> = files().map(|(path, _)| &**path).chain(unread()).collect();
            let reason = if all.is_empty() {
                "nothing handed in".into()
            } else {
                format!("cannot read {}", quoted(all))
            };
            let problem =
                Remark { is_error: true, ..Remark::new(None, submission.refusal.clone().unwrap_or(reason)) };
            (self.failure(submission, problem), files().map(|(path, _)| path.clone()).collect())
        });
        let unused: Vec<&Path> =
            files().map(|(path, _)| &**path).filter(|path| !used.iter().any(|each| each == path)).collect();
        grade.notes.extend((!unused.is_empty()).then(|| format!("not graded: {}", quoted(unused))));
        grade.notes.extend(
            submission
                .unread
                .iter()
                .map(|(name, reason)| printable(&format!("passed over `{name}`: {reason}"))),
        );
        grade
    }

    /// For an answer that cannot be run at all.
    fn failure(&self, submission: &Submission, problem: Remark) -> Grade {
        let failed = |name: &str, points| Item::new(name, points, vec![problem.clone()]);
        let cases = self.cases.iter().map(|case| failed(&case.name, case.points)).collect();
        let rules = self.rules.iter().map(|rule| failed(&rule.name(), rule.points)).collect();
        Grade { problem: Some(problem), ..Grade::new(&submission.name, cases, rules) }
    }

    /// Gives the grade, and the files that the program is made of.
    fn try_out(&self, submission: &Submission, candidate: &Candidate) -> (Grade, Vec<std::path::PathBuf>) {
        let folder = candidate.path.with_file_name("");
        let sandbox = Sandbox { own: submission.files.clone(), provided: self.provided.clone(), folder };
        let source = Source::new(candidate.name.to_string_lossy(), &*candidate.bytes)
            .files(sandbox)
            .limits(self.limits);
        let mut used = vec![candidate.path.clone()];
        let grade = match Program::parse(source.clone()) {
            Err(error) => self.failure(submission, Remark::of_error(&error, &source.name)),
            Ok(program) => {
                used.extend(program.sources.names().map(Into::into));
                let is_own = |path: &Path| path == candidate.name || submission.files.contains_key(path);
                self.run(submission, &source, &self.in_own_dialect(program), &is_own)
            }
        };
        let file = Some(printable(&candidate.path.to_string_lossy()));
        (Grade { file, source: candidate.text(), ..grade }, used)
    }

    /// A class writes in one Logo, so a text that may be in several is read as the model is.
    fn in_own_dialect(&self, program: Program) -> Program {
        let wanted = self.cases.first().and_then(|case| Some(case.model.as_ref()?.program.dialect));
        let fits = |rival: &Program| {
            Some(rival.dialect) == wanted && rival.script.misfit.errors <= program.script.misfit.errors
        };
        let rival = program.rivals().find(fits);
        rival.unwrap_or(program)
    }

    fn run(
        &self,
        submission: &Submission,
        source: &Source,
        program: &Program,
        is_own: &dyn Fn(&Path) -> bool,
    ) -> Grade {
        let (mut cases, mut note) = (Vec::new(), None);
        let mut uses = vec![None; self.rules.len()];
        for case in &self.cases {
            cases.push(match case.run(source, program) {
                Err(remark) => Item::new(&case.name, case.points, vec![remark]),
                Ok(mut trial) => {
                    note = note.or_else(|| trial.set_aside());
                    for (rule, found) in self.rules.iter().zip(&mut uses) {
                        *found = found.or_else(|| rule.use_in(&trial.side, is_own));
                    }
                    case.judge(&mut trial, self.shows_pictures)
                }
            });
        }
        let has_passed = cases.iter().any(|case| case.passed);
        let rules = self.rules.iter().zip(uses).map(|(rule, found)| {
            let unearned = (!has_passed).then(|| Remark::new(None, "counts only once a case passes"));
            Item::new(&rule.name(), rule.points, unearned.or(rule.breach(found)).into_iter().collect())
        });
        Grade { notes: note.into_iter().collect(), ..Grade::new(&submission.name, cases, rules.collect()) }
    }
}

impl Grade {
    pub(crate) fn new(name: &str, cases: Vec<Item>, rules: Vec<Item>) -> Grade {
        // Tenths must add up to tenths.
        let total = |points: fn(&Item) -> f64| {
            (cases.iter().chain(&rules).map(points).sum::<f64>() * 1e6).round() / 1e6 + 0.0
        };
        let (score, max) = (total(|item| item.score), total(|item| item.max));
        Grade {
            name: printable(name),
            score,
            max,
            file: None,
            problem: None,
            notes: Vec::new(),
            cases,
            rules,
            source: String::new(),
        }
    }
}
