//! An SVG for a pen plotter or a cutter: the ink that is left visible, once each, in layers by colour.

mod hidden;
mod ink;
mod merge;
mod order;
mod pens;
mod trails;

use std::fmt::Write as _;

use indexmap::IndexMap;

pub use pens::Pens;

use super::Progress;
use super::path::short;
use crate::drawing::{Color, Drawing, Mark, Point, Rect, Shape};
use crate::source::{Diagnostic, Problem, Span, plural};
use ink::{Inker, Piece, is_white};

/// In millimetres: the nib that the file shows.
const NIB: f64 = 0.3;

/// Ink with a higher luma does not show on white paper.
const LIGHTEST: u8 = 170;

/// More layers than this get a note.
const MANY_PENS: usize = 8;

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
    /// How far apart the lines are that hatch fills, wide strokes and dots. Without it, fills are only outlined.
    pub hatch: Option<f64>,
    /// The hatching's angle in degrees, anticlockwise from horizontal.
    pub hatch_angle: f64,
    /// Which colours it is drawn in.
    pub pens: Pens,
    pub(crate) progress: Progress,
}

impl Default for PlotOptions {
    fn default() -> PlotOptions {
        PlotOptions {
            paper: (210.0, 297.0),
            may_turn: true,
            margin: 15.0,
            hatch: None,
            hatch_angle: 0.0,
            pens: Pens::All,
            progress: Progress::default(),
        }
    }
}

/// The result of [`Drawing::to_plot`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plot {
    /// The document, with an Inkscape layer for each pen.
    pub svg: String,
    /// A note on how far the pen travels, and warnings of what was left out.
    pub notices: Vec<Diagnostic>,
}

type Segment = (Point, Point);

/// The points that the pen goes through without being lifted.
type Trail = Vec<Point>;

impl Drawing {
    /// The drawing for a pen plotter, as large as the paper allows.
    pub fn to_plot(&self, options: &PlotOptions) -> Result<Plot, Diagnostic> {
        let refuse = |message| Err(Problem::error(Span::NONE, message).into());
        let shown = |area: Rect| {
            self.screen_canvas()
                .map_or(area, |canvas| Rect::spanning(canvas.clamp(area.min), canvas.clamp(area.max)))
        };
        let extent = |mark: Mark| {
            if options.hatch.is_some() || matches!(mark.shape, Shape::Label(_)) {
                mark.ink_bounds()
            } else {
                mark.path_bounds()
            }
        };
        let rough =
            self.screen_marks().map(extent).reduce(Rect::union).map_or(Rect::at(Point::ORIGIN), shown);
        let (_, scale) = options.fit(rough.size());
        if scale.is_nan() || scale <= 0.0 {
            return refuse("the margin leaves no room on the paper");
        }
        let within = Rect { min: rough.min * scale, max: rough.max * scale }.grown(1e-6);
        let mut inker = Inker { options, scale, within, hatch_work: 0.0, missing: None };
        let pieces: Vec<Piece> = self.screen_marks().map(|mark| inker.piece(&mark)).collect();
        if inker.has_hatched_too_much() {
            return refuse("this hatching has too many lines");
        }
        let mut colors: IndexMap<Color, Vec<Segment>> = IndexMap::new();
        let mut lines = merge::once_each(visible_lines(&pieces, within, &options.progress));
        lines.sort_by_key(|line| line.1);
        for (segment, piece) in lines {
            if let Some(color) = on_paper(pieces[piece].color.opaque(), self.background) {
                colors.entry(color).or_default().push(segment);
            }
        }
        let bounds =
            Rect::around(colors.values().flatten().flat_map(|&(from, to)| [from, to])).unwrap_or(within);
        let (paper, growth) = options.fit(bounds.size());
        let place = |point| (point - bounds.center()) * growth + paper * 0.5;
        let length = |segments: &[Segment]| segments.iter().map(|(from, to)| from.distance(*to)).sum();
        let (pens, chosen) =
            options.pens.assign(&colors.iter().map(|(&color, segments)| (color, length(segments))).collect());
        let mut shares = vec![Vec::new(); pens.len()];
        for (segments, pen) in colors.into_values().zip(chosen) {
            shares[pen].extend(segments.into_iter().map(|(from, to)| (place(from), place(to))));
        }
        let route = |(index, (pen, segments)): (usize, (Color, Vec<Segment>))| {
            options.progress.reach(0.6 + 0.4 * index as f64 / pens.len() as f64);
            (pen, order::ordered(trails::trails(&segments)))
        };
        let layers: Vec<(Color, Vec<Trail>)> =
            pens.iter().copied().zip(shares).enumerate().map(route).collect();
        Ok(Plot {
            svg: document(paper, &layers),
            notices: self.plot_notices(&layers, options, inker.missing),
        })
    }

