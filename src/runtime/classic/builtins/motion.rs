//! Moves and turns the turtle, and says where it is.

use crate::ast::{Locate, Motion};
use crate::drawing::{Point, normalize_degrees, sin_cos_degrees};
use crate::runtime::Quirk;
use crate::runtime::fault::{Result, bad_input};
use crate::runtime::value::Value;
use crate::runtime::world::World;

#[inline]
pub(super) fn apply(world: &mut World, operation: Motion, inputs: &[Value]) -> Result<()> {
    let here = |world: &World| world.classic.turtle.unstretched_position();
    let draws = world.classic.turtle.is_down
        && !matches!(
            operation,
            Motion::JumpTo | Motion::JumpX | Motion::JumpY | Motion::JumpToPoint | Motion::JumpToCenter
        );
    let to = match operation {
        Motion::Forward => {
            return world.finite(&inputs[0]).and_then(|distance| world.graphics().forward(distance));
        }
        Motion::Back => {
            return world.finite(&inputs[0]).and_then(|distance| world.graphics().forward(-distance));
        }
        Motion::Right => return world.finite(&inputs[0]).map(|angle| world.graphics().turn(angle)),
        Motion::Left => return world.finite(&inputs[0]).map(|angle| world.graphics().turn(-angle)),
        Motion::SetHeading => return world.finite(&inputs[0]).map(|heading| world.graphics().face(heading)),
        Motion::Arc => return pair(world, inputs).and_then(|arc| world.graphics().arc(arc.x, arc.y)),
        Motion::ArcAround => {
            return pair(world, inputs).and_then(|arc| world.graphics().arc_around(arc.x, arc.y));
        }
        Motion::ArcBetween => {
            let (radius, Point { x: from, y: to }) = (world.finite(&inputs[0])?, pair(world, &inputs[1..])?);
            let heading = std::mem::replace(&mut world.classic.turtle.heading, normalize_degrees(from));
            let drawn = world.graphics().arc_around(normalize_degrees(to - from), radius);
            world.classic.turtle.heading = heading;
            return drawn;
        }
        Motion::ArcRight => {
            return pair(world, inputs).and_then(|arc| world.graphics().arc(arc.x, arc.y.copysign(arc.x)));
        }
        Motion::EllipseAround | Motion::EllipseRight => {
            return ellipse(world, inputs, operation == Motion::EllipseRight);
        }
        Motion::SetStretch => return stretch(world, inputs),
        Motion::Reset => {
            world.classic.turtle = world.fresh_turtle();
            return world.graphics().go_home(false);
        }
        Motion::HomeAndFace => return world.graphics().go_home(draws),
        Motion::JumpToCenter => {
            world.classic.has_centered = true;
            world.scene.window.bounds().center()
        }
        Motion::Home => world.frame().start,
        Motion::MoveTo | Motion::JumpTo => pair(world, inputs)?,
        Motion::MoveX | Motion::JumpX => Point { x: world.finite(&inputs[0])?, ..here(world) },
        Motion::MoveY | Motion::JumpY => Point { y: world.finite(&inputs[0])?, ..here(world) },
        Motion::MoveToPoint | Motion::JumpToPoint => world.point(&inputs[0])?,
        Motion::WalkTo | Motion::WalkToPoint => {
            let to =
                if operation == Motion::WalkTo { pair(world, inputs)? } else { world.point(&inputs[0])? };
            if to != here(world) {
                let heading = world.frame().heading_along(to - here(world));
                world.graphics().face(heading);
            }
            to
        }
    };
    world.graphics().go_to(to, draws)
}

fn pair(world: &mut World, inputs: &[Value]) -> Result<Point> {
    Ok(Point::new(world.finite(&inputs[0])?, world.finite(&inputs[1])?))
}

fn ellipse(world: &mut World, inputs: &[Value], walks: bool) -> Result<()> {
    let (Point { x: sweep, y: crosswise }, Point { x: inline, y: start }) =
        (pair(world, inputs)?, pair(world, &inputs[2..])?);
    if !walks {
        return world.graphics().ellipse_around(sweep, [crosswise, inline], start);
    }
    let skip = |world: &mut World, angle: f64| {
        let (sin, cos) = sin_cos_degrees(angle);
        let was_down = std::mem::replace(&mut world.classic.turtle.is_down, false);
        let skipped = world.graphics().forward((sin * crosswise).hypot(cos * inline));
        world.classic.turtle.is_down = was_down;
        skipped
    };
    // To the centre, and from there to the arc's end.
    world.graphics().turn(90.0);
    skip(world, start)?;
    world.graphics().turn(-start);
    world.graphics().ellipse_around(sweep, [crosswise, inline], start)?;
    world.graphics().turn(sweep + start - 180.0);
    skip(world, sweep + start)?;
    world.graphics().turn(90.0);
    Ok(())
}

fn stretch(world: &mut World, inputs: &[Value]) -> Result<()> {
    let stretch = pair(world, inputs)?;
    if stretch.x == 0.0 || stretch.y == 0.0 {
        return Err(bad_input("factors other than 0", &inputs[usize::from(stretch.y == 0.0)]));
    }
    world.classic.turtle.stretch = stretch;
    Ok(())
}

pub(super) fn locate(world: &mut World, question: Locate, inputs: &[Value]) -> Result {
    let here = world.classic.turtle.unstretched_position();
    let reported =
        |coordinate: f64| match world.profile.position_decimals.map(|decimals| 10_f64.powi(decimals)) {
            // Cut off, not rounded; the nudge keeps 99.99999999999999 from becoming 99.999999.
            Some(unit) if coordinate.abs() < 1e9 => {
                (coordinate * unit + 1e-3_f64.copysign(coordinate)).trunc() / unit + 0.0
            }
            _ => coordinate + 0.0,
        };
    let step = match question {
        Locate::X => return Ok(reported(here.x).into()),
        Locate::Y => return Ok(reported(here.y).into()),
        Locate::Position => return Ok(Value::numbers([here.x, here.y].map(reported))),
        Locate::Heading => {
            return Ok(reported_heading(world, world.classic.turtle.heading, world.classic.turtle.laps));
        }
        Locate::Stretch => return Ok(Value::point(world.classic.turtle.stretch)),
        Locate::Towards | Locate::Distance => pair(world, inputs)? - here,
        Locate::TowardsPoint | Locate::DistanceToPoint => world.point(&inputs[0])? - here,
    };
    let is_distance = matches!(question, Locate::Distance | Locate::DistanceToPoint);
    let distance = step.x.hypot(step.y);
    world.relies_on(
        Quirk::Unportable("the heading to the turtle's own place"),
        !is_distance && distance < 1e-5,
    );
    if is_distance {
        return Ok(distance.into());
    }
    // Where headings do not wrap, those to the upper left are negative.
    let heading = world.frame().heading_along(step);
    Ok(reported_heading(
        world,
        heading,
        if heading >= 270.0 && !world.profile.wraps_heading { -360.0 } else { 0.0 },
    ))
}

fn reported_heading(world: &mut World, heading: f64, laps: f64) -> Value {
    world.relies_on(Quirk::UnboundedHeading, laps != 0.0);
    (heading + laps).into()
}
