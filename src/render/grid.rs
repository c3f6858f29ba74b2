//! Light axes and a grid, in the program's coordinates.

use super::view::View;
use crate::drawing::{
    Align, Anchor, Color, Drawing, Face, Frame, Ink, Label, Lettering, Mark, Point, Rect, Shape,
};

/// In pixels of the picture.
const LEAST_SPACING: f64 = 40.0;
const NUMBER_HEIGHT: f64 = 10.0;

/// The least of 1, 2 and 5 times a power of ten that is at least `least`.
fn round_step(least: f64) -> f64 {
    let power = 10_f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|digit| digit * power).find(|&step| step >= least).unwrap_or(10.0 * power)
}

/// What lies under a drawing in this view, on the screen.
pub(super) fn under(drawing: &Drawing, view: &View) -> Drawing {
    let area = Rect { min: view.area.min * view.unit.recip(), max: view.area.max * view.unit.recip() };
    let pixel = (view.zoom() * view.unit).recip().max(area.size().length() / 20_000.0);
    let scale = drawing.frame.scale.scaled(drawing.stage.unit.unwrap_or(Point::new(1.0, 1.0)));
    let contrast = if drawing.background.luma() < 128 { Color::WHITE } else { Color::BLACK };
    let ink = |percent| Ink {
        color: contrast.with_opacity(percent).over(drawing.background.opaque()),
        width: pixel as f32,
    };
    // The numbers stand along the axes, or along the edge where an axis is out of sight.
    let inner = area.grown(-1.5 * NUMBER_HEIGHT * pixel);
    let corner = Point::new(
        0_f64.min(inner.max.x - 20.0 * pixel).max(area.min.x),
        0_f64.min(inner.max.y).max(area.min.y),
    );
    let lettering = Lettering {
        height: NUMBER_HEIGHT * pixel,
        face: Face::Sans,
        align: Align::Left,
        anchor: Anchor::Top,
        ..Lettering::PLAIN
    };
    let (mut lines, mut axes, mut numbers) = (Vec::new(), Vec::new(), Vec::new());
    for (is_upright, unit, [low, high]) in
        [(true, scale.x, [area.min.x, area.max.x]), (false, scale.y, [area.min.y, area.max.y])]
    {
        let step = round_step(LEAST_SPACING * pixel / unit.abs());
        let (spacing, decimals) = (step * unit.abs(), (-step.log10().floor()).max(0.0) as usize);
        for count in ((low / spacing).ceil() as i64..=(high / spacing).floor() as i64).take(1000) {
            let at = count as f64 * spacing;
            let along =
                |point: Point| if is_upright { Point::new(at, point.y) } else { Point::new(point.x, at) };
            let line = Mark {
                shape: Shape::Line { from: along(area.min), to: along(area.max) },
                ink: ink(if count == 0 { 45.0 } else { 12.0 }),
            };
            if count == 0 { &mut axes } else { &mut lines }.push(line);
            let text = format!("{:.decimals$}", at / unit + 0.0);
            let label =
                Label { at: along(corner) + Point::new(2.0, 2.0) * pixel, text, turn: 0.0, lettering };
            let is_second_zero = count == 0 && !is_upright && corner == Point::ORIGIN;
            numbers.extend(
                (!is_second_zero).then(|| Mark { shape: Shape::Label(label.into()), ink: ink(55.0) }),
            );
        }
    }
    Drawing {
        marks: lines.into_iter().chain(axes).chain(numbers).collect(),
        ..Drawing::blank(Frame::SCREEN, drawing.background)
    }
}
