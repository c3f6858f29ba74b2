//! Flood fills: finds the pixels that a flood covers, and traces a polygon around them.
//!
//! The polygon goes just above the marks that it covers, and reaches to the middle of the lines that stop it.
//! So those lines stay whole, and there is no gap beside them.

use std::collections::BTreeMap;

use super::grid::{Cell, Grid, Position};
use super::{Budget, Origin, Scene};
use crate::drawing::{Color, Ink, Mark, Point, Shape};
use crate::source::Limit;

/// How many cells a straight side may stray from the steps that it replaces.
const STRAIGHTNESS: f64 = 0.7;

/// Some cells of a grid.
struct Region {
    has: Vec<bool>,
    /// Each has a row, and its first and last column.
    runs: Vec<[i32; 3]>,
}

/// A flood fill in the making.
struct Flood<'a> {
    scene: &'a mut Scene,
    grid: Grid,
    origin: Origin,
    budget: &'a mut dyn Budget,
}

impl Scene {
    /// Takes the grid out, with all that has been drawn on it, and finds a point's cell.
    fn take_grid(&mut self, at: Point, budget: &mut dyn Budget) -> Result<(Grid, Position), Limit> {
        let pixel = self.drawing.frame.to_screen(at);
        let grid = Grid::updated(self.grid.take(), &self.drawing, self.ground(), pixel, budget)?;
        let position = grid.position(pixel);
        Ok((grid, position))
    }

    pub fn color_at(&mut self, at: Point, budget: &mut dyn Budget) -> Result<Color, Limit> {
        let (grid, position) = self.take_grid(at, budget)?;
        let color = grid.cell(position).map_or(self.background(), |cell| cell.color);
        self.grid = Some(grid);
        Ok(color)
    }

    /// Spreads `color` from a point: up to the colour `border`, or else over the colour that is there. Says whether it
    /// spread without end.
    pub fn flood(
        &mut self,
        origin: Origin,
        from: Point,
        color: Color,
        border: Option<Color>,
        budget: &mut dyn Budget,
    ) -> Result<bool, Limit> {
        let (grid, start) = self.take_grid(from, budget)?;
        let here = grid.cell(start).map(|cell| cell.color);
        let region = Region::around(&grid, start, |cell| {
            border.map_or(Some(cell.color) == here, |border| cell.color != border)
        });
        let size: i32 = region.runs.iter().map(|[_, first, last]| last - first + 1).sum();
        budget.steps(grid.cells.len() / 64 + size as usize + 50 * region.runs.len())?;
        let layer = region.cells(&grid).map(|cell| cell.layer).max().unwrap_or(0);
        let is_endless = self.drawing.canvas.is_none() && region.has[0];
        let mut flood = Flood { scene: self, grid, origin, budget };
        if is_endless {
            flood.keep_pockets(&region)?;
            flood.scene.backdrop = Some(color);
        }
        if !is_endless || layer > 0 {
            flood.add_region(&region, Cell { color, layer })?;
        }
        for &[y, first, last] in &region.runs {
            flood.grid.paint_row(y, first, last, Cell { color, layer });
        }
        self.grid = Some(flood.grid);
        Ok(is_endless)
    }
}

impl Flood<'_> {
    /// Before the background changes, paints what an endless flood does not reach in the old colour.
    fn keep_pockets(&mut self, flooded: &Region) -> Result<(), Limit> {
        let (grid, color) = (&self.grid, self.scene.ground());
        self.budget.steps(2 * grid.cells.len())?;
        let has: Vec<bool> = grid
            .cells
            .iter()
            .zip(&flooded.has)
            .map(|(cell, is_flooded)| cell.layer == 0 && cell.color == color && !is_flooded)
            .collect();
        let mut runs = Vec::new();
        for (y, row) in (0..).zip(has.chunks(grid.width as usize)) {
            let mut x = 0;
            for run in row.chunk_by(|a, b| a == b) {
                runs.extend(run[0].then_some([y, x, x + run.len() as i32 - 1]));
                x += run.len() as i32;
            }
        }
        self.add_region(&Region { has, runs }, Cell { color, layer: 0 })
    }

    fn add_region(&mut self, region: &Region, Cell { color, layer }: Cell) -> Result<(), Limit> {
        let grid = &mut self.grid;
        let loops: Vec<Vec<Point>> =
            region.borders(grid, layer).iter().map(|border| straightened(border)).collect();
        // One polygon holds all the loops: each is reached from the first corner, and left the same way.
        let anchor = loops.first().filter(|_| loops.len() > 1).map(|first| first[0]);
        let frame = self.scene.drawing.frame;
        let points = loops.into_iter().flat_map(|corners| corners.into_iter().chain(anchor));
        let points: Vec<Point> = points.map(|point| frame.to_units(grid.to_screen(point))).collect();
        if points.len() < 3 {
            return Ok(());
        }
        self.budget.keep(points.len() * size_of::<Point>())?;
        self.budget.steps(60 * points.len() + self.scene.drawing.marks.len())?;
        self.scene
            .draw(self.origin, Mark { shape: Shape::Polygon(points), ink: Ink { color, width: 1.0 } })?;
        self.scene.lower_last(grid.add_flood(layer));
        Ok(())
    }
}

