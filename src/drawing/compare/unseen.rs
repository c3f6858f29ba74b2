//! Finds ink that has the background's colour and erases nothing.

use super::stroke::{Index, Stroke, Strokes};
use crate::drawing::{Drawing, Mark, Point, Shape};

/// The search gives up after this many strokes, or pairs of them. An arc makes hundreds.
const MOST_STROKES: usize = 100_000;
const MOST_PAIRS: usize = 5_000_000;

/// The index of the first such stroke or label.
pub(crate) fn first_unseen(drawing: &Drawing) -> Option<usize> {
    let blends_in = |mark: &Mark| mark.ink.color == drawing.background;
    if !drawing.marks.heads().any(blends_in) {
        return None;
    }
    let first = drawing.marks.iter().position(|mark| blends_in(&mark) && is_stroke(&mark))?;
    if drawing.marks.iter().take(first).all(|mark| blends_in(&mark)) {
        return Some(first);
    }
    let all = Strokes::up_to(MOST_STROKES, drawing, Point::ORIGIN, 1.0);
    let ink: Vec<&Stroke> =
        all.strokes.iter().filter(|stroke| stroke.ink.color != drawing.background).collect();
    let strokes =
        Index::new(ink.iter().map(|stroke| stroke.bounds().grown(f64::from(stroke.ink.width) / 2.0)));
    let fills = Index::new(all.fills.iter().map(|fill| fill.bounds));
    let mut pairs = 0;
    let mut erases = |eraser: &Stroke| {
        let area = eraser.bounds().grown(f64::from(eraser.ink.width) / 2.0);
        let mut is_exhausted = || {
            pairs += 1;
            pairs > MOST_PAIRS
        };
        strokes.meeting(area).any(|index| is_exhausted() || cuts(eraser, ink[index]))
            || fills.meeting(area).map(|index| &all.fills[index]).any(|fill| {
                is_exhausted()
                    || (fill.mark < eraser.mark
                        && fill.color != drawing.background
                        && !fill.inside(eraser).is_empty())
            })
    };
    let marks = all.strokes.chunk_by(|a, b| a.mark == b.mark);
    let mut suspects = marks.filter(|parts| {
        let mark = &drawing.marks.get(parts[0].mark as usize);
        blends_in(mark) && is_stroke(mark)
    });
    suspects.find(|parts| !parts.iter().any(&mut erases)).map(|parts| parts[0].mark as usize)
}

fn is_stroke(mark: &Mark) -> bool {
    match &mark.shape {
        Shape::Line { from, to } => from != to,
        Shape::Arc { .. } | Shape::Label(_) => true,
        Shape::Dot { .. } | Shape::Polygon(_) | Shape::Image { .. } => false,
    }
}

/// Whether `eraser` takes anything from earlier `ink`, other than by starting or ending at it.
fn cuts(eraser: &Stroke, ink: &Stroke) -> bool {
    let reach = f64::from(eraser.ink.width + ink.ink.width) / 2.0;
    let length = eraser.from.distance(eraser.to);
    let only_touches = |(start, end): (f64, f64)| {
        !ink.outline
            && length > 3.0 * reach
            && (end * length <= 1.5 * reach || (1.0 - start) * length <= 1.5 * reach)
    };
    ink.mark < eraser.mark && eraser.near(ink, reach).is_some_and(|stretch| !only_touches(stretch))
}
