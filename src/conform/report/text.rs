//! The report for a terminal.

use super::Report;
use crate::conform::entry::{Entry, Status};
use crate::source::printable;

/// What is wrong, without the line that an interpreter's own complaint names, or the text that was no trace.
fn cause(detail: &str) -> &str {
    let end = [", line ", "; it starts with "].iter().filter_map(|rest| detail.find(rest)).min();
    &detail[..end.unwrap_or(detail.len())]
}

impl Report<'_> {
    /// `rerun` gives the command that runs the case with a given name.
    pub fn text(&self, rerun: impl Fn(&str) -> String) -> String {
        let is_notable = |entry: &&Entry| matches!(entry.status, Status::Failed | Status::UnexpectedPass);
        let notable: Vec<&Entry> = self.entries.iter().filter(is_notable).collect();
        let mut paragraphs = vec![self.lines(&notable), self.table()];
        if let Some(first) = notable.iter().find(|entry| entry.counts).or(notable.first()) {
            paragraphs.push(format!("To run one case again:\n  {}\n", printable(&rerun(&first.case.name))));
        }
        paragraphs.push(self.summary() + "\n");
        paragraphs.retain(|paragraph| !paragraph.is_empty());
        paragraphs.join("\n")
    }

    /// Cases that fail alike are told together.
    fn lines(&self, entries: &[&Entry]) -> String {
        let mut groups: indexmap::IndexMap<&str, Vec<&Entry>> = Default::default();
        for &entry in entries {
            groups.entry(cause(&entry.detail)).or_default().push(entry);
        }
        let told = |group: &Vec<&Entry>| match &group[..] {
            [first, others @ ..] if others.len() > 1 => {
                let names: Vec<String> = others.iter().map(|entry| self.name(entry)).collect();
                format!("{}  and likewise {} more: {}\n", self.line(first), names.len(), names.join(" "))
            }
            few => few.iter().map(|entry| self.line(entry)).collect(),
        };
        groups.values().map(told).collect()
    }

    fn line(&self, entry: &Entry) -> String {
        let label = if entry.status == Status::Failed { "FAIL" } else { "UNEXPECTED PASS" };
        let (level, section) = (entry.case.about.level.name(), printable(entry.section()));
        format!("{label} {} [{level}, {section}]: {}\n", self.name(entry), entry.detail)
    }

    fn table(&self) -> String {
        let sections = self.sections();
        let width = sections.keys().map(|section| section.chars().count()).fold("section".len(), usize::max);
        let mut table = format!("{:width$}  passed  failed  skipped\n", "section");
        for (section, [passed, failed, skipped]) in sections {
            table += &format!("{:width$}  {passed:6}  {failed:6}  {skipped:7}\n", printable(section));
        }
        table
    }
}
