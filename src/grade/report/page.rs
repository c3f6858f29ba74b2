//! The class's page, and the page of feedback for each student. Neither needs any other file.

use super::Report;
use crate::ShownTurtles;
use crate::grade::{Grade, Item};
use crate::html::{STYLE, escaped, picture_address, prose};
use crate::source::abridge;

/// How many characters of a program are shown.
const LONGEST_SOURCE: usize = 50_000;

const LEGEND: &str = "<p>In an overlay, grey is in both pictures, <b class=\"missing\">orange</b> is missing, and \
    <b class=\"extra\">blue</b> is not in the model.</p>\n";

fn list(lines: impl IntoIterator<Item = String>) -> String {
    let items: String = lines.into_iter().map(|line| format!("<li>{}</li>", prose(&line))).collect();
    if items.is_empty() { items } else { format!("<ul>{items}</ul>\n") }
}

fn score(score: f64, max: f64, is_perfect: bool) -> String {
    format!("<span class=\"{}\">{score} of {max}</span>", if is_perfect { "good" } else { "bad" })
}

/// With the lines marked that the feedback names.
fn source(grade: &Grade) -> String {
    let Some(file) = &grade.file else { return String::new() };
    let is_named =
        |number| grade.items().flat_map(|item| &item.feedback).any(|remark| remark.line == Some(number));
    let text = abridge(&grade.source, LONGEST_SOURCE);
    let lines = text.lines().zip(1..).map(|(line, number)| {
        format!("<li{}>{}\n</li>", if is_named(number) { " class=\"named\"" } else { "" }, escaped(line))
    });
    let open = if grade.is_perfect() { "" } else { " open" };
    format!(
        "<details{open}><summary>{}</summary><ol class=\"source\">{}</ol></details>\n",
        escaped(file),
        lines.collect::<String>()
    )
}

impl Report<'_> {
    /// The model's pictures are in the style sheet, so that the page holds each once.
    fn document(&self, title: &str, body: &str) -> String {
        let models = self.exercise.cases.iter().enumerate().filter_map(|(index, case)| {
            let address =
                picture_address(&case.model.as_ref()?.observed.execution.drawing, ShownTurtles::Auto)?;
            Some(format!(".model-{index} {{ background-image: url(\"{address}\") }}\n"))
        });
        format!(
            include_str!("page.html"),
            title = escaped(title),
            style = STYLE,
            models = models.collect::<String>(),
            body = body
        )
    }

    fn item(&self, index: usize, item: &Item) -> String {
        let model = format!(
            "<figure><figcaption>Model</figcaption><div class=\"model model-{index}\" role=\"img\" aria-label=\"Model\"></div></figure>\n"
        );
        let model = if self.exercise.has_model && !item.figures.is_empty() { &model } else { "" };
        let feedback = list(item.feedback.iter().map(ToString::to_string).chain(item.nearness()));
        let points = score(item.score, item.max, item.passed);
        format!(
            "<h3>{} <small>{points}</small></h3>\n{feedback}<div>{model}{}</div>\n",
            prose(&item.name),
            item.figures.concat()
        )
    }

    fn work(&self, grade: &Grade) -> String {
        let items = match &grade.problem {
            Some(problem) => format!("<p class=\"bad\">{}</p>\n", prose(&problem.to_string())),
            None => grade.items().enumerate().map(|(index, item)| self.item(index, item)).collect(),
        };
        items + &list(grade.notes.iter().cloned()) + &source(grade)
    }

    fn table(&self) -> String {
        let row = |(index, grade): (usize, &Grade)| {
            let (name, points) = (escaped(&grade.name), score(grade.score, grade.max, grade.is_perfect()));
            let fault = prose(&abridge(&grade.faults().into_iter().next().unwrap_or_default(), 160));
            format!(
                "<tr><th scope=\"row\"><a href=\"#student-{index}\">{name}</a></th><td>{points}</td><td class=\"words\">{fault}</td></tr>\n"
            )
        };
        let rows: String = self.grades.iter().enumerate().map(row).collect();
        format!(
            "<table>\n<tr><th>Name</th><th>Score</th><th class=\"words\">First fault</th></tr>\n{rows}</table>\n"
        )
    }

    fn gallery(&self) -> String {
        let exhibit = |(index, grade): (usize, &Grade)| {
            let picture = grade.cases.iter().find_map(|case| case.figures.first());
            let picture = picture.map_or("<p>no picture</p>".into(), |figure| {
                figure.replacen("<figcaption>Answer</figcaption>", "", 1)
            });
            format!("<a href=\"#student-{index}\">{picture}{}</a>\n", escaped(&grade.name))
        };
        format!(
            "<div class=\"gallery\">\n{}</div>\n",
            self.grades.iter().enumerate().map(exhibit).collect::<String>()
        )
    }

    /// What the comparisons left out of account.
    fn ignored_aspects(&self) -> String {
        let case = |case: &crate::grade::Case| {
            let aspects: Vec<String> =
                case.options.ignore.iter().map(|aspect| format!("{aspect:?}").to_lowercase()).collect();
            let ignored = if aspects.is_empty() { "nothing".into() } else { aspects.join(", ") };
            format!("Ignored: {ignored}. Tolerance in pixels: {}.", case.options.tolerance)
        };
        let cases = &self.exercise.cases;
        if cases.iter().all(|each| case(each) == case(&cases[0])) {
            return format!("<p>{}</p>\n", case(&cases[0]));
        }
        list(cases.iter().map(|each| format!("{}. {}", each.name, case(each))))
    }

    /// Without a model, it opens with a gallery.
    pub fn page(&self, summary: &str) -> String {
        let passed_over = list(self.ignored.iter().map(|line| format!("Passed over {line}")));
        let (title, opening) = if self.exercise.has_model {
            let opening =
                format!("<p>{summary}.</p>\n{}{}{passed_over}{LEGEND}", self.table(), self.ignored_aspects());
            (format!("Answers to {}", self.exercise.title), opening)
        } else {
            ("The class's work".into(), self.gallery() + &passed_over)
        };
        let article = |(index, grade): (usize, &Grade)| {
            let (name, points) = (escaped(&grade.name), score(grade.score, grade.max, grade.is_perfect()));
            format!(
                "<article id=\"student-{index}\">\n<h2>{name} <small>{points}</small></h2>\n{}</article>\n",
                self.work(grade)
            )
        };
        self.document(
            &title,
            &self.grades.iter().enumerate().map(article).fold(opening, |body, article| body + &article),
        )
    }

    /// Each student's own page, after a file name that no other has on any system.
    pub fn feedback_pages(&self) -> impl Iterator<Item = (String, String)> {
        let mut taken = std::collections::HashSet::new();
        self.grades.iter().map(move |grade| {
            let safe = |letter: char| {
                if letter.is_alphanumeric() || " -_()".contains(letter) { letter } else { '_' }
            };
            let stem: String = grade.name.trim().chars().take(60).map(safe).collect();
            let names = std::iter::once(stem.clone()).chain((2..).map(|count| format!("{stem} {count}")));
            let name = names.into_iter().find(|name| taken.insert(name.to_lowercase())).unwrap_or_default();
            let legend = if grade.cases.iter().any(|case| case.figures.len() > 1) { LEGEND } else { "" };
            let points = score(grade.score, grade.max, grade.is_perfect());
            let body = format!(
                "<p>Your score is {points}.</p>\n{legend}<article>\n{}</article>\n",
                self.work(grade)
            );
            (format!("{name}.html"), self.document(&format!("Feedback for {}", grade.name), &body))
        })
    }
}
