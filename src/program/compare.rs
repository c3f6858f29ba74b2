//! Says whether two programs draw and print the same, and where they do not.

use std::borrow::Cow;

use crate::drawing::compare::{self, Difference, Stray, text};
use crate::drawing::{Color, Drawing, Point};
use crate::program::{Observed, Program};
use crate::render::overlay;
use crate::runtime::RunOptions;
use crate::source::{Diagnostic, Problem, Span};

/// How two programs are compared.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CompareOptions {
    /// How far apart in pixels ink may be, and still count as the same.
    pub tolerance: f64,
    /// The standard input of both.
    pub input: String,
    /// How both are run.
    pub run: RunOptions,
}

impl Default for CompareOptions {
    fn default() -> CompareOptions {
        CompareOptions { tolerance: compare::TOLERANCE, input: String::new(), run: RunOptions::default() }
    }
}

/// The result of [`Program::compare`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// The first difference of each kind, at the line that drew or printed it. Empty if they are the same.
    pub differences: Vec<Diagnostic>,
    /// What was allowed for.
    pub notices: Vec<Diagnostic>,
    first: Drawing,
    strays: Difference,
}

impl Comparison {
    /// An SVG of the first drawing in grey, with what only it has in one colour, and what only the
    /// second has in another.
    pub fn overlay_svg(&self) -> String {
        overlay::svg(&self.first, &self.strays)
    }
}

impl Program {
    /// Runs both programs, and compares their pictures and their text. Fails if either has an error.
    ///
    /// Programs in different dialects may draw in different places, and on opposite backgrounds.
    ///
    /// ```
    /// use turtlekit::{CompareOptions, Program, Source};
    ///
    /// let whole = Program::parse(Source::new("a.logo", "FD 100"))?;
    /// let halves = Program::parse(Source::new("b.tg", "F 0.1\nF 0.1"))?;
    /// assert!(whole.compare(&halves, &CompareOptions::default())?.differences.is_empty());
    /// # Ok::<(), turtlekit::Diagnostic>(())
    /// ```
    pub fn compare(&self, other: &Program, options: &CompareOptions) -> Result<Comparison, Diagnostic> {
        let (first, mut second) = (Side::run(self, options)?, Side::run(other, options)?);
        let (mut differences, mut notices) = (Vec::new(), Vec::new());
        let (ours, theirs) = (first.drawing().background, second.drawing().background);
        let is_blank = first.drawing().marks.is_empty() && second.drawing().marks.is_empty();
        if self.dialect == other.dialect && !ours.resembles(theirs) {
            let message = format!("the backgrounds differ: {ours} and {theirs}");
            differences.push(Problem::error(Span::NONE, message).into());
        } else if !ours.resembles(theirs) && !is_blank {
            let message = format!(
                "the backgrounds are {ours} and {theirs}, so those two colours are taken as exchanged"
            );
            notices.push(Problem::note(Span::NONE, message).into());
            second.take_background(ours);
        }
        let strays = if self.dialect == other.dialect {
            compare::marks(first.drawing(), second.drawing(), Point::ORIGIN, options.tolerance)
        } else {
            compare::marks_anywhere(first.drawing(), second.drawing(), options.tolerance)
        };
        differences.extend(strays.only_first.first().map(|stray| first.drew(stray, Point::ORIGIN)));
        differences.extend(strays.only_second.first().map(|stray| second.drew(stray, strays.shift)));
        differences.extend(text_difference([&first, &second]));
        Ok(Comparison { differences, notices, first: first.observed.execution.drawing, strays })
    }
}

fn text_difference(sides: [&Side; 2]) -> Option<Diagnostic> {
    let text = text::compare(&sides[0].observed.output, &sides[1].observed.output)?;
    let [first, second] =
        [0, 1].map(|index| format!("{} prints {}", sides[index].name(), text.quoted(index)));
    let message = format!("line {} of the text differs: {first}, and {second}", text.line);
    // It is placed in the first program, unless that one's text has ended.
    let index = usize::from(text.lines[0].is_none());
    let span = sides[index].observed.execution.journal.printer_of(text.offsets[index]);
    Some(sides[index].program.sources.diagnose(Problem::error(span, message)))
}

struct Side<'a> {
    program: Cow<'a, Program>,
    observed: Observed,
}

impl<'a> Side<'a> {
    fn run(program: &'a Program, options: &CompareOptions) -> Result<Side<'a>, Diagnostic> {
        let (program, mut observed) = program.observe_settled(&options.run, Some(&options.input));
        match observed.execution.error.take() {
            Some(problem) => Err(program.sources.diagnose(problem)),
            None => Ok(Side { program, observed }),
        }
    }

    /// Exchanges its background with `new`, in its pens too.
    fn take_background(&mut self, new: Color) {
        let drawing = &mut self.observed.execution.drawing;
        let old = std::mem::replace(&mut drawing.background, new);
        for mark in &mut drawing.marks {
            mark.ink.color = mark.ink.color.exchanged(new, old);
        }
    }

    fn drawing(&self) -> &Drawing {
        &self.observed.execution.drawing
    }

    fn name(&self) -> &str {
        self.program.sources.main().map_or("", |file| &file.name)
    }

    fn drew(&self, stray: &Stray, shift: Point) -> Diagnostic {
        let span = self.observed.execution.journal.mark_spans.get(stray.mark).copied().unwrap_or(Span::NONE);
        let message = format!("only {} draws {}", self.name(), stray.describe(self.drawing(), shift));
        self.program.sources.diagnose(Problem::error(span, message))
    }
}
