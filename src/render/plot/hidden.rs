//! Cuts out of each line what later marks hide. A grid of cells, finer than the nib, has the last mark that covers each, as
//! in a depth buffer. Where a line goes under a mark, the exact place is then found on that mark's edge.

use super::Segment;
use super::ink::{Area, Piece};
use crate::drawing::{Point, Rect, crossings, edges};

/// In millimetres, unless that makes more than so many.
const CELL: f64 = 0.2;
const MOST_CELLS: f64 = 4e6;

impl Area {
    fn contains(&self, point: Point) -> bool {
        match *self {
            Area::Fill(ref corners) => crossings(corners, point.y).filter(|&x| x < point.x).count() % 2 == 1,
            Area::Band((from, to), radius) => {
                let step = to - from;
                let share = if from == to {
                    0.0
                } else {
                    ((point - from).dot(step) / step.dot(step)).clamp(0.0, 1.0)
                };
                point.distance(from + step * share) <= radius
            }
        }
    }
}

struct Grid {
    bounds: Rect,
    cell: f64,
    columns: usize,
    rows: usize,
    /// One more than the index of the top piece in each cell.
    tops: Vec<u32>,
}

impl Grid {
    fn new(bounds: Rect) -> Grid {
        let cell = CELL.max((bounds.size().x * bounds.size().y / MOST_CELLS).sqrt());
        let bounds = bounds.grown(cell);
        let [columns, rows] = [bounds.size().x, bounds.size().y].map(|side| (side / cell) as usize + 1);
        Grid { bounds, cell, columns, rows, tops: vec![0; columns * rows] }
    }

    fn in_cells(&self, point: Point) -> Point {
        (point - self.bounds.min) * self.cell.recip()
    }

    fn top(&self, at: Point) -> usize {
        self.tops[(at.y as usize).min(self.rows - 1) * self.columns + (at.x as usize).min(self.columns - 1)]
            as usize
    }

    /// The cells whose middles are in the area.
    fn cover(&mut self, area: &Area, least_radius: f64, index: usize) {
        let corners: Vec<Point> = match *area {
            Area::Fill(ref corners) => corners.iter().map(|&corner| self.in_cells(corner)).collect(),
            Area::Band((from, to), radius) => super::ink::capsule(
                (self.in_cells(from), self.in_cells(to)),
                radius.max(least_radius) / self.cell,
                0.3,
            ),
        };
        let mut cuts: Vec<(u32, u32)> = Vec::new();
        for (a, b) in edges(&corners) {
            let [first, end] = [a.y.min(b.y), a.y.max(b.y)].map(|y| ((y + 0.5) as usize).min(self.rows));
            let slope = (b.x - a.x) / (b.y - a.y);
            let column = |row: usize| {
                ((a.x + (row as f64 + 0.5 - a.y) * slope + 0.5) as usize).min(self.columns) as u32
            };
            cuts.extend((first..end).map(|row| (row as u32, column(row))));
        }
        cuts.sort_unstable();
        for pair in cuts.chunks_exact(2).filter(|pair| pair[0].0 == pair[1].0) {
            self.tops[pair[0].0 as usize * self.columns..][pair[0].1 as usize..pair[1].1 as usize]
                .fill(index as u32 + 1);
        }
    }
}

pub(super) struct Covers<'a> {
    pieces: &'a [Piece],
    /// Of the fills and the wide strokes, which hide any line that is narrower.
    areas: Option<Grid>,
    /// Of the other strokes, which hide only the edges of fills.
    strokes: Option<Grid>,
}

