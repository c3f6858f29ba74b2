//! PNG and PGM, by rasterising the SVG.

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{self, ShapeRendering, TextRendering};

use super::fonts::Fonts;
use super::view::View;
use super::{RenderOptions, vector};
use crate::drawing::{Color, Drawing, Mark, Point, Shape};
use crate::source::{Diagnostic, DiagnosticKind, Limit, Limits, Problem, Span, printable};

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
        Ok(pixels(&self.picture(options), options, Edges::Smooth)?.encode_png().map_err(failure)?)
    }

    /// The picture as a binary PGM file, with its title as a comment. Edges are not smoothed, so each
    /// pixel has a level that the program named.
    pub fn to_pgm(&self, options: &RenderOptions) -> Result<Vec<u8>, Diagnostic> {
        let pixmap = pixels(
            &self.picture(options),
            &RenderOptions { transparent: false, ..options.clone() },
            Edges::Hard,
        )?;
        let comment =
            self.title.as_ref().map(|title| format!("# {}\n", printable(title))).unwrap_or_default();
        let mut file = format!("P5\n{comment}{} {}\n255\n", pixmap.width(), pixmap.height()).into_bytes();
        file.extend(
            pixmap.pixels().iter().map(|pixel| Color::rgb(pixel.red(), pixel.green(), pixel.blue()).luma()),
        );
        Ok(file)
    }

    /// A warning, if a label has a letter that no font can show.
    #[cfg(feature = "cli")]
    pub(crate) fn missing_letter(&self) -> Option<Diagnostic> {
        let marks = self
            .marks
            .heads()
            .filter(|mark| matches!(&mark.shape, Shape::Label(label) if !label.text.is_ascii()))
            .take(1000)
            .cloned()
            .collect();
        let (labels, fonts) = (
            Some(Drawing { marks, ..Drawing::blank(self.frame, self.background) })
                .filter(|labels| !labels.marks.is_empty())?,
            Fonts::default(),
        );
        parse_with(labels.to_svg(&RenderOptions::default()).as_bytes(), Edges::Smooth, &fonts).ok()?;
        let warning = Problem::warning(
            Span::NONE,
            format!("no font on this system has the letter `{}`", fonts.missing.get()?),
        );
        Some(warning.help("install one that has, or write an SVG, which keeps labels as text").into())
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Edges {
    Smooth,
    Hard,
}

pub(super) fn failure(reason: impl std::fmt::Display) -> Problem {
    Problem::error(Span::NONE, format!("the picture cannot be rasterised: {reason}"))
}

pub(crate) fn pixels(drawing: &Drawing, options: &RenderOptions, edges: Edges) -> Result<Pixmap, Problem> {
    let (view, mut pixmap) = prepare(drawing, options, edges)?;
    paint(drawing, &view, edges, &mut pixmap).map(|()| pixmap)
}

/// The view of a drawing and its bare background, if the limits allow it to be painted.
pub(super) fn prepare(
    drawing: &Drawing,
    options: &RenderOptions,
    edges: Edges,
) -> Result<(View, Pixmap), Problem> {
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
    if drawing.screen_marks().map(|mark| effort(&mark, &view)).sum::<f64>() > options.max_paint as f64 {
        let problem = Problem::error(
            Span::NONE,
            format!("the painting limit of {} pixels was exceeded", options.max_paint),
        );
        return Err(problem
            .kind(DiagnosticKind::Limit)
            .help("choose a smaller `--width`, or raise the limit with `--max-paint`"));
    }
    if !options.transparent {
        let [red, green, blue] = drawing.background.rgb;
        pixmap.fill(resvg::tiny_skia::Color::from_rgba8(red, green, blue, drawing.background.alpha));
    }
    Ok((view, pixmap))
}

pub(super) fn paint(
    drawing: &Drawing,
    view: &View,
    edges: Edges,
    pixmap: &mut Pixmap,
) -> Result<(), Problem> {
    let svg =
        vector::document(drawing, view, &RenderOptions { transparent: true, ..RenderOptions::default() });
    resvg::render(
        &parse(svg.as_bytes(), edges).map_err(failure)?,
        Transform::identity(),
        &mut pixmap.as_mut(),
    );
    Ok(())
}

/// About how many pixels a mark on the screen paints. One along an edge costs as much as many inside.
fn effort(mark: &Mark, view: &View) -> f64 {
    const EDGE: f64 = 8.0;
    let (zoom, across) = (view.zoom() * view.unit, view.size.length());
    let pixels = |length: f64| (length * zoom).min(across);
    let bounds = mark.ink_bounds().size();
    match &mark.shape {
        Shape::Polygon(corners) => {
            pixels(bounds.x) * pixels(bounds.y) / EDGE
                + crate::drawing::edges(corners)
                    .map(|(from, to)| EDGE * pixels(from.distance(to)))
                    .sum::<f64>()
        }
        Shape::Image { bitmap, .. } => {
            pixels(bounds.x) * pixels(bounds.y) + EDGE * bitmap.size.x * bitmap.size.y
        }
        Shape::Label(label) => pixels(bounds.x) * pixels(bounds.y) + 2000.0 * label.text.len() as f64,
        _ => {
            let width = pixels(mark.ink.width.into());
            (pixels(super::animation::length(mark)) + width) * (width + EDGE)
        }
    }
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
    parse_with(svg, edges, &Fonts::default())
}

fn parse_with(svg: &[u8], edges: Edges, font: &Fonts) -> Result<usvg::Tree, usvg::Error> {
    let (mut options, mut resolvers) =
        (usvg::Options::default(), usvg::Resolvers { font, ..usvg::Resolvers::default() });
    resolvers.image_href.resolve_string = Box::new(|_, _, _| None);
    if edges == Edges::Hard {
        (options.shape_rendering, options.text_rendering) =
            (ShapeRendering::CrispEdges, TextRendering::OptimizeSpeed);
    }
    usvg::Tree::from_data(svg, &options, &resolvers)
}
