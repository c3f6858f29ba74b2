//! The shapes by which a page tells which marks the pointer is on, and lights them.

use serde::Serialize;

use super::RenderOptions;
use super::path::PathData;
use super::view::View;
use crate::drawing::{Drawing, Point, Shape, arc_points};

/// A browser takes too long to paint a highlight with more path data than this. The rest is left out.
const LONGEST: usize = 50_000;
const MOST_AREAS: usize = 2000;

#[derive(Serialize)]
pub(crate) struct Outline {
    pub key: usize,
    /// Path data, in the picture's coordinates.
    pub path: String,
    /// Whether it is of fills and labels, whose insides count.
    is_area: bool,
}

/// Those of the marks that have a key: first the areas from the bottom up, and then each key's strokes.
pub(crate) fn outlines(drawing: &Drawing, keys: impl Iterator<Item = Option<usize>>) -> Vec<Outline> {
    let (view, new) = (View::of(drawing, &RenderOptions::default()), || PathData::new(drawing.marks.len()));
    let (mut areas, mut strokes) = (Vec::new(), std::collections::BTreeMap::new());
    for (mark, key) in drawing.screen_marks().zip(keys).filter_map(|(mark, key)| Some((mark, key?))) {
        let (points, is_area): (Vec<Point>, bool) = match &mark.shape {
            Shape::Line { from, to } => (vec![*from, *to], false),
            Shape::Arc { center, from, sweep } => (arc_points(*center, *from, *sweep, 0.2).collect(), false),
            Shape::Dot { at } if mark.ink.width < 10.0 => (vec![*at; 2], false),
            Shape::Dot { at } => (
                arc_points(*at, *at + Point::new(f64::from(mark.ink.width) / 2.0, 0.0), 360.0, 0.2).collect(),
                true,
            ),
            Shape::Polygon(corners) => (corners.clone(), true),
            Shape::Label(_) | Shape::Image { .. } => (mark.ink_bounds().corners().into(), true),
        };
        if is_area && areas.len() < MOST_AREAS {
            areas.push((key, new()));
        }
        let path = if is_area {
            areas.last_mut().map(|area| &mut area.1)
        } else {
            Some(strokes.entry(key).or_insert_with(new))
        };
        let Some(path) = path.filter(|path| path.len() <= if is_area { 0 } else { LONGEST }) else {
            continue;
        };
        for (index, &point) in points.iter().chain(points.first().filter(|_| is_area)).enumerate() {
            if index == 0 { path.move_to(point * view.unit) } else { path.line_to(point * view.unit) }
        }
    }
    let outline =
        |is_area| move |(key, mut path): (usize, PathData)| Outline { key, path: path.take(), is_area };
    areas.into_iter().map(outline(true)).chain(strokes.into_iter().map(outline(false))).collect()
}
