//! Fills: of an outline that the turtle walks, or of the area around it.

use crate::ast::Fills;
use crate::drawing::winding::simple_loops;
use crate::drawing::{Color, Ink, Point, Rect, Shape, edges};
use crate::runtime::Quirk;
use crate::runtime::fault::Result;
use crate::runtime::graphics::Outline;
use crate::runtime::value::Value;
use crate::runtime::world::World;

pub(super) fn flood(world: &mut World, color: Color, border: Option<Color>) -> Result<()> {
    world.warn("a flood fill is approximated by a polygon, traced from the lines around the turtle");
    world.graphics().flood(color, border)
}

pub(super) fn block(world: &mut World, inputs: &[Value]) -> Result<()> {
    let (corner, size) =
        (world.turtle.position, Point::new(world.finite(&inputs[0])?, world.finite(&inputs[1])?));
    let ink = Ink { color: world.colors.flood_color(), width: 1.0 };
    fill(world, Rect::spanning(corner, corner + size).corners().into(), ink)
}

pub(super) fn begin(world: &mut World, color: &Value) -> Result<()> {
    let (color, first_mark) = (world.color(color)?, world.canvas.drawing.marks.len());
    world.turtle.outline = Some(Outline { color, points: vec![world.turtle.position], first_mark });
    Ok(())
}

pub(super) fn end(world: &mut World) -> Result<()> {
    let Some(Outline { color, mut points, first_mark }) = world.turtle.outline.take() else { return Ok(()) };
    let (ink, count) = (world.turtle.ink, world.canvas.drawing.marks.len());
    // The screen may have been cleared on the way.
    let first_mark = first_mark.min(count);
    let is_drawn = count - first_mark + 1 == points.len()
        && world.canvas.drawing.marks.since(first_mark).all(|mark| mark.ink == ink);
    let is_closed = points[0].distance(world.turtle.position) <= 1e-6;
    world.relies_on(Quirk::OUTLINED_FILL, !is_drawn || !is_closed);
    points.dedup();
    let style = world.profile.fills;
    let loops = if style == Fills::Winding {
        simple_loops(&points, |sides| world.meter.steps(4 * sides))?
    } else {
        None
    };
    world.relies_on(
        Quirk::OUTLINED_FILL,
        loops.as_ref().is_some_and(|loops| loops.len() > 1)
            || (style == Fills::Winding && !world.turtle.is_down),
    );
    for points in loops.unwrap_or_else(|| vec![points.clone()]) {
        fill(world, points, Ink { color, ..ink })?;
    }
    if style == Fills::Outlined || (style == Fills::Winding && world.turtle.is_down) {
        for (from, to) in edges(&points).filter(|(from, to)| from.distance(*to) > 1e-9) {
            world.graphics().draw(Shape::Line { from, to }, ink)?;
        }
    } else if style == Fills::Beneath && world.canvas.drawing.marks.len() > count {
        world.graphics().lower_last(first_mark);
    }
    Ok(())
}

fn fill(world: &mut World, points: Vec<Point>, ink: Ink) -> Result<()> {
    world.meter.keep(points.len() * size_of::<Point>())?;
    if points.len() < 3 { Ok(()) } else { world.graphics().draw(Shape::Polygon(points), ink) }
}
