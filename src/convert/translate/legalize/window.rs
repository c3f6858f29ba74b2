//! Makes the target's window show the whole picture.

use crate::ast::*;
use crate::convert::translate::{Context, Tree};
use crate::drawing::{Point, Rect};
use crate::runtime::Quirk;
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
    let moves = || walk::any(&tree.body, |expr| expr.operation().is_some_and(Builtin::draws));
    let set_up = match context.to.canvas {
        Canvas::Window { .. } if context.is_tidying && !is_opened => vec![command(Screen::Open)],
        _ if context.is_tidying => vec![],
        // The canvas keeps what the last run drew.
        Canvas::Sheet { size } => {
            let far = context.expected.bounds.map_or(size, |bounds| bounds.max);
            let sides = [(far.x, size.x), (far.y, size.y)].map(|(far, usual)| {
                if far > usual { (((far + MARGIN) / 10.0).ceil() * 10.0).min(LARGEST) } else { usual }
            });
            let resize =
                (sides != [size.x, size.y]).then(|| Stmt::numeric(Screen::Resize, &sides, Span::NONE));
            moves().then(|| command(Screen::Open)).into_iter().chain(resize).collect()
        }
        Canvas::WindowOnRequest { size } if context.can(Screen::Resize) => {
            let sides = [half.x, half.y].map(|half| Expr::number(2.0 * half.min(LARGEST), Span::NONE));
            let resize =
                || Stmt::command(Screen::Resize, vec![Expr::list(sides.into(), Span::NONE)], Span::NONE);
            let is_larger = 2.0 * half.x > size.x || 2.0 * half.y > size.y;
            moves().then(|| command(Screen::Open)).into_iter().chain(is_larger.then(resize)).collect()
        }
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
        Canvas::WindowOnRequest { .. } if moves() && !fits_any_window(tree, context, half) => {
            vec![command(Screen::Unbounded)]
        }
        Canvas::Fitted if context.can(Screen::Open) && (half.x > USUAL.x || half.y > USUAL.y) => {
            vec![open(USUAL)]
        }
        _ => vec![],
    };
    tree.prepend(set_up);
}

/// Whether the turtle surely stays inside the original's window, and so never wraps.
fn fits_any_window(tree: &Tree, context: &Context, half: Point) -> bool {
    const SMALLEST: f64 = 110.0;
    let is_repeatable = context.run.is_some()
        && context.is_fully_known()
        && context.quirk(Quirk::Random).is_none()
        && context.quirk(Quirk::Read).is_none();
    is_repeatable && half.x.max(half.y) <= SMALLEST && !tree.uses(Pen::Up) && !tree.uses(Screen::Clean)
}

/// Half the size of a window around the origin that holds the picture, in round numbers.
fn half_size(context: &Context) -> Point {
    let bounds = context.expected.bounds.unwrap_or(Rect::at(Point::ORIGIN)).grown(MARGIN);
    let half = |min: f64, max: f64| (min.abs().max(max.abs()) / 10.0).ceil() * 10.0;
    Point::new(half(bounds.min.x, bounds.max.x), half(bounds.min.y, bounds.max.y))
}
