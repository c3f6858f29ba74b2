//! Writes SVG. Consecutive strokes in the same ink become one path.

use std::fmt::Write as _;

use std::sync::Arc;

use base64::prelude::{BASE64_STANDARD, Engine};
use svg::node::element::{Definitions, Element, Group, Image, Path, Rectangle, Style, Text, Title, Use};
use svg::node::{Blob, Node};

use super::RenderOptions;
use super::animation::{self, Clock};
use super::path::{PathData, short};
use super::view::View;
use crate::drawing::{
    Align, Bitmap, Color, Drawing, Face, Frame, Ink, Label, Lettering, Mark, Point, Rect, Shape, Trail,
};
use crate::source::printable;

/// XML parsers cap the length of an attribute, and renderers slow down on very long paths.
const LONGEST_PATH: usize = 32_000;

/// How far outside the picture a line is cut off.
const REACH: f64 = 1e6;

pub(super) fn document(drawing: &Drawing, view: &View, options: &RenderOptions) -> String {
    let (corner, size) = (view.area.min, view.area.size());
    let [x, y, width, height] = [corner.x, corner.y, size.x, size.y].map(short);
    let mut document = svg::Document::new()
        .set("width", view.size.x)
        .set("height", view.size.y)
        .set("viewBox", (x, y, width, height));
    if let Some(title) = drawing.title.as_deref().filter(|title| !title.is_empty()) {
        document.append(Title::new(printable(title)));
    }
    if options.animate {
        let has_erased =
            drawing.stage.history.iter().flat_map(|history| &history.lives).any(|life| life.1.is_some());
        document.append(Style::new(
            [animation::STYLE, if has_erased { animation::ERASED_STYLE } else { "" }].concat(),
        ));
    }
    if !options.transparent {
        let ground = Rectangle::new().set("x", x).set("y", y).set("width", width).set("height", height);
        document.append(painted(ground.into(), "fill", drawing.background));
    }
    let mut writer = Writer::new(drawing.marks.len(), view);
    if options.grid {
        writer.trails(&super::grid::under(drawing, view));
        writer.end_path();
    }
    writer.clock = options.animate.then(|| Clock::new(drawing, options.duration));
    if options.animate && drawing.stage.history.is_some() {
        writer.history(drawing);
    } else {
        writer.trails(drawing);
    }
    writer.end_path();
    if writer.out.is_empty() {
        return document.to_string() + "\n";
    }
    // The document is put around the elements, which may be too many to copy.
    let group =
        Group::new().set("fill", "none").set("stroke-linecap", "round").set("stroke-linejoin", "round");
    let frame = document.add(group.add(Blob::new("\0"))).to_string();
    let (head, tail) = frame.rsplit_once("\0\n").unwrap_or_default();
    writer.out.insert_str(0, head);
    writer.out + tail + "\n"
}

/// The elements of marks that are on the screen, for a picture of this `area` that has defined the `bitmaps`.
#[cfg(feature = "workbench")]
pub(super) fn elements(marks: &[Mark], area: Rect, bitmaps: &[Arc<Bitmap>]) -> String {
    let mut writer = Writer { bitmaps: bitmaps.into(), ..Writer::new(usize::MAX, &View::whole(area)) };
    let mut rest = marks;
    while let Some((mark, others)) = rest.split_first() {
        rest = others;
        // A turtle's shape is a fill and then its outline, which a browser paints much sooner as one element.
        if let Shape::Polygon(corners) = &mark.shape
            && let Some((sides @ [first, ..], later)) = others.split_at_checked(corners.len())
            && crate::drawing::edges(corners)
                .zip(sides)
                .all(|((from, to), side)| *side == Mark { shape: Shape::Line { from, to }, ink: first.ink })
        {
            writer.end_path();
            let mut path = painted(writer.polygon(corners, mark.ink.color), "stroke", first.ink.color);
            path.assign("stroke-width", first.ink.width);
            writer.add(path, "");
            rest = later;
        } else {
            writer.mark(mark.clone());
        }
    }
    writer.end_path();
    writer.out
}

