//! The window: opening and clearing it, its edges and its background.

use crate::ast::{Layout, Recording, Screen};
use crate::drawing::{Color, Ink, Mark, Point, Shape};
use crate::runtime::fault::{ErrorCode, Result, bad_input, failure};
use crate::runtime::journal::Quirk;
use crate::runtime::timeline::FRAME;
use crate::runtime::value::Value;
use crate::runtime::world::World;
use crate::scene::{Edge, Scene};

pub(super) fn apply(world: &mut World, operation: Screen, inputs: &[Value]) -> Result {
    if matches!(operation, Screen::Open | Screen::Restart | Screen::Clean | Screen::Clear) {
        world.before_clearing(FRAME)?;
    }
    match operation {
        Screen::Open => open(world, inputs)?,
        Screen::Restart => restart(world, Scene::wipe),
        Screen::Resize => resize(world, inputs)?,
        Screen::Size => return Ok(Value::point(world.scene.window.size)),
        Screen::Close => {}
        Screen::HalfWidth => return Ok((world.scene.window.size.x / 2.0).into()),
        Screen::HalfHeight => return Ok((world.scene.window.size.y / 2.0).into()),
        Screen::Clean => world.graphics().clean(),
        Screen::Bounds => {
            let window = world.scene.window.bounds();
            return Ok(Value::numbers([window.min.x, window.max.x, window.min.y, window.max.y]));
        }
        Screen::Clear => {
            let (turtle, fresh) = (&world.classic.turtle, world.fresh_turtle());
            world.relies_on(
                Quirk::Rehomed,
                (turtle.position, turtle.heading) != (fresh.position, fresh.heading),
            );
            world.classic.turtle_set = super::TurtleSet::default();
            world.graphics().clean();
            world.graphics().go_home(false)?;
        }
        Screen::Wrap => {
            world.scene.window.edge_was_chosen = true;
            world.scene.set_edge(Edge::Wrap);
            world.graphics().wrap_in();
        }
        Screen::Unbounded => {
            world.scene.window.was_opened_up = true;
            world.scene.set_edge(Edge::Open);
        }
        Screen::Fence => fence(world)?,
        Screen::Edge => {
            return Ok(world.setting_word(match world.scene.window.edge {
                Edge::Fence => "fence",
                Edge::Open if world.scene.window.was_opened_up => "window",
                Edge::Wrap | Edge::Open => "wrap",
            }));
        }
        Screen::SetBackground => {
            let color = world.color(&inputs[0])?;
            let has_marks = world.relies_on(Quirk::LateBackground, !world.scene.drawing.marks.is_empty());
            if has_marks && world.profile.background_clears {
                world.graphics().clean();
            }
            world.scene.set_background(color);
            world.classic.colors.background = inputs[0].clone();
        }
        Screen::Repaint => world.color(&inputs[0]).and_then(|color| world.graphics().repaint(color))?,
        Screen::BackgroundRgb => return Ok(world.color_list(world.scene.background())),
        Screen::Background => {
            return Ok(world.color_as_set(&world.classic.colors.background, world.scene.background()));
        }
        Screen::SetLayout(layout) => world.classic.layout = layout,
        Screen::Layout => {
            return Ok(Value::text(match world.classic.layout {
                Layout::Text => "textscreen",
                Layout::Split => "splitscreen",
                Layout::Full => "fullscreen",
            }));
        }
        Screen::OpenPixels => {
            let size = size(world, inputs)?;
            world.graphics().clean();
            world.scene.open_pixels(size);
        }
        Screen::Replay => {
            world.job.script.recording.clone().map_or(Ok(()), |recording| replay(world, &recording))?;
        }
        Screen::Pixel => pixel(world, inputs)?,
        Screen::ClosePixels => world.scene.window.has_pixels = false,
    }

    Ok(Value::Nothing)
}

fn size(world: &mut World, inputs: &[Value]) -> Result<Point> {
    Ok(Point::new(world.count(&inputs[0], 1)? as f64, world.count(&inputs[1], 1)? as f64))
}

fn open(world: &mut World, inputs: &[Value]) -> Result<()> {
    let size = match inputs {
        [] => world.scene.window.default_size,
        [only] => return Err(bad_input("no inputs or two", only)),
        _ => size(world, inputs)? * 2.0,
    };
    world.relies_on(Quirk::Recentered, world.classic.has_centered && size != world.scene.window.size);
    restart(world, |scene| scene.reset(size));
    world.scene.window.edge_was_chosen = true;
    Ok(())
}

/// Starts with a fresh turtle, once `reset` has seen to the scene.
fn restart(world: &mut World, reset: impl FnOnce(&mut Scene)) {
    let (fresh, background) = (world.fresh_turtle(), world.scene.background());
    world.graphics().clean();
    reset(&mut world.scene);
    world.relies_on(Quirk::Redrawn, world.classic.turtle != fresh || background != world.scene.background());
    (world.classic.turtle, world.classic.turtle_set) = (fresh, super::TurtleSet::default());
    world.graphics().clean();
}

fn resize(world: &mut World, inputs: &[Value]) -> Result<()> {
    let size = match inputs {
        [list] => world.point(list)?,
        _ => Point::new(world.finite(&inputs[0])?, world.finite(&inputs[1])?),
    };
    if ![size.x, size.y].iter().all(|side| (1.0..=1e9).contains(side)) {
        return Err(bad_input("a width and a height from 1 to 1e9", &Value::point(size)));
    }
    if size != world.scene.window.size {
        world.relies_on(Quirk::Recentered, world.classic.has_centered);
        if world.profile.background_clears {
            world.graphics().clean();
        }
    }
    world.scene.resize(size);
    Ok(())
}

fn replay(world: &mut World, Recording { drawing, output, error }: &Recording) -> Result<()> {
    if drawing.background != world.profile.background {
        world.scene.set_background(drawing.background);
    }
    if drawing.canvas.is_some() {
        world.scene.frame_with(drawing.canvas);
    }
    for mark in drawing.marks.iter() {
        let Mark { shape, ink } = mark.into_owned();
        world.graphics().draw(shape, ink)?;
    }
    world.write(output)?;
    error.as_ref().map_or(Ok(()), |message| Err(failure(ErrorCode::BadInput, message.clone())))
}

fn fence(world: &mut World) -> Result<()> {
    let before = world.scene.window.edge;
    world.scene.set_edge(Edge::Fence);
    if world.scene.window.edge == Edge::Fence
        && !world.scene.window.bounds().contains(world.classic.turtle.position)
    {
        world.scene.set_edge(before);
        return Err(failure(
            ErrorCode::OutOfBounds,
            "the turtle is outside the window, so it cannot be fenced in",
        ));
    }
    Ok(())
}

fn pixel(world: &mut World, inputs: &[Value]) -> Result<()> {
    if !world.scene.window.has_pixels {
        return Err(failure(ErrorCode::BadInput, "there is no window to draw in"));
    }
    let at = Point::new(world.finite(&inputs[0])?, world.finite(&inputs[1])?);
    let mut part = |index: usize| world.integer(&inputs[index]).map(|part| part.rem_euclid(256) as u8);
    let color = Color::rgb(part(2)?, part(3)?, part(4)?);
    world.graphics().draw(Shape::Dot { at }, Ink { color, width: 1.0 })
}
