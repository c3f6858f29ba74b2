//! What a converted program should draw and print: the source's result, put where the target's
//! frame has room for it, and with the target's losses applied.

use super::ink_map::InkMap;
use super::loss::{Loss, Losses, Remark};
use super::placement::Placement;
use crate::ast::{Canvas, Fills, Output};
use crate::dialect::{Dialect, Feature, Writer};
use crate::drawing::winding::{has_holes, solid_edges};
use crate::drawing::{Drawing, Frame, Ink, Label, Mark, Pile, Point, Rect, Shape, edges};
use crate::program::Observed;
use crate::runtime::{Quirk, Replay};
use crate::source::Span;

pub(super) struct Expectation {
    /// In the target's frame.
    pub drawing: Drawing,
    /// What its ink touches.
    pub bounds: Option<Rect>,
    /// For each of the source's marks, whether it is in `drawing`.
    pub kept: Vec<bool>,
    /// The instruction that drew each mark of `drawing`.
    pub spans: Vec<Span>,
    /// Of the circles that the source walked, in pixels.
    pub largest_radius: f64,
    /// Where the source first put a mark under an earlier one.
    pub restacked: Option<Span>,
    pub output: String,
    /// Whether that has a last line end which the source's lacks, as the target prints only whole lines.
    has_extra_line_end: bool,
    pub placement: Placement,
    pub ink_map: InkMap,
    pub losses: Losses,
    /// What the result is run with. It is given the source's random choices in place of its own.
    pub replay: Replay,
}

impl Expectation {
    pub fn new(from: Dialect, target: Dialect, source: &Observed) -> Expectation {
        let (drawing, journal) = (&source.execution.drawing, &source.execution.journal);
        let (profile, writer) = (target.profile(), target.writer());

        let ink_map = if from == target {
            InkMap::unchanged(drawing.background)
        } else {
            InkMap::new(drawing, source.execution.has_own_background, target)
        };
        let placement = if from == target { Placement::IDENTITY } else { Placement::new(drawing, target) };
        let (mut losses, mut marks) = (Losses::default(), Pile::default());
        let (mut kept, mut spans) = (Vec::new(), Vec::new());
        for (mark, &span) in drawing.marks.iter().zip(&journal.mark_spans) {
            let placed =
                mark.mapped(|point| profile.frame.to_units(placement.apply(drawing.frame.to_screen(point))));
            let shown = ink_map.mark(placed, &mut |loss| losses.add(loss, span));
            kept.push(shown.is_some());
            spans.extend(shown.is_some().then_some(span));
            marks.extend(shown);
        }
        let keeps_holes = from != target && profile.fills == Fills::Winding;
        if keeps_holes {
            losses.add_at(Loss::Holes, first_fill(&marks, &spans, has_holes));
        }
        if from != target && !marks.is_empty() {
            losses.add_at(Loss::Clipping, drawing.first_clipped().map(|index| journal.mark_spans[index]));
            if let Some((ours, theirs)) = ink_map.exchange {
                losses.remark(Remark::Exchanged(ours, theirs), Span::NONE);
            }
            if ink_map.background != profile.background && !writer.has(Feature::Repainting) {
                losses.remark(Remark::Unpainted, Span::NONE);
            }
            if let Some(drift) =
                (profile.canvas == Canvas::UnitSquare).then(|| drift(&marks, profile.frame)).flatten()
            {
                losses.remark(Remark::Drift(drift), Span::NONE);
            }
            if placement.scale != 1.0 {
                losses.remark(Remark::Shrunk(placement.scale), Span::NONE);
            }
        }
        let output =
            if from == target { source.output.clone() } else { printable_text(source, writer, &mut losses) };
        let radius = |mark: &Mark| match mark.shape {
            Shape::Arc { center, from, .. } => center.distance(from) * profile.frame.scale.x,
            _ => 0.0,
        };
        let largest_radius = marks.heads().map(radius).fold(journal.largest_radius, f64::max);
        let drawing = Drawing { marks, ..Drawing::blank(profile.frame, ink_map.background) };
        Expectation {
            bounds: drawing.ink_bounds(),
            drawing,
            kept,
            spans,
            largest_radius,
            restacked: journal.first(Quirk::Restacked),
            has_extra_line_end: output.len() > source.output.len(),
            output,
            placement,
            ink_map,
            losses,
            replay: Replay { choices: journal.choices.clone(), keeps_holes, ..Replay::for_conversion() },
        }
    }

    /// Whether `output` is the source's own, whose open last line the target has printed as a prompt.
    pub fn ends_in_prompt(&self, output: &str) -> bool {
        self.has_extra_line_end && self.output.strip_suffix('\n') == Some(output)
    }

    /// Where the source drew the mark with this index, or else its last.
    pub fn place_of(&self, mark: usize) -> Span {
        self.spans.get(mark).or(self.spans.last()).copied().unwrap_or(Span::NONE)
    }