/// Defines the images among the marks that are not among the `bitmaps` yet.
#[cfg(feature = "workbench")]
pub(super) fn definitions<'a>(
    marks: impl Iterator<Item = &'a Mark>,
    area: Rect,
    bitmaps: &mut Vec<Arc<Bitmap>>,
) -> String {
    let mut writer = Writer { bitmaps: std::mem::take(bitmaps), ..Writer::new(0, &View::whole(area)) };
    for mark in marks {
        if let Shape::Image { bitmap, .. } = &mark.shape {
            writer.define(bitmap);
        }
    }
    *bitmaps = writer.bitmaps;
    writer.out
}

fn is_covered_dot(mark: &Mark, next: &Mark) -> bool {
    match (&mark.shape, &next.shape) {
        (Shape::Dot { at }, Shape::Line { from, .. }) => at == from && mark.ink == next.ink,
        _ => false,
    }
}

/// Sets a paint, with its opacity apart: not every viewer reads `#rrggbbaa`.
fn painted(mut element: Element, property: &str, color: Color) -> Element {
    element.assign(property, color.opaque().to_string());
    if !color.is_opaque() {
        element.assign(format!("{property}-opacity"), short(f64::from(color.alpha) / 255.0));
    }
    element
}

struct Writer {
    /// Elements are written as they end, so that millions of them are never held as a tree.
    out: String,
    path: PathData,
    /// The open path's ink, and whether it is made of square pixels.
    pen: Option<(Ink, bool)>,
    clock: Option<Clock>,
    unit: f64,
    reach: Rect,
    /// The least and the greatest that are written.
    widths: (f64, f64),
    /// Of a larger one, only a part of a stroke could be seen.
    largest_letter: f64,
    /// Those that have been defined. Each is embedded once, however often it is shown.
    bitmaps: Vec<Arc<Bitmap>>,
}

impl Writer {
    fn new(marks: usize, view: &View) -> Writer {
        let thinnest = view.thinnest();
        let reach = REACH / view.zoom().max(1.0);
        Writer {
            out: String::new(),
            path: PathData::new(marks),
            pen: None,
            clock: None,
            unit: view.unit,
            reach: view.area.grown(reach),
            widths: (thinnest, reach.max(thinnest)),
            largest_letter: (20.0 * view.area.size().length()).min(reach),
            bitmaps: Vec::new(),
        }
    }

    fn trails(&mut self, drawing: &Drawing) {
        let mut trails = drawing.marks.trails().peekable();
        while let Some(trail) = trails.next() {
            if !trails.peek().is_some_and(|next| is_covered_dot(trail.head, next.head)) {
                self.trail(trail, drawing.frame);
            }
        }
    }

    /// Writes the marks from the bottom up, each with the time at which it was drawn.
    fn history(&mut self, drawing: &Drawing) {
        for (mark, cue) in drawing.screen_marks().zip(animation::cues(drawing)) {
            if !self.clock.as_ref().is_some_and(|clock| clock.fits(cue)) {
                self.end_path();
                self.clock.iter_mut().for_each(|clock| clock.go_to(cue));
            }
            self.mark(mark);
        }
    }

    fn trail(&mut self, Trail { head, ends }: Trail, frame: Frame) {
        self.mark(head.mapped(|point| frame.to_screen(point)));
        let Shape::Line { to, .. } = head.shape else { return };
        let (mut from, ink) = (frame.to_screen(to), head.ink);
        let may_go_on = self.clock.is_none() && self.unit == 1.0 && ink.color.is_opaque();
        let mut is_open = false;
        for to in ends.iter().map(|&end| frame.to_screen(end)) {
            if is_open && self.path.len() <= LONGEST_PATH && to != from && self.reach.contains(to) {
                self.path.line_to(to);
            } else {
                self.mark(Mark { shape: Shape::Line { from, to }, ink });
                is_open = may_go_on
                    && self.pen == Some((ink, false))
                    && self.reach.contains(to)
                    && self.path.is_at(to);
            }
            from = to;
        }
    }

