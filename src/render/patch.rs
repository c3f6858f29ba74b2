//! Keeps a page's SVG up to date with a drawing that changes, by sending only the parts that did.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::Serialize;

use super::vector;
use crate::drawing::{Bitmap, Drawing, Mark, Point, Rect, Shape, ShownTurtles};

/// How many marks are replaced together.
const CHUNK: usize = 200;

/// In pixels: the side of the view with which a drawing starts, and the most that it grows to.
const FIRST_SIDE: f64 = 400.0;
const LONGEST_SIDE: f64 = 1e6;

#[derive(Serialize)]
pub(crate) struct Patch {
    view: [f64; 4],
    background: String,
    /// The definitions of the images that have not been sent before.
    images: String,
    /// How many chunks there are now, and the elements of those that have changed.
    count: usize,
    chunks: BTreeMap<usize, String>,
    /// What lies over them all.
    turtles: String,
}

/// What the page has been sent.
#[derive(Default)]
pub(crate) struct Patcher {
    chunks: Vec<Vec<Mark>>,
    bitmaps: Vec<Arc<Bitmap>>,
    /// The view, which grows to hold all that has been seen.
    view: Option<Rect>,
}

impl Patcher {
    /// Without a canvas, an animation keeps to its window, and any other drawing is followed wherever it goes.
    pub fn patch(&mut self, mut drawing: Drawing, is_animation: bool) -> Patch {
        let (frame, mut turtles) = (drawing.frame, std::mem::take(&mut drawing.stage.sprites));
        turtles.retain(|turtle| turtle.is_visible);
        turtles.sort_by_key(|turtle| turtle.level);
        // A turtle with an image is often scenery. Any other is laid on top, so that it moves at little cost.
        let is_image = |mark: &Mark| matches!(mark.shape, Shape::Image { .. });
        let count = drawing.marks.len();
        drawing.stage.sprites = turtles
            .extract_if(.., |turtle| turtle.above < count && turtle.marks.iter().any(is_image))
            .collect();
        let turtles: Vec<Mark> = turtles
            .iter()
            .flat_map(|turtle| &turtle.marks)
            .map(|mark| mark.mapped(|point| frame.to_screen(point)))
            .collect();

        let composed = drawing.composed(ShownTurtles::Show, false);
        let (mut marks, mut changed) = (composed.screen_marks(), Vec::new());
        self.chunks.resize(composed.marks.len().div_ceil(CHUNK), Vec::new());
        for (index, known) in self.chunks.iter_mut().enumerate() {
            let chunk: Vec<Mark> = marks.by_ref().take(CHUNK).collect();
            if chunk != *known {
                *known = chunk;
                changed.push(index);
            }
        }
        let fresh = || changed.iter().flat_map(|&index| &self.chunks[index]).chain(&turtles);
        let view = drawing
            .screen_canvas()
            .or(drawing.screen_window().filter(|_| is_animation))
            .unwrap_or_else(|| {
                let first = Rect::at(frame.to_screen(frame.start)).grown(FIRST_SIDE / 2.0);
                *self.view.insert(fresh().map(Mark::ink_bounds).fold(self.view.unwrap_or(first), holding))
            });
        let images = vector::definitions(fresh(), view, &mut self.bitmaps);
        let elements = |marks: &[Mark]| vector::elements(marks, view, &self.bitmaps);
        Patch {
            view: [view.min.x, view.min.y, view.size().x, view.size().y],
            background: drawing.background.to_string(),
            images,
            count: self.chunks.len(),
            chunks: changed.iter().map(|&index| (index, elements(&self.chunks[index]))).collect(),
            turtles: elements(&turtles),
        }
    }
}

/// It grows with room to spare, so that it does not change at every step.
fn holding(view: Rect, ink: Rect) -> Rect {
    let (wider, most) =
        (view.union(ink.grown(view.size().length() / 10.0)), Rect::at(Point::ORIGIN).grown(LONGEST_SIDE));
    if view.encloses(ink) { view } else { Rect { min: most.clamp(wider.min), max: most.clamp(wider.max) } }
}
