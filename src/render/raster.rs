//! PNG and PGM, by rasterising the SVG. The font is built in, so labels look the same everywhere.

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{self, FontData, FontKey, ShapeRendering, TextRendering};

use super::view::View;
use super::{RenderOptions, vector};
use crate::drawing::{Color, Drawing, Point};
use crate::source::{Diagnostic, Limit, Limits, Problem, Span, printable};

impl Drawing {
    /// The picture as a PNG file.
    ///
    /// ```
    /// use turtlekit::{Program, RenderOptions, RunOptions, Source};
    ///
    /// let run = Program::parse(Source::new("a.draw", "arc 360 40"))?.run(&RunOptions::default(), "");
    /// assert!(run.drawing.to_png(&RenderOptions::default())?.starts_with(b"\x89PNG"));
    /// # Ok::<(), turtlekit::Diagnostic>(())
    /// ```
    pub fn to_png(&self, options: &RenderOptions) -> Result<Vec<u8>, Diagnostic> {
        Ok(pixels(self, options, Edges::Smooth)?.encode_png().map_err(failure)?)
    }

    /// The picture as a binary PGM file, with its title as a comment. Edges are not smoothed, so each
    /// pixel has a level that the program named.
    pub fn to_pgm(&self, options: &RenderOptions) -> Result<Vec<u8>, Diagnostic> {
        let pixmap = pixels(self, &RenderOptions { transparent: false, ..options.clone() }, Edges::Hard)?;
        let comment =
            self.title.as_ref().map(|title| format!("# {}\n", printable(title))).unwrap_or_default();
        let mut file = format!("P5\n{comment}{} {}\n255\n", pixmap.width(), pixmap.height()).into_bytes();
        file.extend(
            pixmap.pixels().iter().map(|pixel| Color::rgb(pixel.red(), pixel.green(), pixel.blue()).luma()),
        );
        Ok(file)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Edges {
    Smooth,
    Hard,
}

fn failure(reason: impl std::fmt::Display) -> Problem {
    Problem::error(Span::NONE, format!("the picture cannot be rasterised: {reason}"))
}

pub(crate) fn pixels(drawing: &Drawing, options: &RenderOptions, edges: Edges) -> Result<Pixmap, Problem> {
    let mut view = View::of(drawing, options);
    // A thin line at a whole coordinate would fall between two rows of pixels.
    let nudge = |edge: f64| {
        if edge.fract() != 0.0 {
            0.0
        } else if edges == Edges::Hard {
            0.01
        } else {
            0.5
        }
    };
    let nudge = Point::new(nudge(view.area.min.x), nudge(view.area.min.y));
    (view.area.min, view.area.max) = (view.area.min - nudge, view.area.max - nudge);
    let mut pixmap = blank(view.size.x, view.size.y, options.max_pixels)?;
    let svg = vector::document(
        drawing,
        &view,
        &RenderOptions { animate: false, transparent: true, ..options.clone() },
    );
    if !options.transparent {
        let [red, green, blue] = drawing.background.rgb;
        pixmap.fill(resvg::tiny_skia::Color::from_rgba8(red, green, blue, drawing.background.alpha));
    }
    resvg::render(
        &parse(svg.as_bytes(), edges).map_err(failure)?,
        Transform::identity(),
        &mut pixmap.as_mut(),
    );
    Ok(pixmap)
}

/// A transparent picture, if the limit allows one of this size.
pub(crate) fn blank(width: f64, height: f64, max_pixels: u64) -> Result<Pixmap, Problem> {
    if width * height > max_pixels as f64 {
        let problem = Limit::Pixels.exceeded(&Limits { pixels: max_pixels, ..Limits::default() }, Span::NONE);
        return Err(problem.help(format!(
            "the picture is {width} × {height}: choose a `--width`, or raise the limit with `--max-pixels`"
        )));
    }
    Pixmap::new(width as u32, height as u32).ok_or_else(|| failure("its size is impossible"))
}

/// Reads an SVG without touching any other file.
pub(crate) fn parse(svg: &[u8], edges: Edges) -> Result<usvg::Tree, usvg::Error> {
    let (mut options, mut resolvers) =
        (usvg::Options::default(), usvg::Resolvers { font: &BuiltInFont, ..usvg::Resolvers::default() });
    resolvers.image_href.resolve_string = Box::new(|_, _, _| None);
    if edges == Edges::Hard {
        (options.shape_rendering, options.text_rendering) =
            (ShapeRendering::CrispEdges, TextRendering::OptimizeSpeed);
    }
    usvg::Tree::from_data(svg, &options, &resolvers)
}

/// DejaVu Sans Mono for a monospace font, and DejaVu Sans for any other.
struct BuiltInFont;

impl usvg::FontResolver for BuiltInFont {
    fn select_font(&self, font: &usvg::Font) -> Option<FontKey> {
        let is_monospace = font.families().contains(&usvg::FontFamily::Monospace);
        Some(FontKey(if is_monospace {
            0
        } else if font.weight() < 600 {
            1
        } else {
            2
        }))
    }

    fn select_fallback(&self, _: char, _: &usvg::Font, _: &[FontKey]) -> Option<FontKey> {
        None
    }

    fn load(&self, key: FontKey) -> Option<FontData> {
        let faces = [dejavu::sans_mono::regular(), dejavu::sans::regular(), dejavu::sans::bold()];
        Some(FontData::new(*faces.get(key.0 as usize)?, 0))
    }
}
