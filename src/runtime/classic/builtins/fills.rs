//! Fills: of an outline that the turtle walks, or of the area around it.

use crate::ast::{Fills, Pen, Refusal};
use crate::drawing::winding::{has_holes, simple_loops};
use crate::drawing::{Ink, Point, Rect, Shape, edges};
use crate::runtime::Quirk;
use crate::runtime::classic::turtle::Outline;
use crate::runtime::fault::{ErrorCode, Result, failure};
use crate::runtime::value::Value;
use crate::runtime::world::World;

pub(super) fn flood(world: &mut World, kind: Pen, inputs: &[Value]) -> Result<()> {
    world.warn("a flood fill is approximated by a polygon, traced from the lines around the turtle");
    let has_border = inputs.first().map_or(Ok(kind == Pen::FloodZone), |input| world.truth(input))?;
    let border = has_border.then_some(world.classic.turtle.ink.color);
    let (here, flood_color) = (world.classic.turtle.position, world.classic.colors.flood.1);
    let (from, color) = match kind {
        Pen::FloodApart => (past_own_line(world)?.unwrap_or(here), world.classic.colors.flood_color()),
        Pen::Flood => (here, flood_color.unwrap_or_else(|| world.graphics().ink().color)),
        _ => (here, world.graphics().ink().color),
    };
    world.graphics().flood(from, color, border)
}

/// MSWLogo leaves out a line's last pixel, so a flood from there fills what the line has led into. This gives a point
/// just past that end, unless the turtle is on another line too.
fn past_own_line(world: &mut World) -> Result<Option<Point>> {
    let here = world.classic.turtle.position;
    world.meter.steps(world.scene.drawing.marks.len())?;
    let mut lines = world.scene.drawing.marks.iter().filter_map(|mark| match mark.shape {
        Shape::Line { from, to } if Rect::at(here).grown(0.5).clip(from, to).is_some() => {
            Some((from, to, mark.ink.width))
        }
        _ => None,
    });
    let only = lines.next().filter(|&(from, to, _)| to == here && from != here && lines.next().is_none());
    Ok(only.map(|(from, to, width)| to + (to - from) * ((f64::from(width) / 2.0 + 1.5) / from.distance(to))))
}

pub(super) fn block(world: &mut World, inputs: &[Value]) -> Result<()> {
    let (corner, size) =
        (world.classic.turtle.position, Point::new(world.finite(&inputs[0])?, world.finite(&inputs[1])?));
    let ink = Ink { color: world.classic.colors.flood_color(), width: 1.0 };
    fill(world, Rect::spanning(corner, corner + size).corners().into(), ink)
}

pub(super) fn begin(world: &mut World, color: &Value) -> Result<()> {
    let (color, first_mark) = (world.color(color)?, world.scene.drawing.marks.len());
    if world.relies_on(Quirk::OUTLINED_FILL, world.classic.turtle.outline.is_some()) {
        if world.profile.refuses(Refusal::NestedFill) {
            return Err(failure(ErrorCode::BadInput, "one `filled` cannot run inside another"));
        }
        // The inner one fills all that the outer has walked, and ends it.
        world.classic.turtle.outline.iter_mut().for_each(|outline| outline.color = color);
        return Ok(());
    }
    let points =
        if world.profile.fills == Fills::Winding { vec![] } else { vec![world.classic.turtle.position] };
    world.classic.turtle.outline =
        Some(Outline { color, points, first_mark, strokes: 0, ink: None, is_drawn: true });
    Ok(())
}

pub(super) fn end(world: &mut World) -> Result<()> {
    let Some(Outline { color, mut points, first_mark, strokes, ink: first_ink, is_drawn }) =
        world.classic.turtle.outline.take()
    else {
        return Ok(());
    };
    let (ink, style, count) =
        (world.classic.turtle.ink, world.profile.fills, world.scene.drawing.marks.len());
    let is_drawn = is_drawn && first_ink.is_none_or(|first| first == ink) && count == first_mark + strokes;
    let gap = points
        .last()
        .copied()
        .zip(points.first().copied())
        .filter(|(end, start)| end.distance(*start) > 1e-6);
    let is_hidden = style == Fills::Winding && !world.classic.turtle.is_down;
    world.relies_on(Quirk::OUTLINED_FILL, !is_drawn || gap.is_some() || is_hidden);
    points.dedup();
    for points in filled_parts(world, &points)? {
        fill(world, points, Ink { color, ..ink })?;
    }
    // An outline that has been drawn already would only be drawn again.
    let is_beneath = style == Fills::Beneath || (style == Fills::Outlined && is_drawn);
    if is_beneath && world.scene.drawing.marks.len() > count {
        // The screen may have been cleared on the way.
        world.scene.lower_last(first_mark.min(count));
    }
    let outline: Vec<(Point, Point)> = match style {
        Fills::Outlined if is_drawn => gap.into_iter().collect(),
        Fills::Outlined | Fills::Winding if !is_hidden => edges(&points).collect(),
        _ => Vec::new(),
    };
    let mut sides = outline.into_iter().filter(|(from, to)| from.distance(*to) > 1e-9 || points.len() == 1);
    sides.try_for_each(|(from, to)| world.graphics().draw(Shape::Line { from, to }, ink))
}

/// Polygons that cover what the dialect fills of this outline.
fn filled_parts(world: &mut World, outline: &[Point]) -> Result<Vec<Vec<Point>>> {
    let may_wind = world.profile.fills == Fills::Winding && !world.job.replay.keeps_holes;
    world.meter.steps(if may_wind { 50 * outline.len() } else { 0 })?;
    let loops = if world.relies_on(Quirk::OUTLINED_FILL, may_wind && has_holes(outline)) {
        simple_loops(outline, |sides| world.meter.steps(4 * sides))?
    } else {
        None
    };
    Ok(loops.unwrap_or_else(|| vec![outline.to_vec()]))
}

fn fill(world: &mut World, points: Vec<Point>, ink: Ink) -> Result<()> {
    world.meter.keep(points.len() * size_of::<Point>())?;
    if points.len() < 3 { Ok(()) } else { world.graphics().draw(Shape::Polygon(points), ink) }
}
