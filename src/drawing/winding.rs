//! What an outline encloses. Our polygons are filled by the even-odd rule, and some originals' by the nonzero
//! winding rule.

use indexmap::IndexMap;

use super::{Point, Rect, edges};

/// Less than this many square pixels cannot be seen.
const UNSEEN_AREA: f64 = 0.5;

/// Whether the even-odd rule fills anything.
pub(crate) fn has_area(outline: &[Point]) -> bool {
    shows(outline, |winding| winding % 2 != 0)
}

/// Whether the even-odd rule leaves a hole that the nonzero rule fills.
pub(crate) fn has_holes(outline: &[Point]) -> bool {
    shows(outline, |winding| winding != 0 && winding % 2 == 0)
}

/// Whether the places whose winding number `counts` can be seen, as measured along evenly spaced rows.
fn shows(outline: &[Point], counts: fn(i32) -> bool) -> bool {
    const ROWS: u32 = 150;
    let Some(bounds) = Rect::around(outline.iter().copied()) else { return false };
    let (spacing, mut area) = (bounds.size().y / f64::from(ROWS), 0.0);
    (0..ROWS).any(|row| {
        let y = bounds.min.y + spacing * (f64::from(row) + 0.5);
        let crossed = edges(outline).filter(|(a, b)| (a.y > y) != (b.y > y));
        let mut cuts: Vec<(f64, i32)> = crossed
            .map(|(a, b)| (a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y), if a.y > y { 1 } else { -1 }))
            .collect();
        cuts.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut winding = 0;
        for pair in cuts.windows(2) {
            winding += pair[0].1;
            area += if counts(winding) { (pair[1].0 - pair[0].0) * spacing } else { 0.0 };
        }
        area > UNSEEN_AREA
    })
}

/// If some stretches of an outline are walked twice, and so bound nothing, the others.
pub(crate) fn solid_edges(outline: &[Point]) -> Option<Vec<(Point, Point)>> {
    const SLIVER: f64 = 1e-6;
    // The ends of the edges on each straight line, with how far along it they are.
    let mut lines: IndexMap<[i64; 3], Vec<(f64, Point)>, rustc_hash::FxBuildHasher> = IndexMap::default();
    let mut walked = 0.0;
    for (from, to) in edges(outline).filter(|(from, to)| from.distance(*to) > SLIVER) {
        let unit = (to - from) * (1.0 / from.distance(to));
        let is_reversed = unit.x < -SLIVER || (unit.x <= SLIVER && unit.y < 0.0);
        let along = if is_reversed { unit * -1.0 } else { unit };
        let key = [along.x * 1e6, along.y * 1e6, along.cross(from) * 1e3].map(|part| part.round() as i64);
        lines.entry(key).or_default().extend([from, to].map(|end| (end.dot(along), end)));
        walked += from.distance(to);
    }
    let mut solid = Vec::new();
    for mut ends in lines.into_values() {
        ends.sort_by(|a, b| a.0.total_cmp(&b.0));
        let pairs = ends.chunks_exact(2).filter(|pair| pair[1].0 - pair[0].0 > SLIVER);
        solid.extend(pairs.map(|pair| (pair[0].1, pair[1].1)));
    }
    let bounding: f64 = solid.iter().map(|(from, to)| from.distance(*to)).sum();
    (walked - bounding > 0.01).then_some(solid)
}

/// An outline cut where it crosses itself. If the loops all wind one way, they cover just what it winds
/// around. `spend` is told how many sides are about to be tried, and may call a halt.
pub(crate) fn simple_loops<E>(
    outline: &[Point],
    mut spend: impl FnMut(usize) -> Result<(), E>,
) -> Result<Option<Vec<Vec<Point>>>, E> {
    let (mut loops, mut path) = (Vec::new(), outline[..1].to_vec());
    for &to in outline[1..].iter().chain(&outline[..1]) {
        while let Some((side, at)) = {
            spend(path.len())?;
            first_crossing(&path, to)
        } {
            loops.push([&[at], &path.split_off(side + 1)[..]].concat());
            path.push(at);
        }
        path.push(to);
    }
    loops.push(path);
    let area = |corners: &Vec<Point>| edges(corners).map(|(a, b)| a.cross(b)).sum::<f64>();
    loops.retain(|corners| area(corners).abs() > 1e-6);
    let winds_one_way = loops.windows(2).all(|pair| area(&pair[0]).signum() == area(&pair[1]).signum());
    Ok(winds_one_way.then_some(loops))
}

/// Which side of `path` a line from its end to `to` crosses first, and where.
fn first_crossing(path: &[Point], to: Point) -> Option<(usize, Point)> {
    let (&from, earlier) = path.split_last()?;
    let crossing = |(side, ends): (usize, &[Point])| {
        let (along, step, offset) = (ends[1] - ends[0], to - from, ends[0] - from);
        let (ours, theirs) =
            (offset.cross(along) / step.cross(along), offset.cross(step) / step.cross(along));
        [ours, theirs].iter().all(|share| (1e-9..1.0 - 1e-9).contains(share)).then_some((side, ours))
    };
    let (side, share) =
        earlier.windows(2).enumerate().filter_map(crossing).min_by(|a, b| a.1.total_cmp(&b.1))?;
    Some((side, from.towards(to, share)))
}
