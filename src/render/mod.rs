//! Turns a drawing into a picture file.

mod animation;
mod path;
#[cfg(feature = "raster")]
pub(crate) mod raster;
mod vector;
mod view;

use crate::drawing::compare::{Difference, Stray};
use crate::drawing::{Color, Drawing, Frame, Ink, Mark};

/// How a drawing is rendered.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RenderOptions {
    /// The picture's width and height in pixels. The drawing is scaled to fit, and keeps its shape.
    pub size: Option<(u32, u32)>,
    /// Multiplies the picture's width and height.
    pub scale: f64,
    /// Leaves out the background.
    pub transparent: bool,
    /// Makes an SVG draw itself, in the turtle's order.
    pub animate: bool,
    /// The most pixels that a raster picture may have.
    pub max_pixels: u64,
}

impl Default for RenderOptions {
    fn default() -> RenderOptions {
        RenderOptions {
            size: None,
            scale: 1.0,
            transparent: false,
            animate: false,
            max_pixels: crate::source::Limits::default().pixels,
        }
    }
}

impl Drawing {
    /// The picture as an SVG document.
    pub fn to_svg(&self, options: &RenderOptions) -> String {
        vector::document(self, &view::View::of(self, options), options)
    }
}

/// Colours that stay apart with the common kinds of colour blindness.
pub(crate) const SHARED: Color = Color::grey(200);
pub(crate) const ONLY_FIRST: Color = Color::hex(0xd55e00);
pub(crate) const ONLY_SECOND: Color = Color::hex(0x0072b2);

/// `first` in grey, with what only it has in orange and what only the second has in blue.
pub(crate) fn overlay(first: &Drawing, difference: &Difference) -> String {
    let shared = first.screen_marks().map(|mark| Mark { ink: Ink { color: SHARED, ..mark.ink }, ..mark });
    let shared = shared.filter(|mark| !matches!(mark.shape, crate::drawing::Shape::Polygon(_)));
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
    Drawing { marks, title, ..Drawing::blank(Frame::SCREEN, Color::WHITE) }.to_svg(&RenderOptions::default())
}
