//! Turns marks into the lines that a pen can draw, and the areas that hide earlier ones. All is in millimetres.

use std::ops::Range;

use vector_text_core::Renderer;
use vector_text_newstroke::NewstrokeRenderer;

use super::{NIB, PlotOptions, Segment};
use crate::drawing::winding::{has_area, solid_edges};
use crate::drawing::{Align, Color, Label, Mark, Point, Rect, Shape, arc_points, crossings, edges};

/// How far a chord may stray from its arc, and the finest hatching.
const CHORD_ERROR: f64 = 0.02;
const FINEST_HATCH: f64 = 0.05;

/// No more hatching than this is made, as each edge of a fill is tried against each line.
const MOST_HATCH_WORK: f64 = 2e8;

/// In the single-stroke font: its height, how far down its baseline is, and the letters that it may have.
const FONT_HEIGHT: f64 = 29.5;
const BASELINE: f64 = 9.0;
const LETTERS: Range<u32> = 0..0x27ff;

pub(super) enum Area {
    Fill(Vec<Point>),
    /// A stroke, and half its width.
    Band(Segment, f64),
}

/// What one mark puts on the paper.
pub(super) struct Piece {
    pub color: Color,
    /// That of its pen. A fill has none.
    pub width: f64,
    pub lines: Vec<Segment>,
    /// How many of those, at their start, are the edges of a fill.
    pub edges: usize,
    pub areas: Vec<Area>,
}

pub(super) struct Inker<'a> {
    pub options: &'a PlotOptions,
    /// Millimetres to a pixel.
    pub scale: f64,
    /// Hatching goes no further.
    pub within: Rect,
    pub hatch_work: f64,
    /// The first letter that the font lacks.
    pub missing: Option<char>,
}

pub(super) fn is_white(color: Color) -> bool {
    color.rgb.iter().all(|&part| part >= 245)
}

fn chain(points: impl IntoIterator<Item = Point>) -> Vec<Segment> {
    let points: Vec<Point> = points.into_iter().collect();
    points.windows(2).map(|pair| (pair[0], pair[1])).collect()
}

/// The outline of a stroke with round ends.
pub(super) fn capsule((from, to): Segment, radius: f64, error: f64) -> Vec<Point> {
    let along = if from == to { Point::new(1.0, 0.0) } else { (to - from) * from.distance(to).recip() };
    let side = along.rotated(-90.0) * radius;
    arc_points(to, to + side, 180.0, error).chain(arc_points(from, from - side, 180.0, error)).collect()
}

