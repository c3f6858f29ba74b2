//! Decides whether two drawings look the same: each one's visible ink must lie within a tolerance
//! of the other's, in the same colour and width.

mod cover;
mod layers;
mod pose;
mod stroke;
pub(crate) mod text;
mod unseen;
mod visible;

use cover::Cover;
pub(crate) use pose::{Pose, poses};
pub(crate) use stroke::Stroke;
use stroke::{Fill, Strokes};
pub(crate) use unseen::first_unseen;
use visible::Visibility;

use super::{Color, Drawing, Ink, Label, Mark, Point, Shape};

/// The distance in pixels within which ink counts as being in the same place, unless told otherwise.
pub(crate) const TOLERANCE: f64 = 0.5;

/// Ink that one drawing has and the other lacks, in the first drawing's place on the screen.
#[derive(Clone, Debug)]
pub(crate) struct Stray {
    /// Which of its drawing's marks it belongs to.
    pub mark: usize,
    pub part: Mark,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Difference {
    pub only_first: Vec<Stray>,
    pub only_second: Vec<Stray>,
    /// What was added to the second drawing's pixels to lay it on the first.
    pub shift: Point,
}

impl Difference {
    pub fn is_empty(&self) -> bool {
        self.size() == 0
    }

    pub fn size(&self) -> usize {
        self.only_first.len() + self.only_second.len()
    }
}

impl Stray {
    /// Says what this ink is, in the coordinates of the `drawing` that has it, given its `shift`.
    pub fn describe(&self, drawing: &Drawing, shift: Point) -> String {
        self.describe_at(drawing, &|pixel| drawing.frame.place(pixel - shift))
    }