    fn mark(&mut self, on_screen: Mark) {
        let scaled;
        let Mark { shape, ink } = if self.unit == 1.0 {
            &on_screen
        } else {
            scaled = on_screen.mapped(|point| point * self.unit);
            &scaled
        };
        match *shape {
            Shape::Line { from, to } if self.reach.contains(from) && self.reach.contains(to) => {
                self.line(from, to, *ink);
            }
            Shape::Line { from, to } => {
                if let Some((from, to)) = self.reach.clip(from, to) {
                    self.line(from, to, *ink);
                }
            }
            Shape::Dot { at } => self.line(at, at, *ink),
            Shape::Arc { center, from, sweep } => self.arc(center, from, sweep, *ink),
            Shape::Label(_) | Shape::Polygon(_) | Shape::Image { .. } => self.end_path(),
        }
        if let Some(clock) = &mut self.clock {
            clock.draw(&on_screen);
        }
        match shape {
            Shape::Label(label) => self.label(label, ink.color),
            Shape::Polygon(points) => {
                let polygon = self.polygon(points, ink.color);
                self.add(polygon, "appear");
            }
            Shape::Image { at, bitmap } => self.image(*at, bitmap),
            _ => {}
        }
    }

    /// Makes sure that a path with this pen is open and at `from`.
    #[inline(always)]
    fn start(&mut self, from: Point, pen: (Ink, bool)) {
        // A dash pattern starts again at each move, so an animated path has none.
        let must_split =
            || self.clock.as_ref().is_some_and(|clock| clock.may_split() && !self.path.is_at(from));
        // A path is painted once, however often it crosses itself, and each translucent stroke must add its
        // ink.
        if self.pen != Some(pen) || !pen.0.color.is_opaque() || self.path.len() > LONGEST_PATH || must_split()
        {
            self.end_path();
            self.pen = Some(pen);
        }
        self.path.move_to(from);
    }

    #[inline]
    fn line(&mut self, from: Point, to: Point, ink: Ink) {
        let is_pixel = from == to && ink.width <= 1.0;
        if is_pixel && self.pen == Some((ink, false)) && self.path.is_at(from) {
            return;
        }
        // librsvg draws nothing for a square cap on a line of no length, so a pixel is a line as long as it is wide.
        let half = if is_pixel { Point::new(self.width_of(ink) / 2.0, 0.0) } else { Point::ORIGIN };
        self.start(from - half, (ink, is_pixel));
        self.path.line_to(to + half);
    }

    fn width_of(&self, ink: Ink) -> f64 {
        if ink.width > 0.0 {
            (f64::from(ink.width) * self.unit).max(self.widths.0).min(self.widths.1)
        } else {
            0.0
        }
    }

    fn arc(&mut self, center: Point, from: Point, sweep: f64, ink: Ink) {
        // An arc is given by its ends, which say little about it when they are nearly opposite.
        let sweep = sweep.clamp(-360.0, 360.0);
        if !self.reach.encloses(Rect::at(center).grown(center.distance(from))) {
            return self.vast_arc(center, from, sweep, ink, 0);
        }
        let pieces = (sweep.abs() / 120.0).ceil().max(1.0);
        self.start(from, (ink, false));
        for piece in 1..=pieces as u8 {
            let end = center + (from - center).rotated(sweep * f64::from(piece) / pieces);
            self.path.arc_to(end, center.distance(from), sweep > 0.0);
        }
    }

    /// Halves an arc until each part is out of reach, or too flat to be told from a line. Only near the
    /// picture must that be exact.
    fn vast_arc(&mut self, center: Point, from: Point, sweep: f64, ink: Ink, depth: u32) {
        const DEEPEST: u32 = 40;
        let at = |share: f64| center + (from - center).rotated(sweep * share);
        let (to, bulge) = (at(1.0), center.distance(from) * 2.0 * (sweep / 4.0).to_radians().sin().powi(2));
        if !bulge.is_finite() || self.reach.grown(bulge).clip(from, to).is_none() {
            return;
        }
        let is_near = self
            .reach
            .grown(bulge - self.widths.1 + (f64::from(ink.width) * self.unit).min(self.widths.1))
            .clip(from, to)
            .is_some();
        if depth < DEEPEST && bulge > if is_near { 0.01 } else { self.widths.1 / 100.0 } {
            self.vast_arc(center, from, sweep / 2.0, ink, depth + 1);
            self.vast_arc(center, at(0.5), sweep / 2.0, ink, depth + 1);
        } else if let Some((from, to)) = self.reach.clip(from, to) {
            self.line(from, to, ink);
        }
    }

    fn end_path(&mut self) {
        let Some((ink, is_pixels)) = self.pen.take() else { return };
        let mut path = Path::new().set("d", self.path.take()).set("stroke-width", short(self.width_of(ink)));
        if is_pixels {
            path.assign("stroke-linecap", "butt");
        } else if self.clock.is_some() {
            path.assign("pathLength", 1);
        }
        self.add(painted(path.into(), "stroke", ink.color), if is_pixels { "appear" } else { "stroke" });
    }

