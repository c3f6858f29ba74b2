//! The nonzero winding rule, in terms of polygons that are filled by the even-odd rule.

use super::{Point, edges};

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
