//! Makes the target's window show the whole picture.

use crate::ast::*;
use crate::convert::translate::{Context, Tree};
use crate::drawing::{Point, Rect};
use crate::source::Span;

/// Room around the picture, in pixels.
const MARGIN: f64 = 10.0;
/// Half the size of the window when the picture's is not known, and of one that fits any screen.
const USUAL: Point = Point::new(300.0, 300.0);
/// Half the side of the largest window that is asked for.
const LARGEST: f64 = 1e6;

/// This comes last, as it goes before everything.
pub fn open_window(tree: &mut Tree, context: &Context) {
    let command = |screen: Screen| Stmt::command(screen, vec![], Span::NONE);
    let half = half_size(context);
    let open = |least: Point| {
        let sides = [half.x.max(least.x), half.y.max(least.y)].map(|side| side.min(LARGEST));
        Stmt::numeric(Screen::Open, &sides, Span::NONE)
    };
    let is_opened =
        tree.body.iter().find(|stmt| stmt.is_action()).is_some_and(|first| first.is_command(Screen::Open));
    let moves = || walk::any(&tree.body, |expr| matches!(expr.operation(), Some(Builtin::Motion(_))));
    let set_up = match context.to.canvas {
        Canvas::Window { .. } if context.is_tidying && !is_opened => vec![command(Screen::Open)],
        _ if context.is_tidying => vec![],
        Canvas::Window { .. } if !moves() => vec![command(Screen::Open)],
        Canvas::Window { .. } if !context.is_fully_known() => vec![open(USUAL), command(Screen::Unbounded)],
        Canvas::Window { size } => {
            // The original's own window is not the manual's, so the size is always given.
            let mut set_up = vec![open(size * 0.5)];
            // With its pen up, the turtle may go beyond the picture.
            if tree.uses(Pen::Up) || half.x.max(half.y) > LARGEST {
                set_up.push(command(Screen::Unbounded));
            }
            set_up
        }
        Canvas::WindowOnRequest { .. } if moves() => vec![command(Screen::Unbounded)],
        Canvas::Fitted if context.can(Screen::Open) && (half.x > USUAL.x || half.y > USUAL.y) => {
            vec![open(USUAL)]
        }
        _ => vec![],
    };
    tree.prepend(set_up);
}

/// Half the size of a window around the origin that holds the picture, in round numbers.
fn half_size(context: &Context) -> Point {
    let bounds = context.expected.bounds.unwrap_or(Rect::at(Point::ORIGIN)).grown(MARGIN);
    let half = |min: f64, max: f64| (min.abs().max(max.abs()) / 10.0).ceil() * 10.0;
    Point::new(half(bounds.min.x, bounds.max.x), half(bounds.min.y, bounds.max.y))
}
