//! Where in its picture another program may have put a drawing, and at what size.

use super::inks::Inks;
use crate::drawing::{Drawing, Frame, Mark, Point, Rect};

/// How far a fixed canvas's picture may be from its place, as a share of the canvas.
const DRIFT: f64 = 0.05;

/// The expected drawing in each of those places, on a canvas like the `actual` picture.
pub(super) fn placements(expected: &Drawing, actual: &Inks) -> Vec<Drawing> {
    let mut all = Vec::new();
    for scale in scales(expected, actual.size()) {
        all.extend(shifts(expected, actual, scale).map(|shift| placed(expected, actual, scale, shift)));
    }
    // A picture that is too small to show the drawing does not pass for showing none of it.
    if expected.first_clipped().is_none() {
        let picture = Rect::spanning(Point::ORIGIN, actual.size()).grown(2.0);
        all.retain(|drawing| drawing.path_bounds().is_none_or(|path| picture.encloses(path)));
    }
    all
}

/// A canvas may be stretched over the picture, or fitted into it; any drawing may keep its size.
fn scales(expected: &Drawing, size: Point) -> Vec<Point> {
    let same = Point::new(1.0, 1.0);
    let Some(canvas) = expected.screen_canvas() else { return vec![same] };
    let stretched = size.unscaled(canvas.size());
    vec![stretched, same * stretched.x.min(stretched.y), same]
}

fn shifts(expected: &Drawing, actual: &Inks, scale: Point) -> impl Iterator<Item = Point> {
    let size = actual.size();
    let canvas = expected.screen_canvas().map(|canvas| canvas.size().scaled(scale));
    let visible = expected.screen_marks().filter(|mark| !mark.ink.color.resembles(expected.background));
    let wanted =
        visible.map(|mark| mark.mapped(|point| point.scaled(scale)).path_bounds()).reduce(Rect::union);
    let by_bounds = actual.bounds().zip(wanted).map(|(found, wanted)| found.center() - wanted.center());
    let is_near = |shift: &Point| {
        canvas.is_none_or(|canvas| {
            Rect::spanning(Point::ORIGIN, size - canvas)
                .grown(DRIFT * canvas.x.max(canvas.y))
                .contains(*shift)
        })
    };
    // A canvas lies in the middle of the picture or in its corner; without one, the origin may.
    let middle = (size - canvas.unwrap_or(Point::ORIGIN)) * 0.5;
    by_bounds.filter(is_near).into_iter().chain([middle, Point::ORIGIN])
}

fn placed(expected: &Drawing, actual: &Inks, scale: Point, shift: Point) -> Drawing {
    let place = |mark: Mark| {
        let mut mark = mark.mapped(|point| point.scaled(scale) + shift);
        // An eraser paints the other program's background.
        if mark.ink.color == expected.background {
            mark.ink.color = actual.background;
        }
        mark
    };
    Drawing {
        marks: expected.screen_marks().map(place).collect(),
        canvas: Some(Rect::spanning(Point::ORIGIN, actual.size())),
        ..Drawing::blank(Frame::SCREEN, actual.background)
    }
}
