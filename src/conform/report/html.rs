//! The report for people: one page that needs no other file, and runs no script.

use super::Report;
use crate::conform::entry::{Entry, Status};
use crate::conform::judge::Image;
use crate::html::{STYLE, escaped, figure, prose};

impl Report<'_> {
    pub fn html(&self) -> String {
        let row = |(section, [passed, failed, skipped]): (&str, [usize; 3])| {
            let class = if failed > 0 { " class=\"bad\"" } else { "" };
            format!(
                "<tr><th scope=\"row\">{}</th><td>{passed}</td><td{class}>{failed}</td><td>{skipped}</td></tr>\n",
                escaped(section)
            )
        };
        let mut notable: Vec<&Entry> = self
            .entries
            .iter()
            .filter(|entry| !matches!(entry.status, Status::Passed | Status::Skipped))
            .collect();
        notable.sort_by_key(|entry| (entry.status, entry.case.about.level));
        let skipped = self.entries.iter().filter(|entry| entry.status == Status::Skipped);
        let skipped: String = skipped
            .map(|entry| {
                format!("<li><code>{}</code>: {}</li>\n", escaped(&self.name(entry)), prose(&entry.detail))
            })
            .collect();
        format!(
            include_str!("page.html"),
            dialect = self.suite.dialect,
            style = STYLE,
            summary = prose(&self.summary()),
            rows = self.sections().into_iter().map(row).collect::<String>(),
            cases = notable.into_iter().map(|entry| self.article(entry)).collect::<String>(),
            skipped = if skipped.is_empty() {
                skipped
            } else {
                format!("<details><summary>Skipped cases</summary><ul>\n{skipped}</ul></details>")
            },
        )
    }

    fn article(&self, entry: &Entry) -> String {
        let (case, evidence) = (entry.case, &entry.evidence);
        let text = |caption: &str, text: Option<&str>| {
            let text = text.filter(|text| !text.is_empty())?;
            Some(format!("<figure><figcaption>{caption}</figcaption><pre>{}</pre></figure>\n", escaped(text)))
        };
        let image = |caption: &str, image: &Option<Image>| {
            image.as_ref().map(|image| figure(caption, image.media_type, &image.bytes))
        };
        let included = self.suite.included_by(case).into_iter();
        let included =
            included.map(|(path, bytes)| text(&escaped(path), Some(&String::from_utf8_lossy(bytes))));
        let program = text("Program", Some(&String::from_utf8_lossy(&case.program)));
        let results = [
            image("Expected", &evidence.expected),
            image("Actual", &evidence.actual),
            image("Overlay", &evidence.overlay),
            text("Expected text", evidence.output.as_ref().and(case.expected.output.as_deref())),
            text("Actual text", evidence.output.as_deref()),
            text("What it printed", evidence.printed.as_deref()),
            text("Standard error", Some(&entry.stderr)),
        ];
        let status = match entry.status {
            Status::KnownFailure => "known failure",
            Status::UnexpectedPass => "unexpected pass",
            _ => "failed",
        };
        format!(
            "<article>\n<h2>{} <small>{status} · {} · {}</small></h2>\n<p>{}</p>\n<div>\n{}</div>\n</article>\n",
            escaped(&self.name(entry)),
            case.about.level.name(),
            escaped(entry.section()),
            prose(&entry.detail),
            [program].into_iter().chain(included).chain(results).flatten().collect::<String>(),
        )
    }
}
