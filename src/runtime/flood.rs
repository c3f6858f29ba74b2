//! Approximates a flood fill with a polygon: paints the marks on a grid, floods the cells around
//! the turtle, and traces their border.

use std::collections::BTreeMap;

use super::fault::Result;
use super::meter::Meter;
use crate::drawing::{Color, Drawing, Mark, Point, Rect, Shape, arc_points, crossings};

/// The grid has this many cells to a pixel, unless a side would then be longer than `LONGEST_SIDE`.
const CELLS_PER_PIXEL: f64 = 2.0;
const LONGEST_SIDE: f64 = 1200.0;

/// How far around the drawing a fill that is not enclosed spreads, in pixels.
const MARGIN: f64 = 10.0;

/// A corner between cells.
type Corner = (i32, i32);

/// The outline of the area of one colour around `start`, in the drawing's coordinates.
pub(super) fn region(drawing: &Drawing, start: Point, meter: &mut Meter) -> Result<Vec<Point>> {
    meter.items(drawing.marks.len())?;
    let start = drawing.frame.to_screen(start);
    let around_ink = || drawing.ink_bounds().unwrap_or(Rect::at(start)).union(Rect::at(start)).grown(MARGIN);
    let mut grid = Grid::new(drawing.screen_canvas().unwrap_or_else(around_ink), drawing.background);
    meter.steps(2 * grid.cells.len())?;
    for mark in drawing.screen_marks() {
        grid.paint(&mark, meter)?;
    }
    let loops = borders(&grid, &grid.flood(grid.to_cells(start)));
    // One polygon holds all the loops: each is reached from the first corner, and left the same way.
    let anchor = loops.first().and_then(|first| first.first()).copied();
    let points = loops.into_iter().flat_map(|mut corners| {
        corners.push(corners[0]);
        straightened(&corners).into_iter().chain(anchor)
    });
    Ok(points.map(|point| drawing.frame.to_units(grid.area.min + point * (1.0 / grid.scale))).collect())
}

struct Grid {
    area: Rect,
    scale: f64,
    width: i32,
    height: i32,
    cells: Vec<Color>,
}

impl Grid {
    fn new(area: Rect, background: Color) -> Grid {
        let size = area.size();
        let scale = CELLS_PER_PIXEL.min(LONGEST_SIDE / size.x.max(size.y));
        let [width, height] = [size.x, size.y].map(|side| ((side * scale).ceil() as i32).max(1));
        Grid { area, scale, width, height, cells: vec![background; (width * height) as usize] }
    }

    fn to_cells(&self, pixel: Point) -> Point {
        (pixel - self.area.min) * self.scale
    }

    fn index(&self, (x, y): Corner) -> Option<usize> {
        ((0..self.width).contains(&x) && (0..self.height).contains(&y)).then(|| (y * self.width + x) as usize)
    }

    fn paint(&mut self, mark: &Mark, meter: &mut Meter) -> Result<()> {
        let path = match &mark.shape {
            Shape::Line { from, to } => vec![*from, *to],
            Shape::Arc { center, from, sweep } => arc_points(*center, *from, *sweep, 0.1).collect(),
            Shape::Dot { at } => vec![*at, *at],
            Shape::Polygon(points) => return self.paint_polygon(points, mark.ink.color, meter),
            Shape::Label(_) => return Ok(()),
        };
        // A cell thinner than the stroke, so that the fill leaves no gap beside it.
        let radius = (f64::from(mark.ink.width) * self.scale / 2.0 - 1.0).clamp(0.0, LONGEST_SIDE);
        let area = self.area;
        for (from, to) in path.windows(2).filter_map(|pair| area.clip(pair[0], pair[1])) {
            let (from, to) = (self.to_cells(from), self.to_cells(to));
            let stamps = (from.distance(to) * 2.0).ceil().max(1.0) as usize;
            meter.items(stamps * (radius as usize + 1).pow(2))?;
            for stamp in 0..=stamps {
                let center = from.towards(to, stamp as f64 / stamps as f64);
                for row in -(radius as i32)..=radius as i32 {
                    let half = (radius * radius - f64::from(row * row)).sqrt();
                    self.paint_row(center.y as i32 + row, center.x - half, center.x + half, mark.ink.color);
                }
            }
        }
        Ok(())
    }