    fn polygon(&mut self, points: &[Point], color: Color) -> Element {
        for (index, point) in points.iter().map(|&point| self.reach.clamp(point)).enumerate() {
            if index == 0 { self.path.move_to(point) } else { self.path.line_to(point) }
        }
        self.path.close();
        let path = Path::new().set("d", self.path.take()).set("fill-rule", "evenodd");
        painted(path.into(), "fill", color)
    }

    /// Embeds an image unless that has been done, and gives its name.
    fn define(&mut self, bitmap: &Arc<Bitmap>) -> String {
        let is_same = |known: &Arc<Bitmap>| Arc::ptr_eq(known, bitmap) || known == bitmap;
        let (known, size) = (self.bitmaps.iter().position(is_same), bitmap.size * self.unit);
        let id = format!("image{}", known.unwrap_or(self.bitmaps.len()));
        if known.is_none() {
            let data = format!("data:{};base64,{}", bitmap.media_type, BASE64_STANDARD.encode(&bitmap.bytes));
            let image = Image::new()
                .set("id", &*id)
                .set("width", short(size.x))
                .set("height", short(size.y))
                .set("href", data);
            writeln!(self.out, "{}", Definitions::new().add(image)).ok();
            self.bitmaps.push(bitmap.clone());
        }
        id
    }

    fn image(&mut self, center: Point, bitmap: &Arc<Bitmap>) {
        let (id, corner) = (self.define(bitmap), self.reach.clamp(center - bitmap.size * self.unit * 0.5));
        self.add(
            Use::new()
                .set("href", format!("#{id}"))
                .set("x", short(corner.x))
                .set("y", short(corner.y))
                .into(),
            "appear",
        );
    }

    fn label(&mut self, label: &Label, color: Color) {
        let at = self.reach.clamp(label.at);
        let Lettering { height, face, is_bold, is_italic, is_underlined, is_struck_out, align, .. } =
            label.lettering;
        let lines = match (is_underlined, is_struck_out) {
            (true, true) => "underline line-through",
            (true, false) => "underline",
            (false, _) => "line-through",
        };
        let family = match face {
            Face::Monospace => "'Courier New', Courier, monospace",
            Face::Sans => "Arial, Helvetica, sans-serif",
            Face::Serif => "'Times New Roman', Times, serif",
        };
        let size = (height * self.unit).min(self.largest_letter);
        let width = short(label.lettering.width_of(&label.text) * size / height).to_string();
        let is_measured = label.lettering.knows(&label.text);
        let mut text = Text::new(printable(&label.text.replace(['\n', '\t'], " ")))
            .set("x", short(at.x))
            .set("y", short(at.y + label.lettering.drop() * self.unit))
            .set("font-family", family)
            .set("font-size", short(size));
        let unusual = [
            (is_measured, "textLength", &*width),
            (is_measured, "lengthAdjust", "spacingAndGlyphs"),
            (is_bold, "font-weight", "bold"),
            (is_italic, "font-style", "italic"),
            (is_underlined || is_struck_out, "text-decoration", lines),
            (align == Align::Center, "text-anchor", "middle"),
            (align == Align::Right, "text-anchor", "end"),
            (
                label.turn != 0.0,
                "transform",
                &format!("rotate({} {} {})", short(label.turn), short(at.x), short(at.y)),
            ),
        ];
        for (_, name, value) in unusual.into_iter().filter(|row| row.0) {
            text.assign(name, value);
        }
        self.add(painted(text.set("xml:space", "preserve").into(), "fill", color), "appear");
    }

    fn add(&mut self, mut element: Element, class: &str) {
        if let Some(clock) = &mut self.clock {
            element.assign("class", if clock.is_erased() { format!("{class} erased") } else { class.into() });
            element.assign("style", clock.end_part());
        }
        // The crate puts a label's text on a line of its own, and white space counts there.
        let start = self.out.len();
        writeln!(self.out, "{element}").ok();
        if !element.get_children().is_empty() {
            let tight = self.out.split_off(start).replace('\n', "");
            self.out.extend([&tight, "\n"]);
        }
    }
}
