//! The window: opening and clearing it, its edges and its background.

use crate::ast::{Layout, Screen};
use crate::drawing::{Color, Ink, Point, Shape};
use crate::runtime::classic::turtle::Edge;
use crate::runtime::fault::{ErrorCode, Result, bad_input, failure};
use crate::runtime::journal::Quirk;
use crate::runtime::value::Value;
use crate::runtime::world::World;

pub(super) fn apply(world: &mut World, operation: Screen, inputs: &[Value]) -> Result {
    match operation {
        Screen::Open => open(world, inputs)?,
        Screen::Close => {}
        Screen::HalfWidth => return Ok((world.canvas.size.x / 2.0).into()),
        Screen::HalfHeight => return Ok((world.canvas.size.y / 2.0).into()),
        Screen::Clean => world.graphics().clean(),
        Screen::Bounds => {
            let window = world.canvas.window();
            return Ok(Value::numbers([window.min.x, window.max.x, window.min.y, window.max.y]));
        }
        Screen::Clear => {
            let (turtle, fresh) = (&world.turtle, world.canvas.fresh_turtle());
            world.relies_on(
                Quirk::Rehomed,
                (turtle.position, turtle.heading) != (fresh.position, fresh.heading),
            );
            world.herd = super::Herd::default();
            world.graphics().clean();
            world.graphics().go_home(false)?;
        }
        Screen::Wrap => {
            world.canvas.edge_was_chosen = true;
            world.canvas.set_edge(Edge::Wrap);
            world.graphics().wrap_in();
        }
        Screen::Unbounded => {
            world.canvas.was_opened_up = true;
            world.canvas.set_edge(Edge::Open);
        }
        Screen::Fence => fence(world)?,
        Screen::Edge => {
            return Ok(world.setting_word(match world.canvas.edge {
                Edge::Fence => "fence",
                Edge::Open if world.canvas.was_opened_up => "window",
                Edge::Wrap | Edge::Open => "wrap",
            }));
        }
        Screen::SetBackground => {
            let color = world.color(&inputs[0])?;
            let has_marks = world.relies_on(Quirk::LateBackground, !world.canvas.drawing.marks.is_empty());
            if has_marks && world.profile.background_clears {
                world.graphics().clean();
            }
            world.canvas.set_background(color);
            world.colors.background = inputs[0].clone();
        }
        Screen::Repaint => world.color(&inputs[0]).and_then(|color| world.graphics().repaint(color))?,
        Screen::BackgroundRgb => return Ok(world.color_list(world.canvas.background())),
        Screen::Background => {
            return Ok(world.color_as_set(&world.colors.background, world.canvas.background()));
        }
        Screen::SetLayout(layout) => world.layout = layout,
        Screen::Layout => {
            return Ok(Value::text(match world.layout {
                Layout::Text => "textscreen",
                Layout::Split => "splitscreen",
                Layout::Full => "fullscreen",
            }));
        }
        Screen::OpenPixels => {
            let size = size(world, inputs)?;
            world.graphics().clean();
            world.canvas.open_pixels(size);
        }
        Screen::Pixel => pixel(world, inputs)?,
        Screen::ClosePixels => world.canvas.has_pixels = false,
    }

    Ok(Value::Nothing)
}

fn size(world: &mut World, inputs: &[Value]) -> Result<Point> {
    Ok(Point::new(world.count(&inputs[0], 1)? as f64, world.count(&inputs[1], 1)? as f64))
}

fn open(world: &mut World, inputs: &[Value]) -> Result<()> {
    let size = match inputs {
        [] => world.canvas.default_size,
        [only] => return Err(bad_input("no inputs or two", only)),
        _ => size(world, inputs)? * 2.0,
    };
    let (fresh, background) = (world.canvas.fresh_turtle(), world.canvas.background());
    world.canvas.reset(size);
    world.canvas.edge_was_chosen = true;
    world.relies_on(Quirk::Redrawn, world.turtle != fresh || background != world.canvas.background());
    world.turtle = fresh;
    world.graphics().clean();
    Ok(())
}

fn fence(world: &mut World) -> Result<()> {
    let before = world.canvas.edge;
    world.canvas.set_edge(Edge::Fence);
    if world.canvas.edge == Edge::Fence && !world.canvas.window().contains(world.turtle.position) {
        world.canvas.set_edge(before);
        return Err(failure(
            ErrorCode::OutOfBounds,
            "the turtle is outside the window, so it cannot be fenced in",
        ));
    }
    Ok(())
}

fn pixel(world: &mut World, inputs: &[Value]) -> Result<()> {
    if !world.canvas.has_pixels {
        return Err(failure(ErrorCode::BadInput, "there is no window to draw in"));
    }
    let at = Point::new(world.finite(&inputs[0])?, world.finite(&inputs[1])?);
    let mut part = |index: usize| world.integer(&inputs[index]).map(|part| part.rem_euclid(256) as u8);
    let color = Color::rgb(part(2)?, part(3)?, part(4)?);
    world.graphics().draw(Shape::Dot { at }, Ink { color, width: 1.0 })
}