impl Covers<'_> {
    pub fn new(pieces: &[Piece], bounds: Rect) -> Covers<'_> {
        let widths = pieces
            .iter()
            .filter(|piece| !piece.lines.is_empty() && piece.width > 0.0)
            .map(|piece| piece.width);
        let (narrowest, has_edges) =
            (widths.fold(f64::MAX, f64::min), pieces.iter().any(|piece| piece.edges > 0));
        let is_area = |piece: &Piece| piece.width == 0.0 || piece.width > (1.5 * narrowest).max(2.0 * CELL);
        let mut covers = Covers { pieces, areas: None, strokes: None };
        for (index, piece) in
            pieces.iter().enumerate().filter(|(_, piece)| piece.color.is_opaque() && is_area(piece))
        {
            for area in &piece.areas {
                covers.areas.get_or_insert_with(|| Grid::new(bounds)).cover(area, 0.0, index);
            }
        }
        for (index, piece) in pieces
            .iter()
            .enumerate()
            .filter(|(_, piece)| has_edges && piece.color.is_opaque() && !is_area(piece))
        {
            for area in &piece.areas {
                let is_buried = matches!(*area, Area::Band(line, _) if covers.is_buried(line, index));
                if !is_buried {
                    let grid = covers.strokes.get_or_insert_with(|| Grid::new(bounds));
                    grid.cover(area, 0.8 * grid.cell, index);
                }
            }
        }
        covers
    }

    /// The piece that hides the piece at `index` in this cell, if one does.
    fn over(&self, grid: &Grid, at: Point, index: usize) -> Option<usize> {
        let (top, own) = (grid.top(at).checked_sub(1).filter(|&top| top > index)?, &self.pieces[index]);
        let other = &self.pieces[top];
        let is_wider = other.width == 0.0 || other.width > 1.5 * own.width;
        // A wide stroke is only a line itself, and that must not take the place of another in its colour.
        (is_wider && (other.width == 0.0 || !other.color.resembles(own.color))).then_some(top)
    }

    fn is_buried(&self, (from, to): Segment, index: usize) -> bool {
        self.areas.as_ref().is_some_and(|grid| {
            let (from, to) = (grid.in_cells(from), grid.in_cells(to));
            let steps = (from.distance(to) / 2.0).min(1e4) as usize + 1;
            (0..=steps)
                .all(|step| self.over(grid, from.towards(to, step as f64 / steps as f64), index).is_some())
        })
    }

    /// Adds the parts of a line that show. It lies within the bounds.
    pub fn show(&self, (from, to): Segment, index: usize, is_edge: bool, shown: &mut Vec<Segment>) {
        let strokes = self.strokes.as_ref().filter(|_| is_edge);
        let Some(grid) = self.areas.as_ref().or(strokes) else { return shown.push((from, to)) };
        let (start, end) = (grid.in_cells(from), grid.in_cells(to));
        let steps = start.distance(end) as usize + 1;
        let hider = |share: f64| {
            let at = start.towards(end, share);
            if is_edge {
                let mut tops =
                    self.areas.iter().chain(strokes).filter_map(|grid| grid.top(at).checked_sub(1));
                return tops.find(|&top| top > index);
            }
            self.over(grid, at, index)
        };
        let (mut begun, mut last) = (0.0, hider(0.0));
        for share in (1..=steps).map(|step| step as f64 / steps as f64) {
            let now = hider(share);
            if let (Some(piece), None) | (None, Some(piece)) = (last, now) {
                let border = self.border(piece, (from, to), share, (steps as f64).recip(), last.is_some());
                if last.is_none() && border > begun {
                    shown.push((from.towards(to, begun), from.towards(to, border)));
                }
                begun = border;
            }
            last = now;
        }
        if last.is_none() {
            shown.push((if begun == 0.0 { from } else { from.towards(to, begun) }, to));
        }
    }

    /// The share of a line at which it comes out from under a piece, or goes under it, about a `step` before `near`.
    fn border(&self, piece: usize, (from, to): Segment, near: f64, step: f64, comes_out: bool) -> f64 {
        const MOST_CORNERS: usize = 2000;
        let areas = &self.pieces[piece].areas;
        let is_simple = matches!(&areas[..], [Area::Band(..)])
            || matches!(&areas[..], [Area::Fill(corners)] if corners.len() < MOST_CORNERS);
        let is_before = |share| areas[0].contains(from.towards(to, share)) == comes_out;
        let (mut low, mut high) = ((near - 2.0 * step).max(0.0), (near + step).min(1.0));
        if !is_simple || !is_before(low) || is_before(high) {
            return near - step / 2.0;
        }
        for _ in 0..8 {
            let middle = low.midpoint(high);
            *if is_before(middle) { &mut low } else { &mut high } = middle;
        }
        low.midpoint(high)
    }
}
