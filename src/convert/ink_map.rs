//! How the source's ink looks in the target.

use super::loss::Loss;
use crate::ast::{Motion, Pen, Screen};
use crate::dialect::{Dialect, Feature, Writer};
use crate::drawing::winding::has_area;
use crate::drawing::{Anchor, Color, Drawing, Ink, Label, Lettering, Mark, Shape};

/// Labels whose heights differ by no more pixels than this look the same.
const SAME_HEIGHT: f64 = 2.0;

/// Takes the source's ink to the target's.
#[derive(Clone, Copy)]
pub(super) struct InkMap {
    /// The source's background and the target's, if the target cannot change its own.
    pub exchange: Option<(Color, Color)>,
    pub background: Color,
    /// `None` keeps everything as it is.
    writer: Option<&'static Writer>,
    /// How the target sets its labels.
    lettering: Lettering,
    label_heading: f64,
}

impl InkMap {
    pub fn unchanged(background: Color) -> InkMap {
        InkMap { exchange: None, background, writer: None, lettering: Lettering::PLAIN, label_heading: 0.0 }
    }

    pub(super) fn new(drawing: &Drawing, is_chosen: bool, target: Dialect) -> InkMap {
        let (writer, fixed, background) = (target.writer(), target.profile().background, drawing.background);
        let ink_map = InkMap {
            writer: Some(writer),
            lettering: target.profile().lettering,
            label_heading: target.profile().label_heading,
            ..InkMap::unchanged(background)
        };
        // An original that cannot paint its screen at all would hide a pen of that screen's colour.
        let is_hidden = || {
            !writer.can(Screen::Clean) && drawing.marks.heads().any(|mark| mark.ink.color.resembles(fixed))
        };
        if writer.can(Screen::SetBackground)
            && (writer.has(Feature::Repainting) || (is_chosen && !is_hidden()))
        {
            return InkMap { background: ink_map.color(background, &mut |_| {}), ..ink_map };
        }
        InkMap {
            exchange: (background != fixed).then_some((background, fixed)),
            background: fixed,
            ..ink_map
        }
    }

    pub fn color(&self, color: Color, lose: &mut impl FnMut(Loss)) -> Color {
        let Some(writer) = self.writer else { return color };
        let mut color = self.exchange.map_or(color, |(a, b)| color.exchanged(a, b));
        if !color.is_opaque() && !writer.has(Feature::Opacity) {
            lose(Loss::Opacity);
            color = color.over(self.background);
        }
        if !color.is_grey() && !writer.has(Feature::Hues) {
            lose(Loss::Hue);
            color = Color::grey(color.luma());
        }
        color
    }

    pub fn width(&self, width: f32, lose: &mut impl FnMut(Loss)) -> f32 {
        let (loss, shown) = match self.writer {
            Some(writer) if !writer.can(Pen::SetWidth) => (Loss::Width, 1.0),
            Some(writer) if !writer.has(Feature::FractionalWidth) => {
                (Loss::WidthFraction, width.round().max(1.0))
            }
            Some(writer) if width == 0.0 || (width < 1.0 && !writer.has(Feature::ThinLines)) => {
                (Loss::Thinness, 1.0)
            }
            _ => return width,
        };
        if shown != width {
            lose(loss);
        }
        shown
    }

    /// The heading at which the target's labels are level, if they follow its turtle.
    pub fn label_heading(&self) -> Option<f64> {
        self.writer.filter(|writer| writer.can(Pen::LabelAlong)).map(|_| self.label_heading)
    }

    fn label(&self, label: &mut Label, writer: &Writer, lose: &mut impl FnMut(Loss)) {
        let (ours, theirs) = (label.lettering, self.lettering);
        let height = if writer.can(Pen::SetLabelHeight) { ours.height } else { theirs.height };
        if (height - ours.height).abs() > SAME_HEIGHT {
            lose(Loss::LabelSize);
        }
        let turn = if writer.can(Pen::LabelAlong) { label.turn } else { 0.0 };
        let style = |lettering: Lettering| {
            (lettering.is_bold, lettering.is_italic, lettering.align, lettering.anchor == Anchor::Top)
        };
        if turn != label.turn || style(ours) != style(theirs) {
            lose(Loss::LabelStyle);
        }
        (label.turn, label.lettering) = (turn, Lettering { height, ..theirs });
    }

    pub(super) fn mark(&self, mut mark: Mark, lose: &mut impl FnMut(Loss)) -> Option<Mark> {
        let Some(writer) = self.writer else { return Some(mark) };
        let missing = match mark.shape {
            _ if !writer.can(Motion::Forward) => Some(Loss::Drawing),
            Shape::Image { .. } => Some(Loss::Images),
            Shape::Label(_) if !writer.has_labels() => Some(Loss::Labels),
            Shape::Polygon(ref points) if !has_area(points) => return None,
            Shape::Polygon(_) if !writer.can(Pen::BeginFill) => Some(Loss::Fills),
            _ => None,
        };
        if let Some(loss) = missing {
            lose(loss);
            return None;
        }
        let width = match &mut mark.shape {
            Shape::Label(label) => {
                self.label(label, writer, lose);
                1.0
            }
            Shape::Polygon(_) => 1.0,
            _ => self.width(mark.ink.width, lose),
        };
        Some(Mark { ink: Ink { color: self.color(mark.ink.color, lose), width }, ..mark })
    }
}
