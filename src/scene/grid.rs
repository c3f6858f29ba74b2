//! The marks painted on a grid of pixels, as the original interpreters have them.

use super::Budget;
use crate::drawing::{Color, Drawing, Mark, Point, Rect, Shape, arc_points, crossings};
use crate::source::Limit;

/// A cell is a pixel, unless a side would then be longer than this.
const LONGEST_SIDE: f64 = 2400.0;
/// The room around a drawing without edges, so that it can grow a little before it is painted anew.
const MARGIN: f64 = 60.0;

/// A cell's column and row.
pub(super) type Position = (i32, i32);

#[derive(Clone, Copy)]
pub struct Cell {
    pub color: Color,
    /// How many marks had been painted when it got its colour, floods not counted.
    pub layer: u32,
}

#[derive(Clone)]
pub struct Grid {
    /// On the screen. Its corners are the centres of cells.
    area: Rect,
    scale: f64,
    pub width: i32,
    pub height: i32,
    pub cells: Vec<Cell>,
    /// How many of the drawing's marks it has, and the layers of those that are floods.
    painted: usize,
    floods: Vec<u32>,
}

impl Grid {
    /// A grid with all the marks and the pixel `wanted`: the `old` one brought up to date, if that has room.
    pub fn updated(
        old: Option<Grid>,
        drawing: &Drawing,
        background: Color,
        wanted: Point,
        budget: &mut dyn Budget,
    ) -> Result<Grid, Limit> {
        let on_screen = |mark: &Mark| mark.mapped(|point| drawing.frame.to_screen(point));
        let reach = |from: usize| {
            drawing
                .marks
                .since(from)
                .map(|mark| on_screen(&mark).ink_bounds())
                .fold(Rect::at(wanted), Rect::union)
        };
        let canvas = drawing.screen_canvas();
        let has_room = |grid: &Grid| {
            grid.painted <= drawing.marks.len()
                && canvas.map_or_else(
                    || grid.area.encloses(reach(grid.painted).grown(3.0 / grid.scale)),
                    |canvas| grid.area == whole(canvas),
                )
        };
        let mut grid = match old.filter(has_room) {
            Some(grid) => grid,
            None => {
                let around_ink = || {
                    let ink = reach(0);
                    ink.grown(MARGIN + ink.size().length() / 20.0)
                };
                Grid::new(whole(canvas.unwrap_or_else(around_ink)), background, budget)?
            }
        };
        for mark in drawing.marks.since(grid.painted) {
            grid.painted += 1;
            grid.paint(&on_screen(&mark), budget)?;
        }
        Ok(grid)
    }

    fn new(area: Rect, color: Color, budget: &mut dyn Budget) -> Result<Grid, Limit> {
        let size = area.size();
        let scale = (LONGEST_SIDE / size.x.max(size.y)).min(1.0);
        let [width, height] = [size.x, size.y].map(|side| (side * scale) as i32 + 1);
        let count = (width * height) as usize;
        budget.steps(count)?;
        Ok(Grid {
            area,
            scale,
            width,
            height,
            cells: vec![Cell { color, layer: 0 }; count],
            painted: 0,
            floods: Vec::new(),
        })
    }

    fn to_cells(&self, pixel: Point) -> Point {
        (pixel - self.area.min) * self.scale
    }

    pub fn to_screen(&self, cells: Point) -> Point {
        self.area.min + cells * self.scale.recip()
    }

    pub fn position(&self, pixel: Point) -> Position {
        nearest(self.to_cells(pixel))
    }

    pub fn index(&self, (x, y): Position) -> Option<usize> {
        ((0..self.width).contains(&x) && (0..self.height).contains(&y)).then(|| (y * self.width + x) as usize)
    }

    pub fn cell(&self, position: Position) -> Option<Cell> {
        self.index(position).map(|index| self.cells[index])
    }

    /// Takes note of a flood in `layer` that the caller has painted, and gives its place among the marks.
    pub fn add_flood(&mut self, layer: u32) -> usize {
        let below = self.floods.partition_point(|&other| other <= layer);
        self.floods.insert(below, layer);
        self.painted += 1;
        layer as usize + below
    }

    fn paint(&mut self, mark: &Mark, budget: &mut dyn Budget) -> Result<(), Limit> {
        budget.steps(12)?;
        let cell = Cell { color: mark.ink.color, layer: (self.painted - self.floods.len()) as u32 };
        let path = match &mark.shape {
            Shape::Line { from, to } => vec![*from, *to],
            Shape::Arc { center, from, sweep } => arc_points(*center, *from, *sweep, 0.1).collect(),
            Shape::Dot { at } => vec![*at, *at],
            Shape::Polygon(points) => return self.paint_polygon(points, cell, budget),
            Shape::Label(_) | Shape::Image { .. } => return Ok(()),
        };
        let radius = ((f64::from(mark.ink.width) * self.scale - 1.0) / 2.0).clamp(0.0, LONGEST_SIDE);
        let area = self.area;
        for (from, to) in path.windows(2).filter_map(|pair| area.clip(pair[0], pair[1])) {
            let [from, to] = [from, to].map(|end| self.to_cells(end));
            let stamps = (to.x - from.x).abs().max((to.y - from.y).abs()).ceil().max(1.0) as usize;
            budget.steps(stamps * (4 + (radius as usize + 1).pow(2)))?;
            for stamp in 0..=stamps {
                let (x, y) = nearest(from.towards(to, stamp as f64 / stamps as f64));
                for row in -(radius as i32)..=radius as i32 {
                    let half = (radius * radius - f64::from(row * row)).sqrt() as i32;
                    self.paint_row(y + row, x - half, x + half, cell);
                }
            }
        }
        Ok(())
    }

    fn paint_polygon(&mut self, points: &[Point], cell: Cell, budget: &mut dyn Budget) -> Result<(), Limit> {
        let points: Vec<Point> = points.iter().map(|&point| self.to_cells(point)).collect();
        let Some(bounds) = Rect::around(points.iter().copied()) else { return Ok(()) };
        for row in (bounds.min.y as i32).max(0)..=(bounds.max.y as i32).min(self.height - 1) {
            budget.steps(points.len() + self.width as usize / 16)?;
            let mut ends: Vec<f64> = crossings(&points, row.into()).collect();
            ends.sort_by(f64::total_cmp);
            for pair in ends.chunks_exact(2) {
                self.paint_row(row, pair[0].ceil() as i32, pair[1].floor() as i32, cell);
            }
        }
        Ok(())
    }

    pub fn paint_row(&mut self, y: i32, from: i32, to: i32, cell: Cell) {
        let ends = self.index((from.max(0), y)).zip(self.index((to.min(self.width - 1), y)));
        if let Some(cells) = ends.and_then(|(first, last)| self.cells.get_mut(first..=last)) {
            cells.fill(cell);
        }
    }
}

/// With its edges at whole pixels, and of a size that is finite.
fn whole(area: Rect) -> Rect {
    let finite = Rect::at(Point::ORIGIN).grown(1e300);
    let (min, max) = (finite.clamp(area.min), finite.clamp(area.max));
    Rect { min: Point::new(min.x.floor(), min.y.floor()), max: Point::new(max.x.ceil(), max.y.ceil()) }
}

fn nearest(point: Point) -> Position {
    ((point.x + 0.500_001).floor() as i32, (point.y + 0.500_001).floor() as i32)
}
