//! What a converted program should draw and print: the source's result, put where the target's
//! frame has room for it, and with the target's losses applied.

use super::loss::{Loss, Losses, Remark};
use crate::ast::{Canvas, Io, Motion, Pen, Screen, Text};
use crate::dialect::{Dialect, Feature, Writer};
use crate::drawing::{Color, Drawing, Frame, Ink, LABEL_HEIGHT, Mark, Point, Rect, Shape};
use crate::program::Observed;
use crate::source::Span;

pub(super) struct Expectation {
    /// In the target's frame.
    pub drawing: Drawing,
    /// For each of the source's marks, whether it is in `drawing`.
    pub kept: Vec<bool>,
    pub output: String,
    pub placement: Placement,
    pub look: Look,
    pub losses: Losses,
}

/// Takes the source's screen to the target's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Placement {
    pub scale: f64,
    pub shift: Point,
}

/// Takes the source's ink to the target's.
#[derive(Clone, Copy)]
pub(super) struct Look {
    /// The source's background and the target's, if the target cannot change its own.
    pub exchange: Option<(Color, Color)>,
    pub background: Color,
    /// `None` keeps everything as it is.
    writer: Option<&'static Writer>,
}

impl Expectation {
    pub fn new(from: Dialect, target: Dialect, source: &Observed) -> Expectation {
        let (drawing, journal) = (&source.execution.drawing, &source.execution.journal);
        let (profile, writer) = (target.0.profile, &target.0.writer);
        let look = if from == target {
            Look::unchanged(drawing.background)
        } else {
            Look::new(drawing.background, target)
        };
        let placement = if from == target { Placement::IDENTITY } else { Placement::new(drawing, target) };
        let (mut losses, mut marks, mut kept) = (Losses::default(), Vec::new(), Vec::new());
        for (mark, &span) in drawing.marks.iter().zip(&journal.mark_spans) {
            let placed =
                mark.mapped(|point| profile.frame.to_units(placement.apply(drawing.frame.to_screen(point))));
            let shown = look.mark(placed, &mut |loss| losses.add(loss, span));
            kept.push(shown.is_some());
            marks.extend(shown);
        }
        if from != target && !marks.is_empty() {
            let off_canvas = |canvas: Rect| {
                drawing.screen_marks().position(|mark| !canvas.grown(0.5).encloses(mark.path_bounds()))
            };
            losses.add_at(
                Loss::Clipping,
                drawing.screen_canvas().and_then(off_canvas).map(|index| journal.mark_spans[index]),
            );
            look.exchange
                .into_iter()
                .for_each(|(ours, theirs)| losses.remark(Remark::Exchanged(ours, theirs), Span::NONE));
            if placement.scale != 1.0 {
                losses.remark(Remark::Shrunk(placement.scale), Span::NONE);
            }
        }
        let output =
            if from == target { source.output.clone() } else { printable_text(source, writer, &mut losses) };
        let drawing = Drawing { marks, ..Drawing::blank(profile.frame, look.background) };
        Expectation { drawing, kept, output, placement, look, losses }
    }
}

/// Whether a target that prints has no way to print a colon, which separates its fields.
pub(super) fn lacks_colons(writer: &Writer) -> bool {
    writer.can(Text::Join) && !writer.has(Feature::Fractions)
}

fn printable_text(source: &Observed, writer: &Writer, losses: &mut Losses) -> String {
    let (output, journal) = (&source.output, &source.execution.journal);
    if !writer.can(Io::Print) && !writer.can(Io::Write) {
        losses.add_at(Loss::Text, journal.printed.first().map(|(_, span)| *span));
        return String::new();
    }
    let mut text = output.clone();
    if let Some(colon) = output.find(':').filter(|_| lacks_colons(writer)) {
        losses.add(Loss::Colons, journal.printer_of(colon));
        text = text.replace(':', ";");
    }
    if !writer.can(Io::Write) && !text.is_empty() && !text.ends_with('\n') {
        losses.add(Loss::LineEnd, journal.printer_of(text.len()));
        text.push('\n');
    }
    text
}

impl Placement {
    pub const IDENTITY: Placement = Placement { scale: 1.0, shift: Point::ORIGIN };

    /// The turtles' starts go together, unless the target's screen is fixed and the picture would leave it.
    fn new(drawing: &Drawing, target: Dialect) -> Placement {
        let (profile, start) = (target.0.profile, |frame: &Frame| frame.to_screen(frame.start));
        let by_start = Placement { scale: 1.0, shift: start(&profile.frame) - start(&drawing.frame) };
        let screen = Rect::spanning(Point::ORIGIN, profile.frame.scale);
        let Some(bounds) = drawing.path_bounds().filter(|_| profile.canvas == Canvas::UnitSquare) else {
            return by_start;
        };
        // The far edges lie just past the last pixel.
        let usable = Rect { max: screen.max - Point::new(1.0, 1.0), ..screen };
        if usable.encloses(Rect { min: by_start.apply(bounds.min), max: by_start.apply(bounds.max) }) {
            return by_start;
        }
        let room = (usable.size().x - 1.0) / bounds.size().x.max(bounds.size().y);
        // Two digits keep the numbers short, and leave a margin.
        let unit = 10_f64.powi((0.97 * room).log10().floor() as i32 - 1);
        let scale = if room >= 1.0 { 1.0 } else { crate::ast::tidy((0.97 * room / unit).floor()) * unit };
        let shift = usable.center() - bounds.center() * scale;
        Placement { scale, shift: Point::new(shift.x.round(), shift.y.round()) }
    }

    #[inline]
    pub fn apply(self, pixel: Point) -> Point {
        pixel * self.scale + self.shift
    }
}

impl Look {
    pub fn unchanged(background: Color) -> Look {
        Look { exchange: None, background, writer: None }
    }

    fn new(background: Color, target: Dialect) -> Look {
        let (writer, fixed) = (&target.0.writer, target.0.profile.background);
        let look = Look { writer: Some(writer), ..Look::unchanged(background) };
        if writer.can(Screen::SetBackground) {
            return Look { background: look.color(background, &mut |_| {}), ..look };
        }
        Look { exchange: (background != fixed).then_some((background, fixed)), background: fixed, ..look }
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
            _ => return width,
        };
        if shown != width {
            lose(loss);
        }
        shown
    }

    fn mark(&self, mut mark: Mark, lose: &mut impl FnMut(Loss)) -> Option<Mark> {
        let Some(writer) = self.writer else { return Some(mark) };
        let missing = match mark.shape {
            _ if !writer.can(Motion::Forward) => Some(Loss::Drawing),
            Shape::Label(_) if !writer.can(Pen::Label) => Some(Loss::Labels),
            Shape::Polygon(_) if !writer.has(Feature::Fills) => Some(Loss::Fills),
            _ => None,
        };
        if let Some(loss) = missing {
            lose(loss);
            return None;
        }
        let width = match &mut mark.shape {
            Shape::Label(label) if label.height != LABEL_HEIGHT && !writer.can(Pen::SetLabelHeight) => {
                lose(Loss::LabelSize);
                label.height = LABEL_HEIGHT;
                1.0
            }
            Shape::Label(_) | Shape::Polygon(_) => 1.0,
            _ => self.width(mark.ink.width, lose),
        };
        Some(Mark { ink: Ink { color: self.color(mark.ink.color, lose), width }, ..mark })
    }
}
