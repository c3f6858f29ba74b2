//! Fills: of an outline that the turtle walks, or of the area around it.

use crate::drawing::{Ink, Point, Shape, edges};
use crate::runtime::fault::Result;
use crate::runtime::turtle::Outline;
use crate::runtime::value::Value;
use crate::runtime::world::World;
use crate::runtime::{Quirk, flood};

pub(super) fn flood(world: &mut World) -> Result<()> {
    world.warn("a flood fill is approximated by a polygon, traced from the lines around the turtle");
    let region = flood::region(&world.canvas.drawing, world.turtle.position, &mut world.meter)?;
    let ink = world.ink();
    fill(world, region, ink)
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
    let on_the_way = &world.canvas.drawing.marks[first_mark..];
    let is_drawn = on_the_way.len() + 1 == points.len() && on_the_way.iter().all(|mark| mark.ink == ink);
    let is_closed = points[0].distance(world.turtle.position) <= 1e-6;
    world.relies_on(Quirk::Outlined, !is_drawn || !is_closed);
    points.dedup();
    fill(world, points.clone(), Ink { color, ..ink })?;
    if world.profile.outlines_fills {
        for (from, to) in edges(&points).filter(|(from, to)| from.distance(*to) > 1e-9) {
            world.draw(Shape::Line { from, to }, ink)?;
        }
    } else {
        // The fill goes beneath what was drawn on the way.
        let marks = &mut world.canvas.drawing.marks;
        let added = marks.len() - count;
        marks[first_mark..].rotate_right(added);
    }
    Ok(())
}

fn fill(world: &mut World, points: Vec<Point>, ink: Ink) -> Result<()> {
    world.meter.keep(points.len() * size_of::<Point>())?;
    if points.len() < 3 { Ok(()) } else { world.draw(Shape::Polygon(points), ink) }
}
