//! Lays one drawing on another, where its place, its size or its rotation does not matter.

use crate::drawing::{Drawing, Pile, Point, Shape, arc_points, edges};

/// No more rotations than this are tried.
const MOST_ROTATIONS: usize = 24;

/// The convex hull of a drawing on the screen. It moves with the drawing, in whatever order that was made.
struct Hull {
    corners: Vec<Point>,
    center: Point,
    first_step: Option<Point>,
}

impl Hull {
    fn of(drawing: &Drawing) -> Hull {
        let mut points = Vec::new();
        for mark in drawing.screen_marks() {
            match mark.shape {
                Shape::Line { from, to } => points.extend([from, to]),
                Shape::Arc { center, from, sweep } => {
                    points.extend(arc_points(center, from, sweep, 1e-5 * center.distance(from)));
                }
                Shape::Polygon(corners) => points.extend(corners),
                _ => points.push(mark.path_bounds().min),
            }
        }
        let first_step = points.windows(2).map(|pair| pair[1] - pair[0]).find(|step| step.length() > 0.0);
        points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        let corners = [chain(points.iter()), chain(points.iter().rev())].concat();
        let (sum, length) = edges(&corners).fold((Point::ORIGIN, 0.0), |(sum, length), (a, b)| {
            (sum + a.towards(b, 0.5) * a.distance(b), length + a.distance(b))
        });
        let center = if length > 0.0 {
            sum * length.recip()
        } else {
            points.first().copied().unwrap_or(Point::ORIGIN)
        };
        Hull { corners, center, first_step }
    }

    /// From `pivot` to each corner, longest first.
    fn spokes(&self, pivot: Point) -> Vec<Point> {
        let mut spokes: Vec<Point> = self.corners.iter().map(|&corner| corner - pivot).collect();
        spokes.sort_by(|a, b| b.length().total_cmp(&a.length()));
        spokes
    }
}

/// One side of the hull of sorted points, without its last corner.
fn chain<'a>(points: impl Iterator<Item = &'a Point>) -> Vec<Point> {
    let mut side: Vec<Point> = Vec::new();
    for &point in points {
        while matches!(side[..], [.., a, b] if (b - a).cross(point - a) <= 0.0) {
            side.pop();
        }
        side.push(point);
    }
    side.pop();
    side
}

/// How a drawing is laid on another: turned and scaled about a pivot, which is moved to a target. Both are on the screen.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pose {
    pub pivot: Point,
    pub target: Point,
    /// Clockwise.
    pub degrees: f64,
    pub factor: f64,
}

impl Pose {
    pub fn shift(by: Point) -> Pose {
        Pose { pivot: Point::ORIGIN, target: by, degrees: 0.0, factor: 1.0 }
    }

    /// Where a point of the laid drawing was in its own.
    pub fn undo(&self, point: Point) -> Point {
        self.pivot + (point - self.target).rotated(-self.degrees) * self.factor.recip()
    }

    pub fn apply(&self, drawing: &Drawing) -> Drawing {
        let (Pose { pivot, target, degrees, factor }, frame) = (*self, drawing.frame);
        let laid = |point: Point| frame.to_units(target + (point - pivot).rotated(degrees) * factor);
        let mut marks: Pile = drawing.screen_marks().map(|mark| mark.mapped(laid)).collect();
        for mark in marks.heads_mut(0) {
            if let Shape::Label(label) = &mut mark.shape
                && label.turn != 0.0
            {
                label.turn += degrees;
            }
        }
        Drawing { marks, ..Drawing::blank(frame, drawing.background) }
    }
}

/// The ways in which `drawing` may lie on `model`, likeliest first. Unless it `moves`, its turtle starts
/// where the model's does.
pub(crate) fn poses(
    model: &Drawing,
    drawing: &Drawing,
    [moves, grows, turns]: [bool; 3],
) -> impl Iterator<Item = Pose> + use<> {
    let [(ours, target), (theirs, pivot)] = [model, drawing].map(|each| {
        let hull = Hull::of(each);
        let pivot = if moves { hull.center } else { each.frame.to_screen(each.frame.start) };
        (hull, pivot)
    });
    let (wanted, spokes) =
        (ours.spokes(target).first().copied().unwrap_or(Point::ORIGIN), theirs.spokes(pivot));
    let reach = spokes.first().map_or(0.0, |longest| longest.length());
    let factor = Some(wanted.length() / reach).filter(|factor| grows && factor.is_normal()).unwrap_or(1.0);
    let alike = spokes
        .into_iter()
        .take_while(move |spoke| spoke.length() > 0.995 * reach)
        .map(move |spoke| (spoke, wanted));
    let rotations = theirs
        .first_step
        .zip(ours.first_step)
        .into_iter()
        .chain(alike)
        .map(|(from, to)| from.cross(to).atan2(from.dot(to)).to_degrees());
    let rotations = std::iter::once(0.0).chain(rotations.take(if turns { MOST_ROTATIONS } else { 0 }));
    rotations.map(move |degrees| Pose { pivot, target, degrees, factor })
}
