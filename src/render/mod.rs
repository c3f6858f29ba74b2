//! Turns a drawing into a picture file.

mod animation;
#[cfg(feature = "raster")]
mod fonts;
#[cfg(feature = "raster")]
mod gif;
mod grid;
#[cfg(feature = "workbench")]
mod outline;
pub(crate) mod overlay;
#[cfg(feature = "workbench")]
mod patch;
mod path;
#[cfg(feature = "raster")]
mod pdf;
mod plot;
#[cfg(feature = "raster")]
pub(crate) mod raster;
#[cfg(feature = "raster")]
mod shapes;
mod vector;
mod view;

pub use plot::{Pens, Plot, PlotOptions};
#[cfg(feature = "workbench")]
pub(crate) use {
    outline::{Outline, outlines},
    patch::Patcher,
};

use crate::drawing::{Drawing, ShownTurtles};
use crate::source::Limits;

/// How a drawing is rendered.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RenderOptions {
    /// The picture's width and height in pixels. The drawing is scaled to fit, and keeps its shape.
    pub size: Option<(u32, u32)>,
    /// The picture's width in pixels, in place of that in `size`. Without a height, it keeps its shape.
    pub width: Option<u32>,
    /// The picture's height in pixels, in place of that in `size`. Without a width, it keeps its shape.
    pub height: Option<u32>,
    /// Multiplies the picture's width and height.
    pub scale: f64,
    /// Leaves out the background.
    pub transparent: bool,
    /// Makes an SVG draw itself, in the turtle's order.
    pub animate: bool,
    /// The most pixels that a raster picture may have. One for which no size is given is scaled down to that.
    pub max_pixels: u64,
    /// The most that may be painted for one, each pixel counted as often as it is painted.
    pub max_paint: u64,
    /// How many seconds an animation takes, if not as many as suit the length of the turtle's way.
    pub duration: Option<f64>,
    /// Which of the visible turtles are in the picture.
    pub turtles: ShownTurtles,
    /// Shows what the original's window would, and not the whole drawing.
    pub window: bool,
    /// Draws light axes and a grid under the picture, in the program's coordinates.
    pub grid: bool,
    #[cfg_attr(not(any(feature = "cli", feature = "raster")), expect(dead_code))]
    pub(crate) progress: Progress,
}

/// Hears what share of some long work is done.
#[derive(Clone, Default)]
pub(crate) struct Progress(pub Option<std::sync::Arc<dyn Fn(f64) + Send + Sync + std::panic::RefUnwindSafe>>);

impl Progress {
    fn reach(&self, share: f64) {
        if let Some(listener) = &self.0 {
            listener(share);
        }
    }
}

impl std::fmt::Debug for Progress {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("Progress")
    }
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
            max_paint: 4_000_000_000,
            duration: None,
            turtles: ShownTurtles::Auto,
            window: false,
            grid: false,
            progress: Progress::default(),
        }
    }
}

impl Drawing {
    /// The picture as an SVG document.
    pub fn to_svg(&self, options: &RenderOptions) -> String {
        let picture = self.picture(options);
        let shown =
            if options.animate { picture.all_ever_drawn() } else { std::borrow::Cow::Borrowed(&*picture) };
        vector::document(&shown, &view::View::of(&shown, options), options)
    }

    /// With the turtles and the canvas that the options ask for.
    fn picture(&self, options: &RenderOptions) -> std::borrow::Cow<'_, Drawing> {
        self.composed(options.turtles, options.window)
    }
}
