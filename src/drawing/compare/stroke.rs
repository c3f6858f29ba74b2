//! A drawing reduced to straight strokes on the screen, and the geometry of one stroke near another.

use std::cell::OnceCell;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use rustc_hash::FxHashMap;

use crate::drawing::geometry::{crossings, edges};
use crate::drawing::winding::{has_area, solid_edges};
use crate::drawing::{Color, Drawing, Ink, Label, Mark, Point, Rect, Shape, arc_points};

/// Coordinates are held within this, so that squares of distances stay finite.
const FARTHEST: f64 = 1e60;

/// A stretch of a stroke, as shares of its length.
pub(super) type Stretch = (f64, f64);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Stroke {
    pub from: Point,
    pub to: Point,
    pub ink: Ink,
    /// Whether it is an edge of a fill or a point inside one, and not a line of the pen.
    pub outline: bool,
    /// Whether it is an edge of a fill that may bound nothing, so that it needs no partner.
    pub is_void: bool,
    pub mark: u32,
}

pub(super) struct Fill {
    pub points: Vec<Point>,
    pub bounds: Rect,
    pub color: Color,
    pub mark: u32,
    /// Of its edges, once a stroke has been tried against many of them.
    index: OnceCell<Index>,
}

pub(super) struct Strokes {
    pub strokes: Vec<Stroke>,
    pub fills: Vec<Fill>,
    pub labels: Vec<(usize, Label, Color)>,
    pub background: Color,
}

impl Strokes {
    pub fn of(drawing: &Drawing, shift: Point, tolerance: f64) -> Strokes {
        Strokes::up_to(usize::MAX, drawing, shift, tolerance)
    }

    /// Of the drawing's first marks, until there are `most` strokes.
    pub fn up_to(most: usize, drawing: &Drawing, shift: Point, tolerance: f64) -> Strokes {
        let strokes = Vec::with_capacity(drawing.marks.len().min(most));
        let mut all = Strokes { strokes, fills: vec![], labels: vec![], background: drawing.background };
        let reach = Rect::at(Point::ORIGIN).grown(FARTHEST);
        for (index, mark) in drawing.marks.iter().enumerate().filter(|(_, mark)| mark.ink.color.alpha > 0) {
            let mark = mark.mapped(|point| reach.clamp(drawing.frame.to_screen(point) + shift));
            all.add(index, mark, tolerance.max(1e-3));
            if all.strokes.len() >= most {
                break;
            }
        }
        all
    }

    /// The strokes without those that a later opaque line covers exactly.
    pub fn not_redrawn(&self) -> Vec<Stroke> {
        let mut widest = FxHashMap::default();
        let mut shows = |stroke: &&Stroke| {
            // The odd offset keeps round numbers away from the cells' edges.
            let mut ends = [stroke.from, stroke.to]
                .map(|end| [end.x, end.y].map(|at| (at * 100.0 + 0.37).floor() as i64));
            ends.sort_unstable();
            let width = widest.entry(ends).or_insert(0.0);
            let shows = stroke.ink.width.max(1.0) > *width;
            if shows && !stroke.outline && stroke.ink.color.is_opaque() {
                *width = stroke.ink.width;
            }
            shows || stroke.outline
        };
        let mut strokes: Vec<Stroke> = self.strokes.iter().rev().filter(&mut shows).copied().collect();
        strokes.reverse();
        strokes
    }

    fn add(&mut self, index: usize, mark: Mark, tolerance: f64) {
        let bounds = mark.path_bounds();
        let Mark { shape, ink } = mark;
        let stroke = |from, to| Stroke { from, to, ink, outline: false, is_void: false, mark: index as u32 };
        match shape {
            Shape::Line { .. } | Shape::Dot { .. } | Shape::Arc { .. } if ink.width == 0.0 => {}
            Shape::Line { from, to } => self.strokes.push(stroke(from, to)),
            Shape::Dot { at } => self.strokes.push(stroke(at, at)),
            Shape::Arc { center, from, sweep } => {
                let points: Vec<Point> = arc_points(center, from, sweep, tolerance / 10.0).collect();
                self.strokes.extend(points.windows(2).map(|pair| stroke(pair[0], pair[1])));
            }
            // Two images are the same if their names and places are.
            Shape::Image { at, bitmap } => {
                let label = Label {
                    at,
                    text: bitmap.name.clone(),
                    turn: 0.0,
                    lettering: crate::drawing::Lettering::PLAIN,
                };
                self.labels.push((index, label, ink.color));
            }
            Shape::Label(label) if label.text.trim().is_empty() => {}
            Shape::Label(label) => self.labels.push((index, *label, ink.color)),
            Shape::Polygon(points) => {
                let fill =
                    Fill { points, bounds, color: ink.color, mark: index as u32, index: OnceCell::new() };
                // Of the fills without area, a long sliver shows nothing, and a speck is no more than a hairline round it.
                let is_flat = !has_area(&fill.points);
                let is_speck = is_flat && bounds.min.distance(bounds.max) <= 4.0;
                let hairline = |(from, to)| Stroke { ink: Ink { width: 1.0, ..ink }, ..stroke(from, to) };
                let edge = |ends| if is_speck { hairline(ends) } else { fill.edge(ends) };
                let solid = if is_flat && !is_speck { Some(Vec::new()) } else { solid_edges(&fill.points) };
                let is_void = solid.is_some();
                self.strokes.extend(edges(&fill.points).map(|ends| Stroke { is_void, ..edge(ends) }));
                self.strokes.extend(solid.into_iter().flatten().map(edge));
                // The pen may hide every edge, and the colour between them must still count.
                self.strokes.extend(fill.inner_points(1.0 + 2.0 * tolerance).map(|at| edge((at, at))));
                self.fills.push(fill);
            }
        }
    }
}