    /// With its points put in words by `place`.
    pub fn describe_at(&self, drawing: &Drawing, place: &dyn Fn(Point) -> String) -> String {
        let place = |pixel: &Point| place(*pixel);
        let Ink { color, width } = self.part.ink;
        let pen = if width == 1.0 { color.to_string() } else { format!("{color}, {width} wide") };
        match (&drawing.marks.get(self.mark).shape, &self.part.shape) {
            (Shape::Image { at, bitmap }, _) => format!("the image `{}` at {}", bitmap.name, place(at)),
            (_, Shape::Label(label)) => {
                format!("the label {:?} at {} in {color}", label.text, place(&label.at))
            }
            (Shape::Arc { .. }, Shape::Line { from, .. }) => {
                format!("an arc through {} in {pen}", place(from))
            }
            (Shape::Polygon(_), Shape::Line { from, .. }) => {
                format!("a fill up to {} in {color}", place(from))
            }
            (_, Shape::Line { from, to }) if from != to => {
                format!("a line from {} to {} in {pen}", place(from), place(to))
            }
            _ => format!("a dot at {} in {pen}", place(&self.part.path_bounds().min)),
        }
    }
}

/// Compares the marks of two drawings, with the second moved by `shift` pixels.
pub(crate) fn marks(first: &Drawing, second: &Drawing, shift: Point, tolerance: f64) -> Difference {
    let ours = Strokes::of(first, Point::ORIGIN, tolerance);
    let theirs = Strokes::of(second, shift, tolerance);
    let mut difference = Difference { shift, ..Difference::default() };
    let stray = |stroke: Stroke| Stray { mark: stroke.mark as usize, part: stroke.to_mark() };
    let is_same = |strokes: [&[Stroke]; 2]| same_in_order([&ours, &theirs], strokes, tolerance);
    if !is_same([&ours.strokes, &theirs.strokes]) && !is_same([&ours.not_redrawn(), &theirs.not_redrawn()]) {
        let sides = [(&ours, &theirs), (&theirs, &ours)];
        let strays = plainly_stray_ink(sides, tolerance)
            .unwrap_or_else(|| sides.map(|(ours, theirs)| stray_ink(ours, theirs, tolerance)));
        [difference.only_first, difference.only_second] =
            strays.map(|strays| strays.into_iter().map(stray).collect());
    }
    difference.only_first.extend(layers::stronger(&ours, &theirs, tolerance).into_iter().map(stray));
    difference.only_second.extend(layers::stronger(&theirs, &ours, tolerance).into_iter().map(stray));
    difference.only_first.extend(stray_labels(&ours, &theirs, tolerance));
    difference.only_second.extend(stray_labels(&theirs, &ours, tolerance));
    difference.only_first.sort_by_key(|stray| stray.mark);
    difference.only_second.sort_by_key(|stray| stray.mark);
    difference
}

/// Compares drawings that may lie anywhere: first with the turtles' starts together, then with
/// their bounds together. Gives the closer match.
pub(crate) fn marks_anywhere(first: &Drawing, second: &Drawing, tolerance: f64) -> Difference {
    let start = |drawing: &Drawing| drawing.frame.to_screen(drawing.frame.start);
    let by_start = marks(first, second, start(first) - start(second), tolerance);
    let Some((a, b)) = first.path_bounds().zip(second.path_bounds()) else { return by_start };
    let shift = a.center() - b.center();
    if by_start.is_empty() || shift.distance(by_start.shift) < tolerance / 100.0 {
        return by_start;
    }
    let by_bounds = marks(first, second, shift, tolerance);
    std::cmp::min_by_key(by_start, by_bounds, Difference::size)
}

/// The share of both drawings' ink, by its length, that has like ink of the other within `tolerance`, hidden or not.
pub(crate) fn shared_ink(first: &Drawing, second: &Drawing, tolerance: f64) -> f64 {
    /// In pixels.
    const LABEL_LENGTH: f64 = 30.0;
    let [ours, theirs] = [first, second].map(|drawing| Strokes::of(drawing, Point::ORIGIN, TOLERANCE));
    let length = |strokes: &[Stroke], labels: usize| {
        let lengths =
            strokes.iter().filter(|stroke| !stroke.is_void).map(|stroke| stroke.from.distance(stroke.to));
        lengths.map(|length| length + 0.01).sum::<f64>() + LABEL_LENGTH * labels as f64
    };
    let (mut whole, mut stray) = (0.0, 0.0);
    for (ours, theirs) in [(&ours, &theirs), (&theirs, &ours)] {
        let strays = uncovered(ours.strokes.iter(), Cover::new(&theirs.strokes, &theirs.fills, tolerance));
        whole += length(&ours.strokes, ours.labels.len());
        stray += length(&strays, stray_labels(ours, theirs, tolerance).len());
    }
    if whole > 0.0 { (1.0 - stray / whole).max(0.0) } else { 1.0 }
}

/// Whether each drawing has all the other's ink, whatever lies on top.
pub(crate) fn have_same_ink(first: &Drawing, second: &Drawing, tolerance: f64) -> bool {
    let [ours, theirs] = [first, second].map(|drawing| Strokes::of(drawing, Point::ORIGIN, tolerance));
    [(&ours, &theirs), (&theirs, &ours)].into_iter().all(|(ours, theirs)| {
        uncovered(ours.strokes.iter(), Cover::new(&theirs.strokes, &theirs.fills, tolerance)).is_empty()
            && stray_labels(ours, theirs, tolerance).is_empty()
    })
}

/// The quick proof of equality: both change ink in the same order, and agree between the changes.
/// Then whatever hides ink in one hides it in the other, and visibility need not be worked out.
fn same_in_order([first, second]: [&Strokes; 2], strokes: [&[Stroke]; 2], tolerance: f64) -> bool {
    const MOST_SHADES: usize = 32;
    let covers = |a: &[Stroke], b: &[Stroke], fills: &[Fill]| {
        let [start, end] =
            [b[0].mark, b[b.len() - 1].mark + 1].map(|mark| fills.partition_point(|fill| fill.mark < mark));
        let mut cover = Cover::new(b, &fills[start..end], tolerance);
        a.iter().all(|stroke| stroke.is_void || cover.gaps(stroke).is_empty())
    };
    // A hairline goes with a fill of its colour.
    let is_same_ink =
        |a: &Stroke, b: &Stroke| a.ink.color == b.ink.color && a.ink.width.max(1.0) == b.ink.width.max(1.0);
    // Two colours that differ by a shade in one drawing may be one in the other.
    let run_from = |strokes: &[Stroke], start: usize| {
        strokes[start..]
            .chunk_by(is_same_ink)
            .next()
            .filter(|run| run[0].ink.color.resembles(strokes[0].ink.color))
            .map(|run| start + run.len())
    };
    let void_run = |strokes: &[Stroke]| strokes.iter().take_while(|stroke| stroke.is_void).count();
    let [mut ours, mut theirs] = strokes;
    while !ours.is_empty() || !theirs.is_empty() {
        let mut ends = run_from(ours, 0).zip(run_from(theirs, 0));
        for tries in 0.. {
            let Some((a, b)) = ends.filter(|_| tries < MOST_SHADES) else {
                // Ink that shows nothing needs no partner.
                let Some(side) = [&mut ours, &mut theirs].into_iter().find(|side| void_run(side) > 0) else {
                    return false;
                };
                *side = &side[void_run(side)..];
                break;
            };
            if !covers(&ours[..a], &theirs[..b], &second.fills) {
                ends = Some(a).zip(run_from(theirs, b));
            } else if !covers(&theirs[..b], &ours[..a], &first.fills) {
                ends = run_from(ours, a).zip(Some(b));
            } else {
                (ours, theirs) = (&ours[a..], &theirs[b..]);
                break;
            }
        }
    }
    true
}

/// The quick proof of a difference, for drawings so crowded that it takes long to work out what hides what: each
/// one's ink that the other has nowhere, hidden or not, if some of the last of that clearly shows.
fn plainly_stray_ink(sides: [(&Strokes, &Strokes); 2], tolerance: f64) -> Option<[Vec<Stroke>; 2]> {
    const CROWDED: usize = 3000;
    const TRIED: usize = 200;
    sides.iter().find(|(ours, _)| ours.strokes.len() > CROWDED)?;
    let strays = sides.map(|(ours, theirs)| {
        let ink = ours.strokes.iter().filter(|stroke| !visible::is_eraser(ours, stroke));
        uncovered(ink, Cover::new(&theirs.strokes, &theirs.fills, tolerance))
    });
    let shows = |((ours, _), strays): (&(&Strokes, &Strokes), &Vec<Stroke>)| {
        visible::any_shows(ours, &strays[strays.len().saturating_sub(TRIED)..], tolerance)
    };
    sides.iter().zip(&strays).any(shows).then_some(strays)
}

fn stray_ink(ours: &Strokes, theirs: &Strokes, tolerance: f64) -> Vec<Stroke> {
    // Ink on the verge of being hidden may fall either way in two equal drawings. So only ink that
    // clearly shows needs a partner, and any ink that may show can be one.
    let partners = visible::ink(theirs, Visibility::Possible { depth: 0.8 * tolerance });
    let ink = visible::ink(ours, Visibility::Clear { tolerance });
    uncovered(ink.iter(), Cover::new(&partners, &theirs.fills, tolerance))
}

fn uncovered<'s>(ink: impl Iterator<Item = &'s Stroke>, mut cover: Cover) -> Vec<Stroke> {
    ink.filter(|stroke| !stroke.is_void)
        .flat_map(|stroke| cover.gaps(stroke).into_iter().map(|gap| stroke.part(gap)))
        .collect()
}

fn stray_labels(ours: &Strokes, theirs: &Strokes, tolerance: f64) -> Vec<Stray> {
    let places = theirs.labels.iter().enumerate();
    let places = places
        .map(|(index, (_, label, _))| rstar::primitives::GeomWithData::new([label.at.x, label.at.y], index));
    let index = rstar::RTree::bulk_load(places.collect());
    let has_partner = |label: &Label, color: Color| {
        let mut near = index.locate_within_distance([label.at.x, label.at.y], tolerance * tolerance);
        near.any(|found| {
            let (_, other, other_color) = &theirs.labels[found.data];
            let is_parallel = (other.turn - label.turn + 0.5).rem_euclid(360.0) <= 1.0;
            other.text == label.text && is_parallel && other_color.resembles(color)
        })
    };
    let alone = ours.labels.iter().filter(|(_, label, color)| !has_partner(label, *color));
    let stray = |(mark, label, color): &(usize, Label, Color)| Stray {
        mark: *mark,
        part: Mark { shape: Shape::Label(Box::new(label.clone())), ink: Ink { color: *color, width: 1.0 } },
    };
    alone.map(stray).collect()
}