    /// The first fill with an edge that bounds nothing, if `target` outlines every fill.
    pub fn first_seam(&self, target: Dialect) -> Option<Span> {
        let has_seam = |points: &[Point]| solid_edges(points).is_some();
        first_fill(&self.drawing.marks, &self.spans, has_seam)
            .filter(|_| target.profile().fills == Fills::Outlined)
    }

    /// Where the first fill was drawn.
    pub fn first_fill(&self) -> Option<Span> {
        first_fill(&self.drawing.marks, &self.spans, |_| true)
    }

    /// The drawing with a hairline round each fill, if it has any.
    pub fn with_hairlines(&self) -> Option<Drawing> {
        self.first_fill()?;
        let mut marks = Pile::default();
        for mark in self.drawing.marks.iter() {
            let corners =
                if let Shape::Polygon(corners) = &mark.shape { corners.clone() } else { Vec::new() };
            let ink = Ink { width: 1.0, ..mark.ink };
            marks.extend([mark.into_owned()]);
            marks.extend(edges(&corners).map(|(from, to)| Mark { shape: Shape::Line { from, to }, ink }));
        }
        Some(Drawing { marks, ..Drawing::blank(self.drawing.frame, self.drawing.background) })
    }

    /// The drawing with the text of its labels changed, if any is.
    pub fn with_labels(&self, change: impl Fn(&str) -> String) -> Option<Drawing> {
        let changed = |mark: &Mark| {
            let Shape::Label(label) = &mark.shape else { return None };
            let text = Some(change(&label.text)).filter(|text| **text != *label.text)?;
            let label = Label { text, ..(**label).clone() };
            Some(Mark { shape: Shape::Label(label.into()), ink: mark.ink })
        };
        self.drawing.marks.heads().find_map(changed)?;
        let mut marks = Pile::default();
        marks.extend(
            self.drawing.marks.iter().map(|mark| changed(&mark).unwrap_or_else(|| mark.into_owned())),
        );
        Some(Drawing { marks, ..Drawing::blank(self.drawing.frame, self.drawing.background) })
    }

    /// Whether it has places so far out that a number's last digits are whole pixels.
    pub fn is_vast(&self) -> bool {
        let is_far = |corner: Point| corner.x.abs().max(corner.y.abs()) > 1e12;
        self.drawing.path_bounds().is_some_and(|bounds| is_far(bounds.min) || is_far(bounds.max))
    }
}

fn printable_text(source: &Observed, writer: &Writer, losses: &mut Losses) -> String {
    let (output, journal) = (&source.output, &source.execution.journal);
    if !writer.can(Output::Print) && !writer.can(Output::Write) {
        losses.add_at(Loss::Text, journal.printed.first().map(|(_, span)| *span));
        return String::new();
    }
    let mut text = output.clone();
    if let Some(colon) = output.find(':').filter(|_| !writer.has(Feature::Colons)) {
        losses.add(Loss::Colons, journal.printer_of(colon));
        text = text.replace(':', ";");
    }
    let is_wide = |digits: &str| {
        digits.parse::<i32>().is_err_and(|error| *error.kind() == std::num::IntErrorKind::PosOverflow)
    };
    if !writer.has(Feature::Fractions)
        && let Some(wide) = output
            .split(|letter: char| !letter.is_ascii_digit() && letter != '.')
            .find(|word| !word.contains('.') && is_wide(word))
    {
        losses.remark(Remark::Wide, journal.printer_of(output.find(wide).unwrap_or(0)));
    }
    if !writer.can(Output::Write) && !text.is_empty() && !text.ends_with('\n') {
        losses.add(Loss::LineEnd, journal.printer_of(text.len()));
        text.push('\n');
    }
    text
}

/// How far a turtle strays that rounds each stroke up to half pixels, if that can be seen.
fn drift(marks: &Pile, frame: Frame) -> Option<f64> {
    const UNSEEN: f64 = 2.0;
    let (mut end, mut offset, mut farthest) = (Point::ORIGIN, Point::ORIGIN, 0_f64);
    for mark in marks.iter() {
        let Shape::Line { from, to } = mark.shape else { continue };
        let [from, to] = [from, to].map(|point| frame.to_screen(point));
        let length = from.distance(to).max(f64::EPSILON);
        let excess = (to - from) * (((2.0 * length - 1e-6).ceil() / 2.0 - length) / length);
        (offset, end) = (if from.distance(end) < 1e-6 { offset + excess } else { excess }, to);
        farthest = farthest.max(offset.distance(Point::ORIGIN));
    }
    (farthest > UNSEEN).then_some(farthest)
}

/// Where the first fill was drawn for whose outline `test` holds.
fn first_fill(marks: &Pile, spans: &[Span], test: impl Fn(&[Point]) -> bool) -> Option<Span> {
    marks.heads().find(|mark| matches!(mark.shape, Shape::Polygon(_)))?;
    let is_it = |mark: &Mark| matches!(&mark.shape, Shape::Polygon(points) if test(points));
    marks.iter().position(|mark| is_it(&mark)).map(|index| spans[index])
}