impl Stroke {
    pub(super) fn part(&self, (start, end): Stretch) -> Stroke {
        Stroke { from: self.from.towards(self.to, start), to: self.from.towards(self.to, end), ..*self }
    }

    pub(super) fn to_mark(self) -> Mark {
        Mark { shape: Shape::Line { from: self.from, to: self.to }, ink: self.ink }
    }

    pub(super) fn bounds(&self) -> Rect {
        Rect::spanning(self.from, self.to)
    }

    pub(super) fn looks_like(&self, other: &Stroke) -> bool {
        let same_width = (self.ink.width - other.ink.width).abs() <= 0.01;
        // A hairline along the edge of a fill of its own colour is part of that fill.
        let same_kind = if other.outline { self.ink.width <= 1.0 } else { !self.outline && same_width };
        same_kind && self.ink.color.resembles(other.ink.color)
    }

    /// The stretch of this stroke that lies within `radius` of `other`. That neighbourhood is convex,
    /// so there is only one: it spans the crossings of the two end discs and of the band between them.
    pub(super) fn near(&self, other: &Stroke, radius: f64) -> Option<Stretch> {
        let step = self.to - self.from;
        let disc = |center: Point| {
            let offset = center - self.from;
            let squared = step.dot(step);
            if squared == 0.0 {
                return (offset.length() <= radius).then_some((0.0, 1.0));
            }
            let (middle, miss) = (offset.dot(step) / squared, offset.cross(step));
            let half_squared = radius * radius - miss * miss / squared;
            (half_squared >= 0.0)
                .then(|| (half_squared / squared).sqrt())
                .map(|half| (middle - half, middle + half))
        };
        let band = || {
            let length = other.from.distance(other.to);
            let along = (length > 0.0).then(|| (other.to - other.from) * (1.0 / length))?;
            let offset = self.from - other.from;
            let lengthwise = between(offset.dot(along), step.dot(along), 0.0, length)?;
            let sideways = between(offset.cross(along), step.cross(along), -radius, radius)?;
            overlap(lengthwise, sideways)
        };
        let crossings = [disc(other.from), disc(other.to), band()].into_iter().flatten();
        overlap(crossings.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?, (0.0, 1.0))
    }
}

/// The `t` for which `start + t * rate` lies between `low` and `high`.
fn between(start: f64, rate: f64, low: f64, high: f64) -> Option<Stretch> {
    if rate == 0.0 {
        return (low..=high).contains(&start).then_some((0.0, 1.0));
    }
    let (a, b) = ((low - start) / rate, (high - start) / rate);
    Some((a.min(b), a.max(b)))
}

fn overlap(a: Stretch, b: Stretch) -> Option<Stretch> {
    Some((a.0.max(b.0), a.1.min(b.1))).filter(|(start, end)| start <= end)
}

/// The stretches of a stroke that are not yet accounted for, in order.
pub(super) struct Remainder(pub Vec<Stretch>);

impl Remainder {
    pub fn whole() -> Remainder {
        Remainder(vec![(0.0, 1.0)])
    }

    pub fn remove(&mut self, stretches: impl IntoIterator<Item = Stretch>) {
        for stretch in stretches {
            self.remove_one(stretch);
        }
    }

