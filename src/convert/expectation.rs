//! What a converted program should draw and print: the source's result, put where the target's
//! frame has room for it, and with the target's losses applied.

use super::ink_map::InkMap;
use super::loss::{Loss, Losses, Remark};
use super::placement::Placement;
use crate::ast::{Canvas, Fills, Output};
use crate::dialect::{Dialect, Feature, Writer};
use crate::drawing::winding::simple_loops;
use crate::drawing::{Drawing, Frame, Mark, Pile, Point, Rect, Shape};
use crate::program::Observed;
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
    /// The drawing as a target shows it whose fills leave no holes.
    pub wound: Option<Drawing>,
    pub output: String,
    pub placement: Placement,
    pub ink_map: InkMap,
    pub losses: Losses,
    /// The source's random choices, which the result is given in place of its own.
    pub choices: Vec<u64>,
}

impl Expectation {
    pub fn new(from: Dialect, target: Dialect, source: &Observed) -> Expectation {
        let (drawing, journal) = (&source.execution.drawing, &source.execution.journal);
        let (profile, writer) = (target.profile(), target.writer());

        let ink_map = if from == target {
            InkMap::unchanged(drawing.background)
        } else {
            InkMap::new(drawing.background, source.execution.has_own_background, target)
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
        let has_fills = || marks.heads().any(|mark| matches!(mark.shape, Shape::Polygon(_)));
        let wound = (from != target && profile.fills == Fills::Winding && has_fills()).then(|| {
            let parts = marks.iter().zip(&spans).flat_map(|(mark, &span)| {
                let loops = loops_of(&mark).inspect(|_| losses.add(Loss::Holes, span));
                loops.unwrap_or_else(|| vec![mark.into_owned()])
            });
            Drawing { marks: parts.collect(), ..Drawing::blank(profile.frame, ink_map.background) }
        });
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
        let drawing = Drawing { marks, ..Drawing::blank(profile.frame, ink_map.background) };
        Expectation {
            bounds: drawing.ink_bounds(),
            drawing,
            kept,
            spans,
            wound,
            output,
            placement,
            ink_map,
            losses,
            choices: journal.choices.clone(),
        }
    }

    /// Where the source drew the mark with this index, or else its last.
    pub fn place_of(&self, mark: usize) -> Span {
        self.spans.get(mark).or(self.spans.last()).copied().unwrap_or(Span::NONE)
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

/// The loops of a fill whose outline crosses itself. The largest are not looked into.
fn loops_of(mark: &Mark) -> Option<Vec<Mark>> {
    const MOST_SIDES: usize = 10_000;
    let Shape::Polygon(points) = &mark.shape else { return None };
    let loops = simple_loops(points, |sides| if sides > MOST_SIDES { Err(()) } else { Ok(()) }).ok()??;
    let fill = |points| Mark { shape: Shape::Polygon(points), ink: mark.ink };
    (loops.len() > 1).then(|| loops.into_iter().map(fill).collect())
}