    fn paint_polygon(&mut self, points: &[Point], color: Color, meter: &mut Meter) -> Result<()> {
        meter.steps(self.height as usize * (points.len() + self.width as usize / 8))?;
        let points: Vec<Point> = points.iter().map(|&point| self.to_cells(point)).collect();
        for row in 0..self.height {
            let mut ends: Vec<f64> = crossings(&points, f64::from(row) + 0.5).collect();
            ends.sort_by(f64::total_cmp);
            for pair in ends.chunks_exact(2) {
                self.paint_row(row, pair[0], pair[1], color);
            }
        }
        Ok(())
    }

    fn paint_row(&mut self, y: i32, from: f64, to: f64, color: Color) {
        let ends =
            self.index(((from as i32).max(0), y)).zip(self.index(((to as i32).min(self.width - 1), y)));
        if let Some(cells) = ends.and_then(|(first, last)| self.cells.get_mut(first..=last)) {
            cells.fill(color);
        }
    }

    /// Which cells are joined to `start` by cells of its colour.
    fn flood(&self, start: Point) -> Vec<bool> {
        let mut flooded = vec![false; self.cells.len()];
        let mut waiting = vec![(start.x as i32, start.y as i32)];
        let color = self.index(waiting[0]).map(|index| self.cells[index]);
        while let Some((x, y)) = waiting.pop() {
            if let Some(index) =
                self.index((x, y)).filter(|&index| !flooded[index] && Some(self.cells[index]) == color)
            {
                flooded[index] = true;
                waiting.extend([(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)]);
            }
        }
        flooded
    }
}

/// The closed paths between flooded and dry cells.
fn borders(grid: &Grid, flooded: &[bool]) -> Vec<Vec<Point>> {
    let is_flooded = |cell| grid.index(cell).is_some_and(|index| flooded[index]);
    let mut edges: BTreeMap<Corner, Vec<Corner>> = BTreeMap::new();
    for (x, y) in
        (0..grid.height).flat_map(|y| (0..grid.width).map(move |x| (x, y))).filter(|&cell| is_flooded(cell))
    {
        let corners = [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1), (x, y)];
        for (side, neighbour) in [(x, y - 1), (x + 1, y), (x, y + 1), (x - 1, y)].into_iter().enumerate() {
            if !is_flooded(neighbour) {
                edges.entry(corners[side]).or_default().push(corners[side + 1]);
            }
        }
    }
    let mut loops = Vec::new();
    while let Some(mut corner) = edges.keys().next().copied() {
        let mut path = Vec::new();
        while let Some(mut onward) = edges.remove(&corner) {
            path.push(Point::new(corner.0.into(), corner.1.into()));
            let next = onward.pop().unwrap_or(corner);
            if !onward.is_empty() {
                edges.insert(corner, onward);
            }
            corner = next;
        }
        loops.push(path);
    }
    loops
}

/// Replaces staircases with straight lines, by the method of Ramer, Douglas and Peucker.
fn straightened(path: &[Point]) -> Vec<Point> {
    let mut kept = vec![path[0]];
    let mut waiting = vec![(0, path.len() - 1)];
    while let Some((first, last)) = waiting.pop() {
        let (start, chord) = (path[first], path[last] - path[first]);
        let stray = |index: usize| match chord.length() {
            0.0 => path[index].distance(start),
            length => chord.cross(path[index] - start).abs() / length,
        };
        match (first + 1..last)
            .max_by(|&a, &b| stray(a).total_cmp(&stray(b)))
            .filter(|&index| stray(index) > 1.0)
        {
            Some(farthest) => waiting.extend([(farthest, last), (first, farthest)]),
            None => kept.push(path[last]),
        }
    }
    kept
}