    fn remove_one(&mut self, (start, end): Stretch) {
        const SLIVER: f64 = 1e-9;
        let first = self.0.partition_point(|kept| kept.1 < start);
        let last = self.0.partition_point(|kept| kept.0 <= end);
        if first < last {
            let ends = [(self.0[first].0, start), (end, self.0[last - 1].1)];
            self.0.splice(first..last, ends.into_iter().filter(|(from, to)| to - from > SLIVER));
        }
    }
}

impl Fill {
    /// Its edges, but for some that do not come into `area`.
    fn edges_in(&self, area: Rect) -> Vec<(Point, Point)> {
        const FEW: usize = 64;
        if self.points.len() <= FEW {
            return edges(&self.points).collect();
        }
        let edge = |at: usize| (self.points[at], self.points[(at + 1) % self.points.len()]);
        let bounds = (0..self.points.len()).map(edge).map(|(from, to)| Rect::spanning(from, to));
        self.index.get_or_init(|| Index::new(bounds)).meeting(area).map(edge).collect()
    }

    fn contains(&self, point: Point) -> bool {
        let is_crossed = |(a, b): &&(Point, Point)| {
            (a.y > point.y) != (b.y > point.y) && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)
        };
        let ray = Rect::spanning(point, Point::new(self.bounds.max.x, point.y));
        self.edges_in(ray).iter().filter(is_crossed).count() % 2 == 1
    }

    fn edge(&self, (from, to): (Point, Point)) -> Stroke {
        let ink = Ink { color: self.color, width: 0.0 };
        Stroke { from, to, ink, outline: true, is_void: false, mark: self.mark }
    }

    /// A few points that lie inside, further than `depth` from every edge.
    fn inner_points(&self, depth: f64) -> impl Iterator<Item = Point> {
        let middle_of_row = move |share| {
            let y = self.bounds.min.towards(self.bounds.max, share).y;
            let mut cuts: Vec<f64> = crossings(&self.points, y).collect();
            cuts.sort_by(f64::total_cmp);
            let widest = cuts.chunks_exact(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])))?;
            Some(Point::new(widest[0].midpoint(widest[1]), y))
        };
        let is_deep = move |&at: &Point| {
            edges(&self.points).all(|edge| self.edge((at, at)).near(&self.edge(edge), depth).is_none())
        };
        [0.21, 0.47, 0.83].into_iter().filter_map(middle_of_row).filter(is_deep)
    }

    /// The stretches of `stroke` that lie inside.
    pub fn inside(&self, stroke: &Stroke) -> Vec<Stretch> {
        if self.bounds.clip(stroke.from, stroke.to).is_none() {
            return Vec::new();
        }
        let step = stroke.to - stroke.from;
        let cut = |(a, b): (Point, Point)| {
            let [ours, theirs] =
                [b - a, step].map(|along| (a - stroke.from).cross(along) / step.cross(b - a));
            ((0.0..1.0).contains(&ours) && (-1e-9..=1.0 + 1e-9).contains(&theirs)).then_some(ours)
        };
        let mut cuts: Vec<f64> =
            self.edges_in(stroke.bounds()).into_iter().filter_map(cut).chain([0.0, 1.0]).collect();
        cuts.sort_by(f64::total_cmp);
        let middle_is_inside =
            |(start, end): &Stretch| self.contains(stroke.from + step * ((start + end) / 2.0));
        cuts.windows(2).map(|pair| (pair[0], pair[1])).filter(middle_is_inside).collect()
    }

    /// The stretches of `stroke` that lie inside, further than `depth` from every edge.
    pub fn deep_inside(&self, stroke: &Stroke, depth: f64) -> Vec<Stretch> {
        let mut inside = Remainder(self.inside(stroke));
        if depth > 0.0 && !inside.0.is_empty() {
            let edges = self.edges_in(stroke.bounds().grown(depth));
            inside.remove(edges.into_iter().filter_map(|edge| stroke.near(&self.edge(edge), depth)));
        }
        inside.0
    }
}

/// Finds the rectangles that meet a given one.
pub(super) struct Index(RTree<GeomWithData<Rectangle<[f64; 2]>, u32>>);

impl Index {
    pub fn new(bounds: impl Iterator<Item = Rect>) -> Index {
        let entry = |(index, rect)| GeomWithData::new(Rectangle::from_aabb(envelope(rect)), index as u32);
        Index(RTree::bulk_load(bounds.enumerate().map(entry).collect()))
    }

    pub fn meeting(&self, area: Rect) -> impl Iterator<Item = usize> {
        self.0.locate_in_envelope_intersecting(envelope(area)).map(|found| found.data as usize)
    }
}

fn envelope(rect: Rect) -> AABB<[f64; 2]> {
    AABB::from_corners([rect.min.x, rect.min.y], [rect.max.x, rect.max.y])
}