impl Region {
    /// The cells that are joined to `start` side by side, and are all `wanted`.
    fn around(grid: &Grid, start: Position, wanted: impl Fn(Cell) -> bool) -> Region {
        let mut region = Region { has: vec![false; grid.cells.len()], runs: Vec::new() };
        let mut waiting = vec![start];
        while let Some((x, y)) = waiting.pop() {
            let is_open = |has: &[bool], at| {
                grid.index(at).is_some_and(|index| !has[index] && wanted(grid.cells[index]))
            };
            if !is_open(&region.has, (x, y)) {
                continue;
            }
            let end = |step: i32| {
                (0..)
                    .map(|count| x + count * step)
                    .take_while(|&x| is_open(&region.has, (x, y)))
                    .last()
                    .unwrap_or(x)
            };
            let (first, last) = (end(-1), end(1));
            region.has[(y * grid.width + first) as usize..=(y * grid.width + last) as usize].fill(true);
            region.runs.push([y, first, last]);
            for y in [y - 1, y + 1] {
                let starts_run = |&x: &i32| {
                    is_open(&region.has, (x, y)) && (x == first || !is_open(&region.has, (x - 1, y)))
                };
                waiting.extend((first..=last).filter(starts_run).map(|x| (x, y)));
            }
        }
        region
    }

    fn cells(&self, grid: &Grid) -> impl Iterator<Item = Cell> {
        self.runs
            .iter()
            .flat_map(move |&[y, first, last]| (first..=last).filter_map(move |x| grid.cell((x, y))))
    }

    /// The closed paths around it. Beside ink that lies above `layer` they run through that ink's cells.
    fn borders(&self, grid: &Grid, layer: u32) -> Vec<Vec<Point>> {
        let has = |at| grid.index(at).is_some_and(|index| self.has[index]);
        let is_above = |at| grid.cell(at).is_some_and(|cell| cell.layer > layer);
        let point = |(x, y): Position| Point::new(x.into(), y.into());
        // From each corner: the next one, and the points that stand for the side between them.
        let mut sides: BTreeMap<Position, Vec<(Position, [Point; 2])>> = BTreeMap::new();
        for (x, y) in self.runs.iter().flat_map(|&[y, first, last]| (first..=last).map(move |x| (x, y))) {
            let corners = [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1), (x, y)];
            for (side, (dx, dy)) in [(0, -1), (1, 0), (0, 1), (-1, 0)].into_iter().enumerate() {
                let outside = (x + dx, y + dy);
                if has(outside) {
                    continue;
                }
                let middle = point((x, y)).towards(point(outside), if is_above(outside) { 1.0 } else { 0.5 });
                let (next, diagonal) = ((x - dy, y + dx), (x + dx - dy, y + dy + dx));
                let is_square = is_above(outside) && is_above(diagonal) && !has(next);
                sides
                    .entry(corners[side])
                    .or_default()
                    .push((corners[side + 1], [middle, if is_square { point(diagonal) } else { middle }]));
            }
        }
        let mut loops = Vec::new();
        while let Some(mut corner) = sides.keys().next().copied() {
            let mut path = Vec::new();
            while let Some(mut onward) = sides.remove(&corner)
                && let Some((next, points)) = onward.pop()
            {
                path.extend(points);
                if !onward.is_empty() {
                    sides.insert(corner, onward);
                }
                corner = next;
            }
            path.push(path[0]);
            path.dedup();
            loops.push(path);
        }
        loops
    }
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
            .filter(|&index| stray(index) > STRAIGHTNESS)
        {
            Some(farthest) => waiting.extend([(farthest, last), (first, farthest)]),
            None => kept.push(path[last]),
        }
    }
    kept
}
