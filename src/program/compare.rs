//! Says whether two programs draw and print the same, and where they do not.

use std::borrow::Cow;
use std::sync::Arc;

use crate::drawing::compare::{self, Difference, Stray, text};
use crate::drawing::{Color, Drawing, Mark, Point, Shape};
use crate::program::{Observed, Program};
use crate::render::{RenderOptions, overlay};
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
    /// What may differ.
    pub ignore: Vec<Aspect>,
}

/// Something about a program's result that a comparison can be told to ignore.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Aspect {
    /// The colours of the ink and of the background
    Color,
    /// The pen's width
    Width,
    /// Where the drawing lies
    Position,
    /// How large it is
    Size,
    /// Which way it is turned
    Rotation,
    /// Printed text, and labels
    Text,
}

impl Default for CompareOptions {
    fn default() -> CompareOptions {
        CompareOptions {
            tolerance: compare::TOLERANCE,
            input: String::new(),
            run: RunOptions::default(),
            ignore: Vec::new(),
        }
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
    first: Arc<Drawing>,
    /// As it was drawn.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub(crate) second: Drawing,
    strays: Difference,
}

impl Comparison {
    /// An SVG of the first drawing in grey, with what only it has in one colour, and what only the
    /// second has in another.
    pub fn overlay_svg(&self) -> String {
        self.overlay().to_svg(&RenderOptions::default())
    }

    pub(crate) fn overlay(&self) -> Drawing {
        overlay::drawing(&self.first, &self.strays)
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
        Side::run(self, options)?.compare(other, options)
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

/// A program that has been run, and with which others can be compared.
pub(crate) struct Side<'a> {
    program: Cow<'a, Program>,
    pub observed: Observed,
    /// Its drawing without what is ignored.
    judged: Arc<Drawing>,
}

/// Marks are changed and never removed, so that each keeps its place in the journal.
fn without(ignored: &[Aspect], mut drawing: Drawing) -> Drawing {
    let background = drawing.background;
    for Mark { shape, ink } in drawing.marks.heads_mut(0) {
        if ignored.contains(&Aspect::Color) {
            ink.color = match shape {
                _ if ink.color.resembles(background) => Color::WHITE,
                Shape::Polygon(_) => Color::grey(128),
                _ => Color::BLACK,
            };
        }
        if ignored.contains(&Aspect::Width) {
            ink.width = 1.0;
        }
        if ignored.contains(&Aspect::Text)
            && let Shape::Label(label) = shape
        {
            label.text.clear();
        }
    }
    if ignored.contains(&Aspect::Color) {
        drawing.background = Color::WHITE;
    }
    drawing
}

impl<'a> Side<'a> {
    pub fn run(program: &'a Program, options: &CompareOptions) -> Result<Side<'a>, Diagnostic> {
        let (program, mut observed) = program.observe_settled(&options.run, Some(&options.input));
        match observed.execution.error.take() {
            Some(problem) => Err(program.sources.diagnose(problem)),
            None => Ok(Side {
                program,
                judged: without(&options.ignore, observed.execution.drawing.clone()).into(),
                observed,
            }),
        }
    }

    pub fn compare(&self, other: &Program, options: &CompareOptions) -> Result<Comparison, Diagnostic> {
        let (mut second, mut differences, mut notices) = (Side::run(other, options)?, Vec::new(), Vec::new());
        let (ours, theirs, is_same_dialect) = (
            self.judged.background,
            second.judged.background,
            self.program.dialect == second.program.dialect,
        );
        let is_blank = self.judged.marks.is_empty() && second.judged.marks.is_empty();
        if is_same_dialect && !ours.resembles(theirs) {
            differences.push(
                Problem::error(Span::NONE, format!("the backgrounds differ: {ours} and {theirs}")).into(),
            );
        } else if !ours.resembles(theirs) && !is_blank {
            let message = format!(
                "the backgrounds are {ours} and {theirs}, so those two colours are taken as exchanged"
            );
            notices.push(Problem::note(Span::NONE, message).into());
            second.take_background(ours);
        }
        let strays = self.strays(&second.judged, is_same_dialect, options);
        differences.extend(strays.only_first.first().map(|stray| self.drew(stray, Point::ORIGIN)));
        differences.extend(strays.only_second.first().map(|stray| second.drew(stray, strays.shift)));
        differences
            .extend(text_difference([self, &second]).filter(|_| !options.ignore.contains(&Aspect::Text)));
        Ok(Comparison {
            differences,
            notices,
            first: self.judged.clone(),
            second: second.observed.execution.drawing,
            strays,
        })
    }

    /// The least difference among the ways in which the other drawing may lie.
    fn strays(&self, other: &Drawing, is_same_dialect: bool, options: &CompareOptions) -> Difference {
        let freedoms @ [moves, ..] =
            [Aspect::Position, Aspect::Size, Aspect::Rotation].map(|aspect| options.ignore.contains(&aspect));
        let as_it_lies =
            |other: &Drawing| compare::marks(&self.judged, other, Point::ORIGIN, options.tolerance);
        let mut least = if is_same_dialect && !moves {
            as_it_lies(other)
        } else {
            compare::marks_anywhere(&self.judged, other, options.tolerance)
        };
        if freedoms.contains(&true) && !least.is_empty() {
            for posed in compare::poses(&self.judged, other, freedoms) {
                least = std::cmp::min_by_key(least, as_it_lies(&posed), Difference::size);
                if least.is_empty() {
                    break;
                }
            }
        }
        least
    }

    /// Exchanges its background with `new`, in its pens too.
    fn take_background(&mut self, new: Color) {
        let drawing = Arc::make_mut(&mut self.judged);
        let old = std::mem::replace(&mut drawing.background, new);
        for mark in drawing.marks.heads_mut(0) {
            mark.ink.color = mark.ink.color.exchanged(new, old);
        }
    }

    fn name(&self) -> &str {
        self.program.sources.main().map_or("", |file| &file.name)
    }

    fn drew(&self, stray: &Stray, shift: Point) -> Diagnostic {
        let span = self.observed.execution.journal.mark_spans.get(stray.mark).copied().unwrap_or(Span::NONE);
        let message = format!("only {} draws {}", self.name(), stray.describe(&self.judged, shift));
        self.program.sources.diagnose(Problem::error(span, message))
    }
}
