//! Says whether two programs draw and print the same, and where they do not.

use std::borrow::Cow;
use std::sync::Arc;

use crate::drawing::compare::{self, Difference, Pose, Stray, text};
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
    strays: Difference,
}

impl Comparison {
    /// An SVG of the first drawing in grey, with what only it has in one colour, and what only the
    /// second has in another.
    pub fn overlay_svg(&self) -> String {
        overlay::drawing(&self.first, &self.strays).to_svg(&RenderOptions::default())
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
    pub program: Cow<'a, Program>,
    pub observed: Observed,
    /// Its drawing without what is ignored.
    pub judged: Arc<Drawing>,
}

/// A drawing as it was laid on another, and how they then differ.
pub(crate) struct Fit {
    pub pose: Pose,
    pub strays: Difference,
}

/// The closest of the ways in which `other` may lie on `model`. It `moves` if the two turtles may start in different places.
pub(crate) fn fit(
    model: &Drawing,
    other: &Drawing,
    ignore: &[Aspect],
    is_same_dialect: bool,
    tolerance: f64,
) -> Fit {
    let freedoms @ [moves, ..] =
        [Aspect::Position, Aspect::Size, Aspect::Rotation].map(|aspect| ignore.contains(&aspect));
    let as_it_lies = |other: &Drawing| compare::marks(model, other, Point::ORIGIN, tolerance);
    let strays = if is_same_dialect && !moves {
        as_it_lies(other)
    } else {
        compare::marks_anywhere(model, other, tolerance)
    };
    let plain = Fit { pose: Pose::shift(strays.shift), strays };
    if !freedoms.contains(&true) || plain.strays.is_empty() {
        return plain;
    }
    let reach = tolerance.max(model.path_bounds().map_or(0.0, |bounds| bounds.size().length() / 50.0));
    let mut best = (compare::shared_ink(model, &plain.pose.apply(other), reach), plain);
    for pose in compare::poses(model, other, freedoms) {
        let laid = pose.apply(other);
        let shared = compare::shared_ink(model, &laid, reach);
        // With most of its ink astray, it cannot be the same.
        if shared > best.0 || shared > 0.5 {
            let fit = Fit { pose, strays: as_it_lies(&laid) };
            if fit.strays.is_empty() {
                return fit;
            } else if shared > best.0 {
                best = (shared, fit);
            }
        }
    }
    best.1
}

/// Marks are changed and never removed, so that each keeps its place in the journal.
pub(crate) fn without(ignored: &[Aspect], mut drawing: Drawing) -> Drawing {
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
            None => Ok(Side::new(program, observed, &options.ignore)),
        }
    }

    pub fn new(program: Cow<'a, Program>, observed: Observed, ignore: &[Aspect]) -> Side<'a> {
        Side { program, judged: without(ignore, observed.execution.drawing.clone()).into(), observed }
    }

    /// A trace counts as being in the dialect that it was recorded from.
    pub fn shares_dialect(&self, other: &Side) -> bool {
        self.program.dialect.author() == other.program.dialect.author()
    }

    pub fn compare(&self, other: &Program, options: &CompareOptions) -> Result<Comparison, Diagnostic> {
        let (mut second, mut differences, mut notices) = (Side::run(other, options)?, Vec::new(), Vec::new());
        let (ours, theirs, is_same_dialect) =
            (self.judged.background, second.judged.background, self.shares_dialect(&second));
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
        let Fit { pose, strays } =
            fit(&self.judged, &second.judged, &options.ignore, is_same_dialect, options.tolerance);
        differences
            .extend(strays.only_first.first().map(|stray| self.drew(stray, Pose::shift(Point::ORIGIN))));
        differences.extend(strays.only_second.first().map(|stray| second.drew(stray, pose)));
        differences
            .extend(text_difference([self, &second]).filter(|_| !options.ignore.contains(&Aspect::Text)));
        Ok(Comparison { differences, notices, first: self.judged.clone(), strays })
    }

    /// Exchanges its background with `new`, in its pens too.
    pub fn take_background(&mut self, new: Color) {
        let drawing = Arc::make_mut(&mut self.judged);
        let old = std::mem::replace(&mut drawing.background, new);
        for mark in drawing.marks.heads_mut(0) {
            mark.ink.color = mark.ink.color.exchanged(new, old);
        }
    }

    fn name(&self) -> &str {
        self.program.sources.main().map_or("", |file| &file.name)
    }

    fn drew(&self, stray: &Stray, pose: Pose) -> Diagnostic {
        let span = self.observed.execution.journal.mark_spans.get(stray.mark).copied().unwrap_or(Span::NONE);
        let ink = stray.describe_at(&self.judged, &|pixel| self.judged.frame.place(pose.undo(pixel)));
        let message = format!("only {} draws {ink}", self.name());
        self.program.sources.diagnose(Problem::error(span, message))
    }
}
