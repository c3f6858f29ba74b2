//! An SVG for a pen plotter or a cutter: the ink that is left visible, once each, in layers by colour.

mod merge;
mod order;
mod trails;

use std::fmt::Write as _;

use indexmap::IndexMap;

use super::path::short;
use crate::drawing::compare::visible_strokes;
use crate::drawing::{Color, Drawing, Ink, Mark, Pile, Point, Rect, Shape, crossings};
use crate::source::{Diagnostic, Problem, Span, plural};

/// In millimetres: how far a chord may stray from its arc, the nib that the file shows, and the finest
/// hatching.
const CHORD_ERROR: f64 = 0.02;
const NIB: f64 = 0.3;
const FINEST_HATCH: f64 = 0.05;

/// No more lines of hatching than this are made, as each edge of a fill is tried against each.
const MOST_HATCH_WORK: f64 = 2e8;

/// Ink with a higher luma does not show on white paper.
const LIGHTEST: u8 = 170;

/// How a drawing is put on paper. Lengths are in millimetres.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PlotOptions {
    /// The sheet's width and height.
    pub paper: (f64, f64),
    /// Whether the sheet is turned, if the drawing is then larger.
    pub may_turn: bool,
    /// The room that is left on each side.
    pub margin: f64,
    /// How far apart the lines are that hatch a fill. Without it, fills are only outlined.
    pub hatch: Option<f64>,
}

impl Default for PlotOptions {
    fn default() -> PlotOptions {
        PlotOptions { paper: (210.0, 297.0), may_turn: true, margin: 15.0, hatch: None }
    }
}

/// The result of [`Drawing::to_plot`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plot {
    /// The document, with an Inkscape layer for each colour.
    pub svg: String,
    /// A note on how far the pen travels, and a warning if labels were left out.
    pub notices: Vec<Diagnostic>,
}

type Segment = (Point, Point);

/// The points that the pen goes through without being lifted.
type Trail = Vec<Point>;

impl Drawing {
    /// The drawing for a pen plotter, as large as the paper allows.
    pub fn to_plot(&self, options: &PlotOptions) -> Result<Plot, Diagnostic> {
        let (canvas, refuse) =
            (self.screen_canvas(), |message| Err(Problem::error(Span::NONE, message).into()));
        let rough = self.path_bounds().map(|all| {
            canvas.map_or(all, |canvas| Rect::spanning(canvas.clamp(all.min), canvas.clamp(all.max)))
        });
        let (_, rough_scale) = options.fit(rough.map_or(Point::ORIGIN, Rect::size));
        if rough_scale <= 0.0 {
            return refuse("the margin leaves no room on the paper");
        }
        let Some(hatched) = self.hatched(options.hatch.map(|gap| gap.max(FINEST_HATCH) / rough_scale), rough)
        else {
            return refuse("this hatching has too many lines");
        };
        let mut layers: IndexMap<Color, Vec<Segment>> = IndexMap::new();
        for stroke in visible_strokes(&hatched, 10.0 * CHORD_ERROR / rough_scale) {
            let shown =
                canvas.map_or(Some((stroke.from, stroke.to)), |canvas| canvas.clip(stroke.from, stroke.to));
            if let Some(segment) = shown {
                layers.entry(on_paper(stroke.ink.color.opaque(), self.background)).or_default().push(segment);
            }
        }
        let bounds = Rect::around(layers.values().flatten().flat_map(|&(from, to)| [from, to]))
            .unwrap_or(Rect::at(Point::ORIGIN));
        let (paper, scale) = options.fit(bounds.size());
        let place = |point| (point - bounds.center()) * scale + paper * 0.5;
        let route = |segments: Vec<Segment>| {
            order::ordered(trails::trails(&merge::once_each(
                segments.into_iter().map(|(from, to)| (place(from), place(to))),
            )))
        };
        let layers: Vec<(Color, Vec<Trail>)> =
            layers.into_iter().map(|(color, segments)| (color, route(segments))).collect();
        Ok(Plot { svg: document(paper, &layers), notices: self.plot_notices(&layers) })
    }

