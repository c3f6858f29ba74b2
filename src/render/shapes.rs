//! Paints strokes and fills straight from their marks, which is several times faster than through their SVG.

use resvg::tiny_skia::Pixmap;
use vello_cpu::color::AlphaColor;
use vello_cpu::kurbo::{self, Affine, BezPath, Cap, Join, Stroke};
use vello_cpu::peniko::Fill;
use vello_cpu::{PixmapMut, RasterizerSettings, RenderContext, Resources, TargetInit};

use super::raster::effort;
use super::view::View;
use crate::drawing::{Color, Ink, Mark, Point, Shape};

/// So much is painted at a time, which bounds the memory that waiting shapes take.
const BATCH: f64 = 3e7;

/// A path is ended at so many pieces, as the work on one grows faster than its length.
const LONGEST_PATH: usize = 64;

/// How far a curve may stray, in pixels.
const ERROR: f64 = 0.05;

pub(super) struct Brush<'a> {
    view: &'a View,
    context: RenderContext,
    path: BezPath,
    /// The open path's ink, and where it ends.
    pen: Option<(Ink, Point)>,
    waiting: f64,
}

fn point(Point { x, y }: Point) -> kurbo::Point {
    kurbo::Point::new(x, y)
}

impl Brush<'_> {
    /// `None` for a picture that is too vast for it.
    pub fn new(view: &View) -> Option<Brush<'_>> {
        let side = |pixels: f64| (pixels < 65_000.0 && view.unit == 1.0).then_some(pixels as u16);
        let mut context = RenderContext::new(side(view.size.x)?, side(view.size.y)?);
        let spare = view.size - view.area.size() * view.zoom();
        let corner = spare * 0.5 - view.area.min * view.zoom();
        context.set_transform(Affine::new([view.zoom(), 0.0, 0.0, view.zoom(), corner.x, corner.y]));
        Some(Brush { view, context, path: BezPath::new(), pen: None, waiting: 0.0 })
    }

    /// Whether it can paint this mark, which is on the screen. One that reaches far outside needs cutting first.
    pub fn takes(&self, mark: &Mark) -> bool {
        let near = self.view.area.grown(50_000.0 / self.view.zoom());
        match mark.shape {
            Shape::Label(_) | Shape::Image { .. } => false,
            Shape::Arc { center, .. } => near.contains(center) && near.encloses(mark.ink_bounds()),
            _ => near.encloses(mark.ink_bounds()),
        }
    }

    /// It is in the picture once the brush is flushed.
    pub fn paint(&mut self, mark: &Mark, pixmap: &mut Pixmap) {
        let Mark { ref shape, ink } = *mark;
        match *shape {
            Shape::Polygon(ref corners) => self.fill(corners, ink.color),
            _ if ink.width == 0.0 => {}
            Shape::Line { from, to } if from != to => {
                self.start(from, to, ink);
                self.path.line_to(point(to));
            }
            Shape::Arc { center, from, sweep } if center != from => {
                let (spoke, sweep) = (from - center, sweep.clamp(-360.0, 360.0));
                self.start(from, center + spoke.rotated(sweep), ink);
                let arc = kurbo::Arc::new(
                    point(center),
                    (spoke.length(), spoke.length()),
                    spoke.y.atan2(spoke.x),
                    sweep.to_radians(),
                    0.0,
                );
                self.path.extend(arc.append_iter(ERROR / self.view.zoom()));
            }
            _ => self.dot(mark.path_bounds().min, ink),
        }
        self.waiting += effort(mark, self.view);
        if self.waiting > BATCH {
            self.flush(pixmap);
        }
    }

    pub fn flush(&mut self, pixmap: &mut Pixmap) {
        self.end_path();
        let (transform, context) = (*self.context.transform(), &mut self.context);
        if std::mem::take(&mut self.waiting) > 0.0
            && let Some(target) = PixmapMut::new(context.width(), context.height(), pixmap.data_mut())
        {
            context.flush();
            let settings =
                RasterizerSettings { target_init: TargetInit::SrcOver, ..RasterizerSettings::default() };
            context.render_with(target, &mut Resources::new(), settings);
            context.reset();
            context.set_transform(transform);
        }
    }

    fn width(&self, ink: Ink) -> f64 {
        f64::from(ink.width).max(self.view.thinnest())
    }

    fn dip(&mut self, Color { rgb: [red, green, blue], alpha }: Color, rule: Fill) {
        self.context.set_paint(AlphaColor::from_rgba8(red, green, blue, alpha));
        self.context.set_fill_rule(rule);
    }

    /// Each translucent stroke is a path of its own, so that it adds its ink where it crosses another.
    fn start(&mut self, from: Point, to: Point, ink: Ink) {
        let goes_on = self.pen == Some((ink, from))
            && ink.color.is_opaque()
            && self.path.elements().len() < LONGEST_PATH;
        if !goes_on {
            self.end_path();
            self.path.move_to(point(from));
        }
        self.pen = Some((ink, to));
    }

    fn end_path(&mut self) {
        let Some((ink, _)) = self.pen.take() else { return };
        self.dip(ink.color, Fill::NonZero);
        self.context.set_stroke(Stroke::new(self.width(ink)).with_caps(Cap::Round).with_join(Join::Round));
        self.context.stroke_path(&self.path);
        self.path.truncate(0);
    }

    /// One of a single pixel is square.
    fn dot(&mut self, at: Point, ink: Ink) {
        if self.pen == Some((ink, at)) && ink.color.is_opaque() {
            return;
        }
        self.end_path();
        self.dip(ink.color, Fill::NonZero);
        let width = self.width(ink);
        if ink.width <= 1.0 {
            self.context.fill_rect(&kurbo::Rect::from_center_size(point(at), (width, width)));
        } else {
            self.context.fill_path(&kurbo::Shape::to_path(
                &kurbo::Circle::new(point(at), width / 2.0),
                ERROR / self.view.zoom(),
            ));
        }
    }

    fn fill(&mut self, corners: &[Point], color: Color) {
        self.end_path();
        self.dip(color, Fill::EvenOdd);
        for (index, &corner) in corners.iter().enumerate() {
            if index == 0 { self.path.move_to(point(corner)) } else { self.path.line_to(point(corner)) }
        }
        self.context.fill_path(&self.path);
        self.path.truncate(0);
    }
}