impl Inker<'_> {
    fn gap(&self) -> Option<f64> {
        self.options.hatch.map(|gap| gap.max(FINEST_HATCH))
    }

    pub fn has_hatched_too_much(&self) -> bool {
        self.hatch_work > MOST_HATCH_WORK
    }

    /// For a mark on the screen.
    pub fn piece(&mut self, mark: &Mark) -> Piece {
        let (color, scale) = (mark.ink.color, self.scale);
        let mut piece = Piece {
            color,
            width: f64::from(mark.ink.width) * scale,
            lines: Vec::new(),
            edges: 0,
            areas: Vec::new(),
        };
        let middle = match mark.mapped(|point| point * scale).shape {
            _ if color.alpha == 0 => return piece,
            Shape::Polygon(corners) if matches!(&mark.shape, Shape::Polygon(own) if has_area(own)) => {
                let solid = solid_edges(&corners).unwrap_or_else(|| edges(&corners).collect());
                return self.filled(Piece { width: 0.0, ..piece }, solid, corners);
            }
            Shape::Label(label) => return Piece { lines: self.lettered(&label), width: NIB, ..piece },
            _ if piece.width == 0.0 => return piece,
            Shape::Polygon(_) | Shape::Image { .. } => return piece,
            Shape::Line { from, to } => vec![(from, to)],
            Shape::Dot { at } => vec![(at, at)],
            Shape::Arc { center, from, sweep } => chain(arc_points(center, from, sweep, CHORD_ERROR)),
        };
        let radius = piece.width / 2.0;
        match self.gap().filter(|gap| piece.width > 2.0 * gap.max(NIB)) {
            Some(_) if middle[0].0 == middle[0].1 => {
                let rim = capsule(middle[0], radius, CHORD_ERROR);
                return self.filled(piece, edges(&rim).collect(), rim);
            }
            Some(_) => {
                for &segment in middle.iter().filter(|_| !is_white(color)) {
                    piece.lines.extend(self.hatching(&capsule(segment, radius, 5.0 * CHORD_ERROR)));
                }
                // A white line on a dark screen is still ink.
                piece.lines.extend(middle.iter().filter(|_| is_white(color)));
                piece.width = 0.0;
            }
            None => piece.lines.clone_from(&middle),
        }
        piece.areas = middle.into_iter().map(|segment| Area::Band(segment, radius)).collect();
        piece
    }

    /// White is paper, and is never hatched.
    fn filled(&mut self, piece: Piece, mut lines: Vec<Segment>, corners: Vec<Point>) -> Piece {
        let edges = lines.len();
        lines.extend(if is_white(piece.color) { Vec::new() } else { self.hatching(&corners) });
        Piece { lines, edges, width: 0.0, areas: vec![Area::Fill(corners)], ..piece }
    }

    /// All hatching lies on the same lines, so that it joins up.
    fn hatching(&mut self, corners: &[Point]) -> Vec<Segment> {
        let (Some(gap), angle) = (self.gap(), self.options.hatch_angle) else { return Vec::new() };
        let level: Vec<Point> = corners.iter().map(|corner| corner.rotated(angle)).collect();
        let seen = Rect::around(self.within.corners().map(|corner| corner.rotated(angle)));
        let Some((own, seen)) = Rect::around(level.iter().copied()).zip(seen) else { return Vec::new() };
        let [top, bottom] = [own.min, own.max].map(|corner| seen.clamp(corner).y / gap);
        self.hatch_work += (bottom - top + 1.0) * (corners.len() + 100) as f64;
        let mut lines = Vec::new();
        for y in (top.ceil() as i64..=bottom.floor() as i64)
            .map(|row| row as f64 * gap)
            .take_while(|_| !self.has_hatched_too_much())
        {
            let mut cuts: Vec<f64> = crossings(&level, y).collect();
            cuts.sort_by(f64::total_cmp);
            lines.extend(cuts.chunks_exact(2).map(|pair| {
                (Point::new(pair[0], y).rotated(-angle), Point::new(pair[1], y).rotated(-angle))
            }));
        }
        lines
    }

    /// In the NewStroke font by Vladimir Uryvaev. Each letter is narrowed if need be to its advance in the label's own font.
    fn lettered(&mut self, label: &Label) -> Vec<Segment> {
        let lettering =
            crate::drawing::Lettering { height: label.lettering.height * self.scale, ..label.lettering };
        let (width, unit) = (lettering.width_of(&label.text), lettering.height / FONT_HEIGHT);
        let start = -width
            * [(Align::Center, 0.5), (Align::Right, 1.0)]
                .iter()
                .find(|row| row.0 == lettering.align)
                .map_or(0.0, |row| row.1);
        let slant = if lettering.is_italic { 0.2 } else { 0.0 };
        let placed =
            |x: f64, y: f64| label.at + Point::new(x - slant * y, y + lettering.drop()).rotated(label.turn);
        let (mut lines, mut left) = (Vec::new(), start);
        // Letters that are smaller than the nib would only make a blot.
        if lettering.height < NIB {
            return vec![(placed(start, 0.0), placed(start + width, 0.0))];
        }
        for letter in label.text.chars() {
            let points = if LETTERS.contains(&letter.into()) {
                NewstrokeRenderer::render_text(&letter.to_string(), ())
            } else {
                Vec::new()
            };
            self.missing = self.missing.or((points.is_empty() && !letter.is_whitespace()).then_some(letter));
            let ends = points.iter().map(|point| f64::from(point.x));
            let (first, last, advance) = (
                ends.clone().fold(f64::MAX, f64::min),
                ends.fold(f64::MIN, f64::max),
                lettering.advance(letter),
            );
            let across = unit.min(0.78 * advance / (last - first));
            let at = |point: &vector_text_core::Point| {
                placed(
                    left + advance / 2.0 + (f64::from(point.x) - first.midpoint(last)) * across,
                    (f64::from(point.y) - BASELINE) * unit,
                )
            };
            lines.extend(
                points.windows(2).filter(|pair| pair[1].pen).map(|pair| (at(&pair[0]), at(&pair[1]))),
            );
            left += advance;
        }
        let rules = [(lettering.is_underlined, 0.12), (lettering.is_struck_out, -0.28)]
            .into_iter()
            .filter(|rule| rule.0);
        lines.extend(
            rules.map(|(_, y)| (placed(start, y * lettering.height), placed(left, y * lettering.height))),
        );
        lines
    }
}