    /// With horizontal lines `gap` pixels apart on top of each fill, as far as they are `within` the picture.
    fn hatched(&self, gap: Option<f64>, within: Option<Rect>) -> Option<Drawing> {
        let (mut marks, mut work) = (Pile::default(), 0.0);
        for mark in self.screen_marks() {
            marks.push(mark.clone());
            let (Shape::Polygon(corners), Some((gap, within))) = (&mark.shape, gap.zip(within)) else {
                continue;
            };
            let [top, bottom] =
                [mark.path_bounds().min, mark.path_bounds().max].map(|corner| within.clamp(corner).y / gap);
            work += (bottom - top + 1.0) * (corners.len() + 100) as f64;
            if work > MOST_HATCH_WORK {
                return None;
            }
            for y in (top.ceil() as i64..=bottom as i64).map(|row| row as f64 * gap) {
                let mut cuts: Vec<f64> = crossings(corners, y).collect();
                cuts.sort_by(f64::total_cmp);
                marks.extend(cuts.chunks_exact(2).map(|pair| Mark {
                    shape: Shape::Line { from: Point::new(pair[0], y), to: Point::new(pair[1], y) },
                    ink: Ink { width: 0.01, ..mark.ink },
                }));
            }
        }
        Some(Drawing { marks, ..Drawing::blank(crate::drawing::Frame::SCREEN, self.background) })
    }

    fn plot_notices(&self, layers: &[(Color, Vec<Trail>)]) -> Vec<Diagnostic> {
        let down: f64 = layers
            .iter()
            .flat_map(|layer| &layer.1)
            .flat_map(|trail| trail.windows(2))
            .map(|step| step[0].distance(step[1]))
            .sum();
        let up: f64 = layers.iter().map(|layer| order::travel(&layer.1)).sum();
        let labels = self.marks.heads().filter(|mark| matches!(mark.shape, Shape::Label(_))).count();
        let images = self.marks.heads().filter(|mark| matches!(mark.shape, Shape::Image { .. })).count();
        let unplotted = (images > 0).then(|| {
            Problem::warning(Span::NONE, format!("the plot leaves out {}", plural(images, "image")))
        });
        let warning = (labels > 0).then(|| {
            Problem::warning(
                Span::NONE,
                format!("the plot leaves out {}, as a pen has no font", plural(labels, "label")),
            )
        });
        let note = Problem::note(
            Span::NONE,
            format!(
                "{}: {:.0} mm with the pen down, and {:.0} mm with it up",
                plural(layers.len(), "layer"),
                down + 0.0,
                up + 0.0
            ),
        );
        warning.into_iter().chain(unplotted).chain([note]).map(Diagnostic::from).collect()
    }
}

impl PlotOptions {
    /// The sheet as it lies, and the millimetres to a pixel at which a drawing of this size fills it.
    fn fit(&self, size: Point) -> (Point, f64) {
        let (width, height) = self.paper;
        let sheet = |paper: Point| {
            (
                paper,
                ((paper.x - 2.0 * self.margin) / size.x.max(1e-3))
                    .min((paper.y - 2.0 * self.margin) / size.y.max(1e-3)),
            )
        };
        let (upright, turned) = (sheet(Point::new(width, height)), sheet(Point::new(height, width)));
        if self.may_turn && turned.1 > 1.001 * upright.1 { turned } else { upright }
    }
}

/// Light ink that was meant for a dark screen becomes dark.
fn on_paper(color: Color, background: Color) -> Color {
    match color.luma() {
        _ if background.luma() > LIGHTEST => color,
        luma @ 128.. if color.is_grey() => Color::grey(255 - luma),
        luma @ LIGHTEST.. => {
            Color::rounded(color.rgb.map(|part| f64::from(part) * f64::from(LIGHTEST) / f64::from(luma)))
        }
        _ => color,
    }
}

fn document(paper: Point, layers: &[(Color, Vec<Trail>)]) -> String {
    let (width, height) = (short(paper.x), short(paper.y));
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\" \
         width=\"{width}mm\" height=\"{height}mm\" viewBox=\"0 0 {width} {height}\">\n"
    );
    for (number, (color, trails)) in (1..).zip(layers) {
        let _ = writeln!(
            svg,
            "<g inkscape:groupmode=\"layer\" inkscape:label=\"{number} {color}\" id=\"layer{number}\" fill=\"none\" \
             stroke=\"{color}\" stroke-width=\"{NIB}\" stroke-linecap=\"round\" stroke-linejoin=\"round\">"
        );
        for trail in trails {
            let points: Vec<String> =
                trail.iter().map(|point| format!("{},{}", short(point.x), short(point.y))).collect();
            let _ = writeln!(svg, "<polyline points=\"{}\"/>", points.join(" "));
        }
        svg += "</g>\n";
    }
    svg + "</svg>\n"
}
