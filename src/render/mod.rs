//! Turns a drawing into a picture file.

mod animation;
pub(crate) mod overlay;
mod path;
#[cfg(feature = "raster")]
pub(crate) mod raster;
mod vector;
mod view;

use crate::drawing::Drawing;
use crate::source::Limits;

/// How a drawing is rendered.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RenderOptions {
    /// The picture's width and height in pixels. The drawing is scaled to fit, and keeps its shape.
    pub size: Option<(u32, u32)>,
    /// The picture's width in pixels, in place of that in `size`. Without a height, it keeps its shape.
    pub width: Option<u32>,
    /// Likewise its height.
    pub height: Option<u32>,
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
            width: None,
            height: None,
            scale: 1.0,
            transparent: false,
            animate: false,
            max_pixels: Limits::default().pixels,
        }
    }
}

impl Drawing {
    /// The picture as an SVG document.
    pub fn to_svg(&self, options: &RenderOptions) -> String {
        vector::document(self, &view::View::of(self, options), options)
    }
}
