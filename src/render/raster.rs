//! PNG and PGM. Labels, images and vast shapes are painted by rasterising their SVG.

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{self, ShapeRendering, TextRendering};

use super::fonts::Fonts;
use super::shapes::Brush;
use super::view::View;
use super::{Progress, RenderOptions, vector};
use crate::drawing::{Color, Drawing, Frame, Label, Lettering, Mark, Point, Shape};
use crate::source::{Diagnostic, DiagnosticKind, Limit, Limits, Problem, Span, printable};

/// What a picture with too many pixels is scaled down to.
const REDUCED_PIXELS: f64 = 16e6;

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
        Ok(png(pixels(&self.picture(options), options, Edges::Smooth)?).map_err(failure)?)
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
        const MOST_LETTERS: usize = 3000;
        let texts = self
            .marks
            .heads()
            .filter_map(|mark| if let Shape::Label(label) = &mark.shape { Some(&label.text) } else { None });
        let letters: std::collections::BTreeSet<char> =
            texts.flat_map(|text| text.chars()).filter(|letter| !letter.is_ascii()).collect();
        let text = Some(letters.into_iter().take(MOST_LETTERS).collect::<String>())
            .filter(|text| !text.is_empty())?;
        let label = Label { at: Point::ORIGIN, text, turn: 0.0, lettering: Lettering::PLAIN };
        let mark = Mark {
            shape: Shape::Label(label.into()),
            ink: crate::drawing::Ink { color: Color::BLACK, width: 1.0 },
        };
        let labels =
            Drawing { marks: [mark].into_iter().collect(), ..Drawing::blank(self.frame, self.background) };
        let fonts = Fonts::default();
        parse_with(labels.to_svg(&RenderOptions::default()).as_bytes(), Edges::Smooth, &fonts).ok()?;
        let warning = Problem::warning(
            Span::NONE,
            format!("no font on this system has the letter `{}`", fonts.missing.get()?),
        );
        Some(warning.help("install one that has, or write an SVG, which keeps labels as text").into())
    }
}

fn png(pixmap: Pixmap) -> Result<Vec<u8>, png::EncodingError> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, pixmap.width(), pixmap.height());
    let is_opaque = pixmap.pixels().iter().all(|pixel| pixel.is_opaque());
    let mut bytes = if is_opaque { pixmap.take() } else { pixmap.take_demultiplied() };
    if is_opaque {
        for pixel in 0..bytes.len() / 4 {
            bytes.copy_within(4 * pixel..4 * pixel + 3, 3 * pixel);
        }
        bytes.truncate(bytes.len() / 4 * 3);
    }
    encoder.set_color(if is_opaque { png::ColorType::Rgb } else { png::ColorType::Rgba });
    // The usual level takes several times as long as painting does, for a file that is a tenth smaller.
    encoder.set_deflate_compression(png::DeflateCompression::Level(2));
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&bytes).and_then(|()| writer.finish()).map(|()| file)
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
    paint(drawing, &view, edges, &mut pixmap, &options.progress).map(|()| pixmap)
}

/// The size that a picture gets in place of its own, if that has too many pixels and the options ask for none.
pub(crate) fn reduced_size(drawing: &Drawing, options: &RenderOptions) -> Option<Point> {
    let RenderOptions { size: None, width: None, height: None, scale: 1.0, max_pixels, .. } = *options else {
        return None;
    };
    let size = View::of(drawing, options).size;
    let area = Some(size.x * size.y).filter(|&area| area > max_pixels as f64)?;
    let share = (REDUCED_PIXELS.min(max_pixels as f64) / area).sqrt();
    Some(Point::new((size.x * share).floor().max(1.0), (size.y * share).floor().max(1.0)))
}

pub(super) fn afford(effort: f64, options: &RenderOptions) -> Result<(), Problem> {
    if effort <= options.max_paint as f64 {
        return Ok(());
    }
    let problem = Problem::error(
        Span::NONE,
        format!("the painting limit of {} pixels was exceeded", options.max_paint),
    );
    Err(problem
        .kind(DiagnosticKind::Limit)
        .help("choose a smaller `--width`, or raise the limit with `--max-paint`"))
}

/// The view of a drawing and its bare background, if the limits allow it to be painted.
pub(super) fn prepare(
    drawing: &Drawing,
    options: &RenderOptions,
    edges: Edges,
) -> Result<(View, Pixmap), Problem> {
    let mut view = View::of(drawing, options);
    view.size = reduced_size(drawing, options).unwrap_or(view.size);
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
    afford(drawing.screen_marks().map(|mark| effort(&mark, &view)).sum(), options)?;
    let mut pixmap = blank(view.size.x, view.size.y, options.max_pixels)?;
    if !options.transparent {
        let [red, green, blue] = drawing.background.rgb;
        pixmap.fill(resvg::tiny_skia::Color::from_rgba8(red, green, blue, drawing.background.alpha));
    }
    if options.grid {
        paint(&super::grid::under(drawing, &view), &view, edges, &mut pixmap, &Progress::default())?;
    }
    Ok((view, pixmap))
}

pub(super) fn paint(
    drawing: &Drawing,
    view: &View,
    edges: Edges,
    pixmap: &mut Pixmap,
    progress: &Progress,
) -> Result<(), Problem> {
    /// Each change from one painter to the other takes as long as many marks.
    const MOST_CHANGES: usize = 100;
    let changes = |brush: &Brush| {
        let mut was_taken = true;
        drawing
            .screen_marks()
            .filter(|mark| std::mem::replace(&mut was_taken, brush.takes(mark)) && !was_taken)
            .count()
    };
    let Some(mut brush) =
        Brush::new(view).filter(|brush| edges == Edges::Smooth && changes(brush) <= MOST_CHANGES)
    else {
        return paint_svg(drawing, view, edges, pixmap);
    };
    let mut marks = drawing.screen_marks().enumerate().peekable();
    while marks.peek().is_some() {
        while let Some((index, mark)) = marks.next_if(|(_, mark)| brush.takes(mark)) {
            brush.paint(&mark, pixmap);
            progress.reach(index as f64 / drawing.marks.len() as f64);
        }
        brush.flush(pixmap);
        let others = std::iter::from_fn(|| Some(marks.next_if(|(_, mark)| !brush.takes(mark))?.1)).collect();
        paint_svg(
            &Drawing { marks: others, ..Drawing::blank(Frame::SCREEN, drawing.background) },
            view,
            edges,
            pixmap,
        )?;
    }
    Ok(())
}

fn paint_svg(drawing: &Drawing, view: &View, edges: Edges, pixmap: &mut Pixmap) -> Result<(), Problem> {
    if drawing.marks.is_empty() {
        return Ok(());
    }
    let svg =
        vector::document(drawing, view, &RenderOptions { transparent: true, ..RenderOptions::default() });
    resvg::render(
        &parse(svg.as_bytes(), edges).map_err(failure)?,
        Transform::identity(),
        &mut pixmap.as_mut(),
    );
    Ok(())
}

/// What setting a label costs, as so many pixels. It grows with the square of its length.
pub(super) fn lettering_effort(mark: &Mark) -> f64 {
    let letters = if let Shape::Label(label) = &mark.shape { label.text.chars().count() as f64 } else { 0.0 };
    letters * (2000.0 + 10.0 * letters)
}

/// About how many pixels a mark on the screen paints. One along an edge costs as much as many inside.
pub(super) fn effort(mark: &Mark, view: &View) -> f64 {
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
        Shape::Label(_) => pixels(bounds.x) * pixels(bounds.y) + lettering_effort(mark),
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