    fn plot_notices(
        &self,
        layers: &[(Color, Vec<Trail>)],
        options: &PlotOptions,
        missing: Option<char>,
    ) -> Vec<Diagnostic> {
        let steps = layers.iter().flat_map(|layer| &layer.1).flat_map(|trail| trail.windows(2));
        let down = steps.fold(0.0, |length, step| length + step[0].distance(step[1]));
        let up = layers.iter().fold(0.0, |length, layer| length + order::travel(&layer.1).abs());
        let images = self.marks.heads().filter(|mark| matches!(mark.shape, Shape::Image { .. })).count();
        let left_out = [
            (images > 0).then(|| plural(images, "image")),
            missing.map(|letter| format!("the letters that its font lacks, such as `{letter}`")),
        ];
        let warnings = left_out
            .into_iter()
            .flatten()
            .map(|what| Problem::warning(Span::NONE, format!("the plot leaves out {what}")));
        let count = layers.iter().filter(|layer| !layer.1.is_empty()).count();
        let note =
            format!("{}: {down:.0} mm with the pen down, and {up:.0} mm with it up", plural(count, "layer"));
        let help = (count > MANY_PENS && options.pens == Pens::All)
            .then(|| "`--pens 3` or `--pens black,red,blue` makes do with fewer pens".into());
        warnings.chain([Problem::note(Span::NONE, note).maybe_help(help)]).map(Diagnostic::from).collect()
    }
}

fn visible_lines(pieces: &[Piece], within: Rect, progress: &Progress) -> Vec<merge::Line> {
    let (covers, mut lines, mut shown) = (hidden::Covers::new(pieces, within), Vec::new(), Vec::new());
    for (index, piece) in pieces.iter().enumerate() {
        progress.reach(0.2 + 0.3 * index as f64 / pieces.len() as f64);
        for (number, &(from, to)) in piece.lines.iter().enumerate() {
            let is_inside = within.contains(from) && within.contains(to);
            if let Some(line) = if is_inside { Some((from, to)) } else { within.clip(from, to) } {
                covers.show(line, index, number < piece.edges, &mut shown);
            }
        }
        lines.extend(shown.drain(..).map(|segment| (segment, index)));
    }
    lines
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

/// The background's colour is paper, and so is white, but that light ink which was meant for a dark screen becomes dark.
fn on_paper(color: Color, background: Color) -> Option<Color> {
    Some(match color.luma() {
        _ if color.resembles(background.opaque()) => return None,
        _ if background.luma() > LIGHTEST => Some(color).filter(|&color| !is_white(color))?,
        luma @ 128.. if color.is_grey() => Color::grey(255 - luma),
        luma @ LIGHTEST.. => {
            Color::rounded(color.rgb.map(|part| f64::from(part) * f64::from(LIGHTEST) / f64::from(luma)))
        }
        _ => color,
    })
}

fn document(paper: Point, layers: &[(Color, Vec<Trail>)]) -> String {
    let (width, height) = (short(paper.x), short(paper.y));
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\" \
         width=\"{width}mm\" height=\"{height}mm\" viewBox=\"0 0 {width} {height}\">\n"
    );
    for (number, (color, trails)) in (1..).zip(layers).filter(|(_, layer)| !layer.1.is_empty()) {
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
