//! Puts the difference between two pictures in words that a pupil can act on, in the pupil's own coordinates.

use std::collections::BTreeSet;

use super::Remark;
use crate::drawing::compare::{self, Pose, Stray};
use crate::drawing::{Color, Drawing, Mark, Point, Shape, decimal_width};
use crate::program::{Fit, Side, fit, without};
use crate::source::plural;
use crate::{Aspect, CompareOptions};

const LOOKS: [Aspect; 3] = [Aspect::Color, Aspect::Width, Aspect::Text];

/// The ways in which a right shape may lie wrongly, in the order in which they are tried. The first of each is a mirror.
const PLACEMENTS: [(bool, &[Aspect]); 12] = [
    (false, &[]),
    (false, &[Aspect::Size]),
    (true, &[]),
    (false, &[Aspect::Rotation]),
    (false, &[Aspect::Position]),
    (true, &[Aspect::Size]),
    (false, &[Aspect::Size, Aspect::Rotation]),
    (false, &[Aspect::Size, Aspect::Position]),
    (false, &[Aspect::Rotation, Aspect::Position]),
    (false, &[Aspect::Size, Aspect::Rotation, Aspect::Position]),
    (true, &[Aspect::Rotation, Aspect::Position]),
    (true, &[Aspect::Size, Aspect::Rotation, Aspect::Position]),
];

/// Among more marks than this, trying each of those would take too long.
const MOST_MARKS: usize = 50_000;

fn color_name(color: Color) -> String {
    color.name().or_else(|| color.tk_name()).map_or_else(|| color.to_string(), String::from)
}

/// With as few digits as tell it from `plain`.
fn short(number: f64, plain: f64) -> f64 {
    let rounded = |unit: f64| (number * unit).round() / unit + 0.0;
    [10.0, 100.0, 1000.0]
        .map(rounded)
        .into_iter()
        .find(|near| (near - number).abs() < 0.1 * (number - plain).abs())
        .unwrap_or(rounded(10.0))
}

pub(super) fn background(got: Color, wanted: Color) -> Option<Remark> {
    let text = || format!("the background is {}, and should be {}", color_name(got), color_name(wanted));
    (!got.resembles(wanted)).then(|| Remark::new(None, text()))
}

/// In the line on which its turtle starts, as when left and right are exchanged.
fn mirrored(drawing: &Drawing) -> Drawing {
    let frame = drawing.frame;
    let (start, bearing) = (frame.to_screen(frame.start), frame.bearing(frame.start_heading));
    let reflected = |point: Point| {
        frame.to_units(
            start + (point - start).rotated(-bearing).scaled(Point::new(-1.0, 1.0)).rotated(bearing),
        )
    };
    let turned = |mut mark: Mark| {
        if let Shape::Arc { sweep, .. } = &mut mark.shape {
            *sweep = -*sweep;
        }
        mark.mapped(reflected)
    };
    Drawing {
        marks: drawing.screen_marks().map(turned).collect(),
        ..Drawing::blank(frame, drawing.background)
    }
}

struct Judge<'a> {
    model: &'a Side<'a>,
    answer: &'a Side<'a>,
    options: &'a CompareOptions,
}

/// For two pictures that differ, as `given` shows.
pub(super) fn picture(model: &Side, answer: &Side, given: &Fit, options: &CompareOptions) -> Vec<Remark> {
    if answer.judged.marks.is_empty() {
        return vec![Remark::new(None, "draws nothing")];
    }
    let judge = Judge { model, answer, options };
    if model.judged.marks.len().max(answer.judged.marks.len()) > MOST_MARKS {
        return judge.strays(given);
    }
    let [ours, theirs] = [model, answer].map(|side| without(&LOOKS, Drawing::clone(&side.judged)));
    let mirror = mirrored(&theirs);
    let shape = |&(is_mirrored, freedoms): &(bool, &[Aspect])| {
        let ignore = [freedoms, &options.ignore].concat();
        let is_same_dialect = model.shares_dialect(answer);
        fit(&ours, if is_mirrored { &mirror } else { &theirs }, &ignore, is_same_dialect, options.tolerance)
    };
    let is_right_shape = [PLACEMENTS[0], PLACEMENTS[9], PLACEMENTS[11]]
        .iter()
        .any(|placement| shape(placement).strays.is_empty());
    let placed = PLACEMENTS.iter().filter(|_| is_right_shape).map(|placement| (placement, shape(placement)));
    let Some((&(is_mirrored, freedoms), right)) = placed.into_iter().find(|(_, fit)| fit.strays.is_empty())
    else {
        let plain = shape(&PLACEMENTS[0]);
        return [judge.looks(plain.pose.apply(&answer.judged), &plain), judge.strays(&plain)].concat();
    };
    let laid = right.pose.apply(&if is_mirrored {
        mirrored(&answer.judged)
    } else {
        Drawing::clone(&answer.judged)
    });
    let remarks = [judge.placement(is_mirrored, freedoms, right.pose), judge.looks(laid, &right)].concat();
    if remarks.is_empty() { judge.strays(given) } else { remarks }
}

