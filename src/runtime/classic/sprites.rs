//! The turtles of the Logos and the small dialects as they are seen: each is a triangle in its pen's colour.

use super::builtins::turtle_of;
use super::turtle::Turtle;
use crate::ast::TurtleSupply;
use crate::drawing::{Frame, Ink, Mark, Point, Shape, Sprite, edges};
use crate::runtime::world::World;

/// Its corners in pixels, to the right and ahead.
const TRIANGLE: [Point; 3] = [Point::new(0.0, 15.0), Point::new(7.0, -3.0), Point::new(-7.0, -3.0)];

fn sprite(turtle: &Turtle, active: &Turtle, frame: Frame, rank: u64) -> Sprite {
    let (center, bearing) = (frame.to_screen(turtle.position), frame.bearing(turtle.heading));
    let corners =
        TRIANGLE.map(|corner| frame.to_units(center + Point::new(corner.x, -corner.y).rotated(bearing)));
    let side = |(from, to)| Mark { shape: Shape::Line { from, to }, ink: Ink { width: 1.5, ..turtle.ink } };
    Sprite {
        at: turtle.position,
        heading: turtle.heading,
        shape: "triangle".into(),
        is_visible: turtle.is_shown,
        is_actor: false,
        is_active: (turtle.position, turtle.heading) == (active.position, active.heading),
        marks: edges(&corners).map(side).collect(),
        level: (u64::MAX, rank),
        above: 0,
    }
}

impl World {
    pub fn dress_classic_scene(&mut self) {
        let (classic, frame) = (&self.classic, *self.frame());
        let turtles: Vec<Turtle> = match self.profile.turtles {
            TurtleSupply::None => Vec::new(),
            TurtleSupply::Given => classic.turtle_set.all(&classic.turtle),
            TurtleSupply::Made => {
                classic.turtle_objects.iter().filter_map(|object| turtle_of(object, frame)).collect()
            }
        };
        let stage = &mut self.scene.drawing.stage;
        stage.sprites = turtles
            .iter()
            .zip(0..)
            .map(|(turtle, rank)| sprite(turtle, &classic.turtle, frame, rank))
            .collect();
        stage.window = self.scene.window.original();
    }
}
