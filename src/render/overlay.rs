//! Shows where two drawings differ.

use crate::drawing::compare::{Difference, Stray};
use crate::drawing::{Color, Drawing, Frame, Ink, Mark, Shape};

/// Colours that stay apart with the common kinds of colour blindness.
pub(crate) const SHARED: Color = Color::grey(200);

pub(crate) const ONLY_FIRST: Color = Color::hex(0xd55e00);

pub(crate) const ONLY_SECOND: Color = Color::hex(0x0072b2);

/// `first` in grey, with what only it has in orange and what only the second has in blue.
pub(crate) fn drawing(first: &Drawing, difference: &Difference) -> Drawing {
    let shared = first.screen_marks().map(|mark| Mark { ink: Ink { color: SHARED, ..mark.ink }, ..mark });
    let shared = shared.filter(|mark| !matches!(mark.shape, Shape::Polygon(_)));
    let colored = |strays: &[Stray], color| -> Vec<Mark> {
        strays
            .iter()
            .map(|stray| Mark {
                ink: Ink { color, width: stray.part.ink.width.max(2.0) },
                ..stray.part.clone()
            })
            .collect()
    };
    let marks = shared
        .chain(colored(&difference.only_first, ONLY_FIRST))
        .chain(colored(&difference.only_second, ONLY_SECOND))
        .collect();
    let title = Some("Grey: both. Orange: only the first. Blue: only the second.".into());
    Drawing { marks, title, ..Drawing::blank(Frame::SCREEN, Color::WHITE) }
}