impl Judge<'_> {
    fn line_of(&self, mark: usize) -> Option<usize> {
        self.answer.line(*self.answer.observed.execution.journal.mark_spans.get(mark)?)
    }

    fn placement(&self, is_mirrored: bool, freedoms: &[Aspect], pose: Pose) -> Vec<Remark> {
        let frame = self.answer.judged.frame;
        let model_start = self.model.judged.frame.to_screen(self.model.judged.frame.start);
        let says = |aspect| freedoms.contains(&aspect) && !self.options.ignore.contains(&aspect);
        let mut faults: Vec<String> = is_mirrored.then(|| "a mirror image".into()).into_iter().collect();
        if says(Aspect::Size) {
            let (ratio, word) =
                if pose.factor < 1.0 { (pose.factor.recip(), "large") } else { (pose.factor, "small") };
            faults.push(format!("{} times too {word}", short(ratio, 1.0)));
        }
        if says(Aspect::Rotation) && !is_mirrored {
            let side = if pose.degrees > 0.0 { "left" } else { "right" };
            faults.push(format!("turned by {}° to the {side}", short(pose.degrees.abs(), 0.0)));
        }
        if says(Aspect::Position) && !is_mirrored {
            // From where the middle of the drawing should be, for a turtle that starts where this one does.
            let offset = pose.pivot - pose.target + model_start - frame.to_screen(frame.start);
            faults.push(format!("moved by {}", frame.place(offset)));
        }
        let opening = if is_mirrored { "" } else { "the right shape, " };
        (!faults.is_empty())
            .then(|| Remark::new(None, format!("{opening}{}", faults.join(", and "))))
            .into_iter()
            .collect()
    }

    /// What is wrong with the colours, the widths and the labels of the ink that lies where it should.
    fn looks(&self, laid: Drawing, shape: &Fit) -> Vec<Remark> {
        let (model, tolerance) = (&*self.model.judged, self.options.tolerance);
        let astray: BTreeSet<usize> = shape.strays.only_second.iter().map(|stray| stray.mark).collect();
        let mut remarks = Vec::new();
        for aspect in LOOKS {
            let others: Vec<Aspect> = LOOKS.into_iter().filter(|&other| other != aspect).collect();
            let [ours, theirs] = [model, &laid].map(|each| without(&others, each.clone()));
            let strays = compare::marks(&ours, &theirs, Point::ORIGIN, tolerance);
            let is_label = |stray: &&Stray| matches!(stray.part.shape, Shape::Label(_));
            let is_concerned = |stray: &&Stray| aspect != Aspect::Text || is_label(stray);
            let got =
                strays.only_second.iter().filter(is_concerned).find(|stray| !astray.contains(&stray.mark));
            let is_fill = |drawing: &Drawing, stray: &Stray| {
                matches!(drawing.marks.get(stray.mark).shape, Shape::Polygon(_))
            };
            let alike = strays.only_first.iter().filter(is_concerned).filter(|other| {
                got.is_none_or(|got| {
                    is_label(other) == is_label(&got) && is_fill(model, other) == is_fill(&laid, got)
                })
            });
            let gap = |other: &&Stray| got.map_or(0.0, |got| distance(&got.part, &other.part));
            let wanted = alike.min_by(|a, b| gap(a).total_cmp(&gap(b)));
            let text = match (aspect, got.map(|got| &got.part), wanted.map(|wanted| &wanted.part)) {
                (Aspect::Color, Some(own), Some(wanted)) if !own.ink.color.resembles(wanted.ink.color) => {
                    let filled = if got.is_some_and(|got| is_fill(&laid, got)) { "filled with " } else { "" };
                    format!(
                        "{filled}{}, and should be {}",
                        color_name(own.ink.color),
                        color_name(wanted.ink.color)
                    )
                }
                (Aspect::Width, Some(own), Some(wanted)) if own.ink.width != wanted.ink.width => {
                    let [own, wanted] = [own, wanted].map(|mark| decimal_width(mark.ink.width));
                    format!("the pen is {own} wide, and should be {wanted}")
                }
                (Aspect::Text, own, wanted) => match [own, wanted].map(|mark| mark.and_then(label_text)) {
                    [Some(own), Some(wanted)] if own == wanted => format!("writes {own:?} in another place"),
                    [Some(own), Some(wanted)] => format!("writes {own:?}, and should write {wanted:?}"),
                    [Some(own), None] => format!("writes {own:?}, and should not"),
                    [None, Some(wanted)] => format!("does not write {wanted:?}"),
                    [None, None] => continue,
                },
                _ => continue,
            };
            remarks.push(Remark::new(got.and_then(|got| self.line_of(got.mark)), text));
        }
        remarks
    }

    /// What is missing, and what is too much.
    fn strays(&self, Fit { pose, strays }: &Fit) -> Vec<Remark> {
        let (model, answer) = (&*self.model.judged, &*self.answer.judged);
        let place = |pixel| answer.frame.place(pose.undo(pixel));
        let is_fill = |drawing: &Drawing, stray: &Stray| {
            matches!(drawing.marks.get(stray.mark).shape, Shape::Polygon(_))
        };
        // A mark is named whole, as the pupil's command drew it.
        let described = |drawing: &Drawing, stray: &Stray, place: &dyn Fn(Point) -> String| {
            let mark = drawing.marks.get(stray.mark).mapped(|point| drawing.frame.to_screen(point));
            match mark.shape {
                Shape::Line { from, to } if from != to => {
                    format!("a line from {} to {}", place(from), place(to))
                }
                Shape::Arc { center, from, sweep } => {
                    let kind = if sweep.abs() < 360.0 { "an arc" } else { "a circle" };
                    format!("{kind} from {} around {}", place(from), place(center))
                }
                Shape::Polygon(_) => format!("the fill around {}", place(mark.path_bounds().center())),
                Shape::Label(label) => format!("the label {:?} at {}", label.text, place(label.at)),
                _ => format!("a dot at {}", place(mark.path_bounds().min)),
            }
        };
        let (missing, extra) = (&strays.only_first, &strays.only_second);
        let has_fills =
            |drawing: &Drawing| drawing.marks.heads().any(|mark| matches!(mark.shape, Shape::Polygon(_)));
        let mut remarks = Vec::new();
        if !has_fills(answer) && !missing.is_empty() && missing.iter().all(|stray| is_fill(model, stray)) {
            remarks.push(Remark::new(None, "is not filled in"));
        } else if let Some(first) = missing.first() {
            let lacking: BTreeSet<usize> = missing.iter().map(|stray| stray.mark).collect();
            let (count, whole) = (model.marks.len() - lacking.len(), model.marks.len());
            let share = (extra.is_empty() && count > 0)
                .then(|| format!("{count} of the {}: ", plural(whole, parts_of(model))));
            remarks.push(Remark::new(
                None,
                format!("{}{} is missing", share.unwrap_or_default(), described(model, first, &place)),
            ));
        }
        if let Some(first) = extra.first() {
            let own = described(answer, first, &|pixel| answer.frame.place(pixel));
            let is_filled_needlessly = !has_fills(model) && extra.iter().all(|stray| is_fill(answer, stray));
            let whole = pose
                .apply(answer)
                .screen_marks()
                .nth(first.mark)
                .map(|mark| mark.path_bounds().size().length());
            let is_part = matches!(answer.marks.get(first.mark).shape, Shape::Line { .. })
                && whole.is_some_and(|whole| {
                    first.part.path_bounds().size().length() < whole - 2.5 * self.options.tolerance
                });
            let text = match (is_filled_needlessly, is_part) {
                (true, _) => "is filled in, and should not be".into(),
                (_, true) => format!("{own} goes too far, or the wrong way"),
                _ => format!("{own} should not be there"),
            };
            remarks.insert(0, Remark::new(self.line_of(first.mark), text));
        }
        remarks
    }
}

fn label_text(mark: &Mark) -> Option<&str> {
    if let Shape::Label(label) = &mark.shape { Some(&label.text) } else { None }
}

/// From the middle of one mark to the other.
fn distance(mark: &Mark, other: &Mark) -> f64 {
    let middle = mark.path_bounds().center();
    match other.shape {
        Shape::Line { from, to } if from != to => {
            let share = (middle - from).dot(to - from) / (to - from).dot(to - from);
            middle.distance(from.towards(to, share.clamp(0.0, 1.0)))
        }
        _ => middle.distance(other.path_bounds().center()),
    }
}

/// What a drawing's marks are called.
fn parts_of(drawing: &Drawing) -> &'static str {
    let ends = |mark: Mark| if let Shape::Line { from, to } = mark.shape { Some((from, to)) } else { None };
    let Some(lines) = drawing.screen_marks().map(ends).collect::<Option<Vec<_>>>() else { return "part" };
    let is_closed =
        lines.iter().zip(lines.iter().cycle().skip(1)).all(|(line, next)| line.1.distance(next.0) < 0.5);
    if is_closed { "side" } else { "line" }
}
